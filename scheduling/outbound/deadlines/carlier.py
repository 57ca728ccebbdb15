"""Carlier's branch and bound (1982), which here ends at the first schedule with no late job.

docs/deadlines.md proves the rules that are named in the comments.
"""

import heapq
from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, helper, kernel

FOUND, NONE_EXISTS, UNDECIDED = range(3)
_NEVER = 2**62


class Windows(NamedTuple):
    """Each job's work must lie between its release and its due time."""

    release: Ints
    due: Ints
    work: Ints


class Tactic(NamedTuple):
    """Two switches, 0 or 1, that change the order of the search and never its verdict."""

    mends_first_late_job: int  # Otherwise the one that is late by the most.
    tries_roomier_side_first: int  # Otherwise the side after the block.


class _Window(NamedTuple):
    job: int
    release: int
    due: int


class _Branch(NamedTuple):
    """Undo the trail down to `depth` changes, then give one job this `window`."""

    depth: int
    window: _Window


class _Block(NamedTuple):
    """The jobs from one turn to another. All their `work` must lie between `release` and `due`."""

    first_turn: int
    last_turn: int
    release: int
    due: int
    work: int


@kernel
def carlier(stop: Ints, given: Windows, most_nodes: int, tactic: Tactic) -> tuple[int, Ints]:
    """The verdict and, when it is `FOUND`, a sequence."""
    windows = Windows(given.release.copy(), given.due.copy(), given.work)
    sequence, ends = np.zeros_like(given.work), np.zeros_like(given.work)
    root = _Window(0, given.release[0], given.due[0])
    trail = [root][:0]  # The windows as they were before each change.
    branches = [_Branch(0, root)]
    while branches:
        if most_nodes <= 0 or stop[0]:
            return UNDECIDED, sequence
        most_nodes -= 1
        _enter(windows, trail, branches.pop())
        coming = np.argsort(windows.release, kind="mergesort")
        _jackson(windows, coming, sequence, ends)
        late = _late_turn(windows, sequence, ends, tactic)
        if late < 0:
            return FOUND, sequence
        block = _block_before(windows, sequence, ends, late)
        # Overload: what does not fit with interruptions does not fit without them.
        if block.release + block.work > block.due or not _fits_with_interruptions(windows, coming):
            continue
        _settle_sides(windows, trail, sequence, block)
        _branch(windows, branches, len(trail), sequence[block.first_turn - 1], block, tactic)
    return NONE_EXISTS, sequence


@helper
def _enter(windows: Windows, trail: list[_Window], branch: _Branch) -> None:
    while len(trail) > branch.depth:
        old = trail.pop()
        windows.release[old.job], windows.due[old.job] = old.release, old.due
    _narrow(windows, trail, branch.window)


@helper
def _narrow(windows: Windows, trail: list[_Window], new: _Window) -> None:
    trail.append(_Window(new.job, windows.release[new.job], windows.due[new.job]))
    windows.release[new.job], windows.due[new.job] = new.release, new.due


@helper
def _jackson(windows: Windows, coming: Ints, sequence: Ints, ends: Ints) -> None:
    """Whenever the machine is free, start the released job with the earliest deadline."""
    release, due, work = windows
    ready = [(0, 0)][:0]
    now = released = 0
    for turn in range(len(work)):
        if not ready:
            now = max(now, release[coming[released]])
        while released < len(work) and release[coming[released]] <= now:
            heapq.heappush(ready, (due[coming[released]], coming[released]))
            released += 1
        _, sequence[turn] = heapq.heappop(ready)
        now += work[sequence[turn]]
        ends[turn] = now


@helper
def _fits_with_interruptions(windows: Windows, coming: Ints) -> bool:
    release, due, work = windows
    ready = [(0, 0)][:0]
    now = 0
    for index in range(len(work) + 1):
        until = release[coming[index]] if index < len(work) else _NEVER
        while ready:
            limit, left = ready[0]
            if now + left > until:
                heapq.heapreplace(ready, (limit, left - (until - now)))
                break
            heapq.heappop(ready)
            now += left
            if now > limit:
                return False
        if index < len(work):
            now = until
            heapq.heappush(ready, (due[coming[index]], work[coming[index]]))
    return True


@helper
def _late_turn(windows: Windows, sequence: Ints, ends: Ints, tactic: Tactic) -> int:
    """The turn of the late job to mend; -1 if none is late."""
    chosen, worst = -1, 0
    for turn in range(len(ends)):
        lateness = ends[turn] - windows.due[sequence[turn]]
        if lateness > worst:
            chosen, worst = turn, lateness
            if tactic.mends_first_late_job:
                break
    return chosen


@helper
def _block_before(windows: Windows, sequence: Ints, ends: Ints, late: int) -> _Block:
    """The late job, and those right before it that are due no later, back to a pause or a less urgent job."""
    turn, job = late, sequence[late]
    release, due, work = windows.release[job], windows.due[job], windows.work[job]
    while turn and ends[turn - 1] == ends[late] - work and windows.due[sequence[turn - 1]] <= due:
        turn -= 1
        release, work = min(release, windows.release[sequence[turn]]), work + windows.work[sequence[turn]]
    return _Block(turn, late, release, due, work)


@helper
def _settle_sides(windows: Windows, trail: list[_Window], sequence: Ints, block: _Block) -> None:
    """Sides: a job longer than the block's slack goes before or after all of it. Where one fails, take the other."""
    earliest_end, latest_start = block.release + block.work, block.due - block.work
    for turn in range(len(sequence)):
        job = sequence[turn]
        release, due, work = windows.release[job], windows.due[job], windows.work[job]
        if work <= block.due - earliest_end or block.first_turn - 1 <= turn <= block.last_turn:
            continue
        if release + work > latest_start and release < earliest_end:
            _narrow(windows, trail, _Window(job, earliest_end, due))
        elif earliest_end + work > due > latest_start:
            _narrow(windows, trail, _Window(job, release, latest_start))


@helper
def _branch(windows: Windows, branches: list[_Branch], depth: int, job: int, block: _Block, tactic: Tactic) -> None:
    """Sides: the `job` that held the block up is longer than its slack, so these two branches lose no schedule."""
    before = _Window(job, windows.release[job], block.due - block.work)
    after = _Window(job, block.release + block.work, windows.due[job])
    before_goes_first = tactic.tries_roomier_side_first and before.due - before.release > after.due - after.release
    for side in (after, before) if before_goes_first else (before, after):  # The last one in is the first out.
        if side.release + windows.work[job] <= side.due:
            branches.append(_Branch(depth, side))
