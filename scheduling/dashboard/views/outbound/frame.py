"""What an outbound page is made of. From the top: heading, progress, finding, the page's own charts, then the data."""

from typing import Any, TypeVar

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.status import Status
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.editor.tabs import edit_data
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.navigation import model_page
from scheduling.dashboard.views.outbound.solves import Solve, background, scenario, start
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.blocks import finding
from scheduling.outbound.model import Result

__all__ = [
    "Solve",
    "background",
    "current_case",
    "edit_data",
    "finding",
    "heading",
    "scenario",
    "show_progress",
    "start",
    "status_badge",
    "why_no_plan",
]

CaseT = TypeVar("CaseT", bound=Case)

_PROOFS = {
    Status.OPTIMAL: "No better plan exists under this scenario's rules.",
    Status.FEASIBLE: "The plan is checked, but a better one may exist.",
    Status.INFEASIBLE: "No plan can keep this scenario's rules.",
}


def current_case(kind: type[CaseT]) -> CaseT:
    case = state.case_of(kind.model_fields["model"].default)
    assert isinstance(case, kind)
    return case


def heading(solve: Solve[Result[Any]], detail: str = "") -> None:
    """The page's title, the badge of its main result, and the way down to the data."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(model_page(state.page_case().model).title, anchor=False, width="content")
        status_badge(solve, detail)
        st.space("stretch")
        st.markdown("[:material/edit_note: Edit the data](#data)", width="content")


def status_badge(solve: Solve[Result[Any]], detail: str = "") -> None:
    """`detail` replaces the tooltip's general words on what is proven."""
    general = "The search has found no plan, and no proof that there is none."
    blocks.badge(solve, detail or (solve.result and _PROOFS.get(solve.result.status)) or general)


def why_no_plan(solve: Solve[Result[Any]]) -> None:
    blocks.why_no_plan(solve, "Change the terms in the sidebar, or the data below.")
