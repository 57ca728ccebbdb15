"""A case in whole numbers, as the solvers see it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, helper

# Above any time or cost, and small enough that a few of them add up without overflow.
NEVER = 2**60
# The modes of a trip.
REGULAR, EXPRESS = range(2)


class Fleet(NamedTuple):
    """The vehicles on offer. Regular vehicles are *slots*, by rising time, and are used in that order.

    `slot_step` is 1 for a single vehicle, and 0 for a departure that has as many as anyone could want.
    `express_capacity` is 0 when there are no express vehicles; `express_vehicles` is 0 when they never run out.
    """

    slot_time: Ints
    slot_step: Ints
    regular_capacity: int
    regular_travel: int
    regular_cost: int
    express_capacity: int
    express_travel: int
    express_cost: int
    express_vehicles: int
    round_trip: int

    @property
    def fastest_travel(self) -> int:
        return min(self.regular_travel, self.express_travel)

    @property
    def can_split(self) -> bool:
        """Whether a fast trip could carry orders from both sides of a slow one."""
        fast_capacity = self.regular_capacity if self.regular_travel < self.express_travel else self.express_capacity
        return self.regular_travel != self.express_travel and fast_capacity > 1

    @property
    def is_simple(self) -> bool:
        """Trips carry consecutive orders, and express vehicles never run short."""
        return not self.can_split and self.express_vehicles == 0

    def simplified(self) -> "Fleet":
        """A simple fleet that can do all that this one can: more vehicles and earlier arrivals break no deadline."""
        if not self.can_split:
            return self._replace(express_vehicles=0)
        travel = self.fastest_travel
        return self._replace(regular_travel=travel, express_travel=travel, express_vehicles=0)


@helper
def capacity_of(fleet: Fleet, mode: int) -> int:
    return fleet.express_capacity if mode == EXPRESS else fleet.regular_capacity


@helper
def travel_of(fleet: Fleet, mode: int) -> int:
    return fleet.express_travel if mode == EXPRESS else fleet.regular_travel


@dataclass(frozen=True, eq=False)
class Instance:
    """Processing times by order number, and the fleet."""

    m1: Ints
    m2: Ints
    fleet: Fleet

    @property
    def size(self) -> int:
        return len(self.m1)

    @property
    def most_regular_trips(self) -> int:
        return min(self.size, len(self.fleet.slot_time)) if self.fleet.slot_step.all() else self.size

    @cached_property
    def horizon(self) -> int:
        """No plan that leaves as early as it can ends later than this."""
        fleet = self.fleet
        last_departure = max(int(self.m1.sum()), int(fleet.slot_time.max(initial=0)))
        queueing = self.size * fleet.round_trip if fleet.express_vehicles else 0
        return last_departure + queueing + max(fleet.regular_travel, fleet.express_travel) + int(self.m2.sum())

    @cached_property
    def by_m1(self) -> Ints:
        """Orders by rising m1, then falling m2. None is preceded by one that it dominates."""
        return np.lexsort((-self.m2, self.m1)).astype(np.int64)

    @cached_property
    def by_m2(self) -> Ints:
        """Orders by rising m2, then falling m1: `by_m1` of the same case run backwards in time."""
        return np.lexsort((-self.m1, self.m2)).astype(np.int64)

    @cached_property
    def johnson(self) -> Ints:
        """Orders with m1 <= m2 by rising m1, then the others by falling m2; ties in file order."""
        late = self.m1 > self.m2
        return np.lexsort((np.where(late, -self.m2, self.m1), late)).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Solution:
    """A sequence with its trips. `loads[position]` is `2 * trip + mode`; `departs` is by trip."""

    makespan: int
    cost: int
    sequence: Ints
    loads: Ints
    departs: Ints
