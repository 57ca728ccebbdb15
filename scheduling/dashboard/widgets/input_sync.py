"""Inputs that show a value which can also change elsewhere."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

Value = TypeVar("Value")

_UNCONFIRMED = "unconfirmed_inputs"


def sync_input(key: str, value: object, shown_as: Callable[[Any], object] = lambda value: value) -> None:
    """Make a widget show `value`. It is only written when it differs: a write discards what is being typed."""
    shown = None if value is None else shown_as(value)
    if key not in st.session_state or st.session_state[key] != shown or key in _unconfirmed():
        _write(key, shown)


def confirm_inputs() -> None:
    """Call at the end of a whole run. Until then each written value is written again.

    Streamlit sends a written value once. If that run is cut short, the browser keeps its old or default value, and
    later reports it as an edit.
    """
    _unconfirmed().clear()


def _unconfirmed() -> set[str]:
    keys: set[str] = st.session_state.setdefault(_UNCONFIRMED, set())
    return keys


def _write(key: str, value: object) -> None:
    _unconfirmed().add(key)
    st.session_state[key] = value


def starting_value(key: str, value: Value) -> Value | None:
    """Like `sync_input`, for an input's `value` argument. A written value is lost if the input is drawn late."""
    if st.session_state.get(key, value) == value and key not in _unconfirmed():
        return value
    _write(key, value)
    return None  # Streamlit warns of a default beside a written value.


def starting_text(key: str, text: str) -> str:
    return starting_value(key, text) or ""
