"""A case in whole numbers, as the solvers see it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, helper
from scheduling.interstage.solvers.shifts import NO_STOPS, Shifts, done_at, first_time, worked_by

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

    def free_of_charge(self) -> "Fleet":
        return self._replace(regular_cost=0, express_cost=0)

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
    """Processing times, load units and due dates (`NEVER` for none) by order number, the fleet and the shifts."""

    m1: Ints
    m2: Ints
    units: Ints
    due: Ints
    fleet: Fleet
    m1_shifts: Shifts = NO_STOPS
    m2_shifts: Shifts = NO_STOPS

    @property
    def size(self) -> int:
        return len(self.m1)

    @cached_property
    def has_sizes(self) -> bool:
        return bool(self.units.max() > 1)

    @cached_property
    def has_due_dates(self) -> bool:
        return bool(self.due.min() < NEVER)

    @property
    def has_hours(self) -> bool:
        return not (self.m1_shifts.never_stops and self.m2_shifts.never_stops)

    @property
    def is_plain(self) -> bool:
        """Whether it is the papers' model, on which every pruning rule holds."""
        return not (self.has_sizes or self.has_due_dates or self.has_hours)

    def undated(self) -> "Instance":
        return replace(self, due=np.full_like(self.due, NEVER))

    def made(self, sequence: Ints) -> Ints:
        """When each order of a sequence leaves M1."""
        times: Ints = first_time(self.m1_shifts, self.m1[sequence].cumsum())
        return times

    @cached_property
    def most_trips(self) -> int:
        """No plan needs more: each order on its own, in the smaller vehicles."""
        fleet = self.fleet
        smallest = min(fleet.regular_capacity if len(fleet.slot_time) else NEVER, fleet.express_capacity or NEVER)
        return int((-(-self.units // smallest)).sum())

    @property
    def most_regular_trips(self) -> int:
        return min(self.most_trips, len(self.fleet.slot_time)) if self.fleet.slot_step.all() else self.most_trips

    @cached_property
    def horizon(self) -> int:
        """No plan that leaves as early as it can ends later than this."""
        fleet = self.fleet
        last_departure = max(first_time(self.m1_shifts, self.m1.sum()), fleet.slot_time.max(initial=0))
        queueing = self.most_trips * fleet.round_trip if fleet.express_vehicles else 0
        arrived = last_departure + queueing + max(fleet.regular_travel, fleet.express_travel)
        return int(done_at(self.m2_shifts, arrived, self.m2.sum()))

    @cached_property
    def least_makespan(self) -> int:
        """Johnson: no plan beats his makespan plus the fastest travel, taken with plants that never stop."""
        m1, m2 = self.m1[self.johnson], self.m2[self.johnson]
        return int((m1.cumsum() + m2[::-1].cumsum()[::-1]).max()) + self.fleet.fastest_travel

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

    @cached_property
    def by_due(self) -> Ints:
        """Orders by due date, ties in Johnson's order and undated ones last."""
        return self.johnson[np.argsort(self.due[self.johnson], kind="stable")]

    @cached_property
    def by_m1_a_unit(self) -> Ints:
        return _by_ratio(self.m1, self.units)

    @cached_property
    def by_m2_a_unit(self) -> Ints:
        return _by_ratio(self.m2, self.units)


def _by_ratio(work: Ints, units: Ints) -> Ints:
    """Exactly, as bounds rest on it: two ratios that differ do so by at least one over the largest size squared."""
    scale = int(units.max()) ** 2
    ratios = [time * scale // size for time, size in zip(work.tolist(), units.tolist(), strict=True)]
    return np.array(sorted(range(len(ratios)), key=ratios.__getitem__), np.int64)


@dataclass(frozen=True, eq=False)
class Solution:
    """A sequence with its trips. A *piece* is what one trip carries of one order: without sizes, the whole of it.

    Pieces follow the sequence. `loads[piece]` is `2 * trip + mode`, and `cuts[piece]` counts the load units up to and
    with it. Trips are numbered by their first pieces, and `departs` is by trip.
    """

    makespan: int
    cost: int
    sequence: Ints
    loads: Ints
    cuts: Ints
    departs: Ints

    def priced(self, fleet: Fleet) -> "Solution":
        """With the cost of its trips at another fleet's prices."""
        regular, express = np.bincount(np.unique(self.loads) % 2, minlength=2).tolist()
        return replace(self, cost=regular * fleet.regular_cost + express * fleet.express_cost)

    def positions(self, instance: Instance) -> Ints:
        """Of each piece's order."""
        return np.searchsorted(instance.units[self.sequence].cumsum(), self.cuts)

    def arrivals(self, instance: Instance) -> Ints:
        """When the last unit of each position reaches M2."""
        fleet = instance.fleet
        travel = np.where(self.loads % 2 == EXPRESS, fleet.express_travel, fleet.regular_travel)
        arrives = np.zeros(instance.size, np.int64)
        np.maximum.at(arrives, self.positions(instance), self.departs[self.loads // 2] + travel)
        return arrives

    def waits(self, instance: Instance) -> Ints:
        """The time from leaving M1 to reaching M2, by position."""
        return self.arrivals(instance) - instance.made(self.sequence)

    def finishes(self, instance: Instance) -> Ints:
        """When each position is finished on M2."""
        shifts, arrives, m2 = instance.m2_shifts, self.arrivals(instance), instance.m2[self.sequence]
        work = m2.cumsum()
        worked = work + np.maximum.accumulate(worked_by(shifts, arrives) - (work - m2))
        times: Ints = np.maximum(first_time(shifts, worked), np.maximum.accumulate(arrives))
        return times
