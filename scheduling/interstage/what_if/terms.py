"""The terms of a case that a what-if can change, one number each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from scheduling.common.case import MOST_DEPARTURES, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact, simplest
from scheduling.common.records import quote
from scheduling.interstage.case import InterstageCase, Regular
from scheduling.interstage.plan import Mode
from scheduling.interstage.timeline import terms_of

Dimension = Literal["time", "money", "count"]


@dataclass(frozen=True)
class Lever:
    """`current` is `None` where the term is unlimited. `span` is the range worth looking at."""

    name: str
    title: str
    kind: Dimension
    applies: Callable[[InterstageCase], bool]
    current: Callable[[InterstageCase], Number | None]
    change: Callable[[InterstageCase, Number], InterstageCase]
    span: Callable[[InterstageCase], tuple[Number, Number]]

    def apply(self, case: InterstageCase, value: object) -> InterstageCase:
        if not self.applies(case):
            raise InvalidInputError.at(self.name, "this case has no such term")
        try:
            return self.change(case, exact(value))
        except ValueError as error:
            raise InvalidInputError.at(self.name, f"found {quote(value)}, {error}") from None
        except InvalidInputError as error:
            raise InvalidInputError.at(self.name, error.problems[0].cause) from None

    def between(self, low: Number, high: Number, count: int) -> tuple[Number, ...]:
        """About `count` round values from `low` to `high`, both included, and never more."""
        low, high = sorted((low, high))
        if self.kind == "count":
            low, high = math.ceil(low), max(math.ceil(low), math.floor(high))
        if low == high or count < 3:
            return tuple(dict.fromkeys((low, high)))[: max(count, 1)]
        step = round_step(Fraction(high - low, count - 1), whole=self.kind == "count")
        inner = [simplest(step * index) for index in range(low // step + 1, -(-high // step))]
        return (low, *inner[: count - 2], high)

    def suggest(self, case: InterstageCase, count: int) -> tuple[Number, ...]:
        """Values over the term's span, with today's in place of its nearest neighbour."""
        values, today = list(self.between(*self.span(case), count)), self.current(case)
        if today is not None and today not in values:
            if len(values) >= count:
                values.remove(min(values, key=lambda value: max(value - today, today - value)))
            values.append(today)
        return tuple(sorted(values))


def round_step(least: Number, *, whole: bool = False) -> Number:
    """The smallest round number from `least` up.

    >>> round_step(Fraction(7, 3)), round_step(Fraction(7, 3), whole=True), round_step(130)
    (Fraction(5, 2), 3, 150)
    """
    power = Fraction(10) ** math.floor(math.log10(least))
    steps = (power * Fraction(tenths, 10) for tenths in (10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 200))
    step = next(step for step in steps if step >= least)
    return math.ceil(step) if whole else simplest(step)


def term_named(name: str) -> Lever:
    if name not in TERMS:
        raise InvalidInputError.at("term", f"found {quote(name)}, expected one of {', '.join(TERMS)}")
    return TERMS[name]


def _regular(case: InterstageCase) -> Regular:
    assert case.regular
    return case.regular


def _timetable(case: InterstageCase) -> list[Departure]:
    return sorted(case.regular.departures, key=lambda departure: departure.time) if case.regular else []


def _typical_time(case: InterstageCase) -> Number:
    return round_step(Fraction(sum(order.m1 for order in case.orders), len(case.orders)) or 1)


def _period(case: InterstageCase) -> Number:
    """The mean time between departures; for a single one, the time until it."""
    first, last = (times := [departure.time for departure in _timetable(case)])[0], times[-1]
    return simplest(Fraction(last - first, len(times) - 1)) if len(times) > 1 else first


def _with_period(case: InterstageCase, period: Number) -> InterstageCase:
    """The timetable's pattern, stretched from time 0 and repeated until it lasts at least as long as before."""
    if period <= 0:
        raise ValueError("expected a time above 0")
    timetable, factor = _timetable(case), Fraction(period) / _period(case)
    if factor == 1:
        return case
    departures: list[Departure] = []
    while not departures or departures[-1].time < timetable[-1].time:
        if len(departures) == MOST_DEPARTURES:
            raise ValueError(f"which would give more than {MOST_DEPARTURES:,} departures")
        repeats, index = divmod(len(departures), len(timetable))
        time = timetable[index].time * factor + repeats * len(timetable) * period
        # Three decimals more than the period has keep the case's time steps manageable.
        digits = 3 + max(0, -math.floor(math.log10(period)))
        departures.append(timetable[index].replace(time=round(time, digits)))
    distinct = {departure.time: departure for departure in departures}
    return case.replace(regular=_regular(case).replace(departures=tuple(distinct.values())))


