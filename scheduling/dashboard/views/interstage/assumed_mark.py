"""The mark above a result that rests on assumed terms. It opens on their inputs."""

import streamlit as st

from scheduling.common.fields import with_value
from scheduling.dashboard.editor.departures import rule_input
from scheduling.dashboard.editor.history import attempt
from scheduling.dashboard.editor.models.interstage.hours_tab import hours_box
from scheduling.dashboard.editor.models.interstage.vehicles import HOME, with_load_unit
from scheduling.dashboard.editor.start_time import start_input
from scheduling.dashboard.editor.term_inputs import term_box
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import show_why_refused
from scheduling.files.cases.form import form_of
from scheduling.files.cases.interstage.stand_ins import TIMETABLE
from scheduling.interstage.case import InterstageCase, confirmed
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.results import Scenario
from scheduling.wording import assumed, units
from scheduling.wording.differences import term_texts

_KEY = "assumed"
_LISTED = "assumed_listed"
_PAGES_WITH_MONEY = ("savings", "what-if")
# The Overview's address is empty.
_RESULT_PAGES = ("", "overview", *(it.value for it in Scenario), *_PAGES_WITH_MONEY, "variants", "replay", "plan")


def mark_page(path: str) -> None:
    # The container is always there, or the page below would be drawn anew and its inputs lose their focus.
    with st.container(key="assumed_slot"):
        if path in _RESULT_PAGES:
            show_mark(with_money=path in _PAGES_WITH_MONEY)


def show_mark(*, with_money: bool) -> None:
    """At most one on a page."""
    terms = assumed.assumed_terms(current_case(), with_money=with_money)
    paths = [it.path for it in terms]
    # While it is open, a term that has just been given keeps its place, so that no input moves under the pointer.
    earlier = st.session_state.get(_LISTED, []) if st.session_state.get(_KEY) else []
    listed = st.session_state[_LISTED] = list(dict.fromkeys([*earlier, *paths]))
    if not listed:
        return
    badge = ":orange-badge[Assumed]" if terms else ":green-badge[Confirmed]"
    # An expander would fold whenever its label changes.
    with st.container(border=True, gap="xsmall", key="assumed_mark"):
        words, switch = st.columns([4, 1], gap="xsmall", vertical_alignment="center")
        words.markdown(f"{badge} :small[{plain(assumed.mark(terms))}]")
        if not switch.toggle("Set or confirm", key=_KEY):
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Type your own value, or confirm one that is right.", width="stretch")
            confirm_button("Confirm them all", "all", paths)
        with st.container(horizontal=True, gap="small"):
            for path in sorted(listed, key=lambda it: it == TIMETABLE):
                _term(path, is_assumed=path in paths)


def confirm_button(label: str, name: str, paths: list[str]) -> None:
    def change(case: InterstageCase) -> InterstageCase:
        if "time_value" in paths and case.time_value is None:
            case = with_value(case, "time_value", time_value_of(case))
        return confirmed(case, *paths)

    def clicked() -> None:
        attempt(_KEY, "confirm what was assumed", change)

    st.button(label, f"{_KEY}_confirm_{name}", on_click=clicked, disabled=not paths)


def _term(path: str, *, is_assumed: bool) -> None:
    case = current_case()
    form, part = form_of(case.model), path.partition(".")[0]
    if part in ("regular", "express") and getattr(case, part) is None:
        return
    with st.container(width="stretch" if path == TIMETABLE else 430, gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
            with st.container(gap="xxsmall"):
                if form.timetable and path == TIMETABLE:
                    st.caption(plain(f"The timetable has {term_texts(case)[form.timetable.title]}."))
                    rule_input(form.timetable, border=False)
                elif path == "start":
                    start_input(_KEY)
                elif part == "working_hours":
                    hours_box("m1" if path.endswith("m1") else "m2", _KEY)
                else:
                    _box(case, path)
            confirm_button("Confirm" if is_assumed else "Yours", path, [path] * is_assumed)
        show_why_refused(path, session_key(f"{_KEY}_{path}"))


def _box(case: InterstageCase, path: str) -> None:
    term = with_load_unit(form_of(case.model).term(path))
    if path == "time_value":
        term_box(term, HOME, _KEY, placeholder=units.rate(case, time_value_of(case)))
    else:
        term_box(term, HOME, _KEY)
