"""Carlier's branch and bound (1982), which here ends at the first schedule with no late job.

PROOFS.md proves the rules that are named in the comments.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, allocation_free, helper, kernel

FOUND, NONE_EXISTS, UNDECIDED = range(3)
_NEVER = 2**62


class Windows(NamedTuple):
    """Each job's work must lie between its release and its due time."""

    release: Ints
    due: Ints
    work: Ints


class Memory(NamedTuple):
    """What earlier searches have learnt. It changes the order of a search and never its verdict."""

    dead_ends: Ints  # One number: how many there have been.
    blame: Ints  # For each job, about how many there had been when it was last in one.
    last_end: Ints  # For each job, its earliest end in the last branch on it that held.


class _Window(NamedTuple):
    job: int
    release: int
    due: int


class _Branch(NamedTuple):
    """Undo the trail down to `depth` changes, then give one job this `window`, so that it no longer delays another."""

    depth: int
    window: _Window
    delayed: int


class _Block(NamedTuple):
    """The jobs from one turn to another. All their `work` must lie between `release` and `due`."""

    first_turn: int
    last_turn: int
    release: int
    due: int
    work: int


@kernel
def carlier(stop: Ints, given: Windows, known: Memory, most_nodes: int) -> tuple[int, Ints, Memory]:
    """The verdict, a sequence when that is `FOUND`, and the memory for the next search to start from."""
    windows = Windows(given.release.copy(), given.due.copy(), given.work)
    memory = Memory(known.dead_ends.copy(), known.blame.copy(), known.last_end.copy())
    sequence, ends = np.zeros_like(given.work), np.zeros_like(given.work)
    ready, left = np.zeros_like(given.work), np.zeros_like(given.work)  # Room for the two dispatching rules.
    coming = np.argsort(windows.release, kind="mergesort")
    root = _Window(0, given.release[0], given.due[0])
    trail = [root][:0]  # The windows as they were before each change.
    branches = [_Branch(0, root, 0)]
    while branches:
        if most_nodes <= 0 or stop[0]:
            return UNDECIDED, sequence, memory
        most_nodes -= 1
        branch = branches.pop()
        _enter(windows, trail, branch)
        _sort_again(coming, windows.release)
        # Overload: what does not fit with interruptions does not fit without them.
        if not _fits_with_interruptions(windows, coming, ready, left):
            _charge(memory, branch.window.job, branch.delayed)
            continue
        memory.last_end[branch.window.job] = branch.window.release + windows.work[branch.window.job]
        _jackson(windows, coming, ready, sequence, ends)
        late = _late_turn(windows, sequence, ends, memory)
        if late < 0:
            return FOUND, sequence, memory
        block = _block_before(windows, sequence, ends, late)
        _settle_sides(windows, trail, sequence, block)
        if not _branch(windows, branches, len(trail), sequence, block, memory):
            _charge(memory, sequence[block.first_turn - 1], sequence[late])
    return NONE_EXISTS, sequence, memory


@helper
def _charge(memory: Memory, job: int, delayed: int) -> None:
    """Halfway to the present, so that a job in many recent dead ends ranks above one in only the last."""
    memory.dead_ends[0] += 1
    for guilty in (job, delayed):
        memory.blame[guilty] = (memory.blame[guilty] + memory.dead_ends[0]) // 2 + 1


@helper
def _sort_again(coming: Ints, release: Ints) -> None:
    """By insertion, as few releases change from node to node."""
    for index in range(1, len(coming)):
        job, place = coming[index], index
        while place and release[coming[place - 1]] > release[job]:
            coming[place] = coming[place - 1]
            place -= 1
        coming[place] = job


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


@allocation_free
def _jackson(windows: Windows, coming: Ints, ready: Ints, sequence: Ints, ends: Ints) -> None:
    """Whenever the machine is free, start the released job with the earliest deadline."""
    release, due, work = windows
    now = released = 0
    for turn in range(len(work)):
        if released == turn:
            now = max(now, release[coming[released]])
        while released < len(work) and release[coming[released]] <= now:
            _push(ready, released - turn, due, coming[released])
            released += 1
        sequence[turn] = ready[0]
        _pop(ready, released - turn, due)
        now += work[sequence[turn]]
        ends[turn] = now


@allocation_free
def _fits_with_interruptions(windows: Windows, coming: Ints, ready: Ints, left: Ints) -> bool:
    release, due, work = windows
    now = waiting = 0
    for index in range(len(work) + 1):
        until = release[coming[index]] if index < len(work) else _NEVER
        while waiting:
            job = ready[0]
            if now + left[job] > until:
                left[job] -= until - now
                break
            now += left[job]
            if now > due[job]:
                return False
            _pop(ready, waiting, due)
            waiting -= 1
        if index < len(work):
            now, left[coming[index]] = until, work[coming[index]]
            _push(ready, waiting, due, coming[index])
            waiting += 1
    return True


@allocation_free
def _push(heap: Ints, size: int, due: Ints, job: int) -> None:
    """A heap of jobs by due time. Compiled, `heapq` on a list would take most of the search's time."""
    while size and due[heap[(size - 1) >> 1]] > due[job]:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size] = job


@allocation_free
def _pop(heap: Ints, size: int, due: Ints) -> None:
    job, place, child = heap[size - 1], 0, 1
    while child < size - 1:
        child += due[heap[child + 1]] < due[heap[child]]
        if due[heap[child]] >= due[job]:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = job


@allocation_free
def _late_turn(windows: Windows, sequence: Ints, ends: Ints, memory: Memory) -> int:
    """The turn of the late job to mend; -1 if none is late.

    The most blamed goes first. Otherwise a conflict is met anew under every choice in unrelated parts of the schedule.
    """
    chosen, most = -1, -1
    for turn in range(len(ends)):
        if ends[turn] > windows.due[sequence[turn]]:
            in_the_way = sequence[_block_before(windows, sequence, ends, turn).first_turn - 1]
            suspicion = memory.blame[sequence[turn]] + memory.blame[in_the_way]
            if suspicion > most:
                chosen, most = turn, suspicion
    return chosen


@allocation_free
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
def _branch(
    windows: Windows, branches: list[_Branch], depth: int, sequence: Ints, block: _Block, memory: Memory
) -> bool:
    """Sides: the job that held the block up is longer than its slack, so two branches lose no schedule.

    The answer is whether the job fits on either side.
    """
    job, fits = sequence[block.first_turn - 1], False
    before = _Window(job, windows.release[job], block.due - block.work)
    after = _Window(job, block.release + block.work, windows.due[job])
    was_before = 0 < memory.last_end[job] <= before.due  # A restart then keeps the choices that did no harm.
    for side in (after, before) if was_before else (before, after):  # The last one in is the first out.
        if side.release + windows.work[job] <= side.due:
            branches.append(_Branch(depth, side, sequence[block.last_turn]))
            fits = True
    return fits
