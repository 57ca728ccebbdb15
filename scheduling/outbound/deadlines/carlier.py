"""Carlier's branch and bound (1982), which here ends at the first schedule with no late job."""

import heapq

import numpy as np

from scheduling.common.kernel import Grid, Ints, helper, kernel

FOUND, NONE_EXISTS, UNDECIDED = range(3)
RELEASE, DUE = range(2)


@helper
def _jackson(windows: Grid, work: Ints, coming: Ints, sequence: Ints, ends: Ints) -> None:
    """Whenever the machine is free, start the released job with the earliest deadline."""
    ready = [(0, 0)][:0]
    now = released = 0
    for turn in range(len(work)):
        if not ready:
            now = max(now, windows[RELEASE, coming[released]])
        while released < len(work) and windows[RELEASE, coming[released]] <= now:
            heapq.heappush(ready, (windows[DUE, coming[released]], coming[released]))
            released += 1
        sequence[turn] = heapq.heappop(ready)[1]
        now += work[sequence[turn]]
        ends[turn] = now


@helper
def _fits_with_interruptions(windows: Grid, work: Ints, coming: Ints) -> bool:
    ready = [(0, 0)][:0]
    now = 0
    for index in range(len(work) + 1):
        until = windows[RELEASE, coming[index]] if index < len(work) else 2**62
        while ready and now + ready[0][1] <= until:
            due, left = heapq.heappop(ready)
            now += left
            if now > due:
                return False
        if ready:
            heapq.heapreplace(ready, (ready[0][0], ready[0][1] - (until - now)))
        if index < len(work):
            now = until
            heapq.heappush(ready, (windows[DUE, coming[index]], work[coming[index]]))
    return True


@helper
def _late_turn(windows: Grid, sequence: Ints, ends: Ints, first: bool) -> int:
    """The turn of the first late job, or of the latest; -1 if none is late."""
    chosen, worst = -1, 0
    for turn in range(len(ends)):
        if ends[turn] - windows[DUE, sequence[turn]] > worst:
            chosen, worst = turn, ends[turn] - windows[DUE, sequence[turn]]
            if first:
                break
    return chosen


@kernel
def carlier(stop: Ints, given: Grid, work: Ints, most_nodes: int, rule: int) -> tuple[int, Ints]:
    """The verdict and, when it is `FOUND`, a sequence. `rule` (0 to 3) varies the order of the search."""
    windows, sequence, ends = given.copy(), np.zeros(len(work), np.int64), np.zeros(len(work), np.int64)
    trail = [(0, 0, 0)][:0]  # Each change to a window, with the old value.
    branches = [(0, RELEASE, 0, windows[RELEASE, 0])]  # The trail's length to go back to, and a change.
    while branches:
        if most_nodes <= 0 or stop[0]:
            return UNDECIDED, sequence
        most_nodes -= 1
        depth, side, job, value = branches.pop()
        while len(trail) > depth:
            old = trail.pop()
            windows[old[0], old[1]] = old[2]
        trail.append((side, job, windows[side, job]))
        windows[side, job] = value
        coming = np.argsort(windows[RELEASE], kind="mergesort")
        _jackson(windows, work, coming, sequence, ends)
        late = _late_turn(windows, sequence, ends, rule % 2 == 1)
        if late < 0:
            return FOUND, sequence
        turn, limit = late, windows[DUE, sequence[late]]
        first, load = windows[RELEASE, sequence[late]], work[sequence[late]]
        while turn and ends[turn - 1] == ends[late] - load and windows[DUE, sequence[turn - 1]] <= limit:
            turn -= 1
            first, load = min(first, windows[RELEASE, sequence[turn]]), load + work[sequence[turn]]
        if first + load > limit or not _fits_with_interruptions(windows, work, coming):
            continue
        # A less urgent job held up a block of urgent ones. Any job too long to fit among them goes before or after.
        for other_turn in range(len(work)):
            job = sequence[other_turn]
            if work[job] <= limit - first - load or turn <= other_turn <= late or other_turn == turn - 1:
                continue
            if windows[RELEASE, job] + work[job] + load > limit and windows[RELEASE, job] < first + load:
                trail.append((RELEASE, job, windows[RELEASE, job]))
                windows[RELEASE, job] = first + load
            elif first + load + work[job] > windows[DUE, job] > limit - load:
                trail.append((DUE, job, windows[DUE, job]))
                windows[DUE, job] = limit - load
        job = sequence[turn - 1]
        room_before = limit - load - work[job] - windows[RELEASE, job]
        room_after = windows[DUE, job] - work[job] - first - load
        after_goes_first = rule < 2 or room_after >= room_before
        for is_after in (not after_goes_first, after_goes_first):
            if is_after and room_after >= 0:
                branches.append((len(trail), RELEASE, job, first + load))
            elif not is_after and room_before >= 0:
                branches.append((len(trail), DUE, job, limit - load))
    return NONE_EXISTS, sequence
