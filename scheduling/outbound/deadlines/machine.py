"""The manufacturer's problem: one machine, release dates and deadlines, in whole steps of time."""

import heapq
from bisect import bisect_left
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.common.numbers import Number
from scheduling.outbound.deadlines.carlier import FOUND, UNDECIDED, Memory, Windows, carlier

_FEWEST_NODES = 50  # A search with no wrong turn takes about a node a job; small cases can afford more.
_NODE_GROWTH = 1.2  # A restart loses little, so they come often. Runs must still grow, or a proof might never end.
_SCHEDULES_KEPT = 12  # Questions in a row differ little, so a recent schedule answers many of them.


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


class Sequencer:
    """Finds schedules without interruptions. What it learns from one set of deadlines speeds up the next."""

    def __init__(self, jobs: Jobs) -> None:
        self.jobs = jobs
        self._release, self._work = np.array(jobs.release, np.int64), np.array(jobs.work, np.int64)
        self._memory = Memory(np.zeros(1, np.int64), np.zeros_like(self._work), np.zeros_like(self._work))
        self._recent: deque[tuple[Ints, list[Stretch]]] = deque(maxlen=_SCHEDULES_KEPT)  # With each job's end.

    def meet(self, control: Control, deadline: Sequence[int] | Ints, most_nodes: float) -> Verdict:
        """A wrong early turn can cost a search dearly, so it restarts with what it has learnt."""
        windows = Windows(self._release, np.array(deadline, np.int64), self._work)
        for ends, schedule in self._recent:
            if (ends <= windows.due).all():
                return Verdict(schedule)
        self._memory.last_end[:] = 0  # Sides that suited other deadlines can hold a search in one place.
        nodes: float = max(len(self.jobs), _FEWEST_NODES)
        while most_nodes > 0 and not control.stopped:
            verdict, sequence, self._memory = carlier(control, windows, self._memory, int(min(nodes, most_nodes)))
            if verdict != UNDECIDED:
                return Verdict(self._remember(sequence) if verdict == FOUND else None)
            most_nodes -= nodes
            nodes *= _NODE_GROWTH
        return Verdict(None, is_proven=False)

    def _remember(self, sequence: Ints) -> list[Stretch]:
        schedule, ends = in_sequence(self.jobs, sequence.tolist()), np.empty_like(sequence)
        ends[sequence] = [stretch.end for stretch in schedule]
        self._recent.appendleft((ends, schedule))
        return schedule


def earliest_that_works(times: Sequence[int], floor: int, works: Callable[[int], bool]) -> int:
    """The first of the rising `times`, from `floor` on, that `works`. The last is taken to work without asking.

    It is mostly near the floor, so the probes start there and double their step.
    """
    low, high, step = bisect_left(times, floor), len(times) - 1, 1
    while low < high:
        probe = min(low + step - 1, (low + high) // 2)
        if works(times[probe]):
            high = probe
        else:
            low, step = probe + 1, 2 * step
    return times[high]


def least_extension(control: Control, jobs: Jobs, most_nodes: float) -> tuple[int, bool]:
    """How much later all deadlines must be for a schedule without interruptions, and whether less is ruled out."""
    low = max(0, int(lateness(with_interruptions(jobs.release, jobs.work, jobs.deadline), jobs.deadline)))
    high = max(0, int(lateness(without_interruptions(jobs.release, jobs.work, jobs.deadline), jobs.deadline)))
    floor, sequencer = low, Sequencer(jobs)
    while low < high:
        middle = (low + high) // 2
        verdict = sequencer.meet(control, [due + middle for due in jobs.deadline], most_nodes)
        if verdict.schedule:
            high = max(0, int(lateness(verdict.schedule, jobs.deadline)))
        else:
            low = middle + 1
            floor = low if verdict.is_proven else floor
    return high, floor >= high
