"""From a draft to a plan with all of its times, and back."""

from bisect import bisect_right, insort
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import accumulate

from scheduling.common.numbers import Number
from scheduling.interstage.case import Express, InterstageCase, has_sizes, open_time
from scheduling.interstage.checker import check_plan, coverage_faults
from scheduling.interstage.loads import Draft, Load
from scheduling.interstage.plan import Plan, Trip, in_hours_of
from scheduling.interstage.timeline import terms_of, timeline


def made_at(case: InterstageCase, sequence: Iterable[str]) -> dict[str, Number]:
    """When each order leaves the first plant's machine."""
    work, names = {order.id: order.m1 for order in case.orders}, list(sequence)
    return dict(zip(names, map(open_time(case, "m1").first, accumulate(work[name] for name in names)), strict=True))


def plan_of(case: InterstageCase, draft: Draft) -> Plan:
    """The draft with all of its times and its cost. It is not checked."""
    position = {name: index for index, name in enumerate(draft.sequence)}
    trips = []
    for departs, load in _by_departure(case, draft):
        cargo = dict(sorted(load.cargo.items(), key=lambda item: position[item[0]]))
        trips.append(Trip(load.mode, departs, tuple(cargo), tuple(cargo.values()) if has_sizes(case) else ()))
    plan = Plan(0, sum(terms_of(case, trip.mode).cost for trip in trips), draft.sequence, tuple(trips))
    return in_hours_of(case, replace(plan, makespan=timeline(case, plan)[-1].m2_end))


def fits(case: InterstageCase, draft: Draft) -> bool:
    """Whether it makes and carries the case's orders, on vehicles that are on offer. One from a file may not."""
    trips = tuple(Trip(load.mode, 0, load.orders, load.units) for load in draft.loads)
    return all(trip.orders for trip in trips) and not any(coverage_faults(case, Plan(0, 0, draft.sequence, trips)))


def runnable(case: InterstageCase, draft: Draft) -> Plan | None:
    """The draft's plan, if it keeps the case's rules. The promise is none of them."""
    if not fits(case, draft):
        return None
    plan = plan_of(case, draft)
    return None if check_plan(case, plan) else plan


def loads_by_trip(case: InterstageCase, draft: Draft) -> list[Load]:
    """The load of each trip of `plan_of`. A split order does not tell which is which."""
    return [load for _, load in _by_departure(case, draft)]


def filled(case: InterstageCase, empty: Load, cargo: Mapping[str, int]) -> list[Load]:
    """As few vehicles like `empty` as hold the cargo, loaded in its order."""
    capacity = terms_of(case, empty.mode).capacity or sum(cargo.values())
    vehicles: list[dict[str, int]] = []
    room = 0
    for name, units in cargo.items():
        while units:
            if not room:
                vehicles.append({})
                room = capacity
            vehicles[-1][name] = taken = min(units, room)
            units, room = units - taken, room - taken
    return [empty.carrying(vehicle, has_units=has_sizes(case)) for vehicle in vehicles]


def draft_of(case: InterstageCase, plan: Plan) -> Draft:
    """The same plan. Its express times are left open if they are all as early as can be."""
    timed = Draft(plan.sequence, tuple(Load(trip.mode, trip.departs, trip.orders, trip.loads) for trip in plan.trips))
    loose = with_open_times(timed)
    return loose if _departures(case, loose) == _departures(case, timed) else timed


def with_open_times(draft: Draft) -> Draft:
    loads = (replace(load, departs=None) if load.mode == "express" else load for load in draft.loads)
    return Draft(draft.sequence, tuple(loads))


def _by_departure(case: InterstageCase, draft: Draft) -> list[tuple[Number, Load]]:
    position = {name: index for index, name in enumerate(draft.sequence)}
    timed = zip(_departures(case, draft), draft.loads, strict=True)
    return sorted(timed, key=lambda it: (it[0], min(position[name] for name in it[1].orders)))


def _departures(case: InterstageCase, draft: Draft) -> list[Number]:
    """Given times stand. The other trips get the express vehicles in the order in which they are ready."""
    made = made_at(case, draft.sequence)
    times = [max(made[name] for name in it.orders) if it.departs is None else it.departs for it in draft.loads]
    if case.express is None or not case.express.vehicles:
        return times
    taken = sorted(load.departs for load in draft.loads if load.mode == "express" and load.departs is not None)
    earliest: Number = 0
    for index in sorted((at for at, load in enumerate(draft.loads) if load.departs is None), key=times.__getitem__):
        times[index] = earliest = _first_free(case.express, taken, max(earliest, times[index]))
        insort(taken, earliest)
    return times


def _first_free(express: Express, taken: list[Number], time: Number) -> Number:
    """The first moment from `time` on at which one more round trip fits between those that are `taken`."""
    fleet, round_trip = express.vehicles or 0, express.travel + express.return_time
    while True:
        at = bisect_right(taken, time)
        near = [*taken[max(0, at - fleet) : at], time, *taken[at : at + fleet]]
        if all(later - earlier >= round_trip for earlier, later in zip(near, near[fleet:], strict=False)):
            return time
        time = taken[bisect_right(taken, time - round_trip)] + round_trip
