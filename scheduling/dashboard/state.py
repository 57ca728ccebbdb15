"""What one browser session remembers across pages."""

import streamlit as st

from scheduling.files.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.scenarios import BENCHMARKS

TIME_LIMITS = (2, 5, 10, 30, 60, 120, 300, 600)
TIME_LIMIT_KEY = "time_limit"  # The sidebar's widget holds the value; it is on every page.

_CASE = "case"
_BENCHMARK = "benchmark"


def current_case() -> InterstageCase:
    """The case that every page shows. A new session starts on the first sample."""
    if _CASE not in st.session_state:
        set_case(next(iter(samples().values())))
    case: InterstageCase = st.session_state[_CASE]
    return case


def set_case(case: InterstageCase) -> None:
    """Show `case` on every page. The sidebar is drawn first, so call this in a callback or rerun afterwards."""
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
    return Scenario(st.session_state.get(_BENCHMARK, BENCHMARKS[0]))


def set_benchmark(scenario: Scenario) -> None:
    st.session_state[_BENCHMARK] = scenario
