"""The exact search: CP-SAT on the orders that the relaxation leaves in doubt, under the cuts found so far.

PROOFS.md proves the rules that are named in the comments.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cp_sat import has_cp_sat, run_cp_sat
from scheduling.outbound.timetable.cuts import Cut, broken_cuts
from scheduling.outbound.timetable.instance import Floats, Instance, Ints, Loading
from scheduling.outbound.timetable.loading import load, repair
from scheduling.outbound.timetable.relaxation import Program, Relaxed, relax

_FIRST_CORE, _CORE_GROWTH = 40, 2  # In orders. CP-SAT settles so few at once, and they mostly hold the optimum.
_FIRST_WORK, _WORK_GROWTH = 0.25, 3  # In about seconds. Each attempt starts anew, so the earlier ones must cost little.
_SHARE_FOR_THE_RELAXATION = 0.6  # Its last cuts add little, and only the exact search can close the gap.


class _Attempt(NamedTuple):
    """The best choice found, if any, and a floor on the cost of all that were searched."""

    choice: Ints | None
    floor: int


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
        if most_vehicles is None:  # Vehicles cost nothing here, and more of them spoil no loading.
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
        if self._by_weight:  # Reduced costs: what they settle holds for every loading with no more late weight.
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
        with control.part(_SHARE_FOR_THE_RELAXATION) as part:
            return relax(self.instance, program, self.cuts, part)

    def _offer(self, program: Program, loading: Loading | None) -> None:
        if loading is None or any(limit.factors @ _choice(loading) < limit.least for limit in program.limits):
            return
        if program.costs @ _choice(loading) < program.costs @ _choice(self.best):
            self.best = loading

    def _close(self, program: Program, relaxed: Relaxed, bound: int, control: Control) -> int:
        """Search a core of the most doubtful orders, and widen it until no better choice can lie outside."""
        size = self.instance.size
        doubts = np.sort(abs(relaxed.reduced[:size][program.low[:size] < program.high[:size]]))
        bound, core, work = max(bound, relaxed.bound), _FIRST_CORE, _FIRST_WORK
        while bound < (value := int(program.costs @ _choice(self.best))) and not control.stopped:
            self.on_change(self.best, bound)
            reach = value - 1
            if core < len(doubts):  # Every choice that costs `reach` or less lies in the core.
                reach = min(reach, max(bound, math.floor(relaxed.floor + doubts[core])))
            low, high = relaxed.narrowed(program, reach)
            attempt = _attempt(replace(program, low=low, high=high), self.cuts, range(bound, value), work, control)
            if attempt is None:
                break
            # Core: a choice inside it costs at least the attempt's floor, and one outside more than `reach`.
            bound = max(bound, min(attempt.floor, reach + 1))
            if attempt.choice is not None and not self._load_or_cut(program, attempt.choice, control):
                continue
            if attempt.floor > reach:
                core *= _CORE_GROWTH
            else:
                work *= _WORK_GROWTH
        return bound

    def _load_or_cut(self, program: Program, choice: Ints, control: Control) -> bool:
        """Whether the choice can be loaded. If not, new cuts rule it out, and a loading near it is tried."""
        instance = self.instance
        late, fleet = choice[: instance.size], choice[instance.size :]
        loading = load(instance, late > 0, fleet)
        if loading is None:
            self.cuts += broken_cuts(instance, choice.astype(float))
        self._offer(program, loading or repair(instance, late.astype(float), fleet, control))
        return loading is not None


def _choice(loading: Loading) -> Ints:
    return np.concatenate((loading.late, loading.fleet))


def _rounded(fleet: Floats, most: int) -> Ints:
    """Whole vehicles, at most `most`, each leaving about when it does in a fractional `fleet`."""
    return np.asarray(np.diff(np.minimum(np.ceil(np.cumsum(fleet) - 0.5), most), prepend=0), np.int64)


def _attempt(program: Program, cuts: list[Cut], costs: range, work: float, control: Control) -> _Attempt | None:
    """Search the choices with one of these `costs`; `None` if CP-SAT cannot run."""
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
            return _Attempt(None, costs.start)
        rest = cut.least - sum(cut.factors[raised].astype(object) * program.low[raised].astype(object))
        factors = cut.factors[free]
        if rest > np.minimum(factors, 0) @ spans:  # Otherwise every choice in range meets it.
            used = np.flatnonzero(factors)
            row = model.proto.constraints.add().linear
            row.vars.extend(used.tolist())
            row.coeffs.extend(factors[used].tolist())
            row.domain.extend([rest, cp_model.INT_MAX])
    cost = cp_model.LinearExpr.weighted_sum(variables, program.costs[free].tolist())
    model.add_linear_constraint(cost, costs.start - base, costs.stop - 1 - base)
    model.minimize(cost)
    solver, status = run_cp_sat(control, model, work=work)
    if status == cp_model.MODEL_INVALID:  # The numbers overflow.
        return None
    if status == cp_model.INFEASIBLE:
        return _Attempt(None, costs.stop)
    if status == cp_model.UNKNOWN:
        return _Attempt(None, costs.start)
    choice = program.low.copy()
    choice[free] += np.array([solver.value(variable) for variable in variables], np.int64)
    if status == cp_model.OPTIMAL:
        return _Attempt(choice, int(program.costs @ choice))
    return _Attempt(choice, base + math.floor(solver.best_objective_bound))
