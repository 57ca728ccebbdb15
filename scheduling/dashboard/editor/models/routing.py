"""The editors of a routing case's tables and matrices, which label one another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from typing import Any

import streamlit as st

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind, Matrix, Rows
from scheduling.common.numbers import Number
from scheduling.dashboard.editor.grid import Access, edit_table, show_table_problems
from scheduling.dashboard.editor.grid_edits import Column
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.routing.distances import with_travel
from scheduling.files.cases.routing.edits import with_matrix, with_table
from scheduling.files.cases.routing.layout import TRAVEL
from scheduling.files.cases.routing.parts import Parts
from scheduling.outbound.routing.case import RoutingCase
from scheduling.wording.units import with_unit

_FILLED_IN = "routing_filled_in"
_SPEED = "routing_speed"


def access_to(table: Rows) -> Access:
    def write(case: RoutingCase, rows: list[dict[str, Any]]) -> RoutingCase:
        return _noted(*with_table(case, table, rows))

    return Access(lambda case: getattr(Parts.of(case), table.name), write)


def show_filled_in(case: RoutingCase) -> None:
    """What the last edit had to assume, until the case changes again."""
    slot = st.empty()  # It is always there, or the tables below would move and lose their focus.
    noted, notes = st.session_state.get(_FILLED_IN, (None, []))
    if notes and noted == case:
        slot.info("  \n".join(map(plain, notes)), icon=":material/edit_note:")


def edit_matrix(case: RoutingCase, matrix: Matrix) -> None:
    is_time = matrix.kind is Kind.DURATION
    parse = typed.duration if is_time else typed.money
    corner = Column("id", with_unit(matrix.corner, case.time_unit if is_time else case.currency), "", is_label=True)
    labels = Parts.of(case).axes(matrix.name).columns
    columns = [corner, *(Column(f"to_{label}", label, "", parse=parse) for label in labels)]
    path = matrix.title.lower()
    edit_table(
        path,
        Home(case.model, matrix.title),
        columns,
        Access(partial(_rows, matrix), partial(_with_rows, matrix, labels)),
    )
    show_table_problems(path)
    st.caption(f"{matrix.help} Double-click a cell to change it, or paste a block of cells from a spreadsheet.")
    if matrix is TRAVEL:
        _from_positions()


def _rows(matrix: Matrix, case: RoutingCase) -> list[SimpleNamespace]:
    parts = Parts.of(case)
    axes, values = parts.axes(matrix.name), getattr(parts, matrix.name)
    if matrix.kind is Kind.DURATION:
        values = _readable(values, case.time_unit)
    return [
        SimpleNamespace(id=row, **{f"to_{it}": values.get(row, {}).get(it) for it in axes.columns}) for row in axes.rows
    ]


def _readable(times: Mapping[str, Mapping[str, Number]], unit: str) -> Mapping[str, Mapping[str, Number | str]]:
    """Hours and minutes throughout, where whole minutes would otherwise show as fractions.

    >>> _readable({"plant": {"A": Fraction(133, 60), "B": 26}}, "h")
    {'plant': {'A': '2:13', 'B': '26:00'}}
    """
    minutes = Fraction(seconds_in(unit) or 0, 60)
    cells = [time for row in times.values() for time in row.values()]
    if minutes <= 1 or any(time * minutes % 1 for time in cells) or not any("/" in typed.shown(it) for it in cells):
        return times
    return {
        name: {to: "{}:{:02}".format(*divmod(int(time * minutes), 60)) for to, time in row.items()}
        for name, row in times.items()
    }


def _with_rows(matrix: Matrix, labels: Sequence[str], case: RoutingCase, rows: list[dict[str, Any]]) -> RoutingCase:
    values = {row["id"]: {it: value for it in labels if (value := row[f"to_{it}"]) is not None} for row in rows}
    return with_matrix(case, matrix, values)


def _from_positions() -> None:
    def computed(case: RoutingCase) -> RoutingCase:
        speed = typed.read("Speed", st.session_state[_SPEED], typed.number)
        try:
            parts, note = with_travel(replace(Parts.of(case), travel={}), speed, case.time_unit)
        except InvalidInputError as error:
            raise error.within("Speed") from None
        return _noted(case.replace(travel=parts.travel), [note])

    def compute() -> None:
        attempt(_SPEED, "compute the travel times", computed, inputs=[_SPEED])

    with st.container(horizontal=True, vertical_alignment="bottom"):
        meaning = (
            "In the unit of X and Y under Customers. If the time unit is not one such as h or min, it is per unit."
        )
        st.text_input("Speed (distance per hour)", "60", key=_SPEED, help=meaning, width=220, persist_state="session")
        st.button("Compute all from the positions", key="routing_compute", on_click=compute)
    show_refusal(_SPEED)


def _noted(case: RoutingCase, notes: list[str]) -> RoutingCase:
    st.session_state[_FILLED_IN] = case, notes
    return case
