"""Random cases, made as in section 4.5 of Fu's thesis (2014)."""

import math
import random
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal, TypeVar

from scheduling.common.case import Departure
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Capacity, Record
from scheduling.interstage.case import Express, InterstageCase, Order, Regular

Promise = Literal["tight", "medium", "loose"]
Factor = TypeVar("Factor")

DESCRIPTION = "Made up at random, as in the experiments of Fu's thesis (2014, section 4.5)."
REGULAR_CAPACITIES = (2, 3, 5)
EXPRESS_SIZES = (0.5, 1.0)
EXPRESS_MARKUPS = (1, 2)
VEHICLES_PER_DEPARTURE = (1, 2, 3)
PROMISES: dict[Promise, tuple[float, float]] = {"tight": (0.6, 0.8), "medium": (0.95, 1.05), "loose": (1.2, 1.4)}

# The thesis prices a regular trip at 1. At 30 every express price of its settings is whole.
_REGULAR_COST = 30
_LONGEST_TIME = 100
_FLEET_SIZES = (0.6, 1.4)


class _Factors(Record):
    """So that wrong ones are reported like any other input. One that is `None` is drawn."""

    regular_capacity: Capacity | None = None
    express_size: Amount | None = None
    express_markup: Amount | None = None
    vehicles_per_departure: Capacity | None = None
    promise: Promise | None = None


def generate(orders: int, seed: int, factors: Mapping[str, Any]) -> InterstageCase:
    given = _Factors(**factors)
    draw = random.Random(seed)
    capacity = _either(given.regular_capacity, draw.choice(REGULAR_CAPACITIES))
    size = _either(given.express_size, Fraction(draw.choice(EXPRESS_SIZES)))
    markup = _either(given.express_markup, draw.choice(EXPRESS_MARKUPS))
    together = _either(given.vehicles_per_departure, draw.choice(VEHICLES_PER_DEPARTURE))
    tightness = draw.uniform(*PROMISES[_either(given.promise, draw.choice(list(PROMISES)))])
    vehicles = math.ceil(draw.uniform(*_FLEET_SIZES) * orders / capacity)
    travel = draw.randint(1, _LONGEST_TIME)
    drawn = tuple(
        Order(id=f"O{number}", m1=draw.randint(1, _LONGEST_TIME), m2=draw.randint(1, _LONGEST_TIME))
        for number in range(1, orders + 1)
    )
    departures = _timetable(sum(order.m1 for order in drawn), vehicles, together)
    express_capacity = max(1, math.floor(size * capacity))
    return InterstageCase(
        name=f"Random case, {orders:,} order{'s' * (orders > 1)}, seed {seed}",
        description=DESCRIPTION,
        orders=drawn,
        responsiveness=math.ceil(tightness * (departures[0].time + travel)),
        regular=Regular(capacity=capacity, travel=travel, cost=_REGULAR_COST, departures=departures),
        express=Express(
            capacity=express_capacity,
            travel=travel,
            return_time=travel,
            cost=markup * Fraction(express_capacity * _REGULAR_COST, capacity),
            vehicles=None,
        ),
    )


def _either(given: Factor | None, drawn: Factor) -> Factor:
    return drawn if given is None else given


def _timetable(work: Number, vehicles: int, together: int) -> tuple[Departure, ...]:
    """Evenly spaced departures, the last once all work is done. The early ones have one vehicle fewer if need be."""
    count = math.ceil(vehicles / together)
    period = math.ceil(Fraction(work, count))
    return tuple(Departure(time=period * (index + 1), vehicles=(vehicles + index) // count) for index in range(count))
