"""When each order of a plan is where."""

from collections import defaultdict
from typing import NamedTuple

from scheduling.common.numbers import Number
from scheduling.interstage.case import Express, InterstageCase, Regular, open_time
from scheduling.interstage.loads import Mode
from scheduling.interstage.plan import Plan, units_on


class OrderTimes(NamedTuple):
    """One order's way through both plants. `trips` are indexes into the plan's trips.

    `trip`, `departs` and `arrives` are of the one that arrives last. Work pauses while its plant is closed.
    """

    id: str
    trip: int
    m1_start: Number
    m1_end: Number
    departs: Number
    arrives: Number
    m2_start: Number
    m2_end: Number
    trips: tuple[int, ...]
    load: int
    due: Number | None

    @property
    def is_late(self) -> bool:
        return self.due is not None and self.m2_end > self.due


def terms_of(case: InterstageCase, mode: Mode) -> Regular | Express:
    """The capacity, travel time and price of a mode that is on offer."""
    terms = case.regular if mode == "regular" else case.express
    if terms is None:
        raise ValueError(f"{mode} vehicles are not on offer")
    return terms


def timeline(case: InterstageCase, plan: Plan) -> list[OrderTimes]:
    """The times of every order, in the plan's sequence. Each order must ride at least one trip."""
    orders = {order.id: order for order in case.orders}
    trips_of: defaultdict[str, list[int]] = defaultdict(list)
    for index, trip in enumerate(plan.trips):
        for name in trip.orders:
            trips_of[name].append(index)
    arrivals = [trip.departs + terms_of(case, trip.mode).travel for trip in plan.trips]
    first, second = open_time(case, "m1"), open_time(case, "m2")
    rows = []
    made: Number = 0
    finished: Number = 0
    for name in plan.sequence:
        order, trips = orders[name], tuple(trips_of[name])
        last = trips[0] if len(trips) == 1 else max(trips, key=arrivals.__getitem__)
        m1_start, made = first.span(made, order.m1)
        m2_start, finished = second.span(max(finished, arrivals[last]), order.m2)
        times = m1_start, made, plan.trips[last].departs, arrivals[last], m2_start, finished
        rows.append(OrderTimes(name, last, *times, trips, order.size, order.due))
    return rows


def consignments(case: InterstageCase, plan: Plan) -> list[OrderTimes]:
    """The timeline with a split order once for each of its trips, with that trip's times and `load`."""
    loads = [units_on(trip) for trip in plan.trips]

    def on(index: int, order: OrderTimes) -> OrderTimes:
        trip = plan.trips[index]
        arrives = trip.departs + terms_of(case, trip.mode).travel
        return order._replace(trip=index, departs=trip.departs, arrives=arrives, load=loads[index][order.id])

    return [on(at, it) if len(it.trips) > 1 else it for it in timeline(case, plan) for at in it.trips]
