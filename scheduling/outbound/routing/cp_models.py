"""The CP-SAT models. Each part of an order has a completion time of its own, which the thesis's MILP6.1 lacks."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat, run_cp_sat
from scheduling.outbound.routing.instance import Instance, Production, shortest_paths
from scheduling.outbound.routing.routes import Trip

if has_cp_sat():
    from ortools.sat.python import cp_model

_MOST_ARCS = 15_000  # In a larger model CP-SAT seldom gets past its presolve.
_ARCS_PER_SECOND = 3_000  # Building cannot be stopped, so it starts only with several times the time that it needs.
_MOST_ORDERS_FOR_CHAINS = 60  # Beyond this CP-SAT does not beat the simple floor in its share of the time.
_TOLERANCE = 1e-6  # CP-SAT gives its whole-number bound as a float.


class Attempt(NamedTuple):
    """The best production found, if any, and a floor on the objective: infinite when there is none."""

    production: Production | None
    floor: float


def is_within_reach(control: Control, instance: Instance) -> bool:
    """Whether CP-SAT is installed, the full model is small enough, and there is time to build it."""
    arcs = instance.size**2 * len(instance.release)
    return has_cp_sat() and arcs <= _MOST_ARCS and arcs < control.remaining * _ARCS_PER_SECOND


def least_setup_cost(control: Control, instance: Instance) -> int:
    """A floor that ignores time: a chain for each machine through all orders.

    Chains: at the prices of the cheapest detours, cutting out a split order's repeats makes no chain dearer.
    """
    price, count = shortest_paths(instance.setup_price).tolist(), instance.size
    floor = sum(min(price[before][order] for before in range(-1, count) if before != order) for order in range(count))
    if count > _MOST_ORDERS_FOR_CHAINS or not has_cp_sat():
        return int(floor)
    model = cp_model.CpModel()
    arcs = {(a, b): model.new_bool_var("") for a in range(-1, count) for b in range(-1, count) if a != b}
    model.add_multiple_circuit([(a + 1, b + 1, chosen) for (a, b), chosen in arcs.items()])
    model.add(sum(arcs[-1, order] for order in range(count)) <= len(instance.release))
    model.minimize(sum(price[a][b] * chosen for (a, b), chosen in arcs.items() if b >= 0))
    solver, status = run_cp_sat(control, model, full_relaxation=True)
    return max(int(floor), _floor(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else 0)


def _floor(solver: cp_model.CpSolver) -> int:
    return math.ceil(solver.best_objective_bound - _TOLERANCE)


class ProductionModel:
    """`done[order]` is no earlier than the end of any of its parts, and no later than its deadline."""

    def __init__(self, instance: Instance, deadlines: Sequence[int]) -> None:
        self._instance = instance
        model = self.model = cp_model.CpModel()
        self.done = [
            model.new_int_var(min(first, last), last, "")
            for first, last in zip(instance.earliest, deadlines, strict=True)
        ]
        self._items: dict[tuple[int, int], cp_model.IntVar] = {}
        self._arcs: list[dict[tuple[int, int], cp_model.IntVar]] = []
        self._ends: dict[tuple[int, int], cp_model.IntVar] = {}
        for machine in range(len(instance.release)):
            self._add_machine(machine, deadlines)
        for order, quantity in enumerate(instance.quantity):
            model.add(sum(items for (own, _), items in self._items.items() if own == order) == quantity)
            entering = [chosen for arcs in self._arcs for (a, b), chosen in arcs.items() if b == order != a]
            model.add_bool_or(entering)
        prices = [(instance.setup_price[a][b], x) for arcs in self._arcs for (a, b), x in arcs.items() if a != b >= 0]
        self.setup_cost = model.new_int_var(0, sum(price for price, _ in prices), "")
        model.add(self.setup_cost == sum(price * chosen for price, chosen in prices))

    def _add_machine(self, machine: int, deadlines: Sequence[int]) -> None:
        """Node -1 is the idle machine, and a loop on an order says that the machine makes none of it."""
        instance, model, release = self._instance, self.model, self._instance.release[machine]
        orders = [order for order, row in enumerate(instance.unit) if row[machine] >= 0]
        arcs = {(a, b): model.new_bool_var("") for a in (-1, *orders) for b in (-1, *orders)}
        self._arcs.append(arcs)
        node = {order: index for index, order in enumerate((-1, *orders))}
        model.add_circuit([(node[a], node[b], chosen) for (a, b), chosen in arcs.items()])
        busy = {}
        for order in orders:
            items = self._items[order, machine] = model.new_int_var(0, instance.quantity[order], "")
            end = self._ends[order, machine] = model.new_int_var(0, deadlines[order], "")
            is_absent = arcs[order, order]
            model.add_implication(arcs[-1, -1], is_absent)
            model.add(items >= 1 - is_absent)
            model.add(items <= instance.quantity[order] * (1 - is_absent))
            model.add(end == 0).only_enforce_if(is_absent)
            model.add(self.done[order] >= end)
            setups = sum(
                instance.setup[before][order] * arcs[before, order] for before in (-1, *orders) if before != order
            )
            busy[order] = setups + instance.unit[order][machine] * items
        for (before, order), chosen in arcs.items():
            if before != order >= 0:
                start = release if before < 0 else self._ends[before, machine]
                work = instance.unit[order][machine] * self._items[order, machine]
                model.add(self._ends[order, machine] == start + instance.setup[before][order] + work).only_enforce_if(
                    chosen
                )
        # Busy time: parts that are due by a limit are set up and made before it. This only tightens the relaxation.
        for limit in {deadlines[order] for order in orders}:
            model.add(sum(busy[order] for order in orders if deadlines[order] <= limit) <= max(0, limit - release))

    def add_trips(self, trips: Sequence[Trip], hint: Sequence[Trip] = ()) -> cp_model.IntVar:
        """Choose trips that take each order once and leave after it is complete. Returns their cost."""
        model, used = self.model, [self.model.new_bool_var("") for _ in trips]
        rides: list[list[tuple[int, cp_model.IntVar]]] = [[] for _ in self.done]
        for trip, chosen in zip(trips, used, strict=True):
            for order in trip.orders:
                rides[order].append((trip.latest, chosen))
            if hint:
                model.add_hint(chosen, trip in hint)
        for done, options in zip(self.done, rides, strict=True):
            model.add_exactly_one(chosen for _, chosen in options)
            model.add(done <= sum(latest * chosen for latest, chosen in options))
        cost = model.new_int_var(0, len(self.done) * max(trip.cost for trip in trips), "")
        model.add(cost == cp_model.LinearExpr.weighted_sum(used, [trip.cost for trip in trips]))
        return cost

    def hint(self, production: Production) -> None:
        for machine, (parts, arcs) in enumerate(zip(production, self._arcs, strict=True)):
            items, chain = dict(parts), [-1, *(order for order, _ in parts), -1]
            steps = set(itertools.pairwise(chain))
            for (a, b), chosen in arcs.items():
                self.model.add_hint(chosen, (a, b) in steps or (a == b >= 0 and a not in items))
                if a == b >= 0:
                    self.model.add_hint(self._items[a, machine], items.get(a, 0))

    def minimize(self, control: Control, objective: cp_model.LinearExprT, work: float | None = None) -> Attempt:
        """With a limit on `work` it uses one core, and gives the same answer on every run."""
        self.model.minimize(objective)
        solver, status = run_cp_sat(control, self.model, work=work, workers=1 if work else 2, full_relaxation=not work)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Attempt(None, math.inf if status == cp_model.INFEASIBLE else 0)
        production: Production = []
        for machine, arcs in enumerate(self._arcs):
            following = {a: b for (a, b), chosen in arcs.items() if solver.value(chosen)}
            production.append([])
            order = following[-1]
            while order >= 0:
                production[-1].append((order, solver.value(self._items[order, machine])))
                order = following[order]
        return Attempt(production, solver.value(objective) if status == cp_model.OPTIMAL else _floor(solver))
