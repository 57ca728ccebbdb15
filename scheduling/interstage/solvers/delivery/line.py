"""The best deliveries for a fixed sequence.

The makespan is the largest, over orders, of arrival plus the M2 work from that order on. So a makespan limit is a
deadline for each order, just as the delivery promise is, and one question serves both: the least cost by deadlines.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.dispatch import dispatch
from scheduling.interstage.solvers.delivery.labels import LabelTask, set_labels
from scheduling.interstage.solvers.delivery.table import MOST_CELLS, table_of_zeros, tabulate
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance, Solution

ANY_COST = NEVER - 1
# Labels a layer in a first pass: quick at any size, and mostly enough to meet the table's floor.
NARROW_BEAM = 8
# Each pass starts anew. Growing this fast, all earlier passes cost a fraction of the last.
_BEAM_GROWTH = 4


class Answer(NamedTuple):
    """The cheapest deliveries found, if any, and a proven floor on their cost."""

    solution: Solution | None
    floor: int


class Line:
    """Orders in a fixed sequence. `release` is when each leaves M1; `tail` is the M2 work from it on."""

    def __init__(self, fleet: Fleet, sequence: Ints, m1: Ints, m2: Ints, promise: int = NEVER) -> None:
        self.fleet = fleet
        self._simplified = fleet.simplified()
        self.sequence = sequence
        self.release = np.cumsum(m1)
        self.tail = np.cumsum(m2[::-1])[::-1].copy()
        self.promised = self.release + promise
        self.least_makespan = int((self.release + self.tail).max()) + fleet.fastest_travel

    @classmethod
    def of(cls, instance: Instance, sequence: Ints, promise: int = NEVER) -> "Line":
        return cls(instance.fleet, sequence, instance.m1[sequence], instance.m2[sequence], promise)

    @classmethod
    def ideal(cls, instance: Instance) -> "Line":
        """A line that no real sequence beats: m1 rising and m2 falling, sorted apart from each other.

        Ideal line: at each position it has the least M1 work behind it and the least M2 work ahead. A position stands
        for no real order, so it cannot carry an order's size or due date.
        """
        return cls(instance.fleet, instance.by_m1, np.sort(instance.m1), np.sort(instance.m2)[::-1])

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
        due = np.minimum(self.promised, makespan - self.tail)
        table, loads = tabulate(control, self.release, due, self._simplified, MOST_CELLS if with_table else 0)
        floor, best = 0, None
        if len(table.cells):
            # Simplified fleet: its cost is a floor, and the optimum if the real fleet can run its loads.
            floor = int(table.cells[0])
            if floor <= budget:
                best = self.with_loads(control, loads, floor, due)
        else:
            table = table_of_zeros(len(due))
        width = min(NARROW_BEAM, beam)
        while floor <= (limit := best.cost - 1 if best else budget) and width and not control.stopped:
            cost, bound, loads = set_labels(control, LabelTask(self.release, due, self.fleet, table, limit, width))
            floor = max(floor, int(bound))
            if cost < NEVER:
                best = self.with_loads(control, loads, int(cost), due)
            if width >= beam or (best and any_will_do):
                break
            width = min(_BEAM_GROWTH * width, beam)
        return Answer(best, floor)

    def with_loads(self, control: Control, loads: Ints, cost: int, due: Ints) -> Solution | None:
        makespan, departs = dispatch(control, loads, self.release, self.tail, due, self.fleet)
        return Solution(int(makespan), cost, self.sequence, loads, departs) if makespan < NEVER else None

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
