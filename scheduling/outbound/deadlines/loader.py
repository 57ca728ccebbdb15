"""Plans that load the last trip first, with the orders whose going lets the rest finish soonest."""

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.outbound.deadlines.lookback import Lookback
from scheduling.outbound.deadlines.machine import Jobs, Sequencer, Stretch
from scheduling.outbound.deadlines.trips import Trips, fewest_trips, from_shares

# Later runs of the loader draw how much noise its liking for an order has, and what power of the length is in it.
# Zero comes often, as the plain rule is the best single one.
_NOISES, _POWERS_OF_LENGTH = (0.0, 0.1, 0.4), (0.0, 0.0, 0.5, 1.5)
_LEAST_EXPONENT = -500  # Keeps a weight above zero in floating point.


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

    def unsplit(self, sequencer: Sequencer, schedule: list[Stretch], effort: int) -> Trips:
        """Without interruptions, starting from a schedule that meets the deadlines."""
        due = self._deadline.copy()
        while len(self._left) and not self._control.stopped:
            lookback = Lookback(self._control, sequencer, due, self._left, effort, is_proof=False)
            departs = self._until_a_trip_is_too_full(lookback)
            schedule, due = lookback.schedule or schedule, lookback.due_times(lookback.departures)
            load = self._take(departs)
            due[self._left], due[load] = self._deadline[self._left], self._deadline[load].min(initial=due.max())
        return fewest_trips(self._jobs, schedule)

    def _until_a_trip_is_too_full(self, lookback: Lookback) -> int:
        """Add trips, and give the departure of the first that is not yet loaded. Until then all may still be moved."""
        members = self._left
        while True:
            departs = lookback.add_trip(int(self._finishes().max()))
            if len(lookback.departures) > 1:
                self._left = members[self._deadline[members] < lookback.departures[1]]
            stuck = self._left[self._deadline[self._left] < departs]
            if not len(stuck) or len(self._left) - len(stuck) > self._jobs.capacity or self._control.stopped:
                return departs
            self._left = stuck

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
