"""The two-phase heuristic of Fu's thesis (2014, section 6.4.2) on HiGHS, for cases whose times obey its assumptions.

It has MILP6.1 to 6.3 and algorithms 5 and 6, with their limits of six rounds and of three without a gain. The thesis
gives each MILP three minutes on CPLEX. Here production gets 25% of what is left of one limit, and distribution 40%.

Four changes favour it: formula 6.4.29 is summed over the delivery times, formula 6.3.17 has a tight constant for each
arc, production by earliest deadline stands in when MILP6.1 finds nothing, and direct trips stand in when MILP6.2 finds
nothing cheaper. On the example it gives the thesis's 2,650 and 2,300.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from scheduling.common.control import Control
from scheduling.common.errors import BrokenPlanError
from scheduling.common.highs import Program, Solved, Summand
from scheduling.common.numbers import Number
from scheduling.outbound.routing.case import RoutingCase, RoutingOrder
from scheduling.outbound.routing.checker import check_plan
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan

MOST_ROUNDS, MOST_WITHOUT_GAIN = 6, 3
PRODUCTION_SHARE, DISTRIBUTION_SHARE = 0.25, 0.4
SHRINK = 0.8

Estimates = dict[str, dict[Number, Number]]  # F of the thesis, by order and delivery time. Infinite ones are left out.
Stop = tuple[RoutingOrder, Number]


def two_phase(case: RoutingCase, limit: float) -> list[RoutingPlan]:
    """Algorithm 5: the checked plan of each round. The first is the thesis's separate plan."""
    estimates: Estimates = {order.id: {order.window[1]: 0} for order in case.orders}
    pressure = dict.fromkeys(estimates, 1.0)
    plans: list[RoutingPlan] = []
    with Control(limit) as control:
        while len(plans) < MOST_ROUNDS and not control.stopped:
            parts, is_infeasible = produce(case, estimates, pressure, control, PRODUCTION_SHARE)
            if not parts and not plans:
                parts = _by_deadline(case)
            if not parts and not is_infeasible:
                parts, _ = produce(case, estimates, pressure, control, 1 - PRODUCTION_SHARE)
            if not parts:
                break
            routes = sorted(distribute(case, parts, control), key=lambda route: route.departs)
            setup_cost = case.setup_cost * sum(part.start - part.setup_start for part in parts)
            plans.append(RoutingPlan(setup_cost, sum(route.cost for route in routes), tuple(parts), tuple(routes)))
            if faults := check_plan(case, plans[-1]):
                raise BrokenPlanError(" ".join(faults[:3]))
            values = [plan.value for plan in plans]
            if len(values) - 1 - values.index(min(values)) >= MOST_WITHOUT_GAIN:
                break
            estimates, pressure = _update(case, routes, pressure)
    return plans


def _by_deadline(case: RoutingCase) -> list[Part]:
    """Not in the thesis: whole orders, each where it ends first, if MILP6.1 finds nothing. Empty if one is late."""
    chains: dict[str, list[Part]] = {machine.id: [] for machine in case.machines}
    deadlines = {order.id: order.window[1] - case.travel_time(None, order.customer) for order in case.orders}
    for order in sorted(case.orders, key=lambda order: deadlines[order.id]):
        options = []
        for machine in case.machines:
            if (unit := order.unit_time.get(machine.id)) is not None:
                chain = chains[machine.id]
                free, before = (chain[-1].end, chain[-1].order) if chain else (machine.release, None)
                start = free + case.setup_time(before, order.id)
                options.append(Part(machine.id, order.id, order.quantity, free, start, start + unit * order.quantity))
        part = min(options, key=lambda part: part.end)
        if part.end > deadlines[order.id]:
            return []
        chains[part.machine].append(part)
    return [part for chain in chains.values() for part in chain]


def _minimize(program: Program, control: Control, share: float, *terms: Summand) -> Solved:
    with control.part(share) as step:
        return program.minimize(step, *terms)


