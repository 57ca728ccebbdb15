"""Building a mixed-integer program row by row, and running it on HiGHS under a solve's time limit and Stop."""

import math
import threading
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from scheduling.common.control import Control

Columns = NDArray[np.int32]
Summand = tuple[ArrayLike, ArrayLike]

_SECONDS_TO_STOP = 0.4


def run_highs(solver: highspy.Highs) -> None:
    """Solve on this thread. Use it in place of `solver.run()`.

    HiGHS keeps a scheduler for each thread that solves, and on Windows a thread that ends with one can deadlock.
    highspy's `startSolve` resets it too, but all solvers share its lock, so it refuses a second solve at once.
    """
    try:
        solver.run()
    finally:
        highspy.Highs.resetThreadScheduler(False)  # This thread's only, and without waiting for its workers.


class Solved(NamedTuple):
    """The best values found, if any, and a floor on the objective: infinite when there is no solution."""

    values: NDArray[np.float64] | None
    floor: float


class Program:
    """All variables are at least 0. A term is some columns with a weight for all, or one for each."""

    def __init__(self) -> None:
        self._solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self._solver.silent()

    def columns(self, *shape: int, binary: bool = False, whole: bool = False) -> Columns:
        count = math.prod(shape)
        columns = np.arange(count, dtype=np.int32) + self._solver.getNumCol()
        self._solver.addVars(count, np.zeros(count), np.full(count, 1 if binary else math.inf, float))
        self._solver.changeColsIntegrality(count, columns, np.full(count, binary or whole, np.uint8))
        return columns.reshape(shape)

    def row(self, low: float | None, high: float | None, *terms: Summand) -> None:
        columns, weights = _flat(terms)
        bounds = -math.inf if low is None else low, math.inf if high is None else high
        self._solver.addRow(*bounds, len(columns), columns, weights)

    def minimize(self, control: Control, *terms: Summand) -> Solved:
        solver, (columns, weights) = self._solver, _flat(terms)
        solver.changeColsCost(len(columns), columns, weights)
        solver.setOptionValue("time_limit", control.remaining)
        solver.setOptionValue("mip_rel_gap", 0.0)
        solver.HandleUserInterrupt = True
        worker = threading.Thread(target=run_highs, args=(solver,), name="highs")
        with control.interrupting(solver.cancelSolve):
            worker.start()
            while worker.is_alive() and not control.stopped:
                worker.join(0.05)
            worker.join(_SECONDS_TO_STOP)
        if worker.is_alive():  # HiGHS can be deaf for seconds at its root. It has been told, and ends by itself.
            return Solved(None, 0)
        if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return Solved(None, math.inf)
        info = solver.getInfo()
        is_feasible = info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible)
        values = np.array(solver.getSolution().col_value) if is_feasible else None
        return Solved(values, info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else 0)


def _flat(terms: tuple[Summand, ...]) -> tuple[Columns, NDArray[np.float64]]:
    pairs = [np.broadcast_arrays(np.atleast_1d(columns), weights) for columns, weights in terms]
    columns, weights = (np.concatenate([part.ravel() for part in parts]) for parts in zip(*pairs, strict=True))
    return columns.astype(np.int32), weights.astype(float)
