"""How few trips could keep the promise when the 3PL picks the sequence. Each test is necessary, not sufficient.

All orders of a trip finish on M1 within a *window*, the promise minus the travel time. The first of them, the
*leader*, may have started earlier; the *followers* are made inside the window. So this is bin packing in which the
leaders ride free (Fu, Lemma 3.7).
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery import NARROW_BEAM, Line
from scheduling.interstage.solvers.instance import Fleet, Instance
from scheduling.interstage.solvers.offer_gaps import express_by_departures_used, express_for_any_timetable_use


class Mix(NamedTuple):
    """So many regular and express trips, and what they cost."""

    cost: int
    regular: int
    express: int


class _Bins(NamedTuple):
    number: int
    seats: int
    window: int


class OfferBounds:
    """`least_cost` is a floor from the orders' positions; `mixes` goes on from there by counting trips."""

    def __init__(self, control: Control, instance: Instance, promise: int) -> None:
        fleet = self._fleet = instance.fleet
        self._control = control
        self._instance = instance
        self._promise = promise
        self._sizes = np.sort(instance.m1)
        self._sums = np.concatenate([[0], np.cumsum(self._sizes)])
        self._regular_window = promise - fleet.regular_travel
        self._express_window = promise - fleet.express_travel
        self._departures = np.unique(fleet.slot_time) if self._regular_window >= 0 else fleet.slot_time[:0]
        self._most_express = instance.size if fleet.express_capacity and self._express_window >= 0 else 0
        self._most_regular = 0
        if len(self._departures):
            self._most_regular = min(instance.size, len(fleet.slot_time)) if fleet.slot_step.all() else instance.size
        self.least_cost = self._floor_by_position(instance, fleet, promise)
        self._least_express = np.zeros(self._most_regular + 1, np.int64)  # By the number of regular trips.
        if self._most_regular:
            by_position = self._floor_by_position(instance, fleet._replace(regular_cost=0, express_cost=1), promise)
            self._least_express += max(by_position, express_for_any_timetable_use(instance, promise))

    def tighten(self, budget: int) -> None:
        """Account for the departures that go unused, in offers within a budget. This is the slowest test."""
        if self._most_regular:
            price = self._fleet.express_cost
            affordable = min(self._most_express, budget // price) if price else self._most_express
            floors = express_by_departures_used(self._control, self._instance, self._promise, affordable)
            if floors is not None:
                by_trips = floors[np.minimum(np.arange(self._most_regular + 1), len(floors) - 1)]
                self._least_express = np.maximum(self._least_express, by_trips)

    def mixes(self) -> Iterator[Mix]:
        """By rising cost, the least express trips that pass with each number of regular ones."""
        count, fleet = len(self._sizes), self._fleet
        queue = []
        for regular in range(self._most_regular + 1):
            unseated = max(0, count - regular * fleet.regular_capacity)
            express = max(int(self._least_express[regular]), -(-unseated // max(1, fleet.express_capacity)))
            if express <= self._most_express:
                queue.append((self._mix(regular, express), False))
        heapq.heapify(queue)
        while queue:
            mix, tested = heapq.heappop(queue)
            if tested or self._control.stopped:  # An untested mix still gives a valid floor.
                yield mix
                continue
            options = range(mix.express, self._most_express + 1)
            index = bisect_left(options, True, key=lambda express: self.could_carry(mix.regular, express))
            if index < len(options):
                heapq.heappush(queue, (self._mix(mix.regular, options[index]), True))

    def _mix(self, regular: int, express: int) -> Mix:
        return Mix(regular * self._fleet.regular_cost + express * self._fleet.express_cost, regular, express)

    def could_carry(self, regular: int, express: int) -> bool:
        """False when so many trips are proven too few."""
        fleet = self._fleet
        if regular > self._most_regular or not self._least_express[regular] <= express <= self._most_express:
            return False
        if self._mix(regular, express).cost < self.least_cost:
            return False
        by_express = _Bins(express, fleet.express_capacity - 1, self._express_window)
        if not self._packs(_Bins(regular, fleet.regular_capacity - 1, self._regular_window), by_express):
            return False
        # Vehicles that leave together share one window and one leader.
        shared = _Bins(min(regular, len(self._departures)), len(self._sizes), self._regular_window)
        return self._packs(shared, by_express)

    def _packs(self, *kinds: _Bins) -> bool:
        """Could the followers fit, if the longest orders lead?"""
        followers = len(self._sizes) - sum(kind.number for kind in kinds)
        usable = sorted((kind for kind in kinds if kind.number and kind.seats > 0), key=lambda kind: kind.seats)
        if followers <= 0:
            return True
        if not usable or self._sizes[followers - 1] > max(kind.window for kind in usable):
            return False
        if len(usable) == 2 and usable[0].seats == 1:
            followers -= usable.pop(0).number  # At best those single seats take the longest followers.
            if followers <= 0:
                return True
        if followers > sum(kind.number * kind.seats for kind in usable):
            return False
        if int(self._sums[followers]) > sum(kind.number * kind.window for kind in usable):
            return False
        bins, seats = sum(kind.number for kind in usable), usable[-1].seats
        return _fits_equal_bins(self._sizes[:followers], bins, seats, max(kind.window for kind in usable))

    def _floor_by_position(self, instance: Instance, fleet: Fleet, promise: int) -> int:
        """The k-th order is made no sooner than under shortest-first, and no later than under longest-first."""
        line = Line(fleet, instance.by_m1, self._sizes, np.zeros_like(self._sizes))
        line.promised = np.cumsum(self._sizes[::-1]) + promise
        return line.cheapest(self._control, beam=NARROW_BEAM).floor


def _fits_equal_bins(sizes: Ints, bins: int, seats: int, window: int) -> bool:
    """Could these rising sizes fit? Exact for up to two seats (Fu, GA3.2 and GA3.3)."""
    sums = np.concatenate([[0], np.cumsum(sizes)])
    count = len(sizes)
    for together in range(2, min(seats + 1, -(-count // bins)) + 1):
        # Of the longest (together - 1) * bins + 1 sizes, some bin holds `together`.
        first = count - (together - 1) * bins - 1
        if together > seats or sums[first + together] - sums[first] > window:
            return False
    # The i longest need a bin each if they cannot share; what cannot join them must fit in the other bins.
    longest = np.arange(1, min(bins, count) + 1)
    too_long_to_join = np.searchsorted(sizes, window - sizes[count - longest], side="right")
    apart = too_long_to_join <= count - longest
    others = (count - longest - too_long_to_join)[apart]
    volume = (sums[count - longest] - sums[too_long_to_join])[apart]
    spare = (bins - longest)[apart]
    return bool(np.all(others <= spare * seats) and np.all(-(-volume // max(window, 1)) <= spare))
