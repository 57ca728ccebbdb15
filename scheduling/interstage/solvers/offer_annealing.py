"""Anneal toward a sequence that keeps the promise with a given number of trips. It proves nothing.

Each trip carries consecutive orders, the longest first. The moves trade orders between trips and reorder the trips.
"""

import numpy as np

from scheduling.interstage.solvers.instance import NEVER, Fleet
from scheduling.interstage.solvers.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.random_numbers import below, tolerance

# A trip's row: its mode, how many orders it has, their M1 time, the longest one's time, then the orders.
IS_EXPRESS, SIZE, WORK, LONGEST, ORDERS = range(5)


@helper
def _lateness(trips: Grid, turns: Ints, fleet: Fleet, promise: int, limit: int, notes: Ints) -> int:
    """The total time by which trips miss their windows, cut short past `limit`.

    `notes` gets the express departures, and then from its far end how many turns miss, and which.
    """
    slot_time = fleet.slot_time
    total = made = slot = express_trips = misses = 0
    for turn in range(len(turns)):
        trip = turns[turn]
        if trips[trip, SIZE] == 0:
            continue
        due = made + trips[trip, LONGEST] + promise
        made += trips[trip, WORK]
        if trips[trip, IS_EXPRESS]:
            leaves = made
            if 0 < fleet.express_vehicles <= express_trips:
                leaves = max(made, notes[express_trips - fleet.express_vehicles] + fleet.round_trip)
            notes[express_trips] = leaves
            express_trips += 1
            late = max(0, leaves + fleet.express_travel - due)
        else:
            due -= fleet.regular_travel
            chosen = min(slot, len(slot_time) - 1)
            late = max(0, made - slot_time[chosen]) + max(0, slot_time[chosen] - due)
            if slot > chosen:
                late += trips[trip, WORK] + 1
            candidate = chosen
            while slot_time[candidate] < made and candidate + 1 < len(slot_time):
                candidate += 1
                miss = max(0, made - slot_time[candidate]) + max(0, slot_time[candidate] - due)
                if miss < late:
                    chosen, late = candidate, miss
            slot = chosen + fleet.slot_step[chosen]
        if late:
            total, misses = total + late, misses + 1
            if total > limit:
                break
            notes[-1 - misses] = turn
    notes[-1] = misses
    return total


@helper
def _trade(trips: Grid, m1: Ints, one: int, seat: int, two: int, other_seat: int) -> None:
    """Exchange two seats' orders. An empty seat holds -1, and a second call undoes the first."""
    trips[one, seat], trips[two, other_seat] = trips[two, other_seat], trips[one, seat]
    for trip in (one, two):
        size = work = longest = 0
        for column in range(ORDERS, trips.shape[1]):
            if trips[trip, column] >= 0:
                time = m1[trips[trip, column]]
                size, work, longest = size + 1, work + time, max(longest, time)
        trips[trip, SIZE], trips[trip, WORK], trips[trip, LONGEST] = size, work, longest


@helper
def _shift(turns: Ints, source: int, target: int) -> None:
    step = 1 if target > source else -1
    for turn in range(source, target, step):
        turns[turn], turns[turn + step] = turns[turn + step], turns[turn]


@kernel
def anneal_offer(
    stop: Ints, m1: Ints, fleet: Fleet, promise: int, start: Grid, heat: int, seed: int, moves: int
) -> tuple[int, Grid]:
    """The lateness and the trips, in order, after `moves` moves from `start` or as soon as none is late."""
    trips, count = start.copy(), len(start)
    turns, state = np.arange(count), np.zeros(1, np.int64)
    notes, missing = np.zeros(2 * count + 1, np.int64), np.zeros(count, np.int64)
    state[0] = seed + 1
    current, misses = _lateness(trips, turns, fleet, promise, NEVER, notes), 0
    accepted = True
    for move in range(moves):
        if current == 0 or count == 1 or stop[0]:
            break
        if accepted:
            misses = notes[-1]
            for index in range(misses):
                missing[index] = notes[-2 - index]
        first = below(state, count)
        if below(state, 2):
            first = min(count - 1, max(0, missing[below(state, misses)] + 1 - below(state, 4)))
        second = below(state, count) if below(state, 2) else min(count - 1, max(0, first + 3 - below(state, 7)))
        accepted = False
        if first == second:
            continue
        one, two, kind = turns[first], turns[second], below(state, 10)
        seats = trips.shape[1] - ORDERS
        seat = ORDERS + below(state, min(seats, _capacity(fleet, trips[one, IS_EXPRESS])))
        other_seat = ORDERS + below(state, min(seats, _capacity(fleet, trips[two, IS_EXPRESS])))
        limit = current + tolerance(state, heat / 100 * (1 - move / moves) ** 2)
        for undo in range(2):
            if kind == 0:
                turns[first], turns[second] = turns[second], turns[first]
            elif kind == 1:
                _shift(turns, second if undo else first, first if undo else second)
            else:
                _trade(trips, m1, one, seat, two, other_seat)
            if not undo:
                late = _lateness(trips, turns, fleet, promise, limit, notes)
                if late <= limit:
                    current, accepted = late, True
                    break
    ordered = trips.copy()
    for turn in range(count):
        for column in range(trips.shape[1]):
            ordered[turn, column] = trips[turns[turn], column]
    return current, ordered


@helper
def _capacity(fleet: Fleet, is_express: int) -> int:
    return fleet.express_capacity if is_express else fleet.regular_capacity
