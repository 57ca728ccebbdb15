"""Whether the later trips have the seats to relieve every release date at once.

Each date on its own wants the longest orders released since, and two dates can want different ones. Weights on the
dates prove such a conflict. PROOFS.md proves the rule that is named in the comments.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, helper, kernel

_LARGEST_SUM = 2**62
_MOST_WEIGHT = 2**24  # Of all dates together. Finer weights prove no more.
_FIRST_SOFTNESS = 1.0  # In mean processing times: how far below the latest finish a date still gets weight.


class Cargo(NamedTuple):
    """The jobs by rising release. Trips count from the last one back, and a job may ride from its `first_trip` on."""

    release: Ints
    work: Ints
    first_trip: Ints
    must_go: Ints  # 1 where none of the job can be made in time for the trips before these.


@kernel
def cannot_finish(stop: Ints, cargo: Cargo, seats: Ints, limit: int, most_steps: int) -> bool:
    """Whether it is proven that every loading of these `seats` leaves work that ends after `limit`.

    The weights follow the finishes under an average of the loadings so far (Frank and Wolfe's method). Only that choice
    is made in floating point.
    """
    release, work, _, must_go = cargo
    stays = np.ones(len(work))
    mean_work = max(1.0, work.sum() / len(work))
    total_weight = min(_MOST_WEIGHT, _LARGEST_SUM // (1 + limit + work.sum()))
    for step in range(most_steps):
        if stop[0]:
            break
        excess = np.where(must_go, -math.inf, release - limit + (stays * work)[::-1].cumsum()[::-1])
        if step and excess.max() <= 0:
            break  # Shares of orders can meet the limit, so no weights rule it out.
        weight = _weights(excess, _FIRST_SOFTNESS * mean_work / math.sqrt(1 + step), total_weight)
        relief = weight.cumsum() * work
        left = _left_behind(cargo, seats, relief)
        # Weighted dates: no loading leaves a smaller weighted sum of the finishes than this one.
        if (left * must_go).any() or (weight * (release - limit)).sum() + (left * relief).sum() > 0:
            return True
        stays += (left - stays) * 2 / (2 + step)
    return False


@helper
def _weights(excess: Any, softness: float, total: int) -> Ints:
    weight = np.zeros(len(excess), np.int64)
    if excess.max() > -math.inf:
        share = np.exp((excess - excess.max()) / softness)
        weight += (share * (total / share.sum())).astype(np.int64)
    return weight


@helper
def _left_behind(cargo: Cargo, seats: Ints, relief: Ints) -> Ints:
    """1 for each job that gets no seat when those that must go come first, and then those of the most relief."""
    left, free = np.ones_like(relief), seats.copy()
    open_from = np.arange(len(seats) + 1)  # Leads to the next trip with a free seat, or past the end.
    for job in np.argsort(np.where(cargo.must_go, -_LARGEST_SUM, -relief), kind="mergesort"):
        trip = cargo.first_trip[job]
        while open_from[trip] != trip:
            open_from[trip] = open_from[open_from[trip]]
            trip = open_from[trip]
        if trip < len(seats):
            left[job] = 0
            free[trip] -= 1
            if not free[trip]:
                open_from[trip] = trip + 1
    return left
