"""The top and the foot of an outbound page: its heading, why it has no plan, and its data."""

from typing import Any

import streamlit as st

from scheduling.common.status import Status
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor.sources import download_menu
from scheduling.dashboard.editor.tabs import edit_case
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.navigation import model_page
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.outbound.model import Result

_NOTHING_FOUND = "The search has found no plan, and no proof that there is none."
_PROOFS = {
    Status.OPTIMAL: "No better plan exists under this scenario's rules.",
    Status.FEASIBLE: "The plan is checked, but a better one may exist.",
    Status.INFEASIBLE: "No plan can keep this scenario's rules.",
}


def heading(solve: SearchHandle[Result[Any]], detail: str = "", *, about: str = "") -> None:
    """The page's title, the badge of its main result, and the way down to the data.

    `detail` replaces the tooltip's general words on what is proven. `about` names the result on a page with two.
    """
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(model_page(state.page_case().model).title, anchor=False, width="content")
        blocks.badge(solve, detail or (solve.result and _PROOFS.get(solve.result.status)) or _NOTHING_FOUND, about)
        st.space("stretch")
        st.markdown("[:material/edit_note: Edit the data](#data)", width="content")


def why_no_plan(
    solve: SearchHandle[Result[Any]], remedy: str = "Change the terms in the sidebar, or the data below."
) -> None:
    blocks.why_no_plan(solve, lambda: st.caption(remedy))


def edit_data() -> None:
    # The key keeps the inputs in place while what stands above them comes and goes.
    with st.container(key="data"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.header("Data", anchor="data")
            download_menu()
        if description := state.page_case().description:
            st.caption(plain(description))
        edit_case()