def _with_offset(case: InterstageCase, offset: Number) -> InterstageCase:
    """A departure that moves before time 0 is dropped."""
    departures = [it.replace(time=it.time + offset) for it in _timetable(case) if it.time + offset >= 0]
    return case.replace(regular=_regular(case).replace(departures=departures))


def _promise_span(case: InterstageCase) -> tuple[Number, Number]:
    travel = min(mode.travel for mode in (case.regular, case.express) if mode)
    wait = (_period(case) if _timetable(case) else 0) or 3 * _typical_time(case)
    longest = max(travel + wait * Fraction(3, 2), (case.responsiveness or 0) * Fraction(3, 2))
    step = round_step(longest / 20)
    return min(travel, case.responsiveness or travel), -(-longest // step) * step


def _around(usual: Number, today: Number | None) -> tuple[Number, Number]:
    """From about half to about double; from 0 where that is today's value."""
    step = round_step(Fraction(usual, 10))
    return (usual // (2 * step) * step if today else 0), -(-2 * usual // step) * step


def _of_mode(mode: Mode, field: str, word: str, title: str, kind: Dimension) -> Lever:
    def current(case: InterstageCase) -> Number | None:
        value: Number | None = getattr(terms_of(case, mode), field)
        return value

    def span(case: InterstageCase) -> tuple[Number, Number]:
        today = current(case)
        if kind == "count":
            return int(field == "capacity"), max(min(len(case.orders), 6), min(len(case.orders), 2 * (today or 5)), 2)
        if kind == "money":
            dearest = max(terms.cost for terms in (case.regular, case.express) if terms)
            return _around(today or dearest or 1, today)
        return _around(today or _typical_time(case), today)

    return Lever(
        f"{mode}-{word}",
        title,
        kind,
        applies=lambda case: getattr(case, mode) is not None,
        current=current,
        change=lambda case, value: case.replace(**{mode: terms_of(case, mode).replace(**{field: value})}),
        span=span,
    )


def _has_period(case: InterstageCase) -> bool:
    return bool(_timetable(case)) and _period(case) > 0


def _period_span(case: InterstageCase) -> tuple[Number, Number]:
    step = round_step(Fraction(_period(case), 4))
    return step, -(-2 * _period(case) // step) * step


def _offset_span(case: InterstageCase) -> tuple[Number, Number]:
    half = round_step(Fraction(_period(case), 2))
    return -half, half


TERMS = {
    term.name: term
    for term in (
        Lever(
            "promise",
            "Delivery promise",
            "time",
            applies=lambda _: True,
            current=lambda case: case.responsiveness,
            change=lambda case, value: case.replace(responsiveness=value),
            span=_promise_span,
        ),
        _of_mode("regular", "cost", "price", "Regular trip price", "money"),
        _of_mode("express", "cost", "price", "Express trip price", "money"),
        _of_mode("regular", "capacity", "capacity", "Regular capacity", "count"),
        _of_mode("express", "capacity", "capacity", "Express capacity", "count"),
        _of_mode("regular", "travel", "travel", "Regular travel time", "time"),
        _of_mode("express", "travel", "travel", "Express travel time", "time"),
        _of_mode("express", "vehicles", "vehicles", "Express vehicles", "count"),
        Lever("timetable-period", "Time between departures", "time", _has_period, _period, _with_period, _period_span),
        Lever(
            "timetable-offset", "Shift of the timetable", "time", _has_period, lambda _: 0, _with_offset, _offset_span
        ),
    )
}
