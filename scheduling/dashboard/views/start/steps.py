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


def has_own_orders() -> bool:
    sample = sample_behind(case := current_case())
    return sample is None or sample.orders != case.orders


def invitation() -> None:
    page = start_page()
    if st.button(page.title, key="to_start", icon=page.icon, type="secondary" if has_own_orders() else "primary"):
        _STEP.set(1)
        st.switch_page(page)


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
