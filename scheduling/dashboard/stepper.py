"""A text box with two buttons, for a term that is tried out: a browser's number box would turn 23,4 into 234."""

import math
from collections.abc import Callable
from fractions import Fraction

import streamlit as st

from scheduling.common.numbers import Number
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.following import follow
from scheduling.dashboard.text import plain


def stepper(
    label: str,
    key: str,
    current: Callable[[], Number | None],
    change: Callable[[str], None],
    *,
    help: str,
    empty: str | None = None,
) -> None:
    """`change` gets the new value as text. `empty` says what no number means."""

    def nudge(direction: int) -> None:
        value = current() or 0  # Read anew: a second click can come before the page is redrawn.
        change(str(max(Fraction(0), Fraction(value + direction * _step(value)))))

    value = current()
    follow(key, "" if value is None else typed.shown(value))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xxsmall", wrap=False, key=f"{key}_row"):
        st.text_input(
            plain(label), key=key, placeholder=empty, help=help, on_change=lambda: change(st.session_state[key])
        )
        for sign, name, direction in (("\N{MINUS SIGN}", "less", -1), ("\\+", "more", 1)):
            st.button(sign, key=f"{key}_{name}", disabled=value is None, on_click=nudge, args=(direction,))


def _step(value: Number) -> Number:
    """A power of ten that moves the value by a few percent, and keeps whole numbers whole."""
    if not value:
        return 1
    step = Fraction(10) ** math.floor(math.log10(value / 3))
    return max(step, Fraction(1)) if isinstance(value, int) else step
