"""Bounds and plans that load the last trip first.

The orders that are left for the earlier trips cannot be done before the largest, over release dates t, of t plus
their work that is released from t on. The next trip back leaves then, and can take any order not yet past its deadline.
docs/deadlines.md proves the rules that are named in the comments.
"""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.outbound.deadlines.machine import Jobs, Stretch, meet_deadlines
from scheduling.outbound.deadlines.trips import Trips, fewest_trips, from_shares

_MOST_CELLS = 10**8  # Release dates times orders times trips: about a second of NumPy.
_FEWEST_TRIPS_EXPECTED = 20  # Deadlines can force many trips where the vehicles are large.
_NODES_PER_QUESTION = 4_000  # An open question only leaves a floor lower, so none may take long.
# Later runs of the loader draw how much noise its liking for an order has, and what power of the length is in it.
# Zero comes often, as the plain rule is the best single one.
_NOISES, _POWERS_OF_LENGTH = (0.0, 0.1, 0.4), (0.0, 0.0, 0.5, 1.5)
_LEAST_EXPONENT = -500  # Keeps a weight above zero in floating point.


def earliest_departures(control: Control, jobs: Jobs, *, unsplit: bool) -> list[int]:
    """A floor on the departure of the last trip, the one before it, and so on. There are at least that many trips.

    Each release date t gets its own best case: every trip takes the longest orders released from t on. That holds for
    split deliveries too. With `unsplit`, Carlier's method raises the floors for the orders that no later trip can take.
    """
    longest_first = np.argsort(jobs.work, kind="stable")[::-1]
    release, work, deadline = (np.array(row)[longest_first] for row in (jobs.release, jobs.work, jobs.deadline))
    dates = _release_dates(jobs)
    left = release >= dates[:, None]
    floors: list[int] = []
    while len(left) and not control.stopped:
        # Stuck orders: one that is due before a trip can leave rides on an earlier trip.
        stuck = deadline < floors[-1] if floors else np.ones(len(jobs), bool)
        floor = max(int((dates + left @ work).max()), _finish(release[stuck], work[stuck]))
        if unsplit and stuck.any():
            floor = _raise_floor(control, jobs, longest_first[stuck].tolist(), floor)
        floors.append(min([floor, *floors[-1:]]))
        # Longest first: no trips take more orders, or more work, from those released since a date.
        can_go = left & (deadline >= floors[-1])
        left &= ~can_go | (can_go.cumsum(axis=1, dtype=np.int32) > jobs.capacity)
        unfinished = left.any(axis=1)
        left, dates = left[unfinished], dates[unfinished]
    return floors


