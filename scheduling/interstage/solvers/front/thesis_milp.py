"""The mixed-integer program of Fu's thesis (2014, formulas 4.4.2 to 4.4.19), on HiGHS, as it was published.

It assumes one travel time and unlimited express vehicles. The numbers in the comments are the thesis's.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.highs import Columns, Program
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.model_search import Attempt, Objective
from scheduling.interstage.solvers.instance import NEVER, Instance

# The objective is whole, so a bound is rounded up, unless only rounding errors lift it above a whole number.
_TOLERANCE = 1e-3


def minimize(control: Control, instance: Instance, objective: Objective, box: Box) -> Attempt:
    program = Program()
    fleet, count, m1, m2 = instance.fleet, instance.size, instance.m1, instance.m2
    leaves = vehicle_times(instance)
    travel, all_m1, row = fleet.regular_travel, int(m1.sum()), program.row
    x = program.columns(count, count, binary=True)
    y = program.columns(count, len(leaves), binary=True)
    regular, express = program.columns(count, binary=True), program.columns(count, binary=True)
    start1, start2, makespan = program.columns(count), program.columns(count), program.columns(1)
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
    values, floor = solve_within(control, program, instance, objective, box, (makespan, regular, express))
    sequence = None if values is None else np.argsort(values[x].argmax(axis=1), kind="stable").astype(np.int64)
    return Attempt(sequence, floor)


def vehicle_times(instance: Instance) -> Ints:
    """When each regular vehicle leaves."""
    fleet = instance.fleet
    return np.repeat(fleet.slot_time, np.where(fleet.slot_step, 1, -(-instance.size // fleet.regular_capacity)))


def solve_within(
    control: Control, program: Program, instance: Instance, objective: Objective, box: Box, columns: Sequence[Columns]
) -> tuple[NDArray[np.float64] | None, int]:
    """The best values and a floor. `columns` are those of the makespan, the regular trips and the express trips."""
    fleet, (makespan, regular, express) = instance.fleet, columns
    prices = [(regular, fleet.regular_cost), (express, fleet.express_cost)]
    program.row(None, min(box.makespan, instance.horizon), (makespan, 1))
    program.row(None, min(box.cost, instance.size * max(fleet.regular_cost, fleet.express_cost)), *prices)
    values, floor = program.minimize(control, *(prices if objective == "cost" else [(makespan, 1)]))
    return values, NEVER if floor == math.inf else math.ceil(floor - _TOLERANCE)
