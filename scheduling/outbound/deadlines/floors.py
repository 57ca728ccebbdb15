"""Floors on the departures, from the last trip back, and so on the number of trips.

The orders that are left for the earlier trips cannot be done before the largest, over release dates t, of t plus
their work that is released from t on. The next trip back leaves no earlier, and can take any order not yet past its
deadline. PROOFS.md proves the rules that are named in the comments.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.outbound.deadlines.lookback import Lookback
from scheduling.outbound.deadlines.machine import Jobs, Sequencer, earliest_that_works
from scheduling.outbound.deadlines.seats import Cargo, cannot_finish

_MOST_CELLS = 10**8  # Release dates times orders times trips: about a second of NumPy.
_FEWEST_TRIPS_EXPECTED = 20  # Deadlines can force many trips where the vehicles are large.
_STEPS_FOR_THE_WEIGHTS = 300  # At the least effort. Their error falls with the root of the steps.


class Floors:
    """`times` has a floor for the last trip, the one before it, and so on. There are at least that many trips.

    They hold for trips that wait for the first deadline of their load. Only unsplit production has a `sequencer`.
    """

    def __init__(self, jobs: Jobs, sequencer: Sequencer | None, *, split_delivery: bool) -> None:
        self.times: list[int] = []
        self._jobs, self._sequencer, self._split_delivery = jobs, sequencer, split_delivery
        self._deadlines: list[int] = sorted(set(jobs.deadline))
        self._by_release = _columns(jobs, np.argsort(jobs.release, kind="stable"))

    def lift(self, control: Control, effort: int) -> None:
        """With no effort only the quick rules apply. A pass that is cut short loses nothing."""
        jobs, lookback = self._jobs, self._lookback(control, [], effort)
        release, work, deadline = _columns(jobs, np.argsort(jobs.work, kind="stable")[::-1])
        dates = _release_dates(jobs)
        left = release >= dates[:, None]
        floors: list[int] = []
        while len(left) and not control.stopped:
            known = self.times[len(floors) : len(floors) + 1]
            floor = max(int((dates + left @ work).max()), self._stuck_finish(floors), *known)
            if effort:
                floor = self._by_weighted_dates(control, floors, floor, effort)
            if lookback:
                floor = max(floor, lookback.add_trip(floor))
            floors.append(min([floor, *floors[-1:]]))
            if lookback and not lookback.schedule:  # An open question would come up again for every earlier trip.
                lookback = self._lookback(control, floors, effort)
            # Longest first: no trips take more orders, or more work, from those released since a date.
            can_go = left & (deadline >= floors[-1])
            left &= ~can_go | (can_go.cumsum(axis=1, dtype=np.int32) > jobs.capacity)
            unfinished = left.any(axis=1)
            left, dates = left[unfinished], dates[unfinished]
        self.times[: len(floors)] = floors

    def _lookback(self, control: Control, floors: list[int], effort: int) -> Lookback | None:
        """For the trips before those of the `floors`, and the orders that must ride on them."""
        deadline = np.array(self._jobs.deadline, np.int64)
        stuck = np.flatnonzero(_are_stuck(deadline, floors))
        if not (effort and self._sequencer and len(stuck)):
            return None
        return Lookback(control, self._sequencer, deadline, stuck, effort, is_proof=True)

    def _stuck_finish(self, floors: list[int]) -> int:
        release, work, deadline = self._by_release
        stuck = _are_stuck(deadline, floors)
        return int((release[stuck] + work[stuck][::-1].cumsum()[::-1]).max(initial=0))

    def _by_weighted_dates(self, control: Control, floors: list[int], floor: int, effort: int) -> int:
        release, work, deadline = self._by_release
        first_trip = len(floors) - np.searchsorted(floors[::-1], deadline, "right")
        seats = np.full(len(floors), self._jobs.capacity, np.int64)
        is_crowded = (np.bincount(first_trip)[: len(floors)] > self._jobs.capacity).any()
        soonest = release if self._split_delivery else release + work

        def works(limit: int) -> bool:
            cargo = Cargo(release, work, first_trip, (soonest > limit).astype(np.int64))
            return not cannot_finish(control, cargo, seats, limit, _STEPS_FOR_THE_WEIGHTS * effort)

        return earliest_that_works(self._deadlines, floor, works) if is_crowded else floor


def _are_stuck(deadline: Ints, floors: list[int]) -> NDArray[np.bool_]:
    """Stuck orders: one that is due before a trip can leave rides on an earlier trip."""
    return deadline < (floors[-1] if floors else np.inf)


def _columns(jobs: Jobs, order: Sequence[int] | Ints) -> tuple[Ints, ...]:
    return tuple(np.array(row, np.int64)[order] for row in (jobs.release, jobs.work, jobs.deadline))


def _release_dates(jobs: Jobs) -> Ints:
    """As many as there is time for, evenly spread. Each gives a floor by itself, so any may be left out."""
    dates = np.unique(jobs.release)
    most = max(2, _MOST_CELLS // (len(jobs) * max(len(jobs) // jobs.capacity, _FEWEST_TRIPS_EXPECTED)))
    return np.asarray(dates[np.unique(np.linspace(0, len(dates) - 1, most).astype(int))])
