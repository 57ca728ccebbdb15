"""Annealing runs from varied mixes of trips, which find plans that no neighbour on the front leads to."""

from collections.abc import Callable, Sequence
from functools import partial
from random import Random

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cores import run_all
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Run, anneal
from scheduling.interstage.solvers.delivery.line import NARROW_BEAM, Line
from scheduling.interstage.solvers.front.frontier import Box, Frontier, Goal, open_boxes
from scheduling.interstage.solvers.instance import Instance, Solution
from scheduling.interstage.solvers.resequencing import resequence
from scheduling.interstage.solvers.shifts import worked_by
from scheduling.interstage.solvers.trip_pattern import Pattern, loads_of, near_miss, pattern_within
from scheduling.interstage.solvers.week_effort import moves_for

# Annealing runs in a round: for a step of the front of mean width, and a limit that leaves the other boxes their turn.
_RUNS_A_MEAN_STEP, _MOST_RUNS = 6, 24
# In a sweep, many short runs gain several times as much as a few long ones. Some boxes need the long ones.
_SWEEP_MOVES = (10_000, 10_000, 10_000, 10_000, 20_000, 20_000, 60_000)
# So many moves take as long as a unit of the trip model's work, in `annealing.py` and in `resequencing.py`.
_MOVES_A_WORK, _WEEK_MOVES_A_WORK = 25, 10
# A box gets runs in proportion to its gap, up to this one. Wider gaps are more often the bound's fault.
_WIDEST_GAP = 0.01


class Restarts:
    def __init__(self, control: Control, instance: Instance, frontier: Frontier) -> None:
        self._control, self._instance, self._frontier = control, instance, frontier
        self._draw = Random(0)
        self._seed = 0

    def runs(self, box: Box, ideal: Solution | None, effort: int) -> Sequence[Callable[[], Ints | None]]:
        """Each may give a sequence for the box. `ideal` has the ideal line's trips."""
        count = self._runs_for(*self._neighbours(box), effort)
        return [self._next_run(box, ideal, moves_for(self._instance, effort)) for _ in range(count)]

    def sweep(self, goal: Goal, work: int) -> list[Solution]:
        """Runs side by side for the goal's open boxes. Returns the plans that reach one."""
        boxes = open_boxes(self._frontier, goal)
        gaps = [min(_WIDEST_GAP, 1 - self._frontier.least_makespan(box.cost) / (box.makespan + 1)) for box in boxes]
        jobs = []
        while work > 0 and boxes:
            (box,), moves = self._draw.choices(boxes, gaps), self._draw.choice(_SWEEP_MOVES)
            jobs.append(partial(self._into_box, box, self._next_run(box, None, moves)))
            work -= moves // (_MOVES_A_WORK if self._instance.is_plain else _WEEK_MOVES_A_WORK)
        return [plan for plan in run_all(jobs) if plan]

    def _into_box(self, box: Box, run: Callable[[], Ints | None]) -> Solution | None:
        if self._control.stopped or (sequence := run()) is None:
            return None
        return Line.of(self._instance, sequence).cheapest(self._control, *box, beam=NARROW_BEAM).solution

    def _neighbours(self, box: Box) -> tuple[Solution | None, Solution | None]:
        """The plan that is too dear for the box, and the one that is too slow."""
        plans = self._frontier.plans
        faster = next((plan for plan in reversed(plans) if plan.cost > box.cost), None)
        return faster, next((plan for plan in plans if plan.cost <= box.cost), None)

    def _next_run(self, box: Box, ideal: Solution | None, moves: int) -> Callable[[], Ints | None]:
        """All that it draws is settled here, so that runs may go side by side."""
        self._seed += 1
        instance, plans, (faster, slower) = self._instance, self._frontier.plans, self._neighbours(box)
        nearest, any_plan = slower or faster, self._draw.choice(plans) if plans else None

        def sequence_of(plan: Solution | None) -> Ints:
            return plan.sequence if plan else instance.by_due

        def like(plan: Solution | None, *, vary: bool = True) -> Callable[[], Pattern | None]:
            return partial(pattern_within, instance, plan, box.cost, self._seed, vary=vary)

        nearly_suiting = partial(near_miss, self._control, instance, sequence_of(any_plan), box, self._seed)
        starts: list[tuple[Solution | None, Callable[[], Pattern | None]]] = [
            (any_plan, nearly_suiting),
            # With hours or sizes twice, as it has the most different starts to give.
            (nearest, like(nearest, vary=False)) if instance.is_plain else (any_plan, nearly_suiting),
            (nearest, like(nearest)),
            (faster or slower, like(faster or slower)),
            (nearest, like(ideal) if ideal else like(nearest, vary=False)),
        ]
        start, pattern = self._draw.choice(starts)
        return partial(self._anneal, sequence_of(start), pattern, Run(self._seed, moves, makespan=box.makespan))

    def _runs_for(self, faster: Solution | None, slower: Solution | None, effort: int) -> int:
        """A wide step of the front can hide a much better plan and a narrow one cannot, so it gets more runs."""
        if not (faster and slower):
            return _RUNS_A_MEAN_STEP
        plans = self._frontier.plans
        ends = np.array([plan.makespan for plan in (plans[0], faster, slower, plans[-1])])
        first, before, after, last = worked_by(self._instance.m2_shifts, ends).tolist()
        runs: int = 1 + _RUNS_A_MEAN_STEP * (after - before) * (len(plans) - 1) // max(1, last - first)
        return min(runs, effort * _RUNS_A_MEAN_STEP, _MOST_RUNS)

    def _anneal(self, sequence: Ints, make_pattern: Callable[[], Pattern | None], run: Run) -> Ints | None:
        """Where orders ride whole, trading seats gains about ten times as fast as moving orders in the sequence."""
        instance, pattern = self._instance, make_pattern()
        if pattern is None:
            return None
        if instance.is_plain:
            return anneal(self._control, instance, loads_of(instance, sequence, pattern), run)
        return resequence(self._control, instance, sequence, pattern, run)
