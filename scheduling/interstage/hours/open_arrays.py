"""`OpenTime` for whole arrays of floats at once."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from scheduling.common.numbers import Number
from scheduling.interstage.hours.open_time import OpenTime

Floats = NDArray[np.float64]


class OpenArrays:
    """Counts in multiples of `step`, for all work that is ready by `ready` and lasts up to `work`.

    Infinity stays infinite, and whole numbers stay exact.
    """

    def __init__(self, hours: OpenTime, ready: float, work: float, step: Number = 1) -> None:
        self._never_stops = hours.never_stops
        # One step more, so that rounding never reaches past the last period.
        end = hours.span(Fraction(ready) * step, (Fraction(work) + 1) * step)[1]
        periods = np.array([[float(time / step) for time in period] for period in hours.periods(0, end)])
        self._opens, self._closes = periods.T
        self._worked_by_close = np.cumsum(self._closes - self._opens)

    def worked(self, times: Floats) -> Floats:
        if self._never_stops:
            return times
        at = np.searchsorted(self._closes[:-1], times)
        worked: Floats = self._worked_by_close[at] - (self._closes[at] - np.maximum(times, self._opens[at]))
        return worked

    def first(self, work: Floats) -> Floats:
        if self._never_stops:
            return work
        at = np.searchsorted(self._worked_by_close[:-1], work)
        return np.where(work > 0, self._closes[at] - (self._worked_by_close[at] - work), 0.0)
