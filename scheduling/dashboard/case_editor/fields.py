"""Inputs that each show one field of the case and change it at once."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial, reduce
from typing import Any, TypeVar

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import Number
from scheduling.common.records import Record
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.case_editor.changes import attempt
from scheduling.dashboard.following import follow, starting_text
from scheduling.dashboard.state import page_case
from scheduling.dashboard.text import plain
from scheduling.dashboard.view import session_key

Part = TypeVar("Part", bound=Record)


def value_at(record: Record, path: str) -> Any:
    """The field at a path such as "express.cost"."""
    return reduce(getattr, path.split("."), record)


def with_value(record: Part, path: str, value: object) -> Part:
    """A validated copy with another value at `path`."""
    name, _, rest = path.partition(".")
    if not rest:
        return record.replace(**{name: value})
    part = getattr(record, name)
    # A late edit can reach a mode that was switched off just before.
    return record if part is None else record.replace(**{name: with_value(part, rest, value)})


def _key(path: str) -> str:
    """Models have fields of the same name, and what is typed for one must not reach another."""
    return session_key(f"case_field_{path}")


@dataclass(frozen=True)
class Fields:
    """Draws inputs whose refusals show in one `section` of the page."""

    section: str

    def text(self, label: str, path: str, *, placeholder: str | None = None) -> None:
        st.text_input(plain(label), placeholder=placeholder, **self._bound(label, path, str))

    def paragraph(self, label: str, path: str) -> None:
        st.text_area(plain(label), **self._bound(label, path, str))

    def amount(self, label: str, path: str, *, empty: str | None = None, help: str | None = None) -> None:
        self._typed(label, path, typed.number, empty, help)

    def duration(self, label: str, path: str, *, empty: str | None = None, help: str | None = None) -> None:
        self._typed(label, path, partial(typed.duration, page_case()), empty, help)

    def limit(self, label: str, path: str, *, help: str) -> None:
        """A whole number, or unlimited."""
        bound = self._bound(label, path, int)
        st.number_input(plain(label), value=None, step=1, placeholder="Unlimited", help=help, **bound)

    def moment(self, label: str, path: str, *, help: str) -> None:
        """A date and time, or none. It may stand in more than one section."""
        bound = self._bound(label, path, lambda when: when.replace(second=0, microsecond=0), f"_{self.section}")
        st.datetime_input(plain(label), None, datetime.min, datetime.max, format="YYYY-MM-DD", help=help, **bound)

    def _typed(
        self, label: str, path: str, parse: Callable[[str], Number], empty: str | None, help: str | None
    ) -> None:
        """A number as text: a number input drops the comma of 23,4. `empty` says what no number means, if allowed."""
        key, value = _key(path), value_at(page_case(), path)
        start = starting_text(key, "" if value is None else typed.shown(value))

        def read(text: str) -> Number | None:
            return None if empty and not text.strip() else typed.read(label, text, parse)

        arguments = (label, path, key, read)
        st.text_input(
            plain(label), start, placeholder=empty, help=help, key=key, on_change=self._changed, args=arguments
        )

    def _bound(self, label: str, path: str, shown: Callable[[Any], object], suffix: str = "") -> dict[str, Any]:
        key = _key(path) + suffix
        follow(key, value_at(page_case(), path), shown)
        return {"key": key, "on_change": self._changed, "args": (label, path, key)}

    def _changed(self, label: str, path: str, key: str, read: Callable[[Any], object] = lambda value: value) -> None:
        self.change(label, path, lambda: read(st.session_state[key]))

    def change(self, label: str, path: str, value: Callable[[], object]) -> None:
        """From a callback. `value` may refuse what was typed with an `InvalidInputError`."""

        def change(case: Case) -> Case:
            try:
                return with_value(case, path, value())
            except InvalidInputError as error:
                raise InvalidInputError(Problem(label, problem.cause) for problem in error.problems) from None

        attempt(self.section, f"change “{label}”", change)
