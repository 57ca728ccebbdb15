"""How many express trips the gaps in a timetable force, when the 3PL picks the sequence.

An order can take a regular vehicle only if it finishes in the *window* before that departure: the promise minus the
travel time. M1 never idles, so the *gap* between two windows in use is covered by orders that go by express, and by
one more that finishes in the second window. There are only so many long orders to cover gaps with.
"""

from itertools import product

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.instance import NEVER, Instance

_MOST_WORK = 2 * 10**8
_THRESHOLD_QUANTILES = (0.9, 0.7, 0.5, 0.2)


def express_for_any_timetable_use(instance: Instance, promise: int) -> int:
    """A floor on the express trips, even if every departure is used."""
    fleet, total = instance.fleet, int(instance.m1.sum())
    window, departures = promise - fleet.regular_travel, np.unique(fleet.slot_time)
    gaps = np.minimum(np.append(departures - window, total), total) - np.append(0, departures)
    # Of the orders that cover a gap, all but the last finish inside it.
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
    for threshold, unit in _measures(instance, promise, departures):
        needed = _least_excess(control, instance, promise, threshold, unit, most_express)
        if needed is None:
            return None
        supply = (-(-np.maximum(instance.m1 - threshold, 0) // unit)).sum()
        possible &= np.minimum.accumulate(needed, axis=1) <= supply
    return np.minimum.accumulate((~possible).sum(axis=1))


def _measures(instance: Instance, promise: int, departures: Ints) -> list[tuple[int, int]]:
    """Ways to measure the supply of long orders: by how many units each exceeds a threshold.

    Any choice is valid. A unit of 1 adds up time; a large unit counts the orders that could cover a usual gap.
    """
    thresholds = np.quantile(instance.m1, _THRESHOLD_QUANTILES, method="lower").tolist()
    measures = {(threshold, 1) for threshold in thresholds}
    period, longest = int(np.median(np.diff(departures, prepend=0))), int(instance.m1.max())
    for periods, orders in product((1, 2), (1, 1 + instance.fleet.express_capacity)):
        threshold = (periods * period - promise + instance.fleet.regular_travel - 1) // orders
        if 0 <= threshold < longest:
            measures.add((threshold, longest - threshold))
    return sorted(measures)


def _trips_span_windows(instance: Instance) -> bool:
    """Whether one express trip can take orders from both sides of a regular window."""
    return instance.fleet.express_travel < instance.fleet.regular_travel


def _least_excess(
    control: Control, instance: Instance, promise: int, threshold: int, unit: int, most_express: int
) -> Ints | None:
    """By departures used and express trips: the fewest units by which the covering orders exceed `threshold`."""
    fleet, total = instance.fleet, int(instance.m1.sum())
    window, express_window = promise - fleet.regular_travel, max(0, promise - fleet.express_travel)
    longest = [0, *np.sort(instance.m1)[::-1].cumsum().tolist()]

    def coverings(gap: int, bridging: int) -> list[tuple[int, int]]:
        """Each useful number of express trips for a gap, with the excess that it needs."""
        options = []
        for trips in range(most_express + 1):
            orders, leaders = trips * fleet.express_capacity + bridging, trips + bridging
            unled = gap - trips * express_window
            if gap <= longest[min(orders, instance.size)] and unled <= longest[min(leaders, instance.size)]:
                excess = max(0, gap - orders * threshold, unled - leaders * threshold)
                options.append((trips, -(-excess // unit)))
                if excess == 0:
                    break
        return options

    departures = np.unique(fleet.slot_time).tolist()
    start = np.full((len(departures) + 1, most_express + 1), NEVER, np.int64)
    start[0, 0] = 0
    reached = [(0, start)]
    known: dict[tuple[int, int], list[tuple[int, int]]] = {}

    def arrive(gap_end: int, bridging: int) -> Ints:
        best = np.full_like(start, NEVER)
        for index, (time, table) in enumerate(reached):
            key = (max(0, gap_end - time), bridging)
            if key not in known:
                known[key] = coverings(*key)
            for trips, excess in known[key]:
                target = best[bridging : bridging + index + 1, trips:]
                np.minimum(target, table[: len(target), : target.shape[1]] + excess, out=target)
        return best

    for time in departures:
        if control.stopped:
            return None
        if time - window <= total:
            reached.append((time, arrive(time - window, bridging=1)))
    return arrive(total, bridging=0)
