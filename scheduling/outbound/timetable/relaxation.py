"""The linear relaxation over the cuts: a bound, a guess, and the orders whose fate is already clear."""

import math
from dataclasses import dataclass

import highspy
import numpy as np

from scheduling.common.control import Control
from scheduling.common.highs import run_highs
from scheduling.outbound.timetable.cuts import Cut, broken_cuts
from scheduling.outbound.timetable.instance import Floats, Instance, Ints

_TOLERANCE = 1e-3  # A cut that is broken by less hardly moves the bound.
_LEAST_BREACH = 1e-5  # Of a scaled row. Near its own tolerance HiGHS would not move, and the cut would come again.
_ROUNDING = 1e-11  # Above the relative error of a floating-point sum of 10,000 terms.
_SPARE_STEP = 1e-6  # A quotient that rounding left just below a whole number still counts as that number.
_MOST_FACTORS = 1_000_000  # Past this, slack rows cost more time than finding them again.
_SECONDS_BETWEEN_CHECKS = 0.2  # HiGHS runs in slices, so that Stop is heard.


@dataclass(frozen=True)
class Program:
    """Minimise `costs @ choice` between `low` and `high`, under the cuts and these `limits`."""

    costs: Ints
    low: Ints
    high: Ints
    limits: tuple[Cut, ...] = ()


@dataclass(frozen=True)
class Relaxed:
    """No choice costs less than `floor`, plus the size of `reduced` for each step away from the cheaper end."""

    choice: Floats
    floor: float
    reduced: Floats

    @property
    def bound(self) -> int:
        return math.ceil(self.floor)

    def narrowed(self, program: Program, most: int) -> tuple[Ints, Ints]:
        """The range of each variable among the choices that cost at most `most`."""
        slack, rate, span = max(0.0, most - self.floor), abs(self.reduced), program.high - program.low
        # Reduced costs: each step adds its rate to the floor, and together they may add no more than the slack.
        steps = np.divide(slack, rate, out=span.astype(float), where=rate * span > slack)
        steps = np.floor(steps + _SPARE_STEP).astype(np.int64)
        low = np.where(self.reduced < 0, program.high - steps, program.low)
        return low, np.where(self.reduced > 0, program.low + steps, program.high)


def relax(instance: Instance, program: Program, cuts: list[Cut], control: Control) -> Relaxed:
    """Add broken cuts to `cuts` until there are none, or time is up. The result is valid either way."""
    unit = max(1, int(program.costs.max()))
    solver = _solver_for(program, unit)
    rows = [*program.limits, *cuts]
    _add(solver, rows)
    choice, prices = program.low.astype(float), []
    while _reaches_optimum(solver, control):
        solution = solver.getSolution()
        choice, duals = np.array(solution.col_value), solution.row_dual
        prices = [(dual * unit / _norm(row), row) for dual, row in zip(duals, rows, strict=True) if dual > 0]
        if len(rows) * len(choice) > _MOST_FACTORS:
            rows = _drop_slack_cuts(solver, rows, len(program.limits))
        broken = broken_cuts(instance, choice, _TOLERANCE)
        broken = [cut for cut in broken if cut.least - cut.factors @ choice > _LEAST_BREACH * _norm(cut)]
        if not broken:
            break
        _add(solver, broken)
        rows += broken
    cuts[:] = rows[len(program.limits) :]
    return _priced(program, choice, prices)


def _solver_for(program: Program, unit: int) -> highspy.Highs:
    solver, count = highspy.Highs(), len(program.costs)  # type: ignore[no-untyped-call]
    solver.silent()
    solver.setOptionValue("presolve", "off")
    solver.addVars(count, program.low.astype(float), program.high.astype(float))
    solver.changeColsCost(count, np.arange(count, dtype=np.int32), program.costs / unit)
    return solver


def _reaches_optimum(solver: highspy.Highs, control: Control) -> bool:
    while not control.stopped:
        solver.setOptionValue("time_limit", solver.getRunTime() + _SECONDS_BETWEEN_CHECKS)
        run_highs(solver)
        if solver.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
            return solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return False


def _drop_slack_cuts(solver: highspy.Highs, rows: list[Cut], limits: int) -> list[Cut]:
    """The rows that stay, among them the first `limits`. Fewer cuts can only lower a bound."""
    slack = (np.array(solver.getSolution().row_value) - [row.least / _norm(row) for row in rows]) > _TOLERANCE
    slack[:limits] = False
    solver.deleteRows(int(slack.sum()), np.flatnonzero(slack).astype(np.int32))
    return [row for row, is_slack in zip(rows, slack, strict=True) if not is_slack]


def _priced(program: Program, choice: Floats, prices: list[tuple[float, Cut]]) -> Relaxed:
    """Any prices on the rules give a bound, so it does not rest on the tolerances of the solver that found them."""
    reduced, floor, size = program.costs.astype(float), 0.0, float(program.costs @ program.high)
    for price, row in prices:
        reduced -= price * row.factors
        floor += price * row.least
        size += price * (abs(row.least) + abs(row.factors) @ program.high.astype(float))
    floor += np.minimum(reduced * program.low, reduced * program.high).sum()
    return Relaxed(choice, floor - _ROUNDING * size, reduced)


def _norm(row: Cut) -> int:
    return max(1, int(abs(row.factors).max()))


def _add(solver: highspy.Highs, rows: list[Cut]) -> None:
    if not rows:
        return
    matrix = np.array([row.factors / _norm(row) for row in rows])
    row_of, columns = np.nonzero(matrix)
    starts = np.searchsorted(row_of, np.arange(len(rows))).astype(np.int32)
    least, most = np.array([row.least / _norm(row) for row in rows]), np.full(len(rows), highspy.kHighsInf)
    solver.addRows(len(rows), least, most, len(columns), starts, columns.astype(np.int32), matrix[row_of, columns])
