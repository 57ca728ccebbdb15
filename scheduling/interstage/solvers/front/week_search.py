"""The search for the front with working hours, sizes or due dates: the same boxes, and the steps that still hold."""

from collections.abc import Callable
from functools import partial
from random import Random

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.delivery.line import NARROW_BEAM
from scheduling.interstage.solvers.front.frontier import Box, Goal
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.instance import Instance, Solution
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.shifts import worked_by
from scheduling.interstage.solvers.trip_pattern import Pattern, near_miss, pattern_within
from scheduling.interstage.solvers.week_effort import exact_effort, moves_for

# Annealing runs in a round: for a step of the front of mean width, and a limit that leaves the other boxes their turn.
_RUNS_A_MEAN_STEP, _MOST_RUNS = 6, 24


class WeekSearch(FrontSearch):
    """Every plan here is also a plan without the three additions, so the papers' bounds hold. But they count elapsed
    time and one seat an order, which makes them worth their time only where due dates are the sole addition.
    """

    @property
    def _has_plain_bounds(self) -> bool:
        return not (self._instance.has_hours or self._instance.has_sizes)

    def sketch(self, goal: Goal) -> None:
        """With sizes, full vehicles want the least M1 work a unit first, and the least M2 work a unit last."""
        super().sketch(goal)
        if self._instance.has_sizes:
            self.try_sequence(self._instance.by_m1_a_unit, goal)
            self.try_sequence(self._instance.by_m2_a_unit[::-1].copy(), goal)

    def _next_effort(self, effort: int, has_new_plans: bool) -> int:
        """Nearly every round improves some plan a little, so that is no sign that its runs are long enough."""
        return 2 * effort

    def _attack(self, box: Box, goal: Goal, effort: int) -> None:
        """Only the box itself is asked about, as annealing aims lower by itself."""
        ideal = self._ideal.cheapest(self._control, *box, beam=NARROW_BEAM, any_will_do=True)
        self._note_floor(box.makespan, ideal.floor)
        plans = self.frontier.plans
        slower = next((plan for plan in plans if plan.cost <= box.cost), None)
        faster = next((plan for plan in reversed(plans) if plan.cost > box.cost), None)
        nearest = slower or faster
        runs = [
            partial(self._from_near_miss, box, effort),
            partial(self._from_near_miss, box, effort),  # Twice, as it has the most different starts to give.
            partial(self._from_trips, box, nearest, nearest, effort),
            partial(self._from_trips, box, faster or slower, faster or slower, effort),
            partial(self._from_trips, box, nearest, ideal.solution, effort),
        ]
        steps: list[Callable[[], Ints | None]] = [
            lambda: self._search_trips(box, effort) if self._has_plain_bounds else None,
            *Random(self._seed).choices(runs, k=self._runs_for(faster, slower, effort)),
            lambda: self._search_sequences(box, exact_effort(self._instance, effort)),
        ]
        self._try_steps(box, goal, steps)

    def _runs_for(self, faster: Solution | None, slower: Solution | None, effort: int) -> int:
        """A wide step of the front can hide a much better plan and a narrow one cannot, so it gets more runs."""
        if not (faster and slower):
            return _RUNS_A_MEAN_STEP
        plans = self.frontier.plans
        ends = np.array([plan.makespan for plan in (plans[0], faster, slower, plans[-1])])
        first, before, after, last = worked_by(self._instance.m2_shifts, ends).tolist()
        runs: int = 1 + _RUNS_A_MEAN_STEP * (after - before) * (len(plans) - 1) // max(1, last - first)
        return min(runs, effort * _RUNS_A_MEAN_STEP, _MOST_RUNS)

    def _from_trips(self, box: Box, start: Solution | None, trips: Solution | None, effort: int) -> Ints | None:
        """Anneal from one plan's sequence under the trips of another."""
        self._seed += 1
        sequence = start.sequence if start else self._instance.by_due
        return self._resequence(box, sequence, pattern_within(self._instance, trips, box.cost, self._seed), effort)

    def _from_near_miss(self, box: Box, effort: int) -> Ints | None:
        """Anneal from the sequence of any plan, under trips that nearly suit it."""
        self._seed += 1
        plans = self.frontier.plans
        sequence = Random(-self._seed).choice(plans).sequence if plans else self._instance.by_due
        return self._resequence(
            box, sequence, near_miss(self._control, self._instance, sequence, box, self._seed), effort
        )

    def _resequence(self, box: Box, sequence: Ints, pattern: Pattern | None, effort: int) -> Ints | None:
        run = Run(self._seed, moves_for(self._instance, effort), makespan=box.makespan)
        return resequence(self._control, self._instance, sequence, pattern, run) if pattern else None


def search_for(control: Control, instance: Instance, on_change: Callable[[], None]) -> FrontSearch:
    return (FrontSearch if instance.is_plain else WeekSearch)(control, instance, on_change)
