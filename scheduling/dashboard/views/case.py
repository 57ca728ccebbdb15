"""The interstage case in a sentence, at the top of the Case page."""

import streamlit as st

from scheduling.common.case import Departure
from scheduling.dashboard.editor.suggestions import first_stage_work
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.wording import case_in_words
from scheduling.wording.units import moment


def show_summary() -> None:
    case = current_case()
    st.markdown(f"**{plain(case.name) or 'This case'}** has {plain(case_in_words.workload(case))}.")
    slot = st.empty()
    if case.regular and (fact := _short_timetable(case, case.regular.departures)):
        result = "must go by express" if case.express else "cannot be carried"
        slot.caption(f":material/info: {plain(fact)}, so some orders {result}.")


def _short_timetable(case: InterstageCase, departures: tuple[Departure, ...]) -> str | None:
    last = max((departure.time for departure in departures if departure.vehicles != 0), default=None)
    if last is None:
        return "The timetable has no vehicle"
    if last < open_time(case, "m1").first(first_stage_work(case)):
        return f"The last regular vehicle leaves {moment(case, last)}, before all orders are made"
    return None
