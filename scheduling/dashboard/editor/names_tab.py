"""The case in a sentence, its orders, and its names and units."""

from functools import partial

import streamlit as st

from scheduling.common.case import Departure
from scheduling.dashboard.editor.grid import edit_table, show_table_problems
from scheduling.dashboard.editor.grid_edits import Column
from scheduling.dashboard.editor.history import show_refusal
from scheduling.dashboard.editor.models.interstage.modes import first_plant_work
from scheduling.dashboard.editor.start import start_input
from scheduling.dashboard.editor.term_inputs import Fields
from scheduling.dashboard.shell.state import current_case, page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.waiting import Home
from scheduling.interstage.case import InterstageCase
from scheduling.wording.units import count, duration, moment, with_unit


def summary() -> None:
    case = current_case()
    making = duration(case, first_plant_work(case))
    finishing = duration(case, sum(order.m2 for order in case.orders))
    work = f"{making} of work at {case.names.m1} and {finishing} at {case.names.m2}"
    st.markdown(f"**{plain(case.name) or 'This case'}** has {count(len(case.orders), 'order')}, with {plain(work)}.")
    slot = st.empty()
    if case.regular and (fact := _short_timetable(case, case.regular.departures)):
        result = "must go by express" if case.express else "cannot be carried"
        slot.caption(f":material/info: {plain(fact)}, so some orders {result}.")


def _short_timetable(case: InterstageCase, departures: tuple[Departure, ...]) -> str | None:
    last = max((departure.time for departure in departures if departure.vehicles != 0), default=None)
    if last is None:
        return "The timetable has no vehicle"
    if last < first_plant_work(case):
        return f"The last regular vehicle leaves {moment(case, last)}, before all orders are made"
    return None


def edit_orders() -> None:
    case = current_case()
    read, show = typed.duration, partial(typed.shown_duration, case)
    first, second = (with_unit(plant, case.time_unit) for plant in (case.names.m1, case.names.m2))
    table, side = st.columns([3, 2], gap="medium")
    with table:
        edit_table(
            "orders",
            Home("case", "Orders"),
            [
                Column("id", "Order", "A name or number of its own."),
                Column("m1", first, "The time to make it at the first plant (M1).", parse=read, show=show),
                Column("m2", second, "The time to finish it at the second (M2).", parse=read, show=show),
            ],
        )
    with side:
        show_table_problems("orders")
        st.caption(
            "Each order is made at the first plant, carried, and finished at the second. "
            "The table holds the time that it takes at each, as a number or a duration such as 1:30 or 90 min."
        )
        st.caption(
            "Double-click a cell to change it, or paste cells from a spreadsheet. Add orders in the last row. "
            "To remove one, tick it at the left edge and press Delete."
        )


def edit_names(page: str) -> None:
    fields = Fields("names", Home(page, "Names and units"))
    show_refusal(fields.section)
    about, parties, plants = st.columns([2, 1, 1], gap="medium")
    with about:
        fields.text("Name of the case", "name")
        fields.text("Description", "description", box=st.text_area)
        start_input(fields.section)
    with parties:
        fields.text("Manufacturer", "names.manufacturer")
        fields.text("Logistics provider (3PL)", "names.provider")
        fields.text("Time unit", "time_unit", placeholder="h, min, days")
    with plants:
        if isinstance(page_case(), InterstageCase):
            fields.text("First plant", "names.m1")
            fields.text("Second plant", "names.m2")
        fields.text("Currency", "currency", placeholder="€, $, CHF")
    st.caption("Units are labels: changing one does not convert any number.")
