"""Every trip worth making, each with its latest departure, and the cheapest choice among them."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.outbound.routing.instance import Instance

_PATHS_OF_ONE_LENGTH = 12_000
_MOST_PATHS = 60_000
_TOLERANCE = 1e-3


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
        self.is_complete = True
        best: dict[int, list[Trip]] = {}
        paths, room = [_Path((), 0, 0, 0, 0, 0, 0, max(instance.closes))], _MOST_PATHS
        while paths:
            priced = [(self._priced(path), path) for path in self._extended(control, paths)]
            for trip, path in priced:
                others = best.setdefault(path.members, [])
                if not any(other.cost <= trip.cost and other.latest >= trip.latest for other in others):
                    others[:] = [*(it for it in others if it.cost < trip.cost or it.latest > trip.latest), trip]
            room -= len(priced)
            paths = [path for _, path in priced]
            if len(paths) > (most := max(min(room, _PATHS_OF_ONE_LENGTH), 5 * instance.size)):
                self.is_complete = False
                paths = _spread([path for _, path in sorted(priced, key=lambda it: (it[0].cost, it[1].duration))], most)
        self.trips = [trip for trips in best.values() for trip in trips]
        if len(self.trips) > 2 * _PATHS_OF_ONE_LENGTH:
            self.is_complete = False
            self.trips = _thinned(self.trips, instance.size)

    def _extended(self, control: Control, paths: list[_Path]) -> list[_Path]:
        instance, largest = self._instance, max(vehicle.capacity for vehicle in self._instance.vehicles)
        kept: dict[tuple[int, int], list[_Path]] = {}
        for path in paths:
            if path.orders and (control.stopped or len(kept) > _MOST_PATHS):
                self.is_complete = False
                break
            last = path.orders[-1] if path.orders else -1
            for order, drive in enumerate(instance.travel[last]):
                step = drive + instance.unloading if path.orders else drive
                soonest = max(path.soonest + step, instance.opens[order])
                if soonest > instance.closes[order] or path.members >> order & 1:
                    continue
                duration, load = path.duration + step, path.load + instance.pallets[order]
                latest, ready = (
                    min(path.latest, instance.closes[order] - duration),
                    max(path.ready, instance.earliest[order]),
                )
                if load > largest or latest < ready or max(duration, soonest - latest) > instance.max_trip:
                    continue
                changes = path.changes + (bool(path.orders) and instance.customer[last] != instance.customer[order])
                new = _Path(
                    (*path.orders, order), path.members | 1 << order, load, ready, changes, duration, soonest, latest
                )
                others = kept.setdefault((new.members, order), [])
                if not any(_beats(other, new) for other in others):
                    others[:] = [*(other for other in others if not _beats(new, other)), new]
        return [path for group in kept.values() for path in group]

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
        if not self.is_complete:
            floor = 0
        return Choice(found, max(self._floor_by_load(), math.ceil(floor - _TOLERANCE)) if floor < math.inf else floor)

    def _usable(self, ready: Sequence[int]) -> list[Trip]:
        return [trip for trip in self.trips if all(ready[order] <= trip.latest for order in trip.orders)]

    def _floor_by_load(self) -> int:
        """An order pays at least its share of a full vehicle, and the dearest one at least a trip of its own."""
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


def _beats(one: _Path, other: _Path) -> bool:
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
    quota = max(2, _PATHS_OF_ONE_LENGTH // (count * sizes))
    used: dict[tuple[int, int], int] = {}
    kept = []
    for trip in sorted(trips, key=lambda trip: (trip.cost, -trip.latest)):
        keys = [(order, len(trip.orders)) for order in trip.orders]
        if any(used.get(key, 0) < quota for key in keys):
            kept.append(trip)
            used.update({key: used.get(key, 0) + 1 for key in keys})
    return kept
