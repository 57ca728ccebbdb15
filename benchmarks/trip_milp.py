"""The model over trips as one mixed-integer program on HiGHS: a baseline for our own search on that model.

Like the thesis's program, it takes one travel time and unlimited express vehicles.
"""

import numpy as np

from scheduling.common.control import Control
from scheduling.common.highs import Program
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.model_search import Attempt, Objective
from scheduling.interstage.solvers.front.thesis_milp import solve_within, vehicle_times
from scheduling.interstage.solvers.instance import Instance


def minimize(control: Control, instance: Instance, objective: Objective, box: Box) -> Attempt:
    """`gone[order, trip]` says that the order has left by that trip. Trips that are not used come last."""
    program, fleet, m1, m2, leaves = Program(), instance.fleet, instance.m1, instance.m2, vehicle_times(instance)
    cheapest = min(fleet.regular_cost, fleet.express_cost)
    count = max(1, min(instance.size, box.cost // cheapest)) if cheapest else instance.size
    gone = program.columns(instance.size, count, binary=True)
    slot, express = program.columns(count, len(leaves), binary=True), program.columns(count, binary=True)
    makespan, row, least = program.columns(1), program.row, int(m2.sum()) + fleet.regular_travel
    for trip in range(count):
        load = [(gone[:, trip], 1), *([(gone[:, trip - 1], -1)] if trip else [])]
        row(None, 1, (slot[trip], 1), (express[trip], 1))
        row(None, 0, *load, (slot[trip], -fleet.regular_capacity), (express[trip], -fleet.express_capacity))
        row(None, int(m1.sum()), (gone[:, trip], m1), (slot[trip], m1.sum() - leaves))
        finished = [(gone[:, trip - 1], m2)] if trip else []
        row(least, None, (makespan, 1), *finished, (gone[:, trip], -m1))
        row(least, None, (makespan, 1), *finished, (slot[trip], -leaves))
        if trip:
            row(0, None, (slot[trip - 1], 1), (express[trip - 1], 1), (slot[trip], -1), (express[trip], -1))
    for order in gone:
        row(1, 1, (order[-1], 1))
        for trip in range(1, len(order)):
            row(0, None, (order[trip], 1), (order[trip - 1], -1))
    for vehicle in slot.T:
        row(None, 1, (vehicle, 1))
    values, floor = solve_within(control, program, instance, objective, box, (makespan, slot, express))
    return Attempt(None if values is None else np.argsort(-values[gone].sum(axis=1), kind="stable"), floor)
