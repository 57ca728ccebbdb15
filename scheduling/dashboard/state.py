"""What one browser session remembers across pages."""

import streamlit as st

from scheduling.dashboard.view import Setting
from scheduling.files.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.scenarios import BENCHMARKS

TIME_LIMITS = (2, 5, 10, 30, 60, 120, 300, 600)
TIME_LIMIT_KEY = "time_limit"  # The sidebar's widget holds the value; it is on every page.

_CASE = "case"
_BENCHMARK = Setting("benchmark", Scenario, BENCHMARKS[0])
# The finish time of the plan that is chosen on the front: a running search renumbers the plans.
CHOSEN_PLAN: Setting[float | None] = Setting("plan", float | None, None)


def opening_case() -> InterstageCase:
    return next(iter(samples().values()))


def current_case() -> InterstageCase:
    """The case that every page shows. A new session starts on the first sample."""
    if _CASE not in st.session_state:
        set_case(opening_case())
    case: InterstageCase = st.session_state[_CASE]
    return case


def set_case(case: InterstageCase) -> None:
    """Show `case` on every page. The sidebar is drawn first, so call this in a callback or rerun afterwards."""
    if case != st.session_state.get(_CASE):
        CHOSEN_PLAN.set(None)
    st.session_state[_CASE] = case


def time_limit() -> int:
    """The seconds that each scenario's search may take."""
    return int(st.session_state.setdefault(TIME_LIMIT_KEY, 10))


def set_time_limit(seconds: int) -> None:
    st.session_state[TIME_LIMIT_KEY] = seconds


def limit_label(seconds: int) -> str:
    return f"{seconds} s" if seconds < 60 else f"{seconds // 60} min"


def benchmark() -> Scenario:
    """The outcome that coordinating must not be worse than."""
    scenario = _BENCHMARK.get()
    return scenario if scenario in BENCHMARKS else BENCHMARKS[0]


def set_benchmark(scenario: Scenario) -> None:
    _BENCHMARK.set(Scenario(scenario))
