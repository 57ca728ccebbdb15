"""The manufacturer's problem: one machine, release dates and deadlines, in whole steps of time."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.common.numbers import Number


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


def meet_deadlines(control: Control, jobs: Jobs, deadline: Sequence[int], most_nodes: float) -> Verdict:
    """Carlier's branch and bound (1982), which here ends at the first schedule with no late job."""
    work, stack = jobs.work, [(list(jobs.release), list(deadline))]
    while stack:
        if most_nodes <= 0 or control.stopped:
            return Verdict(None, is_proven=False)
        most_nodes -= 1
        release, due = stack.pop()
        schedule = without_interruptions(release, work, due)
        late = max(range(len(schedule)), key=lambda turn: schedule[turn].end - due[schedule[turn].job])
        limit = due[schedule[late].job]
        if schedule[late].end <= limit:
            return Verdict(schedule)
        turn = late
        while turn and schedule[turn - 1].end == schedule[turn].start and due[schedule[turn - 1].job] <= limit:
            turn -= 1
        if not turn or schedule[turn - 1].end < schedule[turn].start:
            continue  # These jobs overfill the time between their first release and their last deadline.
        if lateness(with_interruptions(release, work, due), due) > 0:
            continue
        # A less urgent job held up a block of urgent ones. It must go before all of them, or after.
        blocker, block = schedule[turn - 1].job, [stretch.job for stretch in schedule[turn : late + 1]]
        first, load = min(release[job] for job in block), sum(work[job] for job in block)
        for job in set(range(len(work))).difference(block):
            if work[job] > limit - first - load:
                if release[job] + work[job] + load > limit:
                    release[job] = max(release[job], first + load)
                elif first + load + work[job] > due[job]:
                    due[job] = min(due[job], limit - load)
        before, after = due.copy(), release.copy()
        before[blocker], after[blocker] = min(due[blocker], limit - load), max(release[blocker], first + load)
        children = [(release, before), (after, due)]
        stack += [(r, d) for r, d in children if r[blocker] + work[blocker] <= d[blocker]]
    return Verdict(None)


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
