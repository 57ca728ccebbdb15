"""The earliest departure of each trip, from the last one back, when production is not interrupted.

A trip that leaves as early as it can may use up the short orders that an earlier gap needs. So before a departure is
ruled out, the trips after it may leave later. PROOFS.md proves the rule that is named in the comments.
"""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.outbound.deadlines.machine import Sequencer, Stretch, earliest_that_works

_NODES_PER_ORDER = 4  # At the least effort: a straight descent of Carlier's method, and a few restarts.
_QUESTIONS = 50  # For one departure, at the least effort. Most are settled by two or three.


class _Timetable(NamedTuple):
    """Rising departures, and a schedule for them if one is known."""

    departures: list[int]
    schedule: list[Stretch] | None


class _OutOfEffortError(Exception):
    pass


class Lookback:
    """Times the trips of the `members`, while the other jobs only keep their `deadline`.

    For a floor, a vehicle holds any number and an open question counts as a yes. For a plan, it counts as a no.
    """

    def __init__(
        self, control: Control, sequencer: Sequencer, deadline: Ints, members: Ints, effort: int, *, is_proof: bool
    ) -> None:
        self._control, self._sequencer, self._is_proof = control, sequencer, is_proof
        self._deadline, self._members = deadline, members
        self._sorted_deadlines = np.sort(deadline[members])
        self._times: list[int] = np.unique(self._sorted_deadlines).tolist()
        self._most_nodes, self._most_questions = _NODES_PER_ORDER * len(deadline) * effort, _QUESTIONS * effort
        self._questions_left = 0
        self._found: list[list[int]] = [[]]  # For each number of trips, the timetable that starts the earliest.
        self.schedule: list[Stretch] | None = None

    @property
    def departures(self) -> list[int]:
        """The timetable of `schedule`."""
        return self._found[-1]

    def add_trip(self, floor: int) -> int:
        """The earliest departure, from `floor` on, of one more trip before the others."""
        times = self._times
        if self.departures:  # In a plan the next trip has a seat for all that can take it, so none leaves with it.
            times = times[: (bisect_right if self._is_proof else bisect_left)(times, self.departures[0])]
        best = _Timetable([times[-1], *self.departures], self.schedule)

        def works(time: int) -> bool:
            nonlocal best
            found = self._timetable_from(time)
            best = found or best
            return found is not None

        departs = earliest_that_works(times, floor, works)
        self._found.append(best.departures)
        self.schedule = best.schedule
        return departs

    def due_times(self, departures: list[int], next_trip: float = np.inf) -> Ints:
        """Rounding: a member that cannot wait for the `next_trip` is due when the last trip in time for it leaves."""
        deadline, times = self._deadline[self._members], np.array(departures)
        rounded = times[np.maximum(times.searchsorted(deadline, "right") - 1, 0)]
        due = self._deadline.copy()
        due[self._members] = np.where(deadline < next_trip, np.minimum(rounded, deadline), deadline)
        return due

    def _timetable_from(self, time: int) -> _Timetable | None:
        self._questions_left = self._most_questions
        try:
            return self._search(time)
        except _OutOfEffortError:
            return _Timetable([time, *self.departures], None) if self._is_proof else None

    def _search(self, time: int) -> _Timetable | None:
        """Depth first over the later trips, each from its earliest departure up."""
        if found := self._completed([time]):
            return found
        branches = self._first_branch([time])
        while branches:
            start, index = branches.pop()
            # A later next trip would only leave more orders to these, so the branch ends at the first failure.
            if index < len(self._times) and self._can_wait_for(start, self._times[index]):
                longer = [*start, self._times[index]]
                if found := self._completed(longer):
                    return found
                branches += [(start, index + 1), *self._first_branch(longer)]
        return None

    def _rest(self, start: list[int]) -> list[int]:
        return self._found[-len(start)]

    def _first_branch(self, start: list[int]) -> list[tuple[list[int], int]]:
        rest = self._rest(start)
        return [(start, bisect_left(self._times, max(start[-1], rest[0])))] if rest else []

    def _completed(self, start: list[int]) -> _Timetable | None:
        """The trips found before mostly still work after this start, which saves the search below it."""
        departures = start + self._rest(start)
        if departures != sorted(departures) or not self._has_seats(departures):
            return None
        schedule = self._schedule_for(self.due_times(departures))
        return _Timetable(departures, schedule) if schedule else None

    def _can_wait_for(self, start: list[int], next_trip: int) -> bool:
        return self._has_seats([*start, next_trip]) and bool(self._schedule_for(self.due_times(start, next_trip)))

    def _has_seats(self, departures: list[int]) -> bool:
        """The first trip may be too full, as the caller then chooses its load."""
        loads = np.diff(self._sorted_deadlines.searchsorted(departures[1:]))
        return self._is_proof or bool((loads <= self._sequencer.jobs.capacity).all())

    def _schedule_for(self, due: Ints) -> list[Stretch] | None:
        self._questions_left -= 1
        if self._questions_left < 0:
            raise _OutOfEffortError
        verdict = self._sequencer.meet(self._control, due, self._most_nodes)
        if not verdict.is_proven:
            raise _OutOfEffortError
        return verdict.schedule
