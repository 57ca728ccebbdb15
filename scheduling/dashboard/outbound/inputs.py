"""The inputs for the terms and the tables that a model's layout describes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.clock import clock_time
from scheduling.common.numbers import Number
from scheduling.dashboard.case_editor import typed
from scheduling.dashboard.case_editor.changes import show_refusal
from scheduling.dashboard.case_editor.fields import Fields
from scheduling.dashboard.case_editor.tables import Column, Row
from scheduling.dashboard.following import follow
from scheduling.dashboard.state import page_case
from scheduling.dashboard.stepper import stepper
from scheduling.dashboard.view import session_key
from scheduling.files.layouts import LAYOUTS, Field, Kind, TableLayout
from scheduling.wording.units import with_unit


def edit_terms(section: str) -> None:
    """The scalar terms of the page's case. They may stand in more than one section of a page."""
    for term in LAYOUTS[page_case().model].terms:
        _term(Fields(section), term, session_key(f"{section}_{term.name}"))
    show_refusal(section)


def columns(case: Case, table: TableLayout) -> list[Column]:
    """A column for each field. On a calendar, a moment is followed by its clock time."""
    found = []
    for field in table.fields:
        default = table.default(field) if field.is_optional else None
        label = _label(case, field)
        found.append(
            Column(
                field.name,
                f"{label} (empty: unlimited)" if field.may_be_unlimited else label,
                field.help,
                default=None if default is None else typed.shown(default),
                parse=None if field.kind in (Kind.ID, Kind.REFERENCE) else _parser(case, field),
                takes_default=field.is_optional and not field.may_be_unlimited,
            )
        )
        if field.kind is Kind.MOMENT and clock_time(case.start, case.time_unit, 0):
            meaning, clock = "Follows from the start of production.", partial(_clock, case, field)
            found.append(Column(f"{field.name}_clock", f"{field.title} on the clock", meaning, derive=clock))
    return found


def _term(fields: Fields, term: Field, key: str) -> None:
    case = page_case()
    label = _label(case, term)
    if term.kind not in (Kind.FLAG, Kind.CHOICE):
        empty, parse = "Unlimited" if term.may_be_unlimited else None, _parser(case, term)

        def change(text: str) -> None:
            fields.change(label, term.name, lambda: None if empty and not text.strip() else typed.read("", text, parse))

        stepper(label, key, lambda: getattr(page_case(), term.name), change, help=term.help, empty=empty)
        return
    follow(key, getattr(case, term.name))
    arguments = (label, term.name, lambda: st.session_state[key])
    bound: dict[str, Any] = {"key": key, "help": term.help, "on_change": fields.change, "args": arguments}
    if term.kind is Kind.FLAG:
        st.toggle(label, **bound)
    else:
        st.selectbox(label, list(term.choices), format_func=term.choices.__getitem__, **bound)


def _label(case: Case, field: Field) -> str:
    units = {Kind.DURATION: case.time_unit, Kind.MOMENT: case.time_unit, Kind.MONEY: case.currency}
    return with_unit(field.title, units.get(field.kind, ""))


def _parser(case: Case, field: Field) -> Callable[[str], Number]:
    if field.kind is Kind.MOMENT:
        return partial(typed.departure, case, is_a_limit=field.is_a_limit)
    return partial(typed.duration, case) if field.kind is Kind.DURATION else typed.number


def _clock(case: Case, field: Field, row: Row) -> str | None:
    return typed.on_the_clock(case, row.get(field.name), _parser(case, field))
