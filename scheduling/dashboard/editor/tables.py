"""The editor of a declared table, with a column for each of its fields."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.clock import clock_time
from scheduling.common.fields import Field, Kind, Rows
from scheduling.dashboard.editor.field_text import label_of, parser_of, value_text
from scheduling.dashboard.editor.grid import Access, edit_grid, show_waiting_cells
from scheduling.dashboard.editor.grid_edits import GridColumn, GridRow
from scheduling.dashboard.editor.model_editor import ModelEditor
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of

_FILLED_IN = "filled_in"
_MOST_COLUMNS_BESIDE_NOTES = 3


def edit_table(table: Rows, editor: ModelEditor, tools: Callable[[], None] | None = None) -> None:
    """Its `tools`, or else the way to edit it, stand beside a narrow table and below a wide one."""
    case, form = page_case(), editor.form

    def write(case: Case, rows: list[dict[str, Any]]) -> Case:
        return with_notes(*form.with_edited_rows(case, table, rows))

    is_narrow = len(table.fields) <= _MOST_COLUMNS_BESIDE_NOTES
    grid, side = st.columns([3, 2], gap="medium") if is_narrow else (st.container(), st.container())
    with grid:
        access = Access(lambda case: form.rows(case, table), write)
        edit_grid(table.path, Home(editor.page, table.title), grid_columns(case, table, editor.clock_limits), access)
    with side:
        show_waiting_cells(table.path)
        if tools:
            tools()
        else:
            _show_guide(table)


def grid_columns(case: Case, table: Rows, clock_limits: Collection[str] = ()) -> list[GridColumn]:
    """On a calendar, a moment is followed by its clock time, and the `clock_limits` are shown as that alone."""
    columns = []
    for field in table.fields:
        label, is_moment = label_of(case, field), field.kind is Kind.MOMENT
        columns.append(
            GridColumn(
                field.name,
                f"{label} (empty: {field.no_limit})" if field.no_limit else label,
                field.help,
                default=value_text(case, field, field.default) or None,
                parse=parser_of(field),
                show=partial(value_text, case, field),
                clock_key=f"{table.name}.{field.name}" if is_moment else "",
                takes_default=field.is_optional and not field.no_limit,
            )
        )
        if field.kind is Kind.DURATION:
            times = (getattr(row, field.name) for row in form_of(case.model).rows(case, table))
            columns[-1] = replace(columns[-1], show=typed.column_form(case, [it for it in times if it is not None]))
        if not (is_moment and (start := clock_time(case.start, case.time_unit, 0))):
            continue
        if field.name in clock_limits:
            how = f"Such as Thu 14:00, or a date. A plain number counts from the start, {start:%Y-%m-%d %H:%M}."
            show = partial(typed.shown_limit, case)
            columns[-1] = replace(columns[-1], label=field.title, help=f"{field.help}. {how}", show=show)
        else:
            meaning, clock = "Follows from the start of production.", partial(_on_the_clock, case, field)
            columns.append(GridColumn(f"{field.name}_clock", f"{field.title} on the clock", meaning, derive=clock))
    return columns


def with_notes(case: Case, notes: list[str]) -> Case:
    """Keep what an edit had to assume to give this case, for `show_filled_in`."""
    st.session_state[session_key(_FILLED_IN)] = case, notes
    return case


def show_filled_in() -> None:
    """What the last edit had to assume, until the case changes again."""
    slot = st.empty()  # It is always there, or the tables below would move and lose their focus.
    noted, notes = st.session_state.get(session_key(_FILLED_IN), (None, []))
    if notes and noted == page_case():
        slot.info("  \n".join(map(plain, notes)), icon=":material/edit_note:")


def _show_guide(table: Rows) -> None:
    has_times = any(field.kind in (Kind.DURATION, Kind.MOMENT) for field in table.fields)
    times = "A time can be a number or a duration such as 1:30 or 90 min." if has_times else ""
    if any(field.is_a_limit for field in table.fields) and page_case().start:
        times += " A due date can be Thu 14:00 or 2026-03-05 14:00; a day alone runs to its end."
    if about := f"{table.help} {times}".strip():
        st.caption(about)
    st.caption(
        f"Double-click a cell to change it, or paste cells from a spreadsheet. Add {table.noun}s in the last row. "
        "To remove one, tick it at the left edge and press Delete."
    )


def _on_the_clock(case: Case, field: Field, row: GridRow) -> str | None:
    return typed.on_the_clock(case, row.get(field.name), partial(typed.moment, case, is_a_limit=field.is_a_limit))
