"""The rules of the model, checked on a plan's own numbers. It shares no code with the solvers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise

from scheduling.common.numbers import Number, show
from scheduling.outbound.routing.case import Machine, RoutingCase, RoutingOrder, VehicleType
from scheduling.outbound.routing.plan import Part, Route, RoutingPlan

_Orders = Mapping[str, RoutingOrder]


def check_plan(case: RoutingCase, plan: RoutingPlan) -> list[str]:
    """Every rule that the plan breaks, as sentences."""
    orders = {order.id: order for order in case.orders}
    vehicles = {vehicle.id: vehicle for vehicle in case.vehicles}
    if faults := list(_structure_faults(plan, orders, vehicles)):
        return faults  # Such a plan has no times or prices to look up.
    setup_time: Number = 0
    for machine in case.machines:
        parts = [part for part in plan.parts if part.machine == machine.id]
        setups = [case.setup_time(parts[at - 1].order if at else None, part.order) for at, part in enumerate(parts)]
        faults += _machine_faults(machine, parts, setups, orders)
        setup_time += sum(setups)
    made: Counter[str] = Counter()
    complete: dict[str, Number] = {}
    for part in plan.parts:
        made[part.order] += part.quantity
        complete[part.order] = max(part.end, complete.get(part.order, 0))
    carried = Counter(drop.order for route in plan.routes for drop in route.drops)
    for order in case.orders:
        if made[order.id] != order.quantity:
            faults.append(f"Order {order.id} has {order.quantity:,} items, and {show(made[order.id])} are made.")
        if carried[order.id] != 1:
            faults.append(f"Order {order.id} is not delivered exactly once.")
    for number, route in enumerate(plan.routes, 1):
        faults += _load_faults(f"Trip {number}", route, vehicles[route.vehicle], orders)
        faults += _time_faults(f"Trip {number}", route, case, orders, complete)
    for name, stated, actual in (
        ("setup", plan.setup_cost, setup_time * case.setup_cost),
        ("transport", plan.transport_cost, sum(route.cost for route in plan.routes)),
    ):
        if stated != actual:
            faults.append(f"The plan states a {name} cost of {show(stated)}, and it comes to {show(actual)}.")
    return faults


def _structure_faults(plan: RoutingPlan, orders: _Orders, vehicles: Mapping[str, VehicleType]) -> Iterator[str]:
    for (order, machine), count in Counter((part.order, part.machine) for part in plan.parts).items():
        if order not in orders:
            yield f"Machine {machine} makes order {order}, which does not exist."
        elif machine not in orders[order].unit_time:
            yield f"Machine {machine} cannot make order {order}."
        elif count > 1:
            yield f"Order {order} has more than one part on machine {machine}."
    for number, route in enumerate(plan.routes, 1):
        if route.vehicle not in vehicles or any(drop.order not in orders for drop in route.drops):
            yield f"Trip {number} names a vehicle or an order that does not exist."
        elif not route.drops:
            yield f"Trip {number} is empty."


def _machine_faults(machine: Machine, parts: list[Part], setups: list[Number], orders: _Orders) -> Iterator[str]:
    free = machine.release
    for part, setup in zip(parts, setups, strict=True):
        name = f"Order {part.order} on machine {machine.id}"
        if part.quantity < 1 or part.quantity % 1:
            yield f"{name} has {show(part.quantity)} items; a part needs a whole number, at least 1."
        if part.setup_start != free:
            yield f"{name} is set up from {show(part.setup_start)}, and the machine is free from {show(free)}."
        if (given := part.start - part.setup_start) != setup:
            yield f"{name} has a setup of {show(given)}, and needs {show(setup)}."
        if (given := part.end - part.start) != (work := part.quantity * orders[part.order].unit_time[machine.id]):
            yield f"{name} runs for {show(given)}, and its items take {show(work)}."
        free = part.end


def _load_faults(name: str, route: Route, vehicle: VehicleType, orders: _Orders) -> Iterator[str]:
    if (load := sum(orders[drop.order].pallets for drop in route.drops)) > vehicle.capacity:
        yield f"{name} carries {show(load)} pallets, and its vehicle holds {show(vehicle.capacity)}."
    stops = [orders[drop.order].customer for drop in route.drops]
    changes = sum(first != second for first, second in pairwise(stops))
    if route.cost != (price := max(vehicle.direct_cost[stop] for stop in stops) + changes * vehicle.drop_cost):
        yield f"{name} states a cost of {show(route.cost)}, and its price is {show(price)}."


def _time_faults(
    name: str, route: Route, case: RoutingCase, orders: _Orders, complete: Mapping[str, Number]
) -> Iterator[str]:
    place, leaves = None, route.departs
    for drop in route.drops:
        order = orders[drop.order]
        if route.departs < (ready := complete.get(order.id, 0)):
            yield f"{name} leaves at {show(route.departs)}, and order {order.id} is not made until {show(ready)}."
        if drop.arrives != (arrives := leaves + case.travel_time(place, order.customer)):
            yield f"{name} states that order {order.id} arrives at {show(drop.arrives)}, not at {show(arrives)}."
        if drop.unloads < drop.arrives:
            yield f"{name} unloads order {order.id} before it arrives."
        if not order.window[0] <= drop.unloads <= order.window[1]:
            window = " to ".join(map(show, order.window))
            yield f"{name} unloads order {order.id} at {show(drop.unloads)}, outside its window of {window}."
        place, leaves = order.customer, drop.unloads + case.unloading
    if case.max_trip is not None and (length := route.drops[-1].unloads - route.departs) > case.max_trip:
        yield f"{name} takes {show(length)}, and the limit is {show(case.max_trip)}."
