"""The terms of a case that a what-if can change, one number each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Literal

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact, simplest
from scheduling.common.records import quote
from scheduling.interstage.case import InterstageCase, has_due_dates, has_hours, has_sizes, most_trips
from scheduling.interstage.hours.working_hours import PLANTS, Plant
from scheduling.interstage.loads import Mode
from scheduling.interstage.timeline import terms_of
from scheduling.interstage.what_if import more_hours, timetable

Dimension = Literal["time", "money", "count"]


@dataclass(frozen=True)
class Lever:
    """`current` is `None` where the term is unlimited. `span` is the range worth looking at.

    One that `is_relative` counts from the case as it is, so that today's value is 0.
    """

    name: str
    title: str
    kind: Dimension
    applies: Callable[[InterstageCase], bool]
    current: Callable[[InterstageCase], Number | None]
    change: Callable[[InterstageCase, Number], InterstageCase]
    span: Callable[[InterstageCase], tuple[Number, Number]]
    is_relative: bool = False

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
        # Shifts are round in hours, whatever the case counts in.
        unit = more_hours.hours_in(case, 1) if self.name in OVERTIME | SATURDAYS else 1
        low, high = (simplest(Fraction(end, unit)) for end in self.span(case))
        values, today = [simplest(value * unit) for value in self.between(low, high, count)], self.current(case)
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


def _typical_time(case: InterstageCase) -> Number:
    return round_step(Fraction(sum(order.m1 for order in case.orders), len(case.orders)) or 1)


def _promise_span(case: InterstageCase) -> tuple[Number, Number]:
    travel = min(mode.travel for mode in (case.regular, case.express) if mode)
    times = [departure.time for departure in timetable.departures(case)]
    wait = (timetable.period(case) if times else 0) or 3 * _typical_time(case)
    if has_hours(case) and case.responsiveness is None:  # An order may have to wait out a weekend.
        wait = max([wait, *(later - earlier for earlier, later in pairwise(times))])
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
        if field == "capacity" and has_sizes(case):
            units = sum(order.size for order in case.orders)
            low, high = _around(min(today or Fraction(5 * units, len(case.orders)), units), 1)
            return max(low, 1), max(high, 2)
        if kind == "count":
            trips = most_trips(case)
            return int(field == "capacity"), max(min(trips, 6), min(trips, 2 * (today or 5)), 2)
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
    return bool(timetable.departures(case)) and timetable.period(case) > 0


def _period_span(case: InterstageCase) -> tuple[Number, Number]:
    step = round_step(Fraction(timetable.period(case), 4))
    return step, -(-2 * timetable.period(case) // step) * step


def _offset_span(case: InterstageCase) -> tuple[Number, Number]:
    half = round_step(Fraction(timetable.period(case), 2))
    return -half, half


def _relative(
    name: str,
    title: str,
    applies: Callable[[InterstageCase], bool],
    change: Callable[[InterstageCase, Number], InterstageCase],
    span: Callable[[InterstageCase], tuple[Number, Number]],
) -> Lever:
    return Lever(name, title, "time", applies, lambda _: 0, change, span, is_relative=True)


def _with_due_dates_moved(case: InterstageCase, delay: Number) -> InterstageCase:
    orders = [it if it.due is None else it.replace(due=max(0, it.due + delay)) for it in case.orders]
    return case.replace(orders=orders)


def _due_span(case: InterstageCase) -> tuple[Number, Number]:
    """Two days each way, where the due dates reach over several."""
    latest, day = max(order.due or 0 for order in case.orders), more_hours.hours_in(case, 24)
    reach = 2 * day if day and latest >= 3 * day else round_step(Fraction(latest, 4) or _typical_time(case))
    return -reach, reach


def _overtime(name: str, plant: Plant) -> Lever:
    return _relative(
        name,
        f"Daily overtime, {_PLANT_WORDS[(plant,)]}",
        lambda case: more_hours.can_work_longer(case, plant),
        lambda case, extra: more_hours.with_longer_days(case, plant, extra),
        lambda case: (0, more_hours.hours_in(case, 4)),
    )


def _saturday(name: str, plants: tuple[Plant, ...]) -> Lever:
    return _relative(
        name,
        f"Saturday shift, {_PLANT_WORDS[plants]}",
        lambda case: all(more_hours.has_saturday_off(case, plant) for plant in plants),
        lambda case, length: more_hours.with_saturday(case, plants, length),
        lambda case: (0, more_hours.hours_in(case, 16)),
    )


_PLANT_WORDS: dict[tuple[Plant, ...], str] = {("m1",): "first plant", ("m2",): "second plant", PLANTS: "both plants"}
OVERTIME: dict[str, Plant] = {"m1-overtime": "m1", "m2-overtime": "m2"}
SATURDAYS: dict[str, tuple[Plant, ...]] = {"m1-saturday": ("m1",), "m2-saturday": ("m2",), "saturday": PLANTS}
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
        Lever(
            "timetable-period",
            "Time between departures",
            "time",
            _has_period,
            timetable.period,
            timetable.with_period,
            _period_span,
        ),
        _relative("timetable-offset", "Shift of the timetable", _has_period, timetable.with_offset, _offset_span),
        _relative("due-dates", "Shift of the due dates", has_due_dates, _with_due_dates_moved, _due_span),
        *(_overtime(name, plant) for name, plant in OVERTIME.items()),
        *(_saturday(name, plants) for name, plants in SATURDAYS.items()),
    )
}
