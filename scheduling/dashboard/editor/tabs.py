"""The editor of the page's case: where a case comes from, then a tab for each table, the terms and the names."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scheduling.common.fields import Matrix, Rows, value_at
from scheduling.dashboard.editor.departures import timetable_tools
from scheduling.dashboard.editor.matrices import edit_matrix
from scheduling.dashboard.editor.model_editor import ModelEditor, editor_of
from scheduling.dashboard.editor.names_tab import NAMES_TITLE, edit_names
from scheduling.dashboard.editor.sources import choose_source
from scheduling.dashboard.editor.tables import edit_table, show_filled_in
from scheduling.dashboard.editor.waiting_notice import editor_tabs
from scheduling.dashboard.shell.page_settings import page_model, session_key
from scheduling.dashboard.shell.state import page_case


def edit_case() -> None:
    editor = editor_of(page_model())
    choose_source(editor)
    show_filled_in()
    tabs = _tabs(editor)
    for place, draw in zip(editor_tabs(list(tabs), session_key("tab")), tabs.values(), strict=True):
        with place:
            draw()


def _tabs(editor: ModelEditor) -> dict[str, Callable[[], None]]:
    tabs: dict[str, Callable[[], None]] = {table.title: partial(_table, editor, table) for table in editor.form.tables}
    tabs |= {matrix.title: partial(_matrix, editor, matrix) for matrix in editor.form.matrices}
    tabs |= {editor.terms_title: editor.edit_terms, **editor.own_tabs(), NAMES_TITLE: partial(edit_names, editor)}
    return {title: tabs[title] for title in editor.first_tabs} | tabs


def _table(editor: ModelEditor, table: Rows) -> None:
    if table is not editor.form.timetable:
        edit_table(table, editor)
    elif value_at(page_case(), table.path) is None:
        st.info(editor.without_timetable)
    else:
        edit_table(table, editor, partial(timetable_tools, table))


def _matrix(editor: ModelEditor, matrix: Matrix) -> None:
    edit_matrix(matrix, editor.page)
    editor.below_matrix(matrix)
