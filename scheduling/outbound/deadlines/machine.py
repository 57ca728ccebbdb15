"""The manufacturer's problem: one machine, release dates and deadlines, in whole steps of time."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.numbers import Number
from scheduling.outbound.deadlines.carlier import FOUND, UNDECIDED, Tactic, Windows, carlier

_TACTICS = tuple(Tactic(first_late, roomier) for roomier in (0, 1) for first_late in (0, 1))
_FEWEST_NODES = 50  # A search with no wrong turn takes about a node a job; small cases can afford more.
_NODE_GROWTH = 4  # All earlier rounds of restarts then cost a third of the last one.


@dataclass(frozen=True)
class Jobs:
    """The orders by number, and how many a vehicle holds."""

    release: list[int]
    work: list[int]
    deadline: list[int]
    capacity: int

    def __len__(self) -> int:
        return len(self.work)


class Stretch(NamedTuple):
    job: int
    start: Number
    end: Number


class Verdict(NamedTuple):
    """A schedule by rising start, or else whether it is proven that there is none."""

    schedule: list[Stretch] | None
    is_proven: bool = True


def with_interruptions(release: Sequence[int], work: Sequence[Number], urgency: Sequence[int]) -> list[Stretch]:
    """Always run the most urgent job that is released (Horn 1974). One of zero length is ready at its release."""
    stretches: list[Stretch] = []
    coming = sorted((job for job in range(len(work)) if work[job]), key=release.__getitem__, reverse=True)
    left, ready = list(work), list[tuple[int, int, int]]()
    now: Number = 0
    while coming or ready:
        if not ready:
            now = max(now, release[coming[-1]])
        while coming and release[coming[-1]] <= now:
            job = coming.pop()
            heapq.heappush(ready, (urgency[job], release[job], job))
        job = ready[0][2]
        end = min(now + left[job], release[coming[-1]]) if coming else now + left[job]
        left[job] -= end - now
        if not left[job]:
            heapq.heappop(ready)
        goes_on = stretches and stretches[-1].job == job and stretches[-1].end == now
        stretches.append(Stretch(job, stretches.pop().start if goes_on else now, end))
        now = end
    return stretches + [Stretch(job, release[job], release[job]) for job in range(len(work)) if not work[job]]


def without_interruptions(release: Sequence[int], work: Sequence[int], deadline: Sequence[int]) -> list[Stretch]:
    """Whenever the machine is free, start the released job with the earliest deadline (Jackson 1955)."""
    stretches, now = [], 0
    coming = sorted(range(len(work)), key=release.__getitem__, reverse=True)
    ready: list[tuple[int, int]] = []
    while coming or ready:
        if not ready:
            now = max(now, release[coming[-1]])
        while coming and release[coming[-1]] <= now:
            job = coming.pop()
            heapq.heappush(ready, (deadline[job], job))
        job = heapq.heappop(ready)[1]
        stretches.append(Stretch(job, now, now + work[job]))
        now += work[job]
    return stretches


def lateness(schedule: Sequence[Stretch], deadline: Sequence[int]) -> Number:
    return max(end - deadline[job] for job, _, end in schedule)


def in_sequence(jobs: Jobs, sequence: Sequence[int]) -> list[Stretch]:
    """Each job as early as it can start."""
    schedule, now = [], 0
    for job in sequence:
        start = max(now, jobs.release[job])
        now = start + jobs.work[job]
        schedule.append(Stretch(job, start, now))
    return schedule


def meet_deadlines(control: Control, jobs: Jobs, deadline: Sequence[int], most_nodes: float) -> Verdict:
    """A schedule without interruptions. A wrong early turn can cost a search dearly, so it restarts in four ways."""
    windows = Windows(*(np.array(row, np.int64) for row in (jobs.release, deadline, jobs.work)))
    nodes = max(len(jobs), _FEWEST_NODES)
    while most_nodes > 0 and not control.stopped:
        for tactic in _TACTICS:
            verdict, sequence = carlier(control, windows, int(min(nodes, most_nodes)), tactic)
            if verdict != UNDECIDED:
                return Verdict(in_sequence(jobs, sequence.tolist()) if verdict == FOUND else None)
            most_nodes -= nodes
        nodes *= _NODE_GROWTH
    return Verdict(None, is_proven=False)


def least_extension(control: Control, jobs: Jobs, most_nodes: float) -> tuple[int, bool]:
    """How much later all deadlines must be for a schedule without interruptions, and whether less is ruled out."""
    low = max(0, int(lateness(with_interruptions(jobs.release, jobs.work, jobs.deadline), jobs.deadline)))
    high = max(0, int(lateness(without_interruptions(jobs.release, jobs.work, jobs.deadline), jobs.deadline)))
    floor = low
    while low < high:
        middle = (low + high) // 2
        verdict = meet_deadlines(control, jobs, [due + middle for due in jobs.deadline], most_nodes)
        if verdict.schedule:
            high = max(0, int(lateness(verdict.schedule, jobs.deadline)))
        else:
            low = middle + 1
            floor = low if verdict.is_proven else floor
    return high, floor >= high
