"""What the teacher's buttons do. A refusal is shown on the page, and a step that cannot be undone asks first."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.rooms.state import Room

_REFUSAL = "class_refusal"
_ASKED = "class_asked"


def attempt(action: Callable[..., object], *arguments: object) -> None:
    """For a callback. A refusal stays until the next action, since the page is also drawn again by itself."""
    clear()
    try:
        action(*arguments)
    except SchedulingError as error:
        st.session_state[_REFUSAL] = str(error)


def teach(secret: str, change: Callable[[Room, float], Room]) -> None:
    attempt(rooms().teach, secret, change)


def clear() -> None:
    st.session_state.pop(_REFUSAL, None)
    st.session_state.pop(_ASKED, None)


def show_refusal() -> None:
    slot = st.empty()
    if refusal := st.session_state.get(_REFUSAL):
        slot.error(plain(f"{refusal}."))


def asking_button(label: str, key: str, about: object, **look: Any) -> None:
    """It brings up the `confirmation` with the same `about`, which names the step and what it is done to."""
    st.button(label, key, on_click=st.session_state.__setitem__, args=(_ASKED, about), **look)


def confirmation(about: object, question: str, yes: str, action: Callable[[], None]) -> None:
    """Not a dialog, which would close whenever a student moves."""
    slot = st.empty()
    if st.session_state.get(_ASKED) == about:
        with slot.container(border=True):
            st.markdown(plain(question))
            with st.container(horizontal=True):
                st.button(yes, "class_confirm", type="primary", on_click=_confirm, args=(about, action))
                st.button("Cancel", "class_cancel", on_click=clear)


def _confirm(about: object, action: Callable[[], None]) -> None:
    if st.session_state.get(_ASKED) == about:
        action()
