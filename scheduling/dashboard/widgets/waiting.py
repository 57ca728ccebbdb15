"""What was typed and could not be taken. It waits, across edits and pages, until it is mended or discarded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import Problem
from scheduling.dashboard.shell.page_settings import session_key

_WAITING = "waiting_edits"


class Home(NamedTuple):
    """Where an edit of the case can be mended: a file in pages/ without its ending, and the tab or input there."""

    page: str
    title: str


@dataclass(frozen=True)
class Waiting:
    """An edit that was refused for `case`, and typed `over` what `current` gave then.

    `text` is what an input holds; a table keeps its own cells. Only an edit of the case has a `home`.
    """

    problems: tuple[Problem, ...]
    case: Case
    over: object
    current: Callable[[], object]
    home: Home | None
    text: str | None = None

    @property
    def is_overtaken(self) -> bool:
        """Whether what it was typed over has since been changed in another way."""
        return self.current() != self.over


def hold(name: str, edit: Waiting) -> None:
    _all()[name] = edit


def held(name: str) -> Waiting | None:
    """A newer value of the case's field takes the place of a text. A table's cells wait on, among its newer rows."""
    edit = _all().get(name)
    if edit and edit.home and edit.text is not None and edit.is_overtaken:
        discard(name)
        return None
    return edit


def edits_of_the_case() -> dict[str, Waiting]:
    """What the page's case lacks of all that was typed for it."""
    return {name: edit for name, edit in list(_all().items()) if edit.home and held(name)}


def discard(*names: str) -> None:
    for name in names:
        _all().pop(name, None)


def discard_all() -> None:
    _all().clear()


def discard_overtaken() -> None:
    """After an upload, which may replace one table and leave the others."""
    discard(*(name for name, edit in edits_of_the_case().items() if edit.is_overtaken))


def _all() -> dict[str, Waiting]:
    edits: dict[str, Waiting] = st.session_state.setdefault(session_key(_WAITING), {})
    return edits
