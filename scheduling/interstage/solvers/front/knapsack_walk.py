"""A floor on the cost that knows which m1 goes with which m2. It bites where both grow with an order's quantity.

A knapsack table gives the most M2 work in any orders within so many load units and so much M1 work. The walk sends
trip after trip, each as late as the M2 work shipped before it allows, and credits it with what the table says.
PROOFS.md has the proof.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.delivery.pieces import count_up_to
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Fleet, Instance, capacity_of
from scheduling.interstage.solvers.shifts import Shifts, one_first_time, one_worked_by, worked_by

# The table stays under 16 MB and a fifth of a second. Beyond that, units and work are counted in coarser steps.
_MOST_ROWS, _MOST_CELLS, _MOST_UPDATES = 400, 2_000_000, 200_000_000
# With more orders those steps lose what the table gains, and with more states one walk takes over 10 ms.
_MOST_ORDERS, _MOST_STATES = 250, 400_000


class _Knapsack(NamedTuple):
    """`most_work[units // unit_step, m1 // work_step]` is M2 work; `most_units[m1 // work_step]` is load units."""

    most_work: Grid
    most_units: Ints
    unit_step: int
    work_step: int


class _Week(NamedTuple):
    """`due_work` is the M2 work due by each date in turn; `spare` the least idle time that it or a later one leaves."""

    fleet: Fleet
    knapsack: _Knapsack
    m1_shifts: Shifts
    m2_shifts: Shifts
    units: int
    m1_work: int
    m2_work: int
    due_work: Ints
    spare: Ints
    most_a_load: Ints  # The M2 work that one trip can add, by mode.
    can_split: int
    most_regular: int
    most_express: int


class _Progress(NamedTuple):
    """The most that some trips can have shipped, and the most M1 work that is done when the last has left."""

    units: int
    m2_work: int
    m1_work: int


def is_worth_walking(instance: Instance) -> bool:
    fleet = instance.fleet
    express = int(instance.units.sum()) // fleet.express_capacity if fleet.express_capacity else 0
    states = (instance.most_regular_trips + 1) * (len(fleet.slot_time) + 1) * (express + 1)
    return instance.size <= _MOST_ORDERS and states <= _MOST_STATES


class KnapsackWalk:
    def __init__(self, control: Control, instance: Instance) -> None:
        fleet, m2, units = instance.fleet, instance.m2, int(instance.units.sum())
        dated = instance.by_due[instance.due[instance.by_due] < NEVER]
        due_work = m2[dated].cumsum()
        spare = np.append(worked_by(instance.m2_shifts, instance.due[dated]) - due_work, NEVER)
        # With sizes a trip can complete orders that others began, so its seats set no limit.
        seats = (NEVER, NEVER) if instance.has_sizes else (fleet.regular_capacity, fleet.express_capacity)
        self._control = control
        self._week = _Week(
            fleet=fleet,
            knapsack=_knapsack(instance),
            m1_shifts=instance.m1_shifts,
            m2_shifts=instance.m2_shifts,
            units=units,
            m1_work=int(instance.m1.sum()),
            m2_work=int(m2.sum()),
            due_work=due_work,
            spare=np.minimum.accumulate(spare[::-1])[::-1].copy(),
            most_a_load=np.array([np.sort(m2)[::-1][:count].sum() for count in seats], np.int64),
            can_split=int(fleet.can_split),
            most_regular=instance.most_regular_trips if len(fleet.slot_time) else 0,
            most_express=instance.most_trips if fleet.express_capacity else 0,
        )

    def least_cost(self, makespan: int, budget: int) -> int:
        """A floor on the cost within a makespan, or `budget + 1` if that is lower. It is 0 once stopped."""
        return int(_walk(self._control, self._week, makespan, budget))


def _knapsack(instance: Instance) -> _Knapsack:
    """Each order's weights are rounded down, so whatever really fits still does."""
    unit_step = int(instance.units.sum()) // _MOST_ROWS + 1
    rows = int(instance.units.sum()) // unit_step + 1
    work_step = int(instance.m1.sum()) // (min(_MOST_CELLS, _MOST_UPDATES // instance.size) // rows) + 1
    most_work = np.zeros((rows, int(instance.m1.sum()) // work_step + 1), np.int64)
    most_units = np.zeros(most_work.shape[1], np.int64)
    height = width = 1  # Of the corner that the orders so far can reach. Short orders go first to keep it small.
    for order in instance.by_m1:
        down, across = instance.units[order] // unit_step, instance.m1[order] // work_step
        cells, row = most_work[down : down + height, across : across + width], most_units[across : across + width]
        np.maximum(cells, most_work[:height, :width] + instance.m2[order], out=cells)
        np.maximum(row, most_units[:width] + instance.units[order], out=row)
        height, width = height + down, width + across
    for axis in (0, 1):
        np.maximum.accumulate(most_work, axis=axis, out=most_work)
    return _Knapsack(most_work, np.maximum.accumulate(most_units), unit_step, work_step)


@helper
def _latest_arrival(week: _Week, makespan: int, spare: int, shipped: int) -> int:
    """Of the next trip: M2 can stand idle only so long, and runs out of work after what was shipped."""
    worked = shipped + min(spare, week.spare[count_up_to(week.due_work, shipped)])
    return -1 if worked < 0 else min(makespan, one_first_time(week.m2_shifts, worked + 1) - 1)


@helper
def _after_trip(week: _Week, before: _Progress, mode: int, leaves: int) -> _Progress:
    table, made = week.knapsack, min(one_worked_by(week.m1_shifts, leaves), week.m1_work)
    if week.can_split:  # A fast trip with earlier orders may leave later, and take later ones too.
        made = max(made, before.m1_work)
    column = made // table.work_step
    units = min(before.units + capacity_of(week.fleet, mode), table.most_units[column])
    work = min(before.m2_work + week.most_a_load[mode], table.most_work[units // table.unit_step, column])
    return _Progress(units, work, made)


@helper
def _best_of(one: _Progress, other: _Progress) -> _Progress:
    return _Progress(max(one.units, other.units), max(one.m2_work, other.m2_work), max(one.m1_work, other.m1_work))


@kernel
def _walk(stop: Ints, week: _Week, makespan: int, budget: int) -> int:
    """`states[regular, slot]` is the progress of so many regular trips that leave that slot free, and `express` others.

    Each number of express trips overwrites the states of the one before.
    """
    fleet, slots, nowhere = week.fleet, len(week.fleet.slot_time), _Progress(-1, -1, -1)
    spare = one_worked_by(week.m2_shifts, makespan) - week.m2_work
    states = np.full((week.most_regular + 1, slots + 1, 3), -1, np.int64)
    least = budget + 1
    for express in range(week.most_express + 1):
        for regular in range(week.most_regular + 1):
            cost = regular * fleet.regular_cost + express * fleet.express_cost
            if stop[0]:
                return 0
            if cost >= least:
                break
            best = _Progress(0, 0, 0) if regular + express == 0 else nowhere
            for slot in range(slots + 1):
                before = _Progress(states[regular, slot, 0], states[regular, slot, 1], states[regular, slot, 2])
                if before.units >= 0:
                    leaves = _latest_arrival(week, makespan, spare, before.m2_work) - fleet.express_travel
                    if leaves >= 0:
                        best = _best_of(best, _after_trip(week, before, EXPRESS, leaves))
                for used in range(max(0, slot - 1), min(slot + 1, slots) if regular else 0):
                    row = states[regular - 1, used]
                    if used + fleet.slot_step[used] == slot and row[0] >= 0:
                        before, leaves = _Progress(row[0], row[1], row[2]), fleet.slot_time[used]
                        if leaves + fleet.regular_travel <= _latest_arrival(week, makespan, spare, before.m2_work):
                            best = _best_of(best, _after_trip(week, before, REGULAR, leaves))
                states[regular, slot, 0], states[regular, slot, 1], states[regular, slot, 2] = best
            if best.units == week.units and best.m2_work == week.m2_work and best.m1_work == week.m1_work:
                least = cost
    return least
