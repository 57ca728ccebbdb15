"""The grid in which a table or a matrix of the case is typed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.dashboard.editor.grid_edits import GridColumn, GridLine, GridRow, Write, carried_over, sift, with_edits
from scheduling.dashboard.editor.history import adopt
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import waiting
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
    headings: list[tuple[str, str]]
    base: list[GridRow]
    lines: list[GridLine]
    problems: tuple[Problem, ...] = ()
    key: str = field(default_factory=lambda: f"case_table_{uuid4().hex}")


@dataclass(frozen=True)
class _Grid:
    path: str
    home: waiting.Home
    columns: list[GridColumn]
    access: Access

    @property
    def fields(self) -> list[GridColumn]:
        return [column for column in self.columns if not column.derive]

    def records(self) -> Sequence[object]:
        return self.access.read(page_case())


def edit_grid(path: str, home: waiting.Home, columns: list[GridColumn], access: Access) -> None:
    """Each edit that the case can take changes it at once, and the others wait under the name `path`."""
    grid = _Grid(path, home, columns, access)
    draft = _draft(grid)
    if (held := waiting.held(path)) and held.case != page_case():  # The cure can lie elsewhere in the case.
        before = page_case(), draft.problems
        _take_edits(grid, draft)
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
                alignment="right" if column.parse or column.derive else "left",
            )
            for column in columns
        },
        num_rows="fixed" if columns[0].is_label else "dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_HEIGHT,
        on_change=_edited,
        args=(grid, draft),
    )


def show_waiting_cells(path: str) -> None:
    if waiting.held(path):
        problems = st.session_state[_draft_key(path)].problems
        st.warning(listed("These edits wait until you mend them.", problems), icon=":material/edit:")
        st.button("Discard these edits", key=session_key(f"discard_{path}"), on_click=waiting.discard, args=(path,))


def _draft_key(path: str) -> str:
    return session_key(f"draft_{path}")


def _draft(grid: _Grid) -> _Draft:
    records, headings = grid.records(), [(column.label, column.help) for column in grid.columns]
    draft: _Draft | None = st.session_state.get(_draft_key(grid.path))
    if draft and draft.problems and not waiting.held(grid.path):
        draft = None  # Its edits were discarded.
    # A new heading can bring a new unit or start, with which a typed 1:30 would stand for another number.
    if draft is None or draft.records != records or draft.headings != headings:
        rows = [{column.field: _text(record, column) for column in grid.fields} for record in records]
        problems = draft.problems if draft else ()
        lines = carried_over(draft.lines if draft and problems else [], rows)
        draft = _Draft(records, headings, _completed(lines, grid.columns), lines, problems)
    else:
        rows = _completed(draft.lines, grid.columns)
        was_away = draft.key not in st.session_state
        if was_away or _is_stale(draft, rows, grid.columns):
            draft = _Draft(records, headings, rows, draft.lines, draft.problems)
    st.session_state[_draft_key(grid.path)] = draft
    return draft


def _is_stale(draft: _Draft, rows: list[GridRow], columns: list[GridColumn]) -> bool:
    """Whether the editor shows a derived cell that no longer follows from its row."""
    derived = [column.field for column in columns if column.derive]
    return any(
        shown.get(field) != row[field] for shown, row in zip(_shown(draft), rows, strict=False) for field in derived
    )


def _completed(lines: list[GridLine], columns: list[GridColumn]) -> list[GridRow]:
    return [
        {column.field: column.derive(row) if column.derive else row[column.field] for column in columns}
        for row, _ in lines
        if row
    ]


def _text(record: object, column: GridColumn) -> str | None:
    value = getattr(record, column.field)
    if value is None or isinstance(value, str):
        return value
    return column.show(value)


def _shown(draft: _Draft) -> list[GridRow]:
    edits = st.session_state[draft.key]
    deleted = set(edits["deleted_rows"])
    kept = [row | edits["edited_rows"].get(index, {}) for index, row in enumerate(draft.base) if index not in deleted]
    return [*kept, *edits["added_rows"]]


def _edited(grid: _Grid, draft: _Draft) -> None:
    rows = [{column.field: _filled(row.get(column.field)) for column in grid.fields} for row in _shown(draft)]
    draft.lines = with_edits(draft.lines, rows)
    _take_edits(grid, draft)


def _take_edits(grid: _Grid, draft: _Draft) -> None:
    case, draft.lines, problems = sift(page_case(), draft.lines, grid.fields, partial(_write, grid))
    adopt(f"edit the {grid.home.title.lower()}", case)
    draft.records, draft.problems = grid.records(), tuple(problems)
    if problems:
        placed = InvalidInputError(problems).within(grid.home.title).problems
        waiting.hold(grid.path, waiting.Waiting(placed, case, draft.records, grid.records, grid.home))
    else:
        waiting.discard(grid.path)


def _write(grid: _Grid, case: Case, rows: list[dict[str, Any]]) -> Case:
    try:
        return grid.access.write(case, rows)
    except InvalidInputError as error:
        name = grid.path.rpartition(".")[2]
        raise InvalidInputError(_as_labelled(problem, name, grid.columns) for problem in error.problems) from None


def _filled(text: str | None) -> str | None:
    return text if text and text.strip() else None


def _as_labelled(problem: Problem, name: str, columns: list[GridColumn]) -> Problem:
    """A problem with the column's heading in place of the field's name."""
    row, _, last = problem.place.removeprefix(name).removeprefix(", ").rpartition(", ")
    label = next((column.label for column in columns if column.field == last), last)
    return Problem(f"{row.replace('row', 'GridRow', 1)}, {label}" if row else label, problem.cause)
