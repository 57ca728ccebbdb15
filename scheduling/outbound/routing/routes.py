"""Every trip worth making, each with its latest departure, and the cheapest choice among them.

PROOFS.md proves the rules that are named in the comments.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.outbound.routing.instance import Instance

_MOST_PATHS = 60_000  # Listing more takes seconds that the search needs.
_PATHS_OF_ONE_LENGTH = 12_000  # Leaves room for the longer paths.
_FEWEST_PATHS_PER_ORDER = 5  # Full vehicles are listed even when the room is used up.
_MOST_TRIPS = 2 * _PATHS_OF_ONE_LENGTH  # Set partitioning runs many times, and slows with its columns.
_FEWEST_TRIPS_OF_A_SIZE = 2  # For each order, so that thinning leaves a choice.
_TOLERANCE = 1e-3  # Costs are whole, so HiGHS's floor is rounded up, unless it is only this far above a whole number.


class Trip(NamedTuple):
    """It must leave by `latest`. Leaving before `unhurried` only adds waiting."""

    orders: tuple[int, ...]
    vehicle: int
    cost: int
    latest: int
    unhurried: int


class _Path(NamedTuple):
    """Leaving at d, the last unloading starts at the later of d + `duration` and `soonest`."""

    orders: tuple[int, ...]
    members: int
    load: int
    ready: int
    changes: int
    duration: int
    soonest: int
    latest: int


class Choice(NamedTuple):
    """The cheapest trips found, if any, and a floor on their cost: infinite when there are none."""

    trips: list[Trip] | None
    floor: float


class TripList:
    """`is_complete` unless there were too many to list; the cheapest for each order are then kept."""

    def __init__(self, control: Control, instance: Instance) -> None:
        self._instance = instance
        self._largest_load = max(vehicle.capacity for vehicle in instance.vehicles)
        self.is_complete = True
        best: dict[int, list[Trip]] = {}
        paths, room = [_Path((), 0, 0, 0, 0, 0, 0, max(instance.closes))], _MOST_PATHS
        while paths:
            priced = [(self._priced(path), path) for path in self._extended(control, paths)]
            for trip, path in priced:
                _add_trip(best.setdefault(path.members, []), trip)
            room -= len(priced)
            paths = self._worth_extending(priced, room)
        self.trips = [trip for trips in best.values() for trip in trips]
        if len(self.trips) > _MOST_TRIPS:
            self.is_complete = False
            self.trips = _thinned(self.trips, instance.size)

    def _extended(self, control: Control, paths: list[_Path]) -> list[_Path]:
        """The paths that are one order longer, less those that another beats."""
        kept: dict[tuple[int, int], list[_Path]] = {}
        for path in paths:
            if path.orders and (control.stopped or len(kept) > _MOST_PATHS):
                self.is_complete = False
                break
            for new in self._next_stops(path):
                others = kept.setdefault((new.members, new.orders[-1]), [])
                if not any(_beats(other, new) for other in others):
                    others[:] = [*(other for other in others if not _beats(new, other)), new]
        return [path for group in kept.values() for path in group]

    def _next_stops(self, path: _Path) -> Iterator[_Path]:
        """Dead ends: a further stop mends no missed window, overload or overlong trip, so such paths end here."""
        instance, last = self._instance, path.orders[-1] if path.orders else -1
        for order, drive in enumerate(instance.travel[last]):
            step = drive + instance.unloading if path.orders else drive
            soonest = max(path.soonest + step, instance.opens[order])
            if soonest > instance.closes[order] or path.members >> order & 1:
                continue
            duration, load = path.duration + step, path.load + instance.pallets[order]
            latest = min(path.latest, instance.closes[order] - duration)
            ready = max(path.ready, instance.earliest[order])
            if load > self._largest_load or latest < ready or max(duration, soonest - latest) > instance.max_trip:
                continue
            changes = path.changes + (bool(path.orders) and instance.customer[last] != instance.customer[order])
            members = path.members | 1 << order
            yield _Path((*path.orders, order), members, load, ready, changes, duration, soonest, latest)

    def _worth_extending(self, priced: list[tuple[Trip, _Path]], room: int) -> list[_Path]:
        most = max(min(room, _PATHS_OF_ONE_LENGTH), _FEWEST_PATHS_PER_ORDER * self._instance.size)
        if len(priced) <= most:
            return [path for _, path in priced]
        self.is_complete = False
        return _spread([path for _, path in sorted(priced, key=lambda it: (it[0].cost, it[1].duration))], most)

    def _priced(self, path: _Path) -> Trip:
        cost, vehicle = min(
            (max(it.direct_cost[order] for order in path.orders) + it.drop_cost * path.changes, index)
            for index, it in enumerate(self._instance.vehicles)
            if it.capacity >= path.load
        )
        return Trip(path.orders, vehicle, cost, path.latest, min(path.latest, path.soonest - path.duration))

    def latest_departures(self) -> list[int]:
        """For each order, the latest that any listed trip with it leaves; -1 if there is none."""
        return deadlines_of(self._instance.size, self.trips)

    def greedy(self, ready: Sequence[int]) -> list[Trip] | None:
        """The trips that cost least for each order first."""
        taken: set[int] = set()
        chosen = []
        for trip in sorted(self._usable(ready), key=lambda trip: trip.cost / len(trip.orders)):
            if taken.isdisjoint(trip.orders):
                taken.update(trip.orders)
                chosen.append(trip)
        return chosen if len(taken) == len(ready) else None

    def cheapest(self, control: Control, ready: Sequence[int]) -> Choice:
        """Set partitioning, for orders that are complete at these times."""
        from scheduling.common.highs import Program  # Slow to load.

        usable, program = self._usable(ready), Program()
        columns = program.columns(len(usable), binary=True)
        with_order: list[list[int]] = [[] for _ in ready]
        for column, trip in enumerate(usable):
            for order in trip.orders:
                with_order[order].append(column)
        found, floor = None, math.inf
        if all(with_order):
            for members in with_order:
                program.row(1, 1, (members, 1))
            values, floor = program.minimize(control, (columns, [trip.cost for trip in usable]))
            found = None if values is None else [trip for trip, x in zip(usable, values, strict=True) if x > 0.5]
            found = min(filter(None, (found, self.greedy(ready))), key=cost_of, default=None)
        if not self.is_complete:  # A trip that is not listed could be cheaper, or the only way.
            floor = 0
        return Choice(found, max(self._floor_by_load(), math.ceil(floor - _TOLERANCE)) if floor < math.inf else floor)

    def _usable(self, ready: Sequence[int]) -> list[Trip]:
        return [trip for trip in self.trips if all(ready[order] <= trip.latest for order in trip.orders)]

    def _floor_by_load(self) -> int:
        """Shares: an order pays at least its share of a full vehicle, and the dearest one a trip of its own."""
        shares, alone = 0, 0
        for order, pallets in enumerate(self._instance.pallets):
            fitting = [it for it in self._instance.vehicles if it.capacity >= pallets]
            shares += min((it.direct_cost[order] * pallets // max(it.capacity, 1) for it in fitting), default=0)
            alone = max(alone, min((it.direct_cost[order] for it in fitting), default=0))
        return max(shares, alone)


def cost_of(trips: Iterable[Trip]) -> int:
    return sum(trip.cost for trip in trips)


def deadlines_of(count: int, trips: Iterable[Trip]) -> list[int]:
    latest = [-1] * count
    for trip in trips:
        for order in trip.orders:
            latest[order] = max(latest[order], trip.latest)
    return latest


def _add_trip(others: list[Trip], trip: Trip) -> None:
    """Trips: of two with the same orders, one that costs no more and may leave no earlier can replace the other."""
    if not any(other.cost <= trip.cost and other.latest >= trip.latest for other in others):
        others[:] = [*(other for other in others if other.cost < trip.cost or other.latest > trip.latest), trip]


def _beats(one: _Path, other: _Path) -> bool:
    """Paths: with the same orders and the same last one, any further stops keep `one` ahead on all four counts."""
    no_slower = one.duration <= other.duration and one.soonest <= other.soonest
    return no_slower and one.changes <= other.changes and one.latest >= other.latest


def _spread(ranked: list[_Path], most: int) -> list[_Path]:
    """The best paths, taken in turn for each last order, so that no part of the map is left out."""
    seen: dict[int, int] = {}
    turns = []
    for path in ranked:
        seen[path.orders[-1]] = turn = seen.get(path.orders[-1], 0) + 1
        turns.append(turn)
    return [ranked[index] for index in sorted(range(len(ranked)), key=turns.__getitem__)[:most]]


def _thinned(trips: list[Trip], count: int) -> list[Trip]:
    """The cheapest few of each size for each order."""
    sizes = max(len(trip.orders) for trip in trips)
    quota = max(_FEWEST_TRIPS_OF_A_SIZE, _PATHS_OF_ONE_LENGTH // (count * sizes))
    used: dict[tuple[int, int], int] = {}
    kept = []
    for trip in sorted(trips, key=lambda trip: (trip.cost, -trip.latest)):
        keys = [(order, len(trip.orders)) for order in trip.orders]
        if any(used.get(key, 0) < quota for key in keys):
            kept.append(trip)
            used.update({key: used.get(key, 0) + 1 for key in keys})
    return kept
