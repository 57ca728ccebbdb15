"""Small settings of what the pages show. Each model has its own. They last across pages and travel in links."""

from typing import Any, Generic, TypeVar

import streamlit as st
from pydantic import TypeAdapter, ValidationError

from scheduling.common.errors import InvalidInputError
from scheduling.models import DEFAULT_MODEL

Value = TypeVar("Value")

PAGE_MODEL_KEY = "page_model"


def page_model() -> str:
    """In a callback this is still the model of the page that drew the widget."""
    return str(st.session_state.get(PAGE_MODEL_KEY, DEFAULT_MODEL))


def session_key(name: str, model: str = "") -> str:
    """Where the session keeps something that each model has of its own; by default, for the page's model."""
    return f"{model or page_model()}_{name}"


def settings(model: str = "") -> dict[str, Any]:
    """The settings that differ from their defaults, as JSON values by name."""
    view: dict[str, Any] = st.session_state.setdefault(session_key("view", model), {})
    return view


class Setting(Generic[Value]):
    """Declare one anywhere: `LESSON = Setting("lesson", Annotated[int, Field(ge=1, le=9)], 1)`.

    The name is part of links for good. A link can hold anything, so a value that is not of the pydantic type `kind`
    reads as the default.
    """

    def __init__(self, name: str, kind: Any, default: Value) -> None:
        self._name, self.default = name, default
        self._adapter: TypeAdapter[Value] = TypeAdapter(kind)

    def get(self, model: str = "") -> Value:
        try:
            return self._adapter.validate_python(settings(model)[self._name])
        except (KeyError, ValidationError, InvalidInputError):
            return self.default

    def take(self, model: str = "") -> Value:
        """Get it and forget it."""
        value = self.get(model)
        self.set(self.default, model)
        return value

    def set(self, value: Value, model: str = "") -> None:
        if value == self.default:
            settings(model).pop(self._name, None)
        else:
            settings(model)[self._name] = self._adapter.dump_python(value, mode="json")
