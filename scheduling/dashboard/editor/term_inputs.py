"""Inputs that each show one field of the case and change it at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import value_at, with_value
from scheduling.dashboard.editor.history import adopt, attempt
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.stepper import stepper
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.dashboard.widgets.waiting import Home


def _key(path: str) -> str:
    """Models have fields of the same name, and what is typed for one must not reach another."""
    return session_key(f"case_field_{path}")


def _text_at(path: str, parse: typed.Parser | None) -> str:
    value = value_at(page_case(), path)
    return "" if value is None else value if isinstance(value, str) else typed.shown(value, parse)


@dataclass(frozen=True)
class Fields:
    """A typed input shows its refusal below it, and is listed under `home`. The others' show in their `section`."""

    section: str
    home: Home

    def text(self, label: str, path: str, *, placeholder: str | None = None, box: Any = st.text_input) -> None:
        field = self._typed(label, path, lambda case, text: with_value(case, path, text))
        field.draw(_key(path), box, placeholder=placeholder)
        show_why_refused(path, _key(path))

    def number(
        self,
        label: str,
        path: str,
        parse: typed.Parser,
        *,
        empty: str | None = None,
        help: str | None = None,
        stepper_key: str = "",
        is_in_a_row: bool = False,
    ) -> None:
        """`empty` says what no number means, if that is allowed. A stepper may stand beside the field's plain input.

        A row has no room for the refusal, so the caller shows that below it.
        """

        def changed(case: Case, text: str) -> Case:
            if parse is typed.money:
                case = typed.with_currency(case, [text])
            value = None if empty and not text.strip() else typed.read(label, text, partial(parse, case))
            return with_value(case, path, value)

        field, key = self._typed(label, path, changed, parse), stepper_key or _key(path)
        if stepper_key:
            stepper(field, key, placeholder=empty, help=help)
        else:
            field.draw(key, placeholder=empty, help=help)
        if not is_in_a_row:
            show_why_refused(path, key)

    def _typed(
        self, label: str, path: str, changed: Callable[[Case, str], Case], parse: typed.Parser | None = None
    ) -> TypedInput:
        def accept(text: str) -> None:
            adopt(f"change “{label}”", changed(page_case(), text))

        return TypedInput(path, label, partial(_text_at, path, parse), accept, self.home)

    def change(self, label: str, path: str, value: Callable[[], object]) -> None:
        """From a callback."""

        def change(case: Case) -> Case:
            try:
                return with_value(case, path, value())
            except InvalidInputError as error:
                raise InvalidInputError(Problem(label, problem.cause) for problem in error.problems) from None

        attempt(self.section, f"change “{label}”", change)
