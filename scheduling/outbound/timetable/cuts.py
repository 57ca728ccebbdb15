"""Linear rules on a choice: one 0 or 1 for each order that says it may be late, then each departure's vehicles.

Put a price on a place at each departure, never higher at a later one. The work that ships at some departure or later
is then at most the price of those places, plus what each order is longer than the price at its latest departure. That
must cover the work which the machine cannot have made earlier. A choice that meets all such rules, and the same for
the number of orders, can be loaded. There are too many to list, so they are found as they are broken.
PROOFS.md has the proofs.
"""

import heapq
from typing import NamedTuple

import numpy as np

from scheduling.outbound.timetable.instance import Floats, Instance, Ints

_MOST_AT_ONCE = 40  # Of each kind. Cuts are dense, so more would slow the linear program and add little.


class Cut(NamedTuple):
    """`factors @ choice >= least`"""

    factors: Ints
    least: int


class _Shortfall(NamedTuple):
    """So much too little `work` can ship at the departure `first` or later."""

    work: float
    first: int
    turns: Ints


def broken_cuts(instance: Instance, choice: Floats, tolerance: float = 0.0) -> list[Cut]:
    """Rules that `choice` breaks by more than this share of an average order. For whole numbers the test is exact."""
    late, places = choice[: instance.size], choice[instance.size :] * instance.capacity
    work_cuts = _work_cuts(instance, late, places, tolerance * instance.work / instance.size)
    return work_cuts + _count_cuts(instance, late, places, tolerance)


def _count_cuts(instance: Instance, late: Floats, places: Floats, tolerance: float) -> list[Cut]:
    """The orders that must leave by a departure need as many places up to it."""
    due_by = np.cumsum(np.bincount(instance.due + 1, 1 - late, instance.last + 2))[1:]
    due_by[-1] = instance.size
    excess = np.asarray(due_by - np.cumsum(places), float)
    worst = heapq.nlargest(_MOST_AT_ONCE, np.flatnonzero(excess > tolerance).tolist(), key=excess.__getitem__)
    prices = ((np.arange(instance.last + 1) <= index).astype(np.int64) for index in worst)
    return [_cut(instance, np.ones(instance.size, np.int64), price, 0, instance.size) for price in prices]


def _work_cuts(instance: Instance, late: Floats, places: Floats, tolerance: float) -> list[Cut]:
    """For each length, count the orders at least that long which can ship at a departure or later."""
    lengths, level = np.unique(instance.processing, return_inverse=True)
    rises = np.diff(lengths, prepend=0).astype(float)
    by_due = np.argsort(instance.due, kind="stable")
    starts = np.searchsorted(instance.due[by_due], np.arange(instance.last + 2))
    allowed = np.bincount(level, late, len(lengths))
    shipped = np.zeros(len(lengths))
    # Places limit the count before this departure; from it on, the orders that may wait do.
    turn = np.full(len(lengths), instance.last + 1, np.int16)
    worst: dict[int, _Shortfall] = {}
    for index in range(instance.last, 0, -1):
        joining = by_due[starts[index] : starts[index + 1]]
        np.add.at(allowed, level[joining], 1 - late[joining])
        available = np.cumsum(allowed[::-1])[::-1]
        shipped += places[index]
        turn[available <= shipped] = index
        np.minimum(shipped, available, out=shipped)
        short = instance.needed[index] - rises @ shipped
        stretch = index * _MOST_AT_ONCE // instance.last  # Neighbours give much the same rule, so keep one of them.
        if short > (worst[stretch].work if stretch in worst else tolerance):
            worst[stretch] = _Shortfall(short, index, turn.astype(np.int64))
    cuts = []
    for _, first, turns in worst.values():
        priced = np.searchsorted(-np.minimum.accumulate(turns), -np.arange(instance.last + 1))
        price = np.append(0, lengths)[priced]
        cuts.append(_cut(instance, instance.processing, price, first, int(instance.needed[first])))
    return cuts


def _cut(instance: Instance, sizes: Ints, price: Ints, first: int, needed: int) -> Cut:
    """Prices: the rule holds for any `price` that is at least 0 and never rises, however it was found."""
    on_time = np.where(instance.due >= first, np.maximum(sizes - price[instance.due], 0), 0)
    if_late = np.maximum(sizes - price[-1], 0)
    vehicles = np.where(np.arange(len(price)) >= first, price * instance.capacity, 0)
    least = needed - int(on_time.sum())
    # Clipping: no term is negative, so one whole step of `least` or more meets the rule either way.
    return Cut(np.minimum(np.concatenate((if_late - on_time, vehicles)), max(least, 0)), least)
