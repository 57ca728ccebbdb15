"""A declared field as text: its label, its value as the editor shows it, and the reading of what is typed."""

from functools import partial
from typing import Any

from scheduling.common.case import Case
from scheduling.common.fields import Field, Kind, fields_of, value_at
from scheduling.dashboard.widgets import typed
from scheduling.wording.units import rate_unit, with_unit

_PARSERS: dict[Kind, typed.Parser] = {
    Kind.COORDINATE: typed.amount,
    Kind.COUNT: typed.count,
    Kind.DURATION: typed.duration,
    Kind.FLAG: typed.flag,
    Kind.MONEY: typed.money,
    Kind.NUMBER: typed.amount,
}


def label_of(case: Case, field: Field) -> str:
    """With the case's own unit. A count has one only where the case names what is counted."""
    title = value_at(case, field.titled_by) if field.titled_by else field.title
    if field.kind is Kind.COUNT:
        return with_unit(title, value_at(case, field.counted_in) if field.counted_in else "")
    if _is_a_length(case, field) and typed.counts_less_than_hours(case):
        return title  # Its text names the units, as in "1 h 30 min".
    time_unit = rate_unit(case) if _is_a_rate(field) else case.time_unit
    return with_unit(title, field.unit_in(time_unit, case.currency).strip())


def parser_of(field: Field) -> typed.Parser | None:
    """`None` for text, which the case takes as it is typed."""
    if _is_a_rate(field):
        return typed.rate
    return partial(typed.moment, is_a_limit=field.is_a_limit) if field.kind is Kind.MOMENT else _PARSERS.get(field.kind)


def value_text(case: Case, field: Field, value: Any) -> str:
    """Text that reads back as exactly `value`."""
    if value is None or (parse := parser_of(field)) is None:
        return "" if value is None else str(value)
    if field.kind is Kind.FLAG:
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if _is_a_rate(field):
        return typed.shown_rate(case, value)
    return typed.shown_duration(case, value) if _is_a_length(case, field) else typed.shown(value, parse)


def _is_a_length(case: Case, field: Field) -> bool:
    """A term such as the travel time. The cells of a column share the unit in its heading."""
    return field.kind is Kind.DURATION and field in fields_of(type(case))


def _is_a_rate(field: Field) -> bool:
    return "{time}" in field.unit