def _release_dates(jobs: Jobs) -> NDArray[np.int64]:
    """As many as there is time for, evenly spread. Each gives a floor by itself, so any may be left out."""
    dates = np.unique(jobs.release)
    most = max(2, _MOST_CELLS // (len(jobs) * max(len(jobs) // jobs.capacity, _FEWEST_TRIPS_EXPECTED)))
    return np.asarray(dates[np.unique(np.linspace(0, len(dates) - 1, most).astype(int))])


def _finish(release: NDArray[np.int64], work: NDArray[np.int64]) -> int:
    latest_first = np.argsort(release)[::-1]
    return int((release[latest_first] + work[latest_first].cumsum()).max(initial=0))


def _raise_floor(control: Control, jobs: Jobs, members: list[int], floor: int) -> int:
    """Step past each deadline by which these orders provably cannot all be made."""
    for limit in sorted({jobs.deadline[job] for job in members if jobs.deadline[job] >= floor})[:-1]:
        verdict = meet_deadlines(control, jobs, _capped(jobs.deadline, members, limit), _NODES_PER_QUESTION)
        if verdict.schedule or not verdict.is_proven:
            break
        floor = limit + 1
    return floor


def _capped(deadline: Sequence[int], members: Sequence[int], limit: int) -> list[int]:
    capped = list(deadline)
    for job in members:
        capped[job] = min(capped[job], limit)
    return capped


class Loader:
    """Fills trips from the last one back. `foresight` is a time: how far below the latest finish others still count."""

    def __init__(self, control: Control, jobs: Jobs, foresight: float, seed: int) -> None:
        self._control, self._jobs, self._foresight = control, jobs, foresight
        self._left = np.argsort(jobs.release, kind="stable")
        self._release, self._work, self._deadline = map(np.array, (jobs.release, jobs.work, jobs.deadline))
        self._liking = np.ones(len(jobs))
        if seed:  # Later runs differ at random, and some leave the short orders, which fit into the gaps of a schedule.
            draw = np.random.default_rng(seed)
            spread, for_length = draw.choice(_NOISES), draw.choice(_POWERS_OF_LENGTH)
            self._liking = np.exp(draw.normal(0, spread, len(jobs))) * (1.0 + self._work) ** for_length

    def split(self) -> Trips | None:
        """With interruptions; `None` only when stopped. The deadlines must be known to be within reach."""
        loads = []
        while len(self._left) and not self._control.stopped:
            loads.append(self._take(int(self._finishes().max())))
        return None if len(self._left) else from_shares(self._jobs, [dict.fromkeys(load, 1) for load in loads[::-1]])

    def unsplit(self, schedule: list[Stretch], most_nodes: int) -> Trips:
        """Without interruptions, starting from a schedule that meets the deadlines."""
        jobs, due = self._jobs, list(self._jobs.deadline)
        while len(self._left) and not self._control.stopped:
            schedule, departs = self._hasten(schedule, due, most_nodes)
            load = self._take(departs)
            due = _capped(due, load, min(jobs.deadline[job] for job in load))
        return fewest_trips(jobs, schedule)

    def _hasten(self, schedule: list[Stretch], due: list[int], most_nodes: int) -> tuple[list[Stretch], int]:
        """A schedule that has the orders left made by as early a deadline as can be found, and that deadline.

        It is mostly near the finish with interruptions, so the probes start there and double their step.
        """
        left, limits = self._left.tolist(), np.unique(self._deadline[self._left]).tolist()
        low, step = bisect_left(limits, int(self._finishes().max())), 1
        while low < (high := bisect_left(limits, _last_end(schedule, left))):
            probe = min(low + step, high) - 1 if step < high - low else (low + high - 1) // 2
            verdict = meet_deadlines(self._control, self._jobs, _capped(due, left, limits[probe]), most_nodes)
            if verdict.schedule:
                schedule = verdict.schedule
            else:
                low, step = probe + 1, 2 * step
        return schedule, limits[high]

    def _finishes(self) -> NDArray[np.int64]:
        """For each order left, by release: its release plus the work from it on. Zero lengths wait for nothing."""
        finishes: NDArray[np.int64] = self._release[self._left] + self._work[self._left][::-1].cumsum()[::-1]
        return finishes

    def _take(self, departs: int) -> list[int]:
        """One by one, the orders whose going lowers a soft maximum of the finishes the most."""
        can_go = self._deadline[self._left] >= departs
        if can_go.sum() <= self._jobs.capacity:
            load: list[int] = self._left[can_go].tolist()
            self._left = self._left[~can_go]
            return load
        load = []
        for _ in range(self._jobs.capacity):
            finishes, left = self._finishes(), self._left
            weight = np.exp(np.maximum((finishes - finishes.max()) / self._foresight, _LEAST_EXPONENT))
            relief = weight - np.expm1(-self._work[left] / self._foresight) * (weight.cumsum() - weight)
            position = int(np.where(self._deadline[left] >= departs, relief * self._liking[left], -1).argmax())
            load.append(int(left[position]))
            self._left = np.delete(left, position)
        return load


def _last_end(schedule: list[Stretch], members: list[int]) -> int:
    wanted = set(members)
    return int(next(stretch.end for stretch in reversed(schedule) if stretch.job in wanted))
