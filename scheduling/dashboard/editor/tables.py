"""The inputs for the terms and the tables that a model's layout describes."""

from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.clock import clock_time
from scheduling.common.fields import Field, Kind, Rows
from scheduling.dashboard.editor.grid_edits import Column, Row
from scheduling.dashboard.editor.history import show_refusal
from scheduling.dashboard.editor.term_inputs import Fields
from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.shell.state import page_case
from scheduling.dashboard.widgets import typed
from scheduling.dashboard.widgets.input_sync import follow
from scheduling.dashboard.widgets.waiting import Home
from scheduling.files.cases.form import form_of
from scheduling.outbound.fields import TERMS
from scheduling.wording.units import with_unit

_PARSERS: dict[Kind, typed.Parser] = {Kind.DURATION: typed.duration, Kind.MONEY: typed.money, Kind.COUNT: typed.count}


def edit_terms(section: str) -> None:
    """The scalar terms of the page's case. They may stand in more than one section of a page."""
    for term in (it for it in form_of(page_case().model).terms if it.section == TERMS):
        _term(Fields(section, Home(page_case().model, "Terms")), term, session_key(f"{section}_{term.name}"))
    show_refusal(section)


def columns(case: Case, table: Rows) -> list[Column]:
    """A column for each field. On a calendar, a moment is followed by its clock time."""
    found = []
    for field in table.fields:
        default = field.default
        label = _label(case, field)
        found.append(
            Column(
                field.name,
                f"{label} (empty: unlimited)" if field.no_limit else label,
                field.help,
                default=None if default is None else typed.shown(default),
                parse=None if field.kind in (Kind.ID, Kind.REFERENCE) else _parser(field),
                clock_key=f"{table.name}.{field.name}" * (field.kind is Kind.MOMENT),
                takes_default=field.is_optional and not field.no_limit,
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
        empty = "Unlimited" if term.no_limit else None
        fields.number(label, term.name, _parser(term), empty=empty, help=term.help, stepper_key=key)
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


def _parser(field: Field) -> typed.Parser:
    if field.kind is Kind.MOMENT:
        return partial(typed.departure, is_a_limit=field.is_a_limit)
    return _PARSERS.get(field.kind, typed.amount)


def _clock(case: Case, field: Field, row: Row) -> str | None:
    return typed.on_the_clock(case, row.get(field.name), partial(_parser(field), case))
