"""What stands beside a timetable's table: the start of production, and rules that replace the departures."""

from functools import partial

import streamlit as st

from scheduling.common.case import MOST_DEPARTURES, Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Rows, with_value
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.marks import mark_of
from scheduling.dashboard.editor.start_time import start_input
from scheduling.dashboard.editor.suggestions import NEW_DEPARTURES, suggested_period
from scheduling.dashboard.editor.uploads.case_intakes import rule_intake
from scheduling.dashboard.editor.uploads.reading import Source
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.files.tables.calendar import DEPARTURE_TIMES
from scheduling.files.timetables.rules import EXAMPLE
from scheduling.wording.units import with_unit

_SUGGESTED = "case_suggested_period"
_EVEN_TIMES = ("case_even_first", "case_even_every")
_EVEN_COUNT = WholeNumber("Departures", "case_even_count", 1, MOST_DEPARTURES)
_EVEN_VEHICLES = WholeNumber("Vehicles at each", "case_even_vehicles", 1)


def timetable_tools(table: Rows) -> None:
    show_refusal("timetable")
    start_input("timetable")
    rule_input(table)
    with st.expander("Evenly spaced departures"):
        _even_timetable(page_case(), table)


def rule_input(table: Rows, *, border: bool = True) -> None:
    """At most one on a page."""
    with st.form("case_rule_form", border=border):
        st.text_input(
            "Timetable as a rule" + mark_of(table.path),
            placeholder="Mon-Fri at 10:00 and 15:00",
            help=f"Such as `weekdays at 10 and 15`, `Mon, Wed, Fri 08:00, 2 trucks` or `{EXAMPLE}`. End it with "
            "`until 22:00`, `for 3 days` or `10 times`. With no end it runs long enough to carry all orders.",
            key="case_rule_text",
            persist_state="session",
        )
        st.form_submit_button("Replace the timetable", key="case_rule_apply", on_click=_follow_rule)
    rule_intake().panel()


def _follow_rule() -> None:
    rule_intake().receive(Source("the rule", st.session_state["case_rule_text"]))


def _even_timetable(case: Case, table: Rows) -> None:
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
        st.form_submit_button("Replace the timetable", key="case_even", on_click=_space_evenly, args=(table,))


def _space_evenly(table: Rows) -> None:
    first, every = (st.session_state[key] for key in _EVEN_TIMES)
    count, vehicles = _EVEN_COUNT.answer(), _EVEN_VEHICLES.answer()
    if count is None or vehicles is None:
        return

    def change(case: Case) -> Case:
        begin = typed.read("First at", first, partial(typed.moment, case))
        step = typed.read("Then every", every, partial(typed.duration, case))
        if count > 1 and step <= 0:
            raise InvalidInputError.at("Then every", f"found {typed.shown(step)}, expected a time above 0")
        times = [begin + index * step for index in range(count)]
        others = {column: anchor for column, anchor in case.clock_times.items() if column != DEPARTURE_TIMES}
        case = typed.with_anchor(case.replace(clock_times=others), DEPARTURE_TIMES, [first])
        return with_value(case, table.path, [{"time": time, "vehicles": vehicles} for time in times])

    attempt("timetable", "replace the timetable", change, inputs=_EVEN_TIMES)
