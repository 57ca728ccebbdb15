"""A student's requests to the room. They are made in callbacks, and a refusal waits for the page to show it."""

from collections.abc import Callable

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.widgets.text import plain

_REFUSAL = "join_refusal"


def ask(request: Callable[[], object]) -> None:
    try:
        request()
    except SchedulingError as error:
        st.session_state[_REFUSAL] = f"{error}."


def show_refusal() -> None:
    """It always takes its place, or the inputs below would move and lose what is being typed."""
    slot = st.empty()
    if refusal := st.session_state.pop(_REFUSAL, ""):
        slot.error(plain(refusal))
