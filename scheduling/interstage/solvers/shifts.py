"""A plant's working hours in whole steps: from elapsed time to worked time and back, for numbers and for arrays."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, helper
from scheduling.interstage.solvers.delivery.pieces import count_up_to

# The length of the last period: above any time that is asked about, "never" included.
_ENDLESS = 2**62


class Shifts(NamedTuple):
    """When each open period starts, and the time worked before it. The first starts at 0 and the last never ends."""

    starts: Ints
    before: Ints

    @property
    def never_stops(self) -> bool:
        return len(self.starts) == 1


def shifts_of(periods: Iterable[tuple[int, int]], horizon: int) -> Shifts:
    """From the open periods up to a time by which every plan has ended. What comes later matters to none."""
    starts, ends = np.array([(0, 0), *periods, (horizon, horizon)], np.int64).T
    return Shifts(starts.copy(), np.concatenate([[0], (ends - starts)[:-1].cumsum(), [_ENDLESS]]))


NO_STOPS = Shifts(np.zeros(1, np.int64), np.array([0, _ENDLESS], np.int64))


def worked_by(shifts: Shifts, time: Any) -> Any:
    """How long the plant has been open by a time."""
    if shifts.never_stops:
        return time
    period = np.maximum(np.searchsorted(shifts.starts, time, side="right") - 1, 0)
    return np.minimum(shifts.before[period] + time - shifts.starts[period], shifts.before[period + 1])


def first_time(shifts: Shifts, work: Any) -> Any:
    """The earliest time by which it has been open for so long."""
    if shifts.never_stops:
        return work
    period = np.maximum(np.searchsorted(shifts.before, work) - 1, 0)
    return shifts.starts[period] + work - shifts.before[period]


@helper
def one_worked_by(shifts: Shifts, time: int) -> int:
    """`worked_by` for kernels, where NumPy's search would allocate."""
    period = max(0, count_up_to(shifts.starts, time) - 1)
    work: int = min(shifts.before[period] + time - shifts.starts[period], shifts.before[period + 1])
    return work


@helper
def one_first_time(shifts: Shifts, work: int) -> int:
    """`first_time` for kernels."""
    period = max(0, count_up_to(shifts.before, work - 1) - 1)
    time: int = shifts.starts[period] + work - shifts.before[period]
    return time


def last_time(shifts: Shifts, work: Any) -> Any:
    """The latest time by which it has been open for no longer. It is negative for negative work."""
    if shifts.never_stops:
        return work
    period = np.maximum(np.searchsorted(shifts.before, work, side="right") - 1, 0)
    return shifts.starts[period] + work - shifts.before[period]


def done_at(shifts: Shifts, ready: Any, work: Any) -> Any:
    """When work that may begin at `ready` ends. Work of zero length is done at once, open or not."""
    if shifts.never_stops:
        return ready + work
    return np.maximum(ready, first_time(shifts, worked_by(shifts, ready) + work))


def latest_start(shifts: Shifts, end: Any, work: Any) -> Any:
    """The latest `ready` for which `done_at` is no later than `end`."""
    if shifts.never_stops:
        return end - work
    return np.minimum(end, last_time(shifts, worked_by(shifts, end) - work))
