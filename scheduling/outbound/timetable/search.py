"""The exact search: CP-SAT on the orders that the relaxation leaves in doubt, under the cuts found so far."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat, run_cp_sat
from scheduling.outbound.timetable.cuts import Cut, broken_cuts
from scheduling.outbound.timetable.instance import Floats, Instance, Ints, Loading
from scheduling.outbound.timetable.loading import load, repair
from scheduling.outbound.timetable.relaxation import Program, Relaxed, relax

_FIRST_CORE = 40
_FIRST_WORK = 0.25


@dataclass
class Search:
    """The best loading so far, and the cuts, which hold for every question about one case."""

    instance: Instance
    best: Loading
    on_change: Callable[[Loading, int], object] = lambda *_: None
    cuts: list[Cut] = field(default_factory=list)
    _by_weight: tuple[Program, Relaxed] | None = None

    def least_late_weight(self, control: Control, most_vehicles: int | None = None, bound: int = 0) -> int:
        """Improve `best`, which must be within `most_vehicles`. Returns a floor on the late weight."""
        instance = self.instance
        costs = np.concatenate((instance.weight, np.zeros_like(instance.fleet)))
        low: Ints = np.concatenate((instance.due < 0, np.zeros_like(instance.fleet)))
        program = Program(costs, low, np.concatenate((instance.due < instance.last, instance.fleet)))
        bound = max(bound, int(costs @ low))
        if self.best.late_weight == bound:
            return bound
        if most_vehicles is None:
            asked = replace(program, low=np.concatenate((instance.due < 0, instance.fleet)))
        else:
            asked = replace(program, limits=(Cut(-self._vehicle_costs(), -most_vehicles),))
        relaxed = self._relax(asked, control)
        if most_vehicles is None:
            self._by_weight = (asked, relaxed)
        fleet = instance.fleet if most_vehicles is None else _rounded(relaxed.choice[instance.size :], most_vehicles)
        self._offer(asked, repair(instance, relaxed.choice[: instance.size], fleet, control))
        return self._close(asked, relaxed, bound, control)

    def fewest_vehicles(self, control: Control) -> int:
        """Improve `best` without more late weight. Returns a floor on the vehicles of such loadings."""
        instance, none = self.instance, np.zeros_like(self.instance.fleet)
        if self.best.vehicles == instance.fewest_vehicles:
            return instance.fewest_vehicles
        low, high = (instance.due < 0).astype(np.int64), (instance.due < instance.last).astype(np.int64)
        if self._by_weight:
            asked, relaxed = self._by_weight
            low, high = (ends[: instance.size] for ends in relaxed.narrowed(asked, self.best.late_weight))
        limits = (
            Cut(np.concatenate((-instance.weight, none)), -self.best.late_weight),
            Cut(self._vehicle_costs(), instance.fewest_vehicles),
        )
        program = Program(self._vehicle_costs(), np.append(low, none), np.append(high, instance.fleet), limits)
        return self._close(program, self._relax(program, control), instance.fewest_vehicles, control)

    def _vehicle_costs(self) -> Ints:
        return np.concatenate((np.zeros_like(self.instance.weight), np.ones_like(self.instance.fleet)))

    def _relax(self, program: Program, control: Control) -> Relaxed:
        with control.part(0.6) as part:
            return relax(self.instance, program, self.cuts, part)

    def _offer(self, program: Program, loading: Loading | None) -> None:
        if loading is None or any(limit.factors @ _choice(loading) < limit.least for limit in program.limits):
            return
        if program.costs @ _choice(loading) < program.costs @ _choice(self.best):
            self.best = loading

    def _close(self, program: Program, relaxed: Relaxed, bound: int, control: Control) -> int:
        """Search a core of the most doubtful orders, and widen it until no better choice can lie outside."""
        instance, size = self.instance, self.instance.size
        doubts = np.sort(abs(relaxed.reduced[:size][program.low[:size] < program.high[:size]]))
        bound, core, work = max(bound, relaxed.bound), _FIRST_CORE, _FIRST_WORK
        while bound < (value := int(program.costs @ _choice(self.best))) and not control.stopped:
            self.on_change(self.best, bound)
            reach = value - 1
            if core < len(doubts):  # Every choice that costs `reach` or less lies in the core.
                reach = min(reach, max(bound, math.floor(relaxed.floor + doubts[core])))
            low, high = relaxed.narrowed(program, reach)
            attempt = _attempt(replace(program, low=low, high=high), self.cuts, bound, value - 1, work, control)
            if attempt is None:
                break
            choice, floor = attempt
            bound = max(bound, min(floor, reach + 1))
            if choice is not None:
                loading = load(instance, choice[:size] > 0, choice[size:])
                if loading is None:
                    self.cuts += broken_cuts(instance, choice.astype(float))
                    self._offer(program, repair(instance, choice[:size].astype(float), choice[size:], control))
                    continue
                self._offer(program, loading)
            if floor > reach:
                core *= 2
            else:
                work *= 3
        return bound


def _choice(loading: Loading) -> Ints:
    return np.concatenate((loading.late, loading.fleet))


def _rounded(fleet: Floats, most: int) -> Ints:
    """Whole vehicles, at most `most`, each leaving about when it does in a fractional `fleet`."""
    return np.asarray(np.diff(np.minimum(np.ceil(np.cumsum(fleet) - 0.5), most), prepend=0), np.int64)


def _attempt(
    program: Program, cuts: list[Cut], least: int, most: int, work: float, control: Control
) -> tuple[Ints | None, int] | None:
    """The best choice found that costs `least` to `most`, and a floor on their cost; `None` if CP-SAT cannot run."""
    if not has_cp_sat():
        return None
    from ortools.sat.python import cp_model  # It takes half a second to load, and most cases never need it.

    free = np.flatnonzero(program.low < program.high)
    spans, base = (program.high - program.low)[free], int(program.costs @ program.low)
    raised = np.flatnonzero(program.low)
    model = cp_model.CpModel()
    variables = [model.new_int_var(0, span, "") for span in spans.tolist()]
    for cut in (*program.limits, *cuts):
        if control.stopped:
            return None, least
        rest = cut.least - sum(cut.factors[raised].astype(object) * program.low[raised].astype(object))
        factors = cut.factors[free]
        if rest > np.minimum(factors, 0) @ spans:
            used = np.flatnonzero(factors)
            row = model.proto.constraints.add().linear
            row.vars.extend(used.tolist())
            row.coeffs.extend(factors[used].tolist())
            row.domain.extend([rest, cp_model.INT_MAX])
    cost = cp_model.LinearExpr.weighted_sum(variables, program.costs[free].tolist())
    model.add_linear_constraint(cost, least - base, most - base)
    model.minimize(cost)
    solver, status = run_cp_sat(control, model, work=work)
    if status == cp_model.MODEL_INVALID:  # The numbers overflow.
        return None
    if status == cp_model.INFEASIBLE:
        return None, most + 1
    if status == cp_model.UNKNOWN:
        return None, least
    choice = program.low.copy()
    choice[free] += np.array([solver.value(variable) for variable in variables], np.int64)
    if status == cp_model.OPTIMAL:
        return choice, int(program.costs @ choice)
    return choice, base + math.floor(solver.best_objective_bound)
