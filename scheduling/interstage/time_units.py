"""The same case, counted in another unit of time."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeVar

from scheduling.common.clock import seconds_in
from scheduling.common.fields import Kind, fields_of
from scheduling.common.numbers import Number, simplest
from scheduling.common.records import Record
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.terms import DealTerms
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.loads import Draft

RecordT = TypeVar("RecordT", bound=Record)
_Convert = Callable[[Any], Any]


def in_time_unit(case: InterstageCase, unit: str) -> InterstageCase:
    """Every time and the worth of time are converted exactly, and what was assumed still is.

    A unit of unknown length, such as shifts, cannot be converted: that case is returned as it is.
    """
    old, new = seconds_in(case.time_unit), seconds_in(unit)
    if not (old and new):
        return case

    def convert(time: Number | None) -> Number | None:
        return time and simplest(Fraction(time * old, new))

    regular = case.regular and _record(case.regular, convert)
    return case.replace(
        time_unit=unit,
        orders=[_record(order, convert) for order in case.orders],
        regular=regular and regular.replace(departures=[_record(it, convert) for it in regular.departures]),
        express=case.express and _record(case.express, convert),
        responsiveness=convert(case.responsiveness),
        working_hours={plant: _hours(hours, convert) for plant, hours in case.working_hours},
        time_value=case.time_value and Fraction(case.time_value * new, old),
        time_value_source=case.time_value_source,
        assumed=case.assumed,
        deal=_deal(case.deal, convert),
        pins=[pin.replace(case=in_time_unit(pin.case, unit)) for pin in case.pins],
    )


def _record(record: RecordT, convert: _Convert) -> RecordT:
    times = (it.name for it in fields_of(type(record)) if it.kind in (Kind.DURATION, Kind.MOMENT))
    return record.replace(**{name: convert(getattr(record, name)) for name in times})


def _hours(hours: Hours | str | None, convert: _Convert) -> Hours | str | None:
    """Hours on the clock hold in any unit."""
    if not isinstance(hours, Hours):
        return hours
    opened, closed = ([tuple(map(convert, period)) for period in it] for it in (hours.open, hours.closed))
    return Hours(every=convert(hours.every), open=opened, closed=closed)


def _deal(deal: DealTerms, convert: _Convert) -> DealTerms:
    def draft(old: Draft | None) -> Draft | None:
        return old and replace(old, loads=tuple(replace(it, departs=convert(it.departs)) for it in old.loads))

    if agreed := deal.agreed:
        plans = {name: draft(plan) for name, plan in agreed if isinstance(plan, Draft)}
        agreed = agreed.replace(makespan=convert(agreed.makespan), **plans)
    return deal.replace(today=draft(deal.today), agreed=agreed)
