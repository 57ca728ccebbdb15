"""Bin packing with a limit on the items in a bin, as the offer needs it: tests that rule it out, and a first attempt.

All orders of a trip finish on M1 within a *window*, the promise minus the travel time. The first of them, the
*leader*, may have started earlier; the *followers* are made inside the window (Fu, Lemma 3.7). So the leaders ride
free. A seat here holds one whole order. PROOFS.md proves the rules named here.
"""

import heapq
from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.annealing import Load
from scheduling.interstage.solvers.instance import Instance, capacity_of


class Bins(NamedTuple):
    """So many trips, each with one leader, and with `seats` and a `window` for its followers."""

    number: int
    seats: int
    window: int


def could_pack(times: Ints, *kinds: Bins) -> bool:
    """False when orders with these rising M1 times are proven not to fit."""
    # Longest lead: whichever orders follow, they are no fewer and no shorter than the shortest ones.
    followers = len(times) - sum(kind.number for kind in kinds)
    usable = sorted((kind for kind in kinds if kind.number and kind.seats > 0), key=lambda kind: kind.seats)
    if followers <= 0:
        return True
    if not usable or times[followers - 1] > max(kind.window for kind in usable):
        return False
    if len(usable) == 2 and usable[0].seats == 1:
        followers -= usable.pop(0).number  # At best those single seats take the longest followers.
        if followers <= 0:
            return True
    if followers > sum(kind.number * kind.seats for kind in usable):
        return False
    if int(times[:followers].sum()) > sum(kind.number * kind.window for kind in usable):
        return False
    # What fits in the real bins fits in as many that all have the most seats and the longest window.
    roomiest = Bins(sum(kind.number for kind in usable), usable[-1].seats, max(kind.window for kind in usable))
    return fits_equal_bins(times[:followers], roomiest)


def fits_equal_bins(times: Ints, bins: Bins) -> bool:
    """Could followers with these rising times fit? Exact for up to two seats (Fu, GA3.2 and GA3.3)."""
    sums = np.concatenate([[0], np.cumsum(times)])
    return _crowded_bin_fits(sums, bins) and _rest_fits_beside_the_longest(times, sums, bins)


def _crowded_bin_fits(sums: Ints, bins: Bins) -> bool:
    """Pigeonhole: of the longest (k - 1) * bins + 1 followers some bin holds k, at best the shortest k of them."""
    count = len(sums) - 1
    for together in range(2, min(bins.seats + 1, -(-count // bins.number)) + 1):
        first = count - (together - 1) * bins.number - 1
        if together > bins.seats or sums[first + together] - sums[first] > bins.window:
            return False
    return True


def _rest_fits_beside_the_longest(times: Ints, sums: Ints, bins: Bins) -> bool:
    """Long followers: those above half a window need a bin each, and what cannot join them needs the other bins."""
    count = len(times)
    longest = np.arange(1, min(bins.number, count) + 1)
    too_long_to_join = np.searchsorted(times, bins.window - times[count - longest], side="right")
    apart = too_long_to_join <= count - longest
    others = (count - longest - too_long_to_join)[apart]
    volume = (sums[count - longest] - sums[too_long_to_join])[apart]
    spare = (bins.number - longest)[apart]
    return bool(np.all(others <= spare * bins.seats) and np.all(-(-volume // max(bins.window, 1)) <= spare))


def pack(instance: Instance, regular: int, express: int, seed: int) -> list[Load]:
    """Trips with the modes spread evenly. The longest orders lead, and each other one joins the lightest trip."""
    count = regular + express
    modes = np.diff(np.arange(count + 1) * express // count).tolist()
    capacity = [capacity_of(instance.fleet, mode) for mode in modes]
    longest_first, times = instance.by_m1[::-1].tolist(), instance.m1.tolist()
    turns = np.random.default_rng(seed).permutation(count).tolist()
    members: list[list[int]] = [[] for _ in range(count)]
    for trip, order in zip(turns, longest_first, strict=False):
        members[trip].append(order)
    lightest = [(0, 0, trip) for trip in range(count) if capacity[trip] > 1]
    for order in longest_first[count:]:
        work, size, trip = heapq.heappop(lightest)
        members[trip].append(order)
        if len(members[trip]) < capacity[trip]:
            heapq.heappush(lightest, (work + times[order], size + 1, trip))
    return list(map(Load, modes, members))
