"""Editable tables of a case's records, such as its orders and departures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import value_at, with_value
from scheduling.dashboard.editor.grid_edits import Column, Line, Row, Write, carried_over, sift, with_edits
from scheduling.dashboard.editor.history import adopt
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed, waiting
from scheduling.dashboard.widgets.text import listed

_ROW_HEIGHT = 35


@dataclass(frozen=True)
class Access:
    """The rows of a table in a case, and the case with other rows."""

    read: Callable[[Any], Sequence[object]]
    write: Write


@dataclass
class _Draft:
    """A table as typed, which may be ahead of the case while a row is wrong or unfinished.

    The editor reports its edits against `base`, which must stay as it is for as long as `key` does. So must the
    editor's other arguments: on any change it drops its edits and shows `base` again.
    """

    records: Sequence[object]
    headings: list[str]
    base: list[Row]
    lines: list[Line]
    problems: tuple[Problem, ...] = ()
    key: str = field(default_factory=lambda: f"case_table_{uuid4().hex}")


@dataclass(frozen=True)
class _Editor:
    path: str
    home: waiting.Home
    columns: list[Column]
    access: Access

    @property
    def fields(self) -> list[Column]:
        return [column for column in self.columns if not column.derive]

    def records(self) -> Sequence[object]:
        return self.access.read(page_case())


def edit_table(path: str, home: waiting.Home, columns: list[Column], access: Access | None = None) -> None:
    """A table of the records at `path`. Each edit that the case can take changes it at once, and the others wait."""
    access = access or Access(lambda case: value_at(case, path), lambda case, rows: with_value(case, path, rows))
    editor = _Editor(path, home, columns, access)
    draft = _draft(editor)
    if (held := waiting.held(path)) and held.case != page_case():  # The cure can lie elsewhere in the case.
        before = page_case(), draft.problems
        _take_edits(editor, draft)
        if (page_case(), draft.problems) != before:
            st.rerun()  # What stands above was drawn without it.
    # Numbers are typed as text: a number cell would round 1/3, and read a pasted 23,4 as 234.
    st.data_editor(
        pd.DataFrame(draft.base, columns=[column.field for column in columns], dtype="string"),
        key=draft.key,
        column_config={
            column.field: st.column_config.TextColumn(
                column.label,
                help=column.help or None,
                default=column.default,
                disabled=column.derive is not None or column.is_label,
                pinned=column.is_label or None,
                alignment="left" if column.field in ("id", "customer") else "right",
            )
            for column in columns
        },
        num_rows="fixed" if columns[0].is_label else "dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        on_change=_edited,
        args=(editor, draft),
    )


def show_table_problems(path: str) -> None:
    if waiting.held(path):
        problems = st.session_state[_draft_key(path)].problems
        st.warning(listed("These edits wait until you mend them.", problems), icon=":material/edit:")
        st.button(
            "Discard these edits", key=session_key(f"case_discard_{path}"), on_click=waiting.discard, args=(path,)
        )


def _draft_key(path: str) -> str:
    return session_key(f"case_draft_{path}")


def _draft(editor: _Editor) -> _Draft:
    records, headings = editor.records(), [column.label for column in editor.columns]
    draft: _Draft | None = st.session_state.get(_draft_key(editor.path))
    if draft and draft.problems and not waiting.held(editor.path):
        draft = None  # Its edits were discarded.
    # A new heading can bring a new unit, in which a typed 1:30 would stand for another number.
    if draft is None or draft.records != records or draft.headings != headings:
        rows = [{column.field: _text(record, column) for column in editor.fields} for record in records]
        problems = draft.problems if draft else ()
        lines = carried_over(draft.lines if draft and problems else [], rows)
        draft = _Draft(records, headings, _completed(lines, editor.columns), lines, problems)
    else:
        rows = _completed(draft.lines, editor.columns)
        was_away = draft.key not in st.session_state
        if was_away or _is_stale(draft, rows, editor.columns):
            draft = _Draft(records, headings, rows, draft.lines, draft.problems)
    st.session_state[_draft_key(editor.path)] = draft
    return draft


def _is_stale(draft: _Draft, rows: list[Row], columns: list[Column]) -> bool:
    """Whether the editor shows a derived cell that no longer follows from its row."""
    derived = [column.field for column in columns if column.derive]
    return any(
        shown.get(field) != row[field] for shown, row in zip(_shown(draft), rows, strict=False) for field in derived
    )


def _completed(lines: list[Line], columns: list[Column]) -> list[Row]:
    return [
        {column.field: column.derive(row) if column.derive else row[column.field] for column in columns}
        for row, _ in lines
        if row
    ]


def _text(record: object, column: Column) -> str | None:
    value = getattr(record, column.field)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if value is None or isinstance(value, str):
        return value
    return column.show(value) if column.show else typed.shown(value, column.parse)


def _shown(draft: _Draft) -> list[Row]:
    edits = st.session_state[draft.key]
    deleted = set(edits["deleted_rows"])
    kept = [row | edits["edited_rows"].get(index, {}) for index, row in enumerate(draft.base) if index not in deleted]
    return [*kept, *edits["added_rows"]]


def _edited(editor: _Editor, draft: _Draft) -> None:
    rows = [{column.field: _filled(row.get(column.field)) for column in editor.fields} for row in _shown(draft)]
    draft.lines = with_edits(draft.lines, rows)
    _take_edits(editor, draft)


def _take_edits(editor: _Editor, draft: _Draft) -> None:
    case, draft.lines, problems = sift(page_case(), draft.lines, editor.fields, partial(_write, editor))
    adopt(f"edit the {editor.home.title.lower()}", case)
    draft.records, draft.problems = editor.records(), tuple(problems)
    if problems:
        placed = InvalidInputError(problems).within(editor.home.title).problems
        waiting.hold(editor.path, waiting.Waiting(placed, case, draft.records, editor.records, editor.home))
    else:
        waiting.discard(editor.path)


def _write(editor: _Editor, case: Case, rows: list[dict[str, Any]]) -> Case:
    try:
        return editor.access.write(case, rows)
    except InvalidInputError as error:
        name = editor.path.rpartition(".")[2]
        raise InvalidInputError(_as_labelled(problem, name, editor.columns) for problem in error.problems) from None


def _filled(text: str | None) -> str | None:
    return text if text and text.strip() else None


def _as_labelled(problem: Problem, name: str, columns: list[Column]) -> Problem:
    """A problem with the column's heading in place of the field's name."""
    row, _, last = problem.place.removeprefix(name).removeprefix(", ").rpartition(", ")
    label = next((column.label for column in columns if column.field == last), last)
    return Problem(f"{row.replace('row', 'Row', 1)}, {label}" if row else label, problem.cause)