def produce(
    case: RoutingCase, estimates: Estimates, pressure: dict[str, float], control: Control, share: float
) -> tuple[list[Part], bool]:
    """MILP6.3 with its idle time removed, and whether it is infeasible. With no estimates yet it is MILP6.1."""
    program, orders, count = Program(), case.orders, len(case.orders)
    idle = count  # Both of the thesis's dummy orders, 0 and n + 1.
    follows = program.columns(len(case.machines), count + 1, count + 1, binary=True)
    items, ends = program.columns(len(case.machines), count, whole=True), program.columns(count)
    before = [*(order.id for order in orders), None]
    setup = np.array([[0 if a == b.id else case.setup_time(a, b.id) for b in orders] for a in before], float)
    objective: list[Summand] = [(follows[:, :, :count], setup * float(case.setup_cost))]
    for e, machine in enumerate(case.machines):
        program.row(0, 0, (follows[e].diagonal(), 1))
        program.row(None, 1, (follows[e, :, idle], 1))
        for j, order in enumerate(orders):
            entering, unit = np.delete(follows[e, :, j], j), float(order.unit_time.get(machine.id, 0))
            program.row(None, int(machine.id in order.unit_time), (entering, 1))
            program.row(0, 0, (entering, 1), (np.delete(follows[e, j], j), -1))
            program.row(0, None, (entering, order.quantity), (items[e, j], -1))
            program.row(None, 0, (entering, 1), (items[e, j], -1))
            work: list[Summand] = [(ends[j], 1), (items[e, j], -unit)]
            program.row(0, None, *work, (follows[e, idle, j], -float(machine.release) - setup[idle, j]))
            for i, other in enumerate(orders):
                if i != j:
                    big = unit * order.quantity + float(max(order.window[1], other.window[1]))
                    program.row(-big, None, *work, (ends[i], -1), (follows[e, i, j], -setup[i, j] - big))
    for j, order in enumerate(orders):
        program.row(order.quantity, order.quantity, (items[:, j], 1))
        times, prices = np.array(list(estimates[order.id].items()), float).T
        chosen = program.columns(len(times), binary=True)
        program.row(1, 1, (chosen, 1))
        # Formula 6.4.29 summed over the times, which allows the same plans and solves faster.
        deadlines = pressure[order.id] * (times - float(case.travel_time(None, order.customer)))
        program.row(None, 0, (ends[j], 1), (chosen, -deadlines))
        objective.append((chosen, prices))
    values, floor = _minimize(program, control, share, *objective)
    if values is None:
        return [], floor == math.inf
    parts = []
    for e, machine in enumerate(case.machines):
        free, last = machine.release, idle
        for j in _path(values[follows[e]], idle):
            quantity, start = round(values[items[e, j]]), free + case.setup_time(before[last], orders[j].id)
            end = start + quantity * orders[j].unit_time[machine.id]
            parts.append(Part(machine.id, orders[j].id, quantity, free, start, end))
            free, last = end, j
    return parts, False


def _path(arcs: np.ndarray, depot: int) -> Iterator[int]:
    at = depot
    while arcs[at].max() > 0.5 and (at := int(arcs[at].argmax())) != depot:
        yield at


def distribute(case: RoutingCase, parts: list[Part], control: Control) -> list[Route]:
    """MILP6.2, with a vehicle of each type for each order. Direct trips stand in where it finds nothing cheaper."""
    program, orders, count = Program(), case.orders, len(case.orders)
    plant, limit = count, math.inf if case.max_trip is None else float(case.max_trip)
    ready = np.array([max(part.end for part in parts if part.order == order.id) for order in orders], float)
    opens, closes = np.array([order.window for order in orders], float).T
    out = np.array([case.travel_time(None, order.customer) for order in orders], float)
    step = np.array(
        [[case.unloading + case.travel_time(a.customer, b.customer) for b in orders] for a in orders], float
    )
    exists = np.ones((count + 1, count + 1), bool)
    exists[:count, :count] = (
        (opens[:, None] + step <= closes)
        & (out[:, None] + np.maximum(step, opens - closes[:, None]) <= limit)
        & ((closes - out)[:, None] >= ready)
        & ~np.eye(count, dtype=bool)
    )
    tails, heads = np.nonzero(exists)
    places = np.array([*(case.customers.index(order.customer) for order in orders), -1])
    is_drop = (tails != plant) & (heads != plant) & (places[tails] != places[heads])
    pallets = np.array([*(order.pallets for order in orders), 0], float)
    fleet = [vehicle for vehicle in case.vehicles for _ in orders]
    used = program.columns(len(fleet), len(tails), binary=True)
    times, prices = program.columns(len(fleet), count + 1), program.columns(len(fleet))
    for j in range(count):
        program.row(1, 1, (used[:, tails == j], 1))
    for k, vehicle in enumerate(fleet):
        program.row(1, 1, (used[k, tails == plant], 1))
        program.row(None, float(vehicle.capacity), (used[k], pallets[tails]))
        for j, order in enumerate(orders):
            entering = used[k, heads == j]
            program.row(0, 0, (entering, 1), (used[k, tails == j], -1))
            program.row(opens[j], closes[j], (times[k, j], 1))
            program.row(0, None, (times[k, plant], 1), (entering, -ready[j]))
            program.row(None, limit + closes[j], (times[k, j], 1), (times[k, plant], -1), (entering, closes[j]))
            charges = (heads == j) * float(vehicle.direct_cost[order.customer]) + is_drop * float(vehicle.drop_cost)
            program.row(0, None, (prices[k], 1), (used[k, charges > 0], -charges[charges > 0]))
        for arc, i, j in zip(used[k], tails.tolist(), heads.tolist(), strict=True):
            if j != plant:
                gap, latest = (out[j], closes.max()) if i == plant else (step[i, j], closes[i])
                big = max(0, latest + gap - opens[j])
                program.row(gap - big, None, (times[k, j], 1), (times[k, i], -1), (arc, -big))
    values, _ = _minimize(program, control, DISTRIBUTION_SHARE, (prices, 1))
    choices = [[_route(case, [order]) for order in orders]]
    if values is not None:
        arcs = np.zeros((len(fleet), count + 1, count + 1))
        arcs[:, tails, heads] = values[used]
        trips = [[orders[j] for j in _path(of_one, plant)] for of_one in arcs]
        choices.append([_route(case, trip) for trip in trips if trip])
    return min(choices, key=lambda routes: sum(route.cost for route in routes))


