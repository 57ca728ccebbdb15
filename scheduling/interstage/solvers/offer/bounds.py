"""How few trips could keep the promise when the 3PL picks the sequence. Each test is necessary, not sufficient.

PROOFS.md proves the rules named here.
"""

import heapq
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import NARROW_BEAM
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance
from scheduling.interstage.solvers.offer.packing import Bins, could_pack
from scheduling.interstage.solvers.offer.timeline import has_blocks


class Mix(NamedTuple):
    """So many regular and express trips, and what they cost."""

    cost: int
    regular: int
    express: int


class Cut(NamedTuple):
    """The trips of any offer, at these prices for the two modes, cost at least `least`."""

    regular: int
    express: int
    least: int

    def rules_out(self, mix: Mix) -> bool:
        return self.regular * mix.regular + self.express * mix.express < self.least


class OfferBounds:
    """`least_cost` is a floor from the orders' positions; `mixes` goes on from there by counting trips."""

    def __init__(self, control: Control, instance: Instance, promise: int) -> None:
        fleet = self._fleet = instance.fleet
        self._control = control
        self._instance = instance
        self._promise = promise
        self._m1_times = np.sort(instance.m1)
        self._regular_window = promise - fleet.regular_travel
        self._express_window = promise - fleet.express_travel
        self._departures = np.unique(fleet.slot_time) if self._regular_window >= 0 else fleet.slot_time[:0]
        self._most_express = instance.most_trips if fleet.express_capacity and self._express_window >= 0 else 0
        self._most_regular = instance.most_regular_trips if len(self._departures) else 0
        self.least_cost = self._floor_by_position(fleet)
        self._least_express = np.zeros(self._most_regular + 1, np.int64)  # By the number of regular trips.
        if self._most_regular:
            by_position = self._floor_by_position(fleet._replace(regular_cost=0, express_cost=1))
            self._least_express += max(by_position, self._express_in_gaps() if has_blocks(instance) else 0)

    def add(self, cut: Cut) -> None:
        missing = cut.least - cut.regular * np.arange(self._most_regular + 1)
        express = -(-missing // cut.express) if cut.express else np.where(missing > 0, NEVER, 0)
        self._least_express = np.maximum(self._least_express, express)

    def mixes(self) -> Iterator[Mix]:
        """By rising cost, the least express trips that pass with each number of regular ones."""
        count, fleet = int(self._instance.units.sum()), self._fleet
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
            # More trips can do all that fewer can, so a mix that fails rules out those with fewer express trips.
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
        if not has_blocks(self._instance):
            return True
        by_express = Bins(express, fleet.express_capacity - 1, self._express_window)
        if not could_pack(self._m1_times, Bins(regular, fleet.regular_capacity - 1, self._regular_window), by_express):
            return False
        # Vehicles that leave together share one window and one leader.
        shared = Bins(min(regular, len(self._departures)), len(self._m1_times), self._regular_window)
        return could_pack(self._m1_times, shared, by_express)

    def _express_in_gaps(self) -> int:
        """Gaps: of the orders that cover the time between two regular windows, all but the last finish inside it."""
        fleet, departures, total = self._fleet, self._departures, int(self._m1_times.sum())
        gaps = np.minimum(np.append(departures - self._regular_window, total), total) - np.append(0, departures)
        inside, seats = np.searchsorted(self._m1_times[::-1].cumsum(), gaps[gaps > 0]), max(1, fleet.express_capacity)
        if fleet.express_travel < fleet.regular_travel:  # One trip can serve the gaps on both sides of a window.
            return -(-int(inside.sum()) // seats)
        return int((-(-inside // seats)).sum())

    def _floor_by_position(self, fleet: Fleet) -> int:
        """Positions: the k-th order is made between its times under shortest-first and under longest-first."""
        line = ideal_line(replace(self._instance, fleet=fleet), promise=self._promise)
        return line.cheapest(self._control, beam=NARROW_BEAM).floor
