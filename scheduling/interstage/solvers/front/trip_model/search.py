"""Which parts of which mixes of trips to search next, and what their floors mean for the front."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.cores import run_all
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.delivery.line import ANY_COST
from scheduling.interstage.solvers.front.frontier import Box, Frontier, Goal, open_boxes
from scheduling.interstage.solvers.front.trip_model.parts import Part, Parts
from scheduling.interstage.solvers.front.trip_model.program import MOST_TRIPS
from scheduling.interstage.solvers.front.trip_model.sequences import annealed, sequences_of
from scheduling.interstage.solvers.front.trip_model.state import Findings, Task
from scheduling.interstage.solvers.front.trip_model.transport import Mix, transport_of
from scheduling.interstage.solvers.front.trip_model.tree import search_part
from scheduling.interstage.solvers.instance import NEVER, Instance
from scheduling.interstage.solvers.shifts import first_time, worked_by

# Steps of the simplex method for a part's first search: a dive to a pattern takes a few hundred.
_FIRST_EFFORT = 500
# Moves of the local search on a pattern that is met on the way, and on one that is searched by itself.
_MOVES_IN_PASSING, _MOVES_A_GUESS = 150, 240
# Guesses take half of a pattern's first searches. Once so many have failed, a proof is the better hope.
_STEPS_A_GUESS, _LEVELS_OF_GUESSING = 60, 2
# Where the model's own rounding does not apply, a part's first search is followed by annealing as long.
_ANNEALING_MOVES = 4_000
# A batch is long enough to keep two cores busy, and short enough that the next profits from what it found.
_WORK_A_BATCH, _GAPS_IN_A_BATCH = 30_000, 4
# Setting up a search takes about as long as this much work.
_WORK_A_SEARCH = 50
# A part takes about a kilobyte.
_MOST_PARTS = 60_000


class _Job(NamedTuple):
    goal: Goal
    parts: Parts
    part: Part
    task: Task
    work: int  # At most.


class TripModel:
    """Adds floors to `frontier`. It hands each sequence that it finds to `on_sequence`, with the cost of its trips.

    `_floors` and `_costs` are by the numbers of regular and express trips. Their last row and column may stand for
    more trips than the model takes.
    """

    def __init__(
        self, control: Control, instance: Instance, frontier: Frontier, on_sequence: Callable[[Ints, int], None]
    ) -> None:
        self._control, self._instance, self._frontier, self._on_sequence = control, instance, frontier, on_sequence
        self._transport = transport_of(instance)
        fleet = self._transport.fleet
        most = instance.most_regular_trips, instance.most_trips if fleet.express_capacity else 0
        regular, express = np.indices([min(count, MOST_TRIPS + 1) + 1 for count in most])
        seats = regular * fleet.regular_capacity + express * fleet.express_capacity
        self._costs = regular * fleet.regular_cost + express * fleet.express_cost
        self._floors = np.where((seats >= instance.units.sum()) | (regular + express > MOST_TRIPS), -NEVER, NEVER)
        # Spare trips: one that leaves empty at the start is in nobody's way, so a mix covers those with fewer.
        self._covers_fewer = not fleet.express_vehicles and fleet.express_travel <= fleet.regular_travel
        self._parts: dict[Mix, Parts] = {}
        self._m2_work = int(instance.m2.sum())
        self._spent: Counter[Goal] = Counter()
        self._seed = 0

    def run_batch(self, goals: Sequence[Goal]) -> int:
        """Returns the work done, which is 0 if it can do no more. Earlier goals get more of it."""
        jobs, work = self._next_batch(goals), 0
        for job, (found, sequences) in zip(jobs, run_all([partial(self._search, job) for job in jobs]), strict=True):
            done = _WORK_A_SEARCH + found.steps * self._work_a_step(job.task.mix)
            self._spent[job.goal], work = self._spent[job.goal] + done * (1 + goals.index(job.goal)), work + done
            job.parts.note(job.part, job.task, found)
            for sequence in sequences:
                self._on_sequence(sequence, int(self._costs[job.task.mix]))
        if sum(map(len, self._parts.values())) > _MOST_PARTS:
            max(self._parts.values(), key=len).drop_half()
        self._rule_out()
        return work

    def _work_a_step(self, mix: Mix) -> int:
        """A step prices each order on each trip, and factors a matrix that grows with the trips."""
        return 1 + (self._instance.size * sum(mix) + sum(mix) ** 3) // 1_500

    def _idle_time(self, makespan: int) -> int:
        return int(worked_by(self._instance.m2_shifts, min(makespan, self._instance.horizon))) - self._m2_work

    def _makespan(self, idle_time: int) -> int:
        return int(first_time(self._instance.m2_shifts, idle_time + self._m2_work))

    def _open_mixes(self, goal: Goal) -> dict[Mix, int]:
        """Each with the floor that it must reach."""
        ends: dict[Mix, int] = {}
        for box in open_boxes(self._frontier, goal):
            end = self._idle_time(box.makespan) + 1
            is_open = (self._costs <= box.cost) & (self._floors < end)
            if self._covers_fewer:
                is_open[:, :-1] &= ~is_open[:, 1:]
            mixes = [Mix(*counts) for counts in np.argwhere(is_open).tolist()]
            if all(sum(mix) <= MOST_TRIPS for mix in mixes):
                ends |= {mix: max(end, ends.get(mix, end)) for mix in mixes}
        return ends

    def _next_batch(self, goals: Sequence[Goal]) -> list[_Job]:
        """The longest searches come first, and the others take as long together, so that two cores end together."""
        jobs: list[_Job] = []
        planned = longest = 0
        for goal in sorted(goals, key=self._spent.__getitem__):
            for job in self._jobs_for(goal):
                jobs.append(job)
                planned, longest = planned + job.work, max(longest, job.work)
                if planned >= max(_WORK_A_BATCH, 2 * longest):
                    break
            if jobs and planned >= 2 * longest:
                break
        return sorted(jobs, key=lambda job: -job.work)

    def _jobs_for(self, goal: Goal) -> Iterator[_Job]:
        """Takes the parts with the widest gaps for their effort."""
        ends = self._open_mixes(goal)
        queue: list[tuple[float, int, Mix]] = []

        def enqueue(mix: Mix) -> None:
            gap, level = self._parts[mix].widest_gap(ends[mix])
            if gap > 0:
                heapq.heappush(queue, (-gap / (ends[mix] + self._m2_work + 1), level, mix))

        for mix in ends:
            self._refresh(mix)
            enqueue(mix)
        narrowest = queue[0][0] / _GAPS_IN_A_BATCH if queue else 0
        while queue and queue[0][0] < narrowest:
            _, level, mix = heapq.heappop(queue)
            yield self._job(goal, self._parts[mix], self._parts[mix].take(level))
            enqueue(mix)

    def _refresh(self, mix: Mix) -> None:
        """Tell a mix what the frontier has learnt about its cost."""
        if mix not in self._parts:
            self._parts[mix] = Parts(self._transport, mix)
        parts, cost = self._parts[mix], int(self._costs[mix])
        makespan = next((plan.makespan for plan in self._frontier.plans if plan.cost <= cost), NEVER)
        parts.ceiling = min(parts.ceiling, self._idle_time(makespan - 1) + 1)
        parts.known_floor = max(int(self._floors[mix]), self._idle_time(self._frontier.least_makespan(cost)))

    def _job(self, goal: Goal, parts: Parts, part: Part) -> _Job:
        """Every second search of a pattern aims only halfway, which raises its floor where a proof is far off."""
        self._seed += 1
        effort, cutoff, moves = _FIRST_EFFORT, parts.ceiling - 1, _MOVES_IN_PASSING
        if part.is_pattern:
            effort, moves = 2 * _FIRST_EFFORT << part.level, _MOVES_A_GUESS
            cutoff = part.floor + (cutoff - part.floor) // (1 + part.searches % 2)
        pause = _STEPS_A_GUESS << max(0, part.level - _LEVELS_OF_GUESSING)
        task = Task(parts.mix, part.trips, part.floor, cutoff, int(part.is_pattern), effort, moves, pause, self._seed)
        return _Job(goal, parts, part, task, effort * self._work_a_step(parts.mix))

    def _search(self, job: _Job) -> tuple[Findings, list[Ints]]:
        """It changes nothing, so that jobs can run side by side."""
        instance, task = self._instance, job.task
        found = search_part(self._control, self._transport, task, job.parts.failures)
        sequences = list(sequences_of(instance, found.places, found.trips)) if found.whole <= task.cutoff else []
        needs_annealing = instance.has_due_dates or (instance.has_sizes and len(found.parts))
        if found.places[0] >= 0 and needs_annealing and not job.part.searches:
            aim = self._makespan((found.floor + found.whole) // 2)
            run = Run(task.seed, _ANNEALING_MOVES, makespan=aim)
            sequences.append(annealed(self._control, instance, found.places, found.trips, run))
        return found, sequences

    def _rule_out(self) -> None:
        """Within a budget no plan beats the lowest floor of the mixes that it buys."""
        for mix, parts in self._parts.items():
            self._floors[mix] = max(self._floors[mix], parts.floor)
        if self._covers_fewer:
            self._floors = np.maximum.accumulate(self._floors[:, ::-1], axis=1)[:, ::-1]
        by_cost = np.argsort(self._costs, axis=None)
        budgets = np.append(self._costs.ravel()[by_cost[1:]] - 1, ANY_COST)
        floors = np.minimum.accumulate(self._floors.ravel()[by_cost])
        for step in np.flatnonzero(np.diff(floors, append=-NEVER)):
            makespan = self._makespan(floors[step]) - 1
            self._frontier.rule_out(Box(makespan if makespan < self._instance.horizon else NEVER, int(budgets[step])))
