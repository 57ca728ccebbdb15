"""The mixed-integer program of Fu's thesis (2014, formulas 4.4.2 to 4.4.19), on HiGHS, as it was published.

It assumes one travel time and unlimited express vehicles. The numbers in the comments are the thesis's.
"""

import math
import threading

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from scheduling.common.control import Control
from scheduling.interstage.solvers.frontier import Box
from scheduling.interstage.solvers.instance import NEVER, Instance
from scheduling.interstage.solvers.model_search import Attempt, Objective

_TOLERANCE = 1e-3
_SECONDS_TO_STOP = 0.4
_Columns = NDArray[np.int32]


def minimize(control: Control, instance: Instance, objective: Objective, box: Box) -> Attempt:
    program = _Program(instance, objective, box)
    solver = program.solver
    solver.setOptionValue("time_limit", control.remaining)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.HandleUserInterrupt = True
    worker = threading.Thread(target=solver.run, name="highs")
    with control.interrupting(solver.cancelSolve):
        worker.start()
        while worker.is_alive() and not control.stopped:
            worker.join(0.05)
        worker.join(_SECONDS_TO_STOP)
    if worker.is_alive():  # HiGHS can be deaf for seconds at its root. It has been told, and ends by itself.
        return Attempt(None, 0)
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Attempt(None, NEVER)
    info, sequence = solver.getInfo(), None
    if info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible):
        batches = np.array(solver.getSolution().col_value)[program.in_batch].argmax(axis=1)
        sequence = np.argsort(batches, kind="stable").astype(np.int64)
    return Attempt(sequence, math.ceil(info.mip_dual_bound - _TOLERANCE) if math.isfinite(info.mip_dual_bound) else 0)


class _Program:
    def __init__(self, instance: Instance, objective: Objective, box: Box) -> None:
        self.solver = highspy.Highs()  # type: ignore[no-untyped-call]
        self.solver.silent()
        fleet, count, m1, m2 = instance.fleet, instance.size, instance.m1, instance.m2
        leaves = np.repeat(fleet.slot_time, np.where(fleet.slot_step, 1, -(-count // fleet.regular_capacity)))
        travel, all_m1, row = fleet.regular_travel, int(m1.sum()), self._row
        x = self.in_batch = self._columns(count * count, binary=True).reshape(count, count)
        y = self._columns(count * len(leaves), binary=True).reshape(count, len(leaves))
        regular, express = self._columns(count, binary=True), self._columns(count, binary=True)
        start1, start2, makespan = self._columns(count), self._columns(count), self._columns(1)
        for order in range(count):
            row(1, 1, (x[order], 1))  # 4.4.4
        for k in range(count):
            row(None, 1, (regular[k], 1), (express[k], 1))  # 4.4.5
            row(None, 0, (x[:, k], 1), (regular[k], -fleet.regular_capacity), (express[k], -fleet.express_capacity))
            if k + 1 < count:
                row(0, None, (start1[k + 1], 1), (start1[k], -1), (x[:, k], -m1))  # 4.4.7
                row(0, None, (start2[k + 1], 1), (start2[k], -1), (x[:, k], -m2))  # 4.4.8
            row(0, None, (start2[k], 1), (start1[k], -1), (x[:, k], -m1), (express[k], -travel))  # 4.4.9
            row(0, 0, (y[k], 1), (regular[k], -1))  # 4.4.10
            row(None, all_m1, (start1[k], 1), (x[:, k], m1), (y[k], -leaves), (regular[k], all_m1))  # 4.4.12
            row(0, None, (start2[k], 1), (y[k], -leaves), (regular[k], -travel))  # 4.4.13
        for vehicle in range(len(leaves)):
            row(None, 1, (y[:, vehicle], 1))  # 4.4.11
        row(0, None, (makespan, 1), (start2[-1], -1), (x[:, -1], -m2))  # 4.4.14
        prices = [(regular, fleet.regular_cost), (express, fleet.express_cost)]
        row(None, min(box.makespan, instance.horizon), (makespan, 1))
        row(None, min(box.cost, count * max(fleet.regular_cost, fleet.express_cost)), *prices)
        for columns, weight in prices if objective == "cost" else [(makespan, 1)]:
            self.solver.changeColsCost(len(columns), columns, np.full(len(columns), float(weight)))

    def _columns(self, count: int, binary: bool = False) -> _Columns:
        columns = np.arange(count, dtype=np.int32) + self.solver.getNumCol()
        self.solver.addVars(count, np.zeros(count), np.full(count, 1 if binary else math.inf, float))
        self.solver.changeColsIntegrality(count, columns, np.full(count, binary, np.uint8))
        return columns

    def _row(self, low: float | None, high: float | None, *terms: tuple[ArrayLike, ArrayLike]) -> None:
        pairs = [np.broadcast_arrays(np.atleast_1d(columns), weights) for columns, weights in terms]
        columns, weights = (np.concatenate(part) for part in zip(*pairs, strict=True))
        bounds = -math.inf if low is None else low, math.inf if high is None else high
        self.solver.addRow(*bounds, len(columns), columns.astype(np.int32), weights.astype(float))
