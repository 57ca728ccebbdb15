"""Opening a room: one click with the defaults, and the options folded."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell.class_rooms import rooms, visitor
from scheduling.dashboard.views.classroom import keys
from scheduling.dashboard.views.interstage.current import coordination_search, current_case, outcome_search
from scheduling.dashboard.views.negotiate.start import why_no_game
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import benchmark_scenario
from scheduling.teaching.game import FEWEST_ROUNDS, MOST_ROUNDS
from scheduling.teaching.rooms.opening import INFORMATION, described, setup_of
from scheduling.teaching.rooms.state import MOST_GAMES, Options
from scheduling.wording import names

_CASE = "class_case"
_CURRENT = "current"
_MINUTES = (2, 3, 5, 8, 10, 15, 20, 30, 45, 60, 0)
_INVITATION = "Students join on their own phones with a code, and negotiate in pairs: a manufacturer and a 3PL."


def show_opening() -> None:
    top = st.container()
    with st.expander("Options", icon=":material/tune:"):
        case, options = _case_choice(), _options()
    with top:
        scenario = benchmark_scenario(case)
        searches.start(case, scenario)
        search, benchmark = coordination_search(case), outcome_search(case, scenario)
        setup, running = setup_of(case, search.result, benchmark.result, options), search.running or benchmark.running
        show_progress(search, benchmark)
        if not (setup or running):
            blocks.finding(why_no_game(search, benchmark))
            stem, sample = next(iter(samples().items()))
            label = plain(f"Use the sample “{sample.name}”")
            st.button(label, "class_sample", type="primary", on_click=st.session_state.__setitem__, args=(_CASE, stem))
            return
        blocks.finding(_INVITATION)
        st.markdown(plain(described(case, options)))
        waiting = "A room can be opened once the search has ended or is stopped." if running else None
        if st.button("Open a room", "class_open", waiting, type="primary", disabled=running) and setup:
            try:
                keys.keep(rooms().open(setup, visitor()))
            except SchedulingError as error:
                st.error(plain(f"{error}."))
            else:
                st.rerun()


def _case_choice() -> InterstageCase:
    cases = {_CURRENT: current_case(), **samples()}

    def title(name: str) -> str:
        return f"{'The current case' if name == _CURRENT else 'Sample'}: {names.shorten(cases[name].name, 50)}"

    return cases[st.selectbox("Case", list(cases), format_func=title, key=_CASE, width=480, persist_state="session")]


def _options() -> Options:
    usual = Options()
    with st.container(horizontal=True):
        rounds = _choice("Rounds", range(FEWEST_ROUNDS, MOST_ROUNDS + 1), usual.rounds)
        minutes = _choice("Timer", _MINUTES, usual.minutes, lambda it: f"{it} min" if it else "None")
        games = _choice("Games", range(1, MOST_GAMES + 1), usual.games)
    information = st.segmented_control(
        "Information",
        list(INFORMATION),
        format_func=INFORMATION.__getitem__,
        default=usual.information,
        required=True,
        key="class_information",
        persist_state="session",
    )
    st.caption(
        "With private information only the manufacturer knows what time is worth, and only the 3PL its costs. "
        "Half and half gives each kind to half of the pairs, to compare them."
    )
    return Options(rounds=rounds, minutes=minutes or None, games=games, information=information)


def _choice(label: str, values: Iterable[int], usual: int | None, title: Callable[[Any], str] = str) -> int:
    listed, key = list(values), f"class_{label.lower()}"
    return st.selectbox(label, listed, listed.index(usual or 0), title, key, width=130, persist_state="session")
