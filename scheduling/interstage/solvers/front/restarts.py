"""Annealing runs from varied mixes of trips, which find plans that no neighbour on the front leads to."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.front.frontier import Box, Frontier
from scheduling.interstage.solvers.instance import Instance, Solution
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.shifts import worked_by
from scheduling.interstage.solvers.trip_pattern import Pattern, near_miss, pattern_within
from scheduling.interstage.solvers.week_effort import moves_for

# Annealing runs in a round: for a step of the front of mean width, and a limit that leaves the other boxes their turn.
_RUNS_A_MEAN_STEP, _MOST_RUNS = 6, 24


class Restarts:
    def __init__(self, control: Control, instance: Instance, frontier: Frontier) -> None:
        self._control, self._instance, self._frontier = control, instance, frontier
        self._seed = 0

    def runs(self, box: Box, ideal: Solution | None, effort: int) -> Sequence[Callable[[], Ints | None]]:
        """Each may give a sequence for the box. `ideal` has the ideal line's trips."""
        plans = self._frontier.plans
        slower = next((plan for plan in plans if plan.cost <= box.cost), None)
        faster = next((plan for plan in reversed(plans) if plan.cost > box.cost), None)
        nearest = slower or faster
        runs = [
            partial(self._from_near_miss, box, effort),
            partial(self._from_near_miss, box, effort),  # Twice, as it has the most different starts to give.
            partial(self._from_trips, box, nearest, nearest, effort),
            partial(self._from_trips, box, faster or slower, faster or slower, effort),
            partial(self._from_trips, box, nearest, ideal, effort),
        ]
        return Random(self._seed).choices(runs, k=self._runs_for(faster, slower, effort))

    def _runs_for(self, faster: Solution | None, slower: Solution | None, effort: int) -> int:
        """A wide step of the front can hide a much better plan and a narrow one cannot, so it gets more runs."""
        if not (faster and slower):
            return _RUNS_A_MEAN_STEP
        plans = self._frontier.plans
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
        plans = self._frontier.plans
        sequence = Random(-self._seed).choice(plans).sequence if plans else self._instance.by_due
        return self._resequence(
            box, sequence, near_miss(self._control, self._instance, sequence, box, self._seed), effort
        )

    def _resequence(self, box: Box, sequence: Ints, pattern: Pattern | None, effort: int) -> Ints | None:
        run = Run(self._seed, moves_for(self._instance, effort), makespan=box.makespan)
        return resequence(self._control, self._instance, sequence, pattern, run) if pattern else None
