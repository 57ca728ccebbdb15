"""The way into the guided start, and from one of its steps to the next."""

from typing import Annotated

import streamlit as st
from pydantic import Field

from scheduling.dashboard.shell.navigation import start_page
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets import scrolling
from scheduling.files.cases.interstage.inherited import sample_behind

TITLES = {1: "Orders", 2: "Plants and transport", 3: "What time is worth"}

_STEP: Setting[int] = Setting("start_step", Annotated[int, Field(ge=1, le=len(TITLES))], 1)
_MOVES = "start_moves"
_INVITATION_STYLE = """<style>
.st-key-invitation a { background: #0B7A66 !important; padding: 0.25rem 0.9rem; }
.st-key-invitation a * { color: white !important; }
</style>"""


def has_own_orders() -> bool:
    sample = sample_behind(case := current_case())
    return sample is None or sample.orders != case.orders


def invitation() -> None:
    """A link in a button's look, so that the browser changes the page, whatever a running search is redrawing."""
    with st.container(key="to_start" if has_own_orders() else "invitation", width="content"):
        st.page_link(start_page())
    st.html(_INVITATION_STYLE)


def choose_step() -> int:
    """The later steps wait for orders."""
    step = _STEP.get() if has_own_orders() else 1
    with st.container(horizontal=True, gap="xsmall", width="content"):
        for number, title in TITLES.items():
            st.button(
                f"{number} · {title}",
                key=f"start_step_{number}",
                type="primary" if number == step else "secondary",
                disabled=number > 1 and not has_own_orders(),
                on_click=_go,
                args=(number,),
            )
    return step


def next_button(step: int) -> None:
    label, icon = f"Next: {TITLES[step + 1].lower()}", ":material/arrow_forward:"
    st.button(label, f"start_next_{step}", icon=icon, type="primary", on_click=_go, args=(step + 1,))


def scroll_after_a_move() -> None:
    if moves := st.session_state.get(_MOVES):
        scrolling.to_the_top(moves)


def _go(step: int) -> None:
    _STEP.set(step)
    st.session_state[_MOVES] = st.session_state.get(_MOVES, 0) + 1
