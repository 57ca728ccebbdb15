"""Small settings of what the pages show. They last across pages and travel in links."""

from typing import Any, Generic, TypeVar

import streamlit as st
from pydantic import TypeAdapter, ValidationError

Value = TypeVar("Value")

_VIEW = "view"


def settings() -> dict[str, Any]:
    """The session's settings that differ from their defaults, as JSON values by name."""
    view: dict[str, Any] = st.session_state.setdefault(_VIEW, {})
    return view


class Setting(Generic[Value]):
    """Declare one anywhere: `LESSON = Setting("lesson", Annotated[int, Field(ge=1, le=9)], 1)`.

    The name is part of links for good. A link can hold anything, so a value that is not of the pydantic type `kind`
    reads as the default.
    """

    def __init__(self, name: str, kind: Any, default: Value) -> None:
        self._name, self._default = name, default
        self._adapter: TypeAdapter[Value] = TypeAdapter(kind)

    def get(self) -> Value:
        try:
            return self._adapter.validate_python(settings()[self._name])
        except (KeyError, ValidationError):
            return self._default

    def set(self, value: Value) -> None:
        if value == self._default:
            settings().pop(self._name, None)
        else:
            settings()[self._name] = self._adapter.dump_python(value, mode="json")
