"""The editor of a declared matrix, whose rows and columns are named by the case's tables."""

from collections.abc import Mapping, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.fields import Field, Kind, Matrix
from scheduling.common.numbers import Number
from scheduling.dashboard.editor.field_text import label_of, parser_of, value_text
from scheduling.dashboard.editor.grid import Access, edit_grid, show_waiting_cells
from scheduling.dashboard.editor.grid_edits import GridColumn
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of


def edit_matrix(matrix: Matrix, page: str) -> None:
    case, values = page_case(), Field(matrix.corner, matrix.kind)
    labels, _ = form_of(case.model).matrix_cells(case, matrix)
    parse, show = parser_of(values), partial(value_text, case, values)
    corner = GridColumn("id", label_of(case, values), "", is_label=True)
    columns = [corner, *(GridColumn(f"to_{label}", label, "", parse=parse, show=show) for label in labels)]
    access = Access(partial(_rows, matrix), partial(_with_rows, matrix, labels))
    edit_grid(matrix.name, Home(page, matrix.title), columns, access)
    show_waiting_cells(matrix.name)
    st.caption(f"{matrix.help} Double-click a cell to change it, or paste a block of cells from a spreadsheet.")


def _rows(matrix: Matrix, case: Case) -> list[SimpleNamespace]:
    labels, cells = form_of(case.model).matrix_cells(case, matrix)
    shown = _readable(case, cells) if matrix.kind is Kind.DURATION else cells
    return [SimpleNamespace(id=name, **{f"to_{it}": row.get(it) for it in labels}) for name, row in shown.items()]


def _readable(case: Case, times: Mapping[str, Mapping[str, Number]]) -> Mapping[str, Mapping[str, Number | str]]:
    show = typed.column_form(case, [time for row in times.values() for time in row.values()])
    return {name: {to: show(time) for to, time in row.items()} for name, row in times.items()}


def _with_rows(matrix: Matrix, labels: Sequence[str], case: Case, rows: list[dict[str, Any]]) -> Case:
    cells = {row["id"]: {it: value for it in labels if (value := row[f"to_{it}"]) is not None} for row in rows}
    return form_of(case.model).with_matrix(case, matrix, cells)
