"""How many express trips the gaps in a timetable force, when the 3PL picks the sequence.

An order can take a regular vehicle only if it finishes in the *window* before that departure: the promise minus the
travel time. M1 never idles, so the *gap* between two windows in use is covered by orders that go by express, and by
one more that finishes in the second window. There are only so many long orders to cover gaps with.

A gap's length is its work only while M1 never stops. docs/solvers.md proves both floors.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import NEVER, Instance

# Cells that one measure may update, which keeps it to a fraction of a second.
_MOST_WORK = 2 * 10**8
# Which threshold bites depends on the gaps, so they are spread from the few longest orders to most of them.
_THRESHOLD_QUANTILES = (0.9, 0.7, 0.5, 0.2)


class _Measure(NamedTuple):
    """An order's *excess* is by how many units, rounded up, it is longer than the threshold."""

    threshold: int
    unit: int


class _Covering(NamedTuple):
    """So many express trips can cover a gap only if its orders have this much excess."""

    trips: int
    excess: int


def express_for_any_timetable_use(instance: Instance, promise: int) -> int:
    """A floor on the express trips, even if every departure is used."""
    fleet, total = instance.fleet, int(instance.m1.sum())
    window, departures = promise - fleet.regular_travel, np.unique(fleet.slot_time)
    gaps = np.minimum(np.append(departures - window, total), total) - np.append(0, departures)
    # Gaps: of the orders that cover a gap, all but the last finish inside it.
    inside = np.searchsorted(np.sort(instance.m1)[::-1].cumsum(), gaps[gaps > 0])
    seats = max(1, fleet.express_capacity)
    if _trips_span_windows(instance):
        return -(-int(inside.sum()) // seats)
    return int((-(-inside // seats)).sum())


def express_by_departures_used(control: Control, instance: Instance, promise: int, most_express: int) -> Ints | None:
    """Entry d is a floor on the express trips when at most d departures are used. `None` if it is not worked out."""
    departures = np.unique(instance.fleet.slot_time)
    if _trips_span_windows(instance) or len(departures) ** 3 * (most_express + 1) > _MOST_WORK:
        return None
    possible = np.ones((len(departures) + 1, most_express + 1), bool)
    for measure in _measures(instance, promise, departures):
        needed = _ExcessTable(instance, promise, measure, most_express).fill(control)
        if needed is None:
            return None
        # Long orders: no order covers two gaps, so all gaps together need no more excess than there is.
        supply = (-(-np.maximum(instance.m1 - measure.threshold, 0) // measure.unit)).sum()
        possible &= np.minimum.accumulate(needed, axis=1) <= supply
    return np.minimum.accumulate((~possible).sum(axis=1))


def _measures(instance: Instance, promise: int, departures: Ints) -> list[_Measure]:
    """Ways to measure the supply of long orders.

    Any choice is valid. A unit of 1 adds up time; a large unit counts the orders that could cover a usual gap.
    """
    thresholds = np.quantile(instance.m1, _THRESHOLD_QUANTILES, method="lower").tolist()
    measures = {_Measure(threshold, 1) for threshold in thresholds}
    period, longest = int(np.median(np.diff(departures, prepend=0))), int(instance.m1.max())
    for periods, orders in product((1, 2), (1, 1 + instance.fleet.express_capacity)):
        threshold = (periods * period - promise + instance.fleet.regular_travel - 1) // orders
        if 0 <= threshold < longest:
            measures.add(_Measure(threshold, longest - threshold))
    return sorted(measures)


def _trips_span_windows(instance: Instance) -> bool:
    """Whether one express trip can take orders from both sides of a regular window."""
    return instance.fleet.express_travel < instance.fleet.regular_travel


class _ExcessTable:
    """By departures used and express trips: the least excess of the orders that cover the gaps."""

    def __init__(self, instance: Instance, promise: int, measure: _Measure, most_express: int) -> None:
        self._instance = instance
        self._promise = promise
        self._measure = measure
        self._most_express = most_express
        self._longest = [0, *np.sort(instance.m1)[::-1].cumsum().tolist()]
        self._departures = np.unique(instance.fleet.slot_time).tolist()
        self._known: dict[tuple[int, int], list[_Covering]] = {}
        start = np.full((len(self._departures) + 1, most_express + 1), NEVER, np.int64)
        start[0, 0] = 0
        self._up_to = [(0, start)]  # For each time, the table of the gaps before it, if it is the last one in use.

    def fill(self, control: Control) -> Ints | None:
        """`None` when stopped."""
        window, total = self._promise - self._instance.fleet.regular_travel, self._longest[-1]
        for time in self._departures:
            if control.stopped:
                return None
            if time - window <= total:
                self._up_to.append((time, self._after_gap(time - window, bridging=1)))
        return self._after_gap(total, bridging=0)

    def _after_gap(self, gap_end: int, bridging: int) -> Ints:
        """The best over where the gap starts. `bridging` is 1 if it ends at a window, in which one order finishes."""
        best = np.full_like(self._up_to[0][1], NEVER)
        for most_used, (time, table) in enumerate(self._up_to):
            key = (max(0, gap_end - time), bridging)
            if key not in self._known:
                self._known[key] = self._coverings(*key)
            for trips, excess in self._known[key]:
                target = best[bridging : bridging + most_used + 1, trips:]
                np.minimum(target, table[: len(target), : target.shape[1]] + excess, out=target)
        return best

    def _coverings(self, gap: int, bridging: int) -> list[_Covering]:
        """Each useful number of express trips for a gap."""
        fleet, count, (threshold, unit) = self._instance.fleet, self._instance.size, self._measure
        express_window = max(0, self._promise - fleet.express_travel)
        coverings = []
        for trips in range(self._most_express + 1):
            orders, leaders = trips * fleet.express_capacity + bridging, trips + bridging
            for_leaders = gap - trips * express_window  # A trip's followers cover at most its window.
            if gap <= self._longest[min(orders, count)] and for_leaders <= self._longest[min(leaders, count)]:
                excess = max(0, gap - orders * threshold, for_leaders - leaders * threshold)
                coverings.append(_Covering(trips, -(-excess // unit)))
                if excess == 0:
                    break
        return coverings
