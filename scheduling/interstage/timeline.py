"""When each order of a plan is where."""

from dataclasses import dataclass

from scheduling.common.numbers import Number
from scheduling.interstage.case import Express, InterstageCase, Regular
from scheduling.interstage.plan import Mode, Plan


@dataclass(frozen=True)
class OrderTimes:
    """One order's way through both plants. `trip` is an index into the plan's trips."""

    id: str
    trip: int
    m1_start: Number
    m1_end: Number
    departs: Number
    arrives: Number
    m2_start: Number
    m2_end: Number


def terms_of(case: InterstageCase, mode: Mode) -> Regular | Express:
    """The capacity, travel time and price of a mode that is on offer."""
    terms = case.regular if mode == "regular" else case.express
    if terms is None:
        raise ValueError(f"{mode} vehicles are not on offer")
    return terms


def timeline(case: InterstageCase, plan: Plan) -> list[OrderTimes]:
    """The times of every order, in the plan's sequence. Each order must ride exactly one trip."""
    orders = {order.id: order for order in case.orders}
    trip_of = {order: index for index, trip in enumerate(plan.trips) for order in trip.orders}
    arrivals = [trip.departs + terms_of(case, trip.mode).travel for trip in plan.trips]
    rows = []
    made: Number = 0
    finished: Number = 0
    for name in plan.sequence:
        order, trip = orders[name], trip_of[name]
        m1_start, made = made, made + order.m1
        m2_start = max(finished, arrivals[trip])
        finished = m2_start + order.m2
        rows.append(
            OrderTimes(name, trip, m1_start, made, plan.trips[trip].departs, arrivals[trip], m2_start, finished)
        )
    return rows
