"""The timetable of the regular vehicles: its table, the start of production, and rules that replace it."""

from functools import partial

import streamlit as st

from scheduling.common.case import MOST_DEPARTURES
from scheduling.common.clock import clock_time
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import with_value
from scheduling.dashboard.editor.grid import edit_table, show_table_problems
from scheduling.dashboard.editor.grid_edits import Column, Row
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.models.interstage.modes import NEW_DEPARTURES, suggested_period
from scheduling.dashboard.editor.start import start_input
from scheduling.dashboard.editor.uploads.intakes import RULE
from scheduling.dashboard.editor.uploads.reading import Source
from scheduling.dashboard.shell.state import current_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.waiting import Home
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.files.tables.calendar import DEPARTURE_TIMES
from scheduling.files.timetables.rules import EXAMPLE
from scheduling.interstage.case import InterstageCase
from scheduling.wording.units import with_unit

_HOME = Home("case", "Timetable")
_SUGGESTED = "case_suggested_period"
_EVEN_TIMES = ("case_even_first", "case_even_every")
_EVEN_COUNT = WholeNumber("Departures", "case_even_count", 1, MOST_DEPARTURES)
_EVEN_VEHICLES = WholeNumber("Vehicles at each", "case_even_vehicles", 1)


def edit_timetable() -> None:
    case = current_case()
    if not case.regular:
        st.info("There is no timetable without regular vehicles. Switch them on under Vehicles.")
        return
    table, side = st.columns([3, 2], gap="medium")
    with table:
        edit_table("regular.departures", _HOME, _columns(case))
    with side:
        show_table_problems("regular.departures")
        show_refusal("timetable")
        start_input("timetable")
        _rule()
        with st.expander("Evenly spaced departures"):
            _even_timetable(case)


def _columns(case: InterstageCase) -> list[Column]:
    leaves = Column(
        "time",
        with_unit("Leaves at", case.time_unit),
        "Counted from the start of production. Once that is set, you can also type a date and time.",
        parse=typed.departure,
        clock_key=DEPARTURE_TIMES,
    )
    vehicles = Column(
        "vehicles", "Vehicles (empty: unlimited)", "How many can leave at this time.", default="1", parse=typed.count
    )
    if not clock_time(case.start, case.time_unit, 0):
        return [leaves, vehicles]
    clock = Column("clock", "On the clock", "Follows from the start of production.", derive=partial(_clock, case))
    return [leaves, clock, vehicles]


def _clock(case: InterstageCase, row: Row) -> str | None:
    return typed.on_the_clock(case, row["time"], partial(typed.departure, case))


def _rule() -> None:
    with st.form("case_rule_form"):
        st.text_input(
            "Timetable as a rule",
            placeholder=EXAMPLE,
            help="End it with `until 22:00`, `for 3 days` or `10 times`. With no end it runs long enough to carry "
            "all orders. `every day at 06:00 and 14:00` works too.",
            key="case_rule_text",
            persist_state="session",
        )
        st.form_submit_button("Replace the timetable", key="case_rule_apply", on_click=_follow_rule)
    RULE.panel()


def _follow_rule() -> None:
    RULE.receive(Source("the rule", st.session_state["case_rule_text"]))


def _even_timetable(case: InterstageCase) -> None:
    suggested = suggested_period(case)
    if st.session_state.get(_SUGGESTED) != suggested or "case_even_first" not in st.session_state:
        st.session_state[_SUGGESTED] = suggested
        st.session_state["case_even_first"] = st.session_state["case_even_every"] = str(suggested)
    with st.form("case_even_timetable", border=False):
        left, right = st.columns(2)
        for column, name, label in ((left, "first", "First at"), (right, "every", "Then every")):
            column.text_input(plain(with_unit(label, case.time_unit)), key=f"case_even_{name}", persist_state="session")
        with left:
            _EVEN_COUNT.ask(NEW_DEPARTURES)
        with right:
            _EVEN_VEHICLES.ask(1)
        st.form_submit_button("Replace the timetable", key="case_even", on_click=_space_evenly)


def _space_evenly() -> None:
    first, every = (st.session_state[key] for key in _EVEN_TIMES)
    count, vehicles = _EVEN_COUNT.answer(), _EVEN_VEHICLES.answer()
    if count is None or vehicles is None:
        return

    def change(case: InterstageCase) -> InterstageCase:
        begin = typed.read("First at", first, partial(typed.departure, case))
        step = typed.read("Then every", every, partial(typed.duration, case))
        if count > 1 and step <= 0:
            raise InvalidInputError.at("Then every", f"found {typed.shown(step)}, expected a time above 0")
        times = [begin + index * step for index in range(count)]
        others = {column: anchor for column, anchor in case.clock_times.items() if column != DEPARTURE_TIMES}
        case = typed.with_anchor(case.replace(clock_times=others), DEPARTURE_TIMES, [first])
        return with_value(case, "regular.departures", [{"time": time, "vehicles": vehicles} for time in times])

    attempt("timetable", "replace the timetable", change, inputs=_EVEN_TIMES)
