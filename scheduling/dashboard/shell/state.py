"""What one browser session remembers across pages."""

from typing import cast, overload

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.page_settings import PAGE_MODEL_KEY, Setting, page_model, session_key
from scheduling.files.cases.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.models import DEFAULT_MODEL, MODELS

TIME_LIMITS = (*(it for it in (2, 5, 10, 30, 60, 120, 300, 600) if it < LIMITS.longest_solve), LIMITS.longest_solve)
TIME_LIMIT_KEY = "time_limit"  # The sidebar's widget holds the value; it is on every page.

_CASE = "case"
_BENCHMARK = Setting("benchmark", Scenario, BENCHMARKS[0])
# The finish time of the plan that is chosen on the front: a running search renumbers the plans.
CHOSEN_PLAN: Setting[float | None] = Setting("plan", float | None, None)


@overload
def opening_case() -> InterstageCase: ...
@overload
def opening_case(model: str) -> Case: ...
def opening_case(model: str = DEFAULT_MODEL) -> Case:
    return next(iter(samples(model).values()))


def case_of(model: str) -> Case:
    """Each model has a current case of its own. A new session starts on the first sample."""
    if session_key(_CASE, model) not in st.session_state:
        set_case(opening_case(model))
    case: Case = st.session_state[session_key(_CASE, model)]
    return case


def current_case() -> InterstageCase:
    """The case that every interstage page shows."""
    return cast(InterstageCase, case_of(DEFAULT_MODEL))


def open_cases() -> list[Case]:
    """The current cases of the models that this session has visited."""
    return [case_of(model) for model in MODELS if session_key(_CASE, model) in st.session_state]


def set_case(case: Case) -> None:
    """Make `case` the current one of its model. The sidebar is drawn first: call this in a callback, or rerun."""
    key = session_key(_CASE, case.model)
    if case.model == DEFAULT_MODEL and case != st.session_state.get(key):
        CHOSEN_PLAN.set(None, DEFAULT_MODEL)
    st.session_state[key] = case


def enter_page(path: str) -> None:
    """An outbound model's page has the model's name as its address. All other pages are about the interstage case."""
    st.session_state[PAGE_MODEL_KEY] = path if path in MODELS else DEFAULT_MODEL


def page_case() -> Case:
    return case_of(page_model())


def order_count(case: Case) -> int:
    return len(case.orders)


def time_limit() -> int:
    """The seconds that each scenario's search may take."""
    return min(int(st.session_state.setdefault(TIME_LIMIT_KEY, min(10, TIME_LIMITS[-1]))), TIME_LIMITS[-1])


def set_time_limit(seconds: int) -> None:
    st.session_state[TIME_LIMIT_KEY] = seconds


def limit_label(seconds: int) -> str:
    return f"{seconds} s" if seconds % 60 else f"{seconds // 60} min"


def benchmark() -> Scenario:
    """The outcome that coordinating must not be worse than."""
    scenario = _BENCHMARK.get()
    return scenario if scenario in BENCHMARKS else BENCHMARKS[0]


def set_benchmark(scenario: Scenario) -> None:
    _BENCHMARK.set(Scenario(scenario))
