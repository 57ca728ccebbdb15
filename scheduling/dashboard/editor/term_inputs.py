"""The input for a term of the case, chosen by its declared kind. It changes the case at once."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import UNLIMITED, Field, Kind, value_at, with_value
from scheduling.dashboard.editor.field_text import label_of, parser_of, value_text
from scheduling.dashboard.editor.history import adopt, attempt, show_refusal
from scheduling.dashboard.editor.marks import mark_of
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.stepper import stepper
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.dashboard.widgets.waiting import Home


def term_inputs(terms: Iterable[Field], home: Home, place: str = "field", *, stepped: bool = False) -> None:
    """One below the other. A term may stand in more than one `place` of a page."""
    for term in terms:
        term_input(term, home, place, stepped=stepped)


def term_input(term: Field, home: Home, place: str = "field", *, stepped: bool = False, **look: Any) -> None:
    """What it refuses shows below it, and waits under `home`. A term of a part that the case lacks has no input."""
    part = term.path.rpartition(".")[0]
    if part and value_at(page_case(), part) is None:
        return
    if term.kind in (Kind.FLAG, Kind.CHOICE):
        _choice(term, _key(term, place))
    else:
        term_box(term, home, place, stepped=stepped, **look)
        show_why_refused(term.path, _key(term, place))


def term_box(term: Field, home: Home, place: str = "field", *, stepped: bool = False, **look: Any) -> None:
    """Only the text box, for a row that has no room for its refusal. `look` overrides the box's arguments."""
    label, parse = label_of(page_case(), term), parser_of(term)

    def current() -> str:
        return value_text(page_case(), term, value_at(page_case(), term.path))

    def accept(text: str) -> None:
        case = typed.with_currency(page_case(), [text] if term.kind is Kind.MONEY else [])
        value: object = text
        if _may_be_empty(term) and not text.strip():
            value = None
        elif parse:
            value = typed.read(label, text, partial(parse, case))
        adopt(f"change “{label}”", with_value(case, term.path, value))

    box = TypedInput(term.path, label, current, accept, home, mark_of(term.path))
    look = {"placeholder": _when_empty(term), "help": _help(term), **look}
    if stepped and parse:
        stepper(box, _key(term, place), **look)
    else:
        box.draw(_key(term, place), **look)


def _key(term: Field, place: str) -> str:
    """Models have fields of the same name, and what is typed for one must not reach another."""
    return session_key(f"{place}_{term.path}")


def _may_be_empty(term: Field) -> bool:
    return bool(term.no_limit) or (term.is_optional and term.default is None)


def _when_empty(term: Field) -> str | None:
    """Such as "Unlimited", or "No promise" for a delivery promise."""
    if not term.no_limit:
        return None
    return "Unlimited" if term.no_limit == UNLIMITED else f"No {term.title.split()[-1].lower()}"


def _help(term: Field) -> str | None:
    empty = _when_empty(term)
    return f"{term.help}. Leave it empty for {empty.lower()}." if empty else term.help or None


def _choice(term: Field, key: str) -> None:
    def change(case: Case) -> Case:
        try:
            return with_value(case, term.path, st.session_state[key])
        except InvalidInputError as error:
            raise InvalidInputError(Problem(term.title, problem.cause) for problem in error.problems) from None

    def changed() -> None:
        attempt(key, f"change “{term.title}”", change)

    sync_input(key, value_at(page_case(), term.path))
    if term.kind is Kind.FLAG:
        st.toggle(term.title, key=key, help=term.help, on_change=changed)
    else:
        titles = term.choices.__getitem__
        st.selectbox(term.title, list(term.choices), format_func=titles, key=key, help=term.help, on_change=changed)
    show_refusal(key)
