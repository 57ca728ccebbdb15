"""Random cases of every model. Interstage ones are made as in section 4.5 of Fu's thesis (2014)."""

import math
import random
from fractions import Fraction
from typing import Any, Literal, Self, TypeVar, overload

from pydantic import model_validator

from scheduling.common.case import MOST_ORDERS, Case, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Capacity, Count, Record, choice
from scheduling.interstage.case import Express, InterstageCase, Order, Regular
from scheduling.outbound.models import MODELS

Promise = Literal["tight", "medium", "loose"]
Factor = TypeVar("Factor")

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
    """The arguments of `generate_case`, so that wrong ones are reported like any other input."""

    orders: Capacity
    seed: Count
    regular_capacity: Capacity | None
    express_size: Amount | None
    express_markup: Amount | None
    vehicles_per_departure: Capacity | None
    promise: Promise | None

    @model_validator(mode="after")
    def _fits_a_case(self) -> Self:
        if self.orders > MOST_ORDERS:
            raise ValueError(f"{self.orders:,} orders were asked for; a case holds at most {MOST_ORDERS:,}")
        return self


@overload
def generate_case(
    orders: int,
    seed: int,
    *,
    model: Literal["interstage"] = ...,
    regular_capacity: int | None = ...,
    express_size: float | None = ...,
    express_markup: float | None = ...,
    vehicles_per_departure: int | None = ...,
    promise: Promise | None = ...,
) -> InterstageCase: ...
@overload
def generate_case(orders: int, seed: int, *, model: str) -> Case: ...
def generate_case(
    orders: int,
    seed: int,
    *,
    model: str = "interstage",
    regular_capacity: int | None = None,
    express_size: float | None = None,
    express_markup: float | None = None,
    vehicles_per_departure: int | None = None,
    promise: Promise | None = None,
) -> Case:
    """A random case of `model`. The same arguments give the same case.

    Only interstage cases have factors, and one that is left out is drawn from the thesis's values.
    Giving a factor changes neither the orders nor the other factors of a seed, so settings can be compared.

    - `regular_capacity` (c1): orders on a regular vehicle; 2, 3 or 5.
    - `express_size` (alpha): an express vehicle's capacity as a share of that, rounded down to at least 1; 0.5 or 1.
    - `express_markup` (beta): the price of a place on an express vehicle over one on a regular vehicle; 1 or 2.
    - `vehicles_per_departure` (v): 1, 2 or 3.
    - `promise` (gamma): the delivery promise is about 0.7 ("tight"), 1 ("medium") or 1.3 ("loose") times the
      time between two departures plus the travel time.

    >>> case = generate_case(20, seed=1, regular_capacity=5, express_size=0.5, express_markup=2)
    >>> len(case.orders), case.express.capacity, case.express.cost
    (20, 2, 24)
    """
    arguments: dict[str, Any] = dict(locals())
    model = choice("model", arguments.pop("model"), ("interstage", *MODELS))
    given = _Factors(**arguments)
    if model in MODELS:
        if factors := [name for name, value in given if value is not None and name not in ("orders", "seed")]:
            raise InvalidInputError.at(factors[0], f'is a factor of interstage cases, not of the model "{model}"')
        case: Case = MODELS[model].generate(given.orders, given.seed)
        return case
    draw = random.Random(given.seed)
    capacity = _either(given.regular_capacity, draw.choice(REGULAR_CAPACITIES))
    size = _either(given.express_size, Fraction(draw.choice(EXPRESS_SIZES)))
    markup = _either(given.express_markup, draw.choice(EXPRESS_MARKUPS))
    together = _either(given.vehicles_per_departure, draw.choice(VEHICLES_PER_DEPARTURE))
    tightness = draw.uniform(*PROMISES[_either(given.promise, draw.choice(list(PROMISES)))])
    vehicles = math.ceil(draw.uniform(*_FLEET_SIZES) * given.orders / capacity)
    travel = draw.randint(1, _LONGEST_TIME)
    drawn = tuple(
        Order(id=f"O{number}", m1=draw.randint(1, _LONGEST_TIME), m2=draw.randint(1, _LONGEST_TIME))
        for number in range(1, given.orders + 1)
    )
    departures = _timetable(sum(order.m1 for order in drawn), vehicles, together)
    express_capacity = max(1, math.floor(size * capacity))
    return InterstageCase(
        name=f"Random case, {given.orders:,} order{'s' * (given.orders > 1)}, seed {given.seed}",
        description="Made up at random, as in the experiments of Fu's thesis (2014, section 4.5).",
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
