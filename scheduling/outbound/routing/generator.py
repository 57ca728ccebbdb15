"""Random cases, made as in section 6.5 of Fu's thesis (2014). docs/explanation/papers.md fills its gaps."""

import math
import random
from fractions import Fraction

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.outbound.routing.case import (
    MOST_MACHINES,
    MOST_ROUTED_ORDERS,
    PLANT,
    START,
    Machine,
    RoutingCase,
    RoutingOrder,
    VehicleType,
)

MACHINE_COUNTS, TRIP_LIMITS, WINDOW_WIDTHS = (2, 3, 5), (45, 60), (10, 15)
# The id, the pallets, and the price both of a drop and of a unit of travel time.
_VEHICLES = (("Small", 30, 50), ("Large", 60, 80))

_Matrix = dict[str, dict[str, int]]


def generate_case(
    orders: int, seed: int, *, machines: int | None = None, max_trip: int | None = None, window: int | None = None
) -> RoutingCase:
    """A setting left out is drawn from those of the thesis. `window` is the widest window, its epsilon."""
    draw = random.Random(seed)
    drawn = [draw.choice(settings) for settings in (MACHINE_COUNTS, TRIP_LIMITS, WINDOW_WIDTHS)]
    machines, max_trip, window = (
        default if given is None else given for given, default in zip((machines, max_trip, window), drawn, strict=True)
    )
    for place, count, most in (("orders", orders, MOST_ROUTED_ORDERS), ("machines", machines, MOST_MACHINES)):
        if not 0 < count <= most:
            raise InvalidInputError.at(place, f"found {count:,}, expected 1 to {most}")
    release = {f"M{number + 1}": Fraction(draw.randint(0, 400), 100) for number in range(machines)}
    quantity = {f"O{number + 1}": draw.randint(50, 200) for number in range(orders)}
    unit_time = {order: {machine: Fraction(draw.randint(1, 10), 100) for machine in release} for order in quantity}
    setup = _draw_setups(draw, {order: items * max(unit_time[order].values()) for order, items in quantity.items()})
    customers = [f"C{number + 1}" for number in range(orders)]
    travel = _draw_travel(draw, customers)
    work = max(sum(items * unit_time[order][machine] for order, items in quantity.items()) for machine in release)
    horizon = max(release.values()) + Fraction(work, machines) + max_trip + Fraction(3 * orders * _longest(setup), 4)
    opens = [_whole_between(draw, horizon / 2, horizon) for _ in quantity]
    return RoutingCase(
        name=f"Random case, {orders:,} order{'s' * (orders > 1)}, seed {seed}",
        description="Made up at random, as the cases of Fu's thesis (2014, section 6.5).",
        setup_cost=100,
        unloading=1,
        max_trip=max_trip,
        machines=tuple(Machine(id=machine, release=time) for machine, time in release.items()),
        customers=tuple(customers),
        vehicles=tuple(
            VehicleType(
                id=name,
                capacity=pallets,
                drop_cost=rate,
                direct_cost={customer: rate * time for customer, time in travel[PLANT].items()},
            )
            for name, pallets, rate in _VEHICLES
        ),
        orders=tuple(
            RoutingOrder(
                id=order,
                customer=customer,
                quantity=items,
                pallets=_whole_between(draw, Fraction(items, 10), Fraction(items, 5)),
                unit_time=unit_time[order],
                window=(start, start + max(0, window - draw.randint(0, 5))),
            )
            for (order, items), customer, start in zip(quantity.items(), customers, opens, strict=True)
        ),
        setup=setup,
        travel=travel,
    )


def _whole_between(draw: random.Random, low: Number, high: Number) -> int:
    """The next whole number above `low` where the range holds none."""
    return draw.randint(math.ceil(low), max(math.ceil(low), math.floor(high)))


def _longest(setup: _Matrix) -> int:
    return max(time for row in setup.values() for time in row.values())


def _draw_setups(draw: random.Random, slowest: dict[str, Fraction]) -> _Matrix:
    setup: _Matrix = {before: {} for before in (START, *slowest)}
    for before, row in setup.items():
        for order, work in slowest.items():
            if order != before:
                shorter = min(work, slowest.get(before, work))
                row[order] = _whole_between(draw, shorter / 10, shorter / 2)
    # Times above half of the longest obey the triangle inequality.
    longest = _longest(setup)
    return {
        before: {
            order: time if 2 * time > longest else draw.randint(longest // 2 + 1, longest)
            for order, time in row.items()
        }
        for before, row in setup.items()
    }


def _draw_travel(draw: random.Random, customers: list[str]) -> _Matrix:
    near = set(customers[: len(customers) // 2])
    travel: _Matrix = {place: {} for place in (PLANT, *customers)}
    for number, customer in enumerate(customers):
        travel[PLANT][customer] = draw.randint(15, 19) if customer in near else draw.randint(25, 29)
        for other in customers[:number]:
            time = draw.randint(4, 6) if (customer in near) == (other in near) else draw.randint(15, 19)
            travel[customer][other] = travel[other][customer] = time
    return travel
