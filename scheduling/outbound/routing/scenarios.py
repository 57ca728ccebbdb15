"""The two scenarios, and the step from the solvers' whole numbers back to the case's own."""

import math
from dataclasses import replace

from scheduling.common.cp_sat import has_cp_sat
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.outbound.model import SEPARATE, Result, Solving
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.instance import Instance, Production
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan
from scheduling.outbound.routing.routes import Trip, cost_of

_NO_TRIPS = "No trips can deliver the manufacturer's cheapest production plan on time. "
_NO_PLAN_WITHOUT_CP_SAT = "No plan was found. The exact search needs OR-Tools, which is not installed."


def solve(run: Solving[RoutingCase, RoutingPlan]) -> Result[RoutingPlan]:
    result = _solve(run)
    if result.status is Status.UNKNOWN and not has_cp_sat():  # The time limit is not to blame.
        return replace(result, reason=_NO_PLAN_WITHOUT_CP_SAT)
    return result


def _solve(run: Solving[RoutingCase, RoutingPlan]) -> Result[RoutingPlan]:
    # OR-Tools takes half a second to load, which the other models' commands should not pay.
    from scheduling.outbound.routing.reasons import why_no_plan
    from scheduling.outbound.routing.search import Search, Solution

    case, control, instance = run.case, run.control, Instance(run.case)

    def plan_of(solution: Solution | None) -> RoutingPlan | None:
        return None if solution is None else _plan(case, instance, solution.production, solution.trips)

    def money(floor: float) -> Number:
        return instance.money.value(int(floor))

    def on_plan(solution: Solution, floor: float) -> None:
        if run.on_progress:
            run.report(_plan(case, instance, solution.production, solution.trips), money(floor))

    def infeasible(opening: str = "") -> Result[RoutingPlan]:
        stranded = [order for order, latest in enumerate(search.trips.latest_departures()) if latest < 0]
        return run.infeasible(opening + why_no_plan(control, case, instance, stranded))

    search = Search(control, instance, on_plan)
    if search.trips.is_complete and min(search.trips.latest_departures()) < 0:
        return infeasible()
    if run.scenario != SEPARATE:
        search.coordinate(control)
        return infeasible() if search.floor == math.inf else run.result(plan_of(search.best), money(search.floor))
    production, solution, setup_floor, transport_floor = search.separate(control)
    if setup_floor == math.inf:
        return infeasible()
    if transport_floor == math.inf:
        return infeasible(_NO_TRIPS)
    is_least = production is not None and instance.setup_cost(production) == setup_floor
    is_proven = is_least and solution is not None and cost_of(solution.trips) == transport_floor
    return run.result(plan_of(solution), money(setup_floor + transport_floor), is_proven=is_proven)


def _plan(case: RoutingCase, instance: Instance, production: Production, trips: list[Trip]) -> RoutingPlan:
    time, parts = instance.time.value, []
    for machine, chain in enumerate(production):
        end, before = instance.release[machine], -1
        for order, items in chain:
            setup_start, start = end, end + instance.setup[before][order]
            end, before = start + items * instance.unit[order][machine], order
            parts.append(
                Part(case.machines[machine].id, case.orders[order].id, items, *map(time, (setup_start, start, end)))
            )
    ready = instance.completions(production)
    routes = sorted((_route(case, instance, trip, ready) for trip in trips), key=lambda route: route.departs)
    costs = (instance.money.value(cost) for cost in (instance.setup_cost(production), cost_of(trips)))
    return RoutingPlan(next(costs), next(costs), tuple(parts), tuple(routes))


def _route(case: RoutingCase, instance: Instance, trip: Trip, ready: list[int]) -> Route:
    """It leaves as early as it can without adding to its waiting."""
    time, drops = instance.time.value, []
    departs = free = max(trip.unhurried, *(ready[order] for order in trip.orders))
    for before, order in zip((-1, *trip.orders), trip.orders, strict=False):
        arrives = free + instance.travel[before][order]
        unloads = max(arrives, instance.opens[order])
        drops.append(Drop(case.orders[order].id, time(arrives), time(unloads)))
        free = unloads + instance.unloading
    return Route(case.vehicles[trip.vehicle].id, time(departs), instance.money.value(trip.cost), tuple(drops))
