"""Loading the departures once it is settled which orders may be late, and quick ways to settle that."""

import heapq
from bisect import bisect_left

import numpy as np

from scheduling.common.control import Control
from scheduling.outbound.timetable.instance import Flags, Floats, Instance, Ints, Loading

_ORDERS_TO_LOAD = 100_000  # What one round of improvement may spend, over all the loadings that it tries.
_GUESS_DIGITS = 6  # Beyond them a guess is the linear program's noise, which must not break ties.
_NO_LENGTH = 1e-9  # Stands in for zero as a divisor.


def load(instance: Instance, may_be_late: Flags, fleet: Ints) -> Loading | None:
    """A loading within these limits, if there is one.

    From the last departure back, each takes the longest orders that may wait for it. That leaves the least work and
    the fewest orders before every departure at once.
    """
    latest = np.where(may_be_late, instance.last, instance.due)
    joining = np.argsort(latest, kind="stable").tolist()
    limits, lengths = latest.tolist(), instance.processing.tolist()
    places, needed = (fleet * instance.capacity).tolist(), instance.needed.tolist()
    departure = [0] * instance.size
    waiting: list[tuple[int, int]] = []
    shipped = 0
    for index in range(instance.last, -1, -1):
        while joining and limits[joining[-1]] == index:
            order = joining.pop()
            heapq.heappush(waiting, (-lengths[order], order))
        for _ in range(min(places[index], len(waiting))):
            order = heapq.heappop(waiting)[1]
            departure[order] = index
            shipped += lengths[order]
        if shipped < needed[index]:
            return None
    return None if waiting or joining else instance.loading(np.array(departure))


def first_guess(instance: Instance) -> Floats:
    """Moore and Hodgson's rule with weights: while too much is due, drop the order with least weight for its time."""
    late = (instance.due < 0).astype(float)
    places = np.cumsum(instance.fleet) * instance.capacity
    worth = _worth(instance)
    kept: list[tuple[float, int]] = []
    work = 0
    for order in np.argsort(instance.due, kind="stable").tolist():
        due = instance.due[order]
        if 0 <= due < instance.last:
            heapq.heappush(kept, (worth[order], order))
            work += instance.processing[order]
            while work > instance.work - instance.needed[due + 1] or len(kept) > places[due]:
                dropped = heapq.heappop(kept)[1]
                work -= instance.processing[dropped]
                late[dropped] = 1
    return late


def repair(instance: Instance, guess: Floats, fleet: Ints, control: Control) -> Loading | None:
    """A loading near a `guess` of how late each order is, from 0 to 1; `None` if this fleet cannot ship them all."""
    rank = np.empty(instance.size, np.int64)
    rank[np.lexsort((_worth(instance), -guess.round(_GUESS_DIGITS), instance.due >= 0))] = np.arange(instance.size)
    count = bisect_left(range(instance.size), True, key=lambda it: load(instance, rank < it, fleet) is not None)
    best = load(instance, rank < count, fleet)
    if best is None:
        return None
    hopeful = np.flatnonzero(best.late & (instance.due >= 0))
    for order in hopeful[np.argsort(-rank[hopeful])][: _ORDERS_TO_LOAD // instance.size]:
        if control.stopped:
            break
        late = best.late.copy()
        late[order] = False
        best = load(instance, late, fleet) or best
    return best


def trim(instance: Instance, best: Loading, control: Control) -> Loading:
    """Do without part-filled vehicles where no other order becomes late."""
    for index in range(instance.last, 0, -1):
        if control.stopped or best.vehicles == instance.fewest_vehicles:
            break
        if np.count_nonzero(best.departure == index) % instance.capacity:
            fleet = np.concatenate((instance.fleet[:index], best.fleet[index:]))
            fleet[index] -= 1
            other = load(instance, best.late, fleet)
            if other and other.vehicles <= best.vehicles:
                best = other
    return best


def _worth(instance: Instance) -> Floats:
    return instance.weight / (instance.processing + _NO_LENGTH)
