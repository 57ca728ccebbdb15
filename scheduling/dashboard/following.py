"""Inputs that show a value which can also change elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def follow(key: str, value: object, shown_as: Callable[[Any], object] = lambda value: value) -> None:
    """Make a widget show `value`. It is only written when it differs: a write discards what is being typed."""
    shown = None if value is None else shown_as(value)
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown
