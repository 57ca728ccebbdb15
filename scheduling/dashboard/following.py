"""Inputs that show a value which can also change elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def follow(key: str, value: object, shown_as: Callable[[Any], object] = lambda value: value) -> None:
    """Make a widget show `value`. It is only written when it differs: a write discards what is being typed."""
    shown = None if value is None else shown_as(value)
    if key not in st.session_state or st.session_state[key] != shown:
        st.session_state[key] = shown


def starting_text(key: str, text: str) -> str:
    """Like `follow`, for a text input's `value`. A written value is lost if a rerun comes before it is drawn."""
    if st.session_state.get(key, text) == text:
        return text
    st.session_state[key] = text
    return ""  # Streamlit warns of a default beside a written value.
