"""The second step: the plants, the vehicles, the timetable and the promise, each in a sentence above its inputs."""

import streamlit as st

from scheduling.dashboard.editor.departures import rule_input
from scheduling.dashboard.editor.history import attempt, show_refusal
from scheduling.dashboard.editor.models.interstage import hours_tab, vehicles
from scheduling.dashboard.editor.names_tab import NAMES_TITLE
from scheduling.dashboard.editor.term_inputs import term_input
from scheduling.dashboard.views.interstage.assumed_mark import confirm_button
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.start import steps
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of
from scheduling.files.cases.interstage.stand_ins import needs_timetable, with_timetable
from scheduling.interstage.case import InterstageCase
from scheduling.wording import case_in_words
from scheduling.wording.assumed import assumed_terms

_NAMES = (("names.manufacturer", "names.provider", "name"), ("names.m1", "names.m2", "currency"))
_REFIT = "start_refit"


def show() -> None:
    case = current_case()
    form, open_terms = form_of(case.model), [it.path for it in assumed_terms(case, with_money=False)]
    blocks.finding(case_in_words.left_to_check(len(open_terms)))
    blocks.section("Who is who", case_in_words.parties(case))
    for row in _NAMES:
        for column, path in zip(st.columns(len(row)), row, strict=True):
            with column:
                term_input(form.term(path), Home("case", NAMES_TITLE))
    blocks.section("Working hours", case_in_words.working_hours(case))
    hours_tab.edit_hours(with_chart=False)
    blocks.section("Vehicles and prices", case_in_words.vehicles(case))
    vehicles.edit_vehicles()
    left, right = st.columns(2, gap="medium")
    with left:
        blocks.section("Timetable", case_in_words.timetable(case))
        _offer_timetable(case)
        if case.regular and form.timetable:
            rule_input(form.timetable, border=False)
    with right:
        blocks.section("Delivery promise", case_in_words.promise(case))
        term_input(form.term("responsiveness"), vehicles.HOME)
    with st.container(horizontal=True, gap="xsmall"):
        steps.next_button(2)
        confirm_button("Confirm the assumed values as right", "terms", open_terms)


def _offer_timetable(case: InterstageCase) -> None:
    """Other hours or capacities can leave the assumed one behind."""
    with st.container():
        show_refusal(_REFIT)
        if needs_timetable(case):
            st.warning("The assumed timetable no longer suits the orders.", icon=":material/warning:")
            st.button("Assume one that does", _REFIT, on_click=_refit)


def _refit() -> None:
    attempt(_REFIT, "assume another timetable", with_timetable)
