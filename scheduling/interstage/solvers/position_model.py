"""The whole problem as a CP-SAT model over positions in the sequence, exact for every fleet.

Within a mode, orders leave in the order in which they were made (Fu, Lemma 3.1).
"""

from collections import Counter

import numpy as np
from ortools.sat.python import cp_model

from scheduling.common.control import Control
from scheduling.common.cp_sat import run_cp_sat
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.model_search import Attempt, Objective
from scheduling.interstage.solvers.instance import NEVER, Instance

# Boolean variables. A larger model takes long to build, and that cannot be stopped.
_MOST_CHOICES = 30_000


def minimize(control: Control, instance: Instance, objective: Objective, box: Box) -> Attempt:
    """Plain CP-SAT on both cores, with no promise to keep."""
    problem = PositionModel(instance)
    makespan = problem.makespan()
    problem.model.add(makespan <= box.makespan)
    problem.model.add(problem.cost <= box.cost)
    return problem.minimize(control, makespan if objective == "makespan" else problem.cost, workers=2)


def is_small_enough(instance: Instance) -> bool:
    """Whether the model builds in a moment, and its sums stay within CP-SAT's range."""
    choices = instance.size * (instance.size + len(np.unique(instance.fleet.slot_time)))
    return choices <= _MOST_CHOICES and instance.horizon * choices < NEVER


class PositionModel:
    """Add limits on `cost`, `makespan` and `longest_wait` through `model`, then call `minimize`."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        model = self.model = cp_model.CpModel()
        count, horizon = instance.size, instance.horizon
        self._at = [[model.new_bool_var("") for _ in range(count)] for _ in range(count)]
        for index in range(count):
            model.add_exactly_one(self._at[index])
            model.add_exactly_one(row[index] for row in self._at)
        self._made = self._running_sums(instance.m1)
        self._arrives = [model.new_int_var(0, horizon, "") for _ in range(count)]
        self._by_express = [model.new_bool_var("") for _ in range(count)]
        most = count * max(instance.fleet.regular_cost, instance.fleet.express_cost)
        self.cost = model.new_int_var(0, most, "")
        model.add(self.cost == cp_model.LinearExpr.sum([self._add_regular(), self._add_express()]))

    def longest_wait(self, at_most: int = NEVER) -> cp_model.IntVar:
        wait = self.model.new_int_var(0, min(at_most, self._instance.horizon), "")
        for made, arrives in zip(self._made, self._arrives, strict=True):
            self.model.add(arrives <= made + wait)
        return wait

    def makespan(self) -> cp_model.IntVar:
        makespan, total = self.model.new_int_var(0, self._instance.horizon, ""), int(self._instance.m2.sum())
        finished_before: list[cp_model.IntVar | int] = [0, *self._running_sums(self._instance.m2)[:-1]]
        for finished, arrives in zip(finished_before, self._arrives, strict=True):
            self.model.add(arrives + total - finished <= makespan)
        return makespan

    def minimize(
        self, control: Control, objective: cp_model.IntVar, *, work: float | None = None, workers: int = 1
    ) -> Attempt:
        self.model.minimize(objective)
        solver, status = run_cp_sat(control, self.model, work=work, workers=workers)
        if status == cp_model.INFEASIBLE:
            return Attempt(None, NEVER)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Attempt(None, 0)
        sequence = [next(order for order, chosen in enumerate(row) if solver.value(chosen)) for row in self._at]
        floor = solver.value(objective) if status == cp_model.OPTIMAL else int(solver.best_objective_bound)
        return Attempt(np.array(sequence, np.int64), floor)

    def _running_sums(self, times: Ints) -> list[cp_model.IntVar]:
        rising = np.sort(times)
        sums: list[cp_model.IntVar] = []
        for row, least, most in zip(self._at, rising.cumsum().tolist(), rising[::-1].cumsum().tolist(), strict=True):
            total = self.model.new_int_var(least, most, "")
            self.model.add(total == (sums[-1] if sums else 0) + cp_model.LinearExpr.weighted_sum(row, times.tolist()))
            sums.append(total)
        return sums

    def _add_regular(self) -> cp_model.LinearExprT:
        model, fleet, count = self.model, self._instance.fleet, self._instance.size
        vehicles = Counter(fleet.slot_time.tolist())
        vehicles |= Counter(dict.fromkeys(fleet.slot_time[fleet.slot_step == 0].tolist(), count))
        rides = {time: [model.new_bool_var("") for _ in range(count)] for time in vehicles}
        for position in range(count):
            model.add_exactly_one([self._by_express[position], *(rides[time][position] for time in vehicles)])
            for time in vehicles:
                model.add(self._made[position] <= time).only_enforce_if(rides[time][position])
                model.add(self._arrives[position] == time + fleet.regular_travel).only_enforce_if(rides[time][position])
        used = [model.new_int_var(0, most, "") for most in vehicles.values()]
        for time, number in zip(vehicles, used, strict=True):
            model.add(sum(rides[time]) <= fleet.regular_capacity * number)
        model.add(sum(self._by_express) + fleet.regular_capacity * sum(used) >= count)
        return fleet.regular_cost * sum(used)

    def _add_express(self) -> cp_model.LinearExprT:
        """Each position knows the departure and the load of the latest express trip."""
        model, fleet, horizon = self.model, self._instance.fleet, self._instance.horizon
        if not fleet.express_capacity:
            model.add(sum(self._by_express) == 0)
            return 0
        opens, trips = [], []
        last_departs: cp_model.IntVar | int = 0
        last_load: cp_model.IntVar | int = fleet.express_capacity
        for made, arrives, rides in zip(self._made, self._arrives, self._by_express, strict=True):
            new = model.new_bool_var("")
            departs, load = model.new_int_var(0, horizon, ""), model.new_int_var(1, fleet.express_capacity, "")
            model.add_implication(new, rides)
            model.add(departs >= last_departs)
            model.add(departs == last_departs).only_enforce_if(~new)
            model.add(load == 1).only_enforce_if(new)
            model.add(load == last_load + rides).only_enforce_if(~new)
            model.add(made <= departs).only_enforce_if(rides)
            model.add(arrives == departs + fleet.express_travel).only_enforce_if(rides)
            if fleet.express_vehicles:
                trips.append(model.new_optional_fixed_size_interval_var(departs, fleet.round_trip, new, ""))
            opens.append(new)
            last_departs, last_load = departs, load
        model.add(sum(self._by_express) <= fleet.express_capacity * sum(opens))
        if trips:
            model.add_cumulative(trips, [1] * len(trips), fleet.express_vehicles)
        return fleet.express_cost * sum(opens)
