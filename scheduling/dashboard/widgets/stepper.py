"""A text box with two buttons, for a term that is tried out."""

import math
from fractions import Fraction

import streamlit as st

from scheduling.common.numbers import Number
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.typed_input import TypedInput
from scheduling.wording.units import rate_scale

_HOURS_STEPPED_WHOLE = 3


def stepper(box: TypedInput, key: str, *, help: str | None = None, placeholder: str | None = None) -> None:
    def nudge(direction: int) -> None:
        case, text = page_case(), box.current() or "0"  # Read anew: a second click can come before the redraw.
        value = typed.duration(case, text)  # It reads a plain number too.
        hour = rate_scale(case) if " h" in text and value >= _HOURS_STEPPED_WHOLE * rate_scale(case) else 0
        step = hour * _step(round(value / hour)) if hour else _step(value)
        box.enter(str(max(Fraction(0), Fraction(value + direction * step))))

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xxsmall", wrap=False, key=f"{key}_row"):
        box.draw(key, placeholder=placeholder, help=help)
        for sign, name, direction in (("\N{MINUS SIGN}", "less", -1), ("\\+", "more", 1)):
            st.button(sign, key=f"{key}_{name}", disabled=not box.current(), on_click=nudge, args=(direction,))


def _step(value: Number) -> Number:
    """A power of ten that moves the value by a few percent, and keeps whole numbers whole."""
    if not value:
        return 1
    step = Fraction(10) ** math.floor(math.log10(value / 3))
    return max(step, Fraction(1)) if isinstance(value, int) else step
