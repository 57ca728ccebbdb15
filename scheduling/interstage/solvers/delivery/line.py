"""The best deliveries for a fixed sequence.

The makespan is the largest, over orders, of arrival plus the M2 work from that order on. So a makespan limit is a
deadline for each order, just as the delivery promise is, and one question serves both: the least cost by deadlines.
Working hours and due dates only move those deadlines.
"""

from collections.abc import Callable
from copy import copy
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.dispatch import dispatch
from scheduling.interstage.solvers.delivery.labels import LabelTask, set_labels
from scheduling.interstage.solvers.delivery.table import MOST_STEPS, tabulate
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution
from scheduling.interstage.solvers.shifts import done_at, first_time, last_time, latest_start, worked_by

ANY_COST = NEVER - 1
# Labels a layer in a first pass: quick at any size, and mostly enough to meet the table's floor.
NARROW_BEAM = 8
# Each pass starts anew. Growing this fast, all earlier passes cost a fraction of the last.
_BEAM_GROWTH = 4


class Answer(NamedTuple):
    """The cheapest deliveries found, if any, and a proven floor on their cost."""

    solution: Solution | None
    floor: int


class Work(NamedTuple):
    """By position: the time on each plant, and the load units."""

    m1: Ints
    m2: Ints
    units: Ints

    @classmethod
    def of(cls, instance: Instance, orders: Ints) -> "Work":
        return cls(instance.m1[orders], instance.m2[orders], instance.units[orders])


class Line:
    """Orders in a fixed sequence. `release` is when each leaves M1; `tail` is the M2 work from it on.

    `ends` counts the load units up to and with it, and `latest` is when it must arrive whatever the makespan.
    """

    def __init__(self, instance: Instance, sequence: Ints, work: Work, promise: int = NEVER) -> None:
        self._shifts = instance.m2_shifts
        self.fleet = instance.fleet
        self._simplified = self.fleet.simplified()
        self.sequence = sequence
        self.ends = work.units.cumsum()
        self.release: Ints = first_time(instance.m1_shifts, work.m1.cumsum())
        self.tail = work.m2[::-1].cumsum()[::-1].copy()
        self.latest = self.release + promise
        self.least_makespan = int(done_at(self._shifts, self.release + self.fleet.fastest_travel, self.tail).max())

    @classmethod
    def of(cls, instance: Instance, sequence: Ints, promise: int = NEVER) -> "Line":
        line = cls(instance, sequence, Work.of(instance, sequence), promise)
        if instance.has_due_dates:
            line.finish_by(instance.due[sequence])
        return line

    def arrive_by(self, times: Ints) -> None:
        """Lower the latest arrivals. No order gains by arriving later than one behind it must."""
        self.latest = np.minimum(self.latest, _least_from(times))

    def start_by(self, worked: Ints) -> None:
        """Each position must start by the time that M2 has worked so long, and those before it must leave it room."""
        self.arrive_by(last_time(self._shifts, _least_from(worked + self.tail) - self.tail))

    def finish_by(self, due: Ints) -> None:
        self.start_by(worked_by(self._shifts, due) + np.diff(self.tail, append=0))
        self.arrive_by(due)  # Work of zero length cannot wait for the plant to open.

    def deadlines(self, makespan: int) -> Ints:
        """The latest arrival of each position."""
        due: Ints = np.minimum(self.latest, latest_start(self._shifts, makespan, self.tail))
        return due

    def cheapest(
        self,
        control: Control,
        makespan: int = NEVER,
        budget: int = ANY_COST,
        *,
        beam: int = NEVER,
        any_will_do: bool = False,
        with_table: bool = True,
    ) -> Answer:
        """The cheapest deliveries within both limits. Exact, unless `beam` is limited or the control stops it."""
        if makespan < self.least_makespan:
            return Answer(None, NEVER)
        due, most_steps = self.deadlines(makespan), MOST_STEPS if with_table else 0
        table, cost, loads, cuts = tabulate(control, self.release, due, self.ends, self._simplified, most_steps)
        # Simplified fleet: its cost is a floor, and the optimum if the real fleet can run its loads.
        floor = int(cost)
        best = self.with_loads(control, loads, cuts, floor, due) if len(loads) and floor <= budget else None
        width = min(NARROW_BEAM, beam)
        while floor <= (limit := best.cost - 1 if best else budget) and width and not control.stopped:
            task = LabelTask(self.release, due, self.ends, self.fleet, table, limit, width)
            cost, bound, loads, cuts = set_labels(control, task)
            floor = max(floor, int(bound))
            if cost < NEVER:
                best = self.with_loads(control, loads, cuts, int(cost), due)
            if width >= beam or (best and any_will_do):
                break
            width = min(_BEAM_GROWTH * width, beam)
        return Answer(best, floor)

    def any_deliveries(self, control: Control, makespan: int = NEVER) -> Answer:
        """The floor says only whether there are any. With prices set aside far fewer labels differ."""
        free = copy(self)
        free.fleet = self.fleet.free_of_charge()
        free._simplified = free.fleet.simplified()
        solution, floor = free.cheapest(control, makespan, any_will_do=True)
        return Answer(solution and solution.priced(self.fleet), floor)

    def with_loads(self, control: Control, loads: Ints, cuts: Ints, cost: int, due: Ints) -> Solution | None:
        makespan, departs = dispatch(control, loads, cuts, self.ends, self.release, self.tail, due, self.fleet)
        if makespan >= NEVER:
            return None
        if not self._shifts.never_stops:
            travel = np.where(loads % 2, self.fleet.express_travel, self.fleet.regular_travel)
            tails = self.tail[np.searchsorted(self.ends, cuts)]
            makespan = done_at(self._shifts, departs[loads // 2] + travel, tails).max()
        return Solution(int(makespan), cost, self.sequence, loads, cuts, departs)

    def shorten(
        self,
        control: Control,
        best: Solution,
        budget: int,
        *,
        floor: int = 0,
        beam: int = NEVER,
        on_step: Callable[[int, Answer], None] | None = None,
    ) -> tuple[Solution, int]:
        """Bisect for the shortest makespan within `budget`. Returns it with a proven floor on that makespan."""
        low = floor = max(floor, self.least_makespan)
        probe = low  # Often enough no order need wait at all.
        while low < best.makespan and not control.stopped:
            answer = self.cheapest(control, probe, budget, beam=beam, any_will_do=True)
            if on_step:
                on_step(probe, answer)
            if answer.solution:
                best = answer.solution
            else:
                low = probe + 1
                # A failure counts as a proof only if the beam or a stop hid nothing within the budget.
                floor = low if answer.floor > budget else floor
            probe = (low + best.makespan - 1) // 2
        return best, floor


def _least_from(values: Ints) -> Ints:
    """The least of each value and all later ones."""
    return np.minimum.accumulate(values[::-1])[::-1]
