"""The rules of the model, checked on a plan's own numbers. It shares no code with the solvers."""

from collections import Counter
from collections.abc import Iterator

from scheduling.common.numbers import Number, show
from scheduling.interstage.case import InterstageCase, load_unit
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import terms_of, timeline


def check_plan(case: InterstageCase, plan: Plan, *, keep_promise: bool = False, offer: Plan | None = None) -> list[str]:
    """Every rule that the plan breaks, as sentences; an empty list for a valid plan.

    With `keep_promise` each order must arrive within the case's delivery promise. With `offer` the plan may use
    only the vehicles of that other plan.
    """
    if faults := list(coverage_faults(case, plan)):
        return faults  # Times mean nothing until each order is made once and carried whole.
    faults = [*_vehicle_faults(case, plan), *_timing_faults(case, plan, keep_promise)]
    if offer is not None:
        for vehicle in vehicles_used(plan) - vehicles_used(offer):
            kind = "express trips" if vehicle is None else f"regular vehicles at {show(vehicle)}"
            faults.append(f"The plan uses more {kind} than were offered.")
    return faults


def vehicles_used(plan: Plan) -> Counter[Number | None]:
    """How many regular vehicles leave at each time; express trips are counted under `None`."""
    return Counter(trip.departs if trip.mode == "regular" else None for trip in plan.trips)


def coverage_faults(case: InterstageCase, plan: Plan) -> Iterator[str]:
    known = {order.id for order in case.orders}
    made = Counter(plan.sequence)
    carried = Counter(name for trip in plan.trips if not trip.loads for name in trip.orders)
    for number, trip in enumerate(plan.trips, 1):
        if not trip.loads:
            continue
        if len(trip.loads) != len(trip.orders) or not all(isinstance(load, int) and load > 0 for load in trip.loads):
            yield f"Trip {number} needs a whole load of 1 or more for each of its orders."
        elif len(set(trip.orders)) < len(trip.orders):
            yield f"Trip {number} lists an order twice."
        for name, load in zip(trip.orders, trip.loads, strict=False):
            carried[name] += load
    for name in sorted((made.keys() | carried.keys()) - known):
        yield f"Order {name} is not in the case."
    for order in case.orders:
        if made[order.id] != 1:
            yield f"Order {order.id} is in the sequence {made[order.id]} times, not once."
        if carried[order.id] != order.size == 1:
            yield f"Order {order.id} rides {carried[order.id]} times, not once."
        elif carried[order.id] != order.size:
            yield f"Order {order.id} has {order.size:,} {load_unit(case)}, and its trips carry {carried[order.id]:,}."
    offered = {"regular": case.regular, "express": case.express}
    for number, trip in enumerate(plan.trips, 1):
        if offered.get(trip.mode) is None:
            yield f"Trip {number} is {trip.mode}, and such vehicles are not on offer."


def _vehicle_faults(case: InterstageCase, plan: Plan) -> Iterator[str]:
    for number, trip in enumerate(plan.trips, 1):
        capacity = terms_of(case, trip.mode).capacity
        if not trip.orders:
            yield f"Trip {number} is empty."
        elif capacity is not None and (load := sum(trip.loads) or len(trip.orders)) > capacity:
            yield f"Trip {number} carries {load} {load_unit(case)}, and the vehicle holds {capacity}."
    if case.regular:
        timetable = {departure.time: departure.vehicles for departure in case.regular.departures}
        for time, used in Counter(trip.departs for trip in plan.trips if trip.mode == "regular").items():
            available = timetable.get(time, 0)
            if available is not None and used > available:
                yield f"At {show(time)} the plan uses {used} regular vehicles, and the timetable has {available}."
    if case.express and (fleet := case.express.vehicles) is not None:
        leaves = sorted(trip.departs for trip in plan.trips if trip.mode == "express")
        round_trip = case.express.travel + case.express.return_time
        for earlier, later in zip(leaves, leaves[fleet:], strict=False):
            if fleet == 0 or later - earlier < round_trip:
                yield f"No express vehicle is free at {show(later)}."


def _timing_faults(case: InterstageCase, plan: Plan, keep_promise: bool) -> Iterator[str]:
    promise = case.responsiveness if keep_promise else None
    rows = timeline(case, plan)
    dues = {order.id: order.due for order in case.orders}
    for row in rows:
        leaves = row.departs if len(row.trips) == 1 else min(plan.trips[trip].departs for trip in row.trips)
        if leaves < row.m1_end:
            yield f"Order {row.id} leaves at {show(leaves)}, and is not made until {show(row.m1_end)}."
        if (due := dues[row.id]) is not None and row.m2_end > due:
            yield f"Order {row.id} is finished at {show(row.m2_end)}, and is due at {show(due)}."
        if promise is not None and row.arrives - row.m1_end > promise:
            yield f"Order {row.id} arrives at {show(row.arrives)}, and was promised by {show(row.m1_end + promise)}."
    if plan.makespan != rows[-1].m2_end:
        yield f"The plan states a makespan of {show(plan.makespan)}, and ends at {show(rows[-1].m2_end)}."
    cost = sum(terms_of(case, trip.mode).cost for trip in plan.trips)
    if plan.cost != cost:
        yield f"The plan states a cost of {show(plan.cost)}, and its trips cost {show(cost)}."