def _cheapest(case: RoutingCase, trip: Sequence[RoutingOrder]) -> tuple[Number, str] | None:
    """The price and the type of the cheapest vehicle that holds the orders."""
    drops, load = sum(a.customer != b.customer for a, b in pairwise(trip)), sum(order.pallets for order in trip)
    offers = [
        (
            max((vehicle.direct_cost[order.customer] for order in trip), default=0) + drops * vehicle.drop_cost,
            vehicle.id,
        )
        for vehicle in case.vehicles
        if load <= vehicle.capacity
    ]
    return min(offers, default=None)


def _route(case: RoutingCase, trip: Sequence[RoutingOrder]) -> Route:
    """The trip, leaving as late as it can."""
    latest = trip[-1].window[1]
    for later, order in pairwise(reversed(trip)):
        latest = min(order.window[1], latest - case.unloading - case.travel_time(order.customer, later.customer))
    departs = leaves = latest - case.travel_time(None, trip[0].customer)
    drops, place = [], None
    for order in trip:
        arrives = leaves + case.travel_time(place, order.customer)
        drops.append(Drop(order.id, arrives, max(arrives, order.window[0])))
        place, leaves = order.customer, drops[-1].unloads + case.unloading
    if (offer := _cheapest(case, trip)) is None:
        raise BrokenPlanError(f"No vehicle holds the trip of order {trip[0].id}.")
    return Route(offer[1], departs, offer[0], tuple(drops))


def _fits(case: RoutingCase, stops: list[Stop]) -> bool:
    departs = stops[0][1] - case.travel_time(None, stops[0][0].customer)
    return (case.max_trip is None or stops[-1][1] - departs <= case.max_trip) and all(
        first + case.unloading + case.travel_time(a.customer, b.customer) <= second
        for (a, first), (b, second) in pairwise(stops)
    )


def _update(case: RoutingCase, routes: list[Route], pressure: dict[str, float]) -> tuple[Estimates, dict[str, float]]:
    """Algorithm 6: what each order would add to a trip at each time, and how much earlier it must be made."""
    by_id = {order.id: order for order in case.orders}
    trips = [[(by_id[drop.order], drop.unloads) for drop in route.drops] for route in routes]
    room = max(vehicle.capacity for vehicle in case.vehicles) - min(order.pallets for order in case.orders)
    estimates: Estimates = {order.id: {} for order in case.orders}
    pressure = dict(pressure)
    for order in case.orders:
        prices = estimates[order.id]
        for trip in (*trips, []):
            others = [stop for stop in trip if stop[0] is not order]
            own = [at for at, stop in enumerate(trip) if stop[0] is order]
            without = _cheapest(case, [other for other, _ in others])
            for at in own or range(len(others) + 1):
                for wait in range(int(order.window[1] - order.window[0]) + 1):
                    time = order.window[0] + wait
                    stops = [*others[:at], (order, time), *others[at:]]
                    if without and _fits(case, stops) and (offer := _cheapest(case, [one for one, _ in stops])):
                        prices[time] = min(offer[0] - without[0], prices.get(time, offer[0]))
            if own and sum(other.pallets for other, _ in trip) <= room:
                earliest = case.setup_time(None, order.id) + min(
                    machine.release + order.quantity * order.unit_time[machine.id]
                    for machine in case.machines
                    if machine.id in order.unit_time
                )
                if SHRINK * pressure[order.id] * (order.window[1] - case.travel_time(None, order.customer)) >= earliest:
                    pressure[order.id] *= SHRINK
    return estimates, pressure
