"""Reload a solution's vehicles so that fewer orders are split. Its makespan, cost and vehicles stay as they are.

The fewest splits are a bin packing. This pins one split order at a time on a single trip, lets the others flow around
the pinned ones, and keeps the best loading that it meets.
"""

from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints, Records, allocation_free, helper, kernel, record_type
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.delivery.pieces import count_up_to
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Instance, Solution

# Pieces loaded for one solution, some milliseconds. No clock stops it: a plan at the time limit is reloaded too.
_MOST_WORK = 1_000_000
# An order is tried on so many trips that are on time for it.
_MOST_TRIES = 6
_FREE, _GIVEN_UP = -1, -2

TRIP = record_type("mode", "arrives", "seats", "room")  # `seats` are those that no pinned order takes.
PIECE = record_type("position", "trip", "units")


class _Task(NamedTuple):
    """The orders by position, and the trips by departure."""

    release: Ints
    due: Ints
    units: Ints
    departs: Ints
    trips: Annotated[Records, TRIP]


def with_fewer_splits(instance: Instance, solution: Solution, promise: int) -> Solution:
    if len(solution.loads) == instance.size:
        return solution
    fleet, line, control = instance.fleet, Line.of(instance, solution.sequence, promise), Control(float("inf"))
    loads = np.unique(solution.loads)
    loads = loads[np.argsort(solution.departs[loads // 2], kind="stable")]
    departs, due = solution.departs[loads // 2], line.deadlines(solution.makespan)
    trips, is_express = np.zeros(len(loads), TRIP), loads % 2 == EXPRESS
    trips["mode"] = loads % 2
    trips["arrives"] = departs + np.where(is_express, fleet.express_travel, fleet.regular_travel)
    trips["seats"] = np.where(is_express, fleet.express_capacity, fleet.regular_capacity)
    pieces = _reload(control, _Task(line.release, due, instance.units[solution.sequence], departs, trips))
    used, first_pieces = np.unique(pieces["trip"], return_index=True)
    if len(pieces) >= len(solution.loads) or len(used) < len(trips):
        return solution
    if not fleet.express_vehicles:  # A trip that gave up its last order need not wait for it.
        ready = np.zeros_like(departs)
        np.maximum.at(ready, pieces["trip"], line.release[pieces["position"]])
        departs = np.where(is_express, ready, departs)
    by_turn = np.argsort(first_pieces)
    loads = (2 * np.argsort(by_turn) + trips["mode"])[pieces["trip"]]
    reloaded = replace(solution, loads=loads, cuts=pieces["units"].cumsum(), departs=departs[by_turn])
    # An unproven solution may even get faster, but then it is no longer the point that was asked for.
    return reloaded if reloaded.finishes(instance)[-1] == solution.makespan else solution


@kernel
def _reload(stop: Ints, given: _Task) -> Records:
    task = _Task(given.release, given.due, given.units, given.departs, given.trips.copy())
    pins, pieces = np.full(len(task.units), _FREE), np.zeros(len(task.units) + len(task.trips), PIECE)
    count = _load(task, pins, pieces)
    best, work = pieces[:count].copy(), 0
    while work < _MOST_WORK and not stop[0]:
        position = _largest_split(task, pins, pieces, count)
        if position < 0:
            break
        work += len(pieces) * _pin(task, pins, pieces, position)
        count = _load(task, pins, pieces)
        if count < len(best):
            best = pieces[:count].copy()
    return best


@allocation_free
def _largest_split(task: _Task, pins: Ints, pieces: Records, count: int) -> int:
    """Of the orders not yet tried, or -1. Small orders are left for last, as they fill the gaps."""
    found = -1
    for piece in range(1, count):
        position = pieces[piece]["position"]
        is_open = position == pieces[piece - 1]["position"] and pins[position] == _FREE
        if is_open and (found < 0 or task.units[position] > task.units[found]):
            found = position
    return found


@allocation_free
def _pin(task: _Task, pins: Ints, pieces: Records, position: int) -> int:
    """Put an order on the trip that leaves the fewest pieces, if any leaves room for all. Returns the loadings made."""
    best, fewest, tries = _GIVEN_UP, NEVER, 0
    for trip in range(count_up_to(task.departs, task.release[position] - 1), len(task.trips)):
        vehicle = task.trips[trip]
        if tries == _MOST_TRIES or task.departs[trip] > task.due[position]:
            break
        if vehicle["arrives"] <= task.due[position] and vehicle["seats"] >= task.units[position]:
            pins[position], tries = trip, tries + 1
            vehicle["seats"] -= task.units[position]
            count = _load(task, pins, pieces)
            vehicle["seats"] += task.units[position]
            if count < fewest:
                best, fewest = trip, count
    pins[position] = best
    if best >= 0:
        task.trips[best]["seats"] -= task.units[position]
    return tries + 1


@allocation_free
def _load(task: _Task, pins: Ints, pieces: Records) -> int:
    """Each free unit takes the first trip to leave that is on time for it. Returns the pieces, or `NEVER`."""
    trips = task.trips
    for trip in range(len(trips)):
        trips[trip]["room"] = trips[trip]["seats"]
    count = regular = express = 0
    for position in range(len(pins)):
        left = task.units[position]
        while left:
            trip, units = pins[position], left
            if trip < 0:
                regular, express = (
                    _next_trip(task, regular, REGULAR, position),
                    _next_trip(task, express, EXPRESS, position),
                )
                trip = min(_if_on_time(task, regular, position), _if_on_time(task, express, position))
                if trip == NEVER:
                    return NEVER
                units = min(left, trips[trip]["room"])
                trips[trip]["room"] -= units
            pieces[count]["position"], pieces[count]["trip"], pieces[count]["units"] = position, trip, units
            count, left = count + 1, left - units
    return count


@helper
def _next_trip(task: _Task, trip: int, mode: int, position: int) -> int:
    trips = task.trips
    while trip < len(trips) and (
        trips[trip]["mode"] != mode or trips[trip]["room"] == 0 or task.departs[trip] < task.release[position]
    ):
        trip += 1
    return trip


@helper
def _if_on_time(task: _Task, trip: int, position: int) -> int:
    return trip if trip < len(task.trips) and task.trips[trip]["arrives"] <= task.due[position] else NEVER
