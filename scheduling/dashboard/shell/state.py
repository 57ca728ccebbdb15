"""What one browser session remembers across pages."""

from typing import TypeVar, cast

import streamlit as st

from scheduling.common.case import Case
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.page_settings import PAGE_MODEL_KEY, Setting, page_model, session_key
from scheduling.files.cases.samples import samples
from scheduling.models import DEFAULT_MODEL, MODELS

CaseT = TypeVar("CaseT", bound=Case)

TIME_LIMITS = (*(it for it in (2, 5, 10, 30, 60, 120, 300, 600) if it < LIMITS.longest_solve), LIMITS.longest_solve)
TIME_LIMIT_KEY = "time_limit"  # The sidebar's widget holds the value; it is on every page.

_CASE = "case"
# The finish time of the plan that is chosen on a front: a running search renumbers the plans.
CHOSEN_PLAN: Setting[float | None] = Setting("plan", float | None, None)


def opening_case(model: str) -> Case:
    return next(iter(samples(model).values()))


def case_of(model: str) -> Case:
    """Each model has a current case of its own. A new session starts on the first sample."""
    if session_key(_CASE, model) not in st.session_state:
        set_case(opening_case(model))
    case: Case = st.session_state[session_key(_CASE, model)]
    return case


def case_of_type(kind: type[CaseT]) -> CaseT:
    return cast(CaseT, case_of(kind.model_fields["model"].default))


def open_cases() -> list[Case]:
    """The current cases of the models that this session has visited."""
    return [case_of(model) for model in MODELS if session_key(_CASE, model) in st.session_state]


def set_case(case: Case) -> None:
    """Make `case` the current one of its model. An edit goes through `editor.history` instead."""
    key = session_key(_CASE, case.model)
    if (before := st.session_state.get(key)) is None or case.essentials() != before.essentials():
        CHOSEN_PLAN.set(None, case.model)
    st.session_state[key] = case


def enter_page(path: str) -> None:
    """A page that is no model's own is about the case of the default model."""
    st.session_state[PAGE_MODEL_KEY] = {model.page: name for name, model in MODELS.items()}.get(path, DEFAULT_MODEL)


def page_case() -> Case:
    return case_of(page_model())


def time_limit() -> int:
    """The seconds that each scenario's search may take."""
    return min(int(st.session_state.setdefault(TIME_LIMIT_KEY, min(10, TIME_LIMITS[-1]))), TIME_LIMITS[-1])


def set_time_limit(seconds: int) -> None:
    st.session_state[TIME_LIMIT_KEY] = seconds


def limit_label(seconds: int) -> str:
    return f"{seconds} s" if seconds % 60 else f"{seconds // 60} min"
