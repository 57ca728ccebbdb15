"""Anneal toward a sequence that keeps a promise or a makespan with given trips. It proves nothing.

Each trip carries consecutive orders, the longest first. The moves trade orders between trips and reorder the trips.
"""

from collections.abc import Sequence

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.common.random_numbers import below, tolerance
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance

# A trip's row: its mode, its number of orders, their M1 and M2 time, the longest M1 time, then the orders.
IS_EXPRESS, SIZE, WORK, LATER_WORK, LONGEST, ORDERS = range(6)
# The heat of successive runs, in percent of the mean M1 time.
_HEATS = (5, 15, 2)

Load = tuple[bool, Sequence[int]]


def anneal(
    control: Control,
    instance: Instance,
    loads: Sequence[Load],
    *,
    seed: int,
    moves: int,
    promise: int = NEVER,
    makespan: int = NEVER,
) -> Ints:
    """The best sequence that `moves` moves reach from `loads`: for each trip, whether it is express, and its orders."""
    fleet, m1 = instance.fleet, instance.m1
    seats = min(max(fleet.regular_capacity, fleet.express_capacity), 2 * max(len(load[1]) for load in loads) + 4)
    trips = np.full((len(loads), ORDERS + seats), -1, np.int64)
    for row, (is_express, orders) in zip(trips, loads, strict=True):
        row[IS_EXPRESS], row[ORDERS : ORDERS + len(orders)] = is_express, orders
    heat = int(m1.mean() * _HEATS[seed % len(_HEATS)]) + 1
    slack = min(makespan - int(instance.m2.sum()), instance.horizon) if makespan < NEVER else NEVER
    trips = _anneal(control, m1, instance.m2, fleet, promise, slack, trips, heat, seed, moves)
    turn, seat = np.nonzero(trips[:, ORDERS:] >= 0)
    sequence: Ints = trips[turn, ORDERS + seat]
    return sequence[np.lexsort((-m1[sequence], turn))]


@helper
def _lateness(trips: Grid, turns: Ints, fleet: Fleet, promise: int, slack: int, limit: int, notes: Ints) -> int:
    """The total time by which trips miss their windows, cut short past `limit`.

    `slack` is the latest that the first trip may arrive; each trip's M2 work gives the next that much longer.
    `notes` gets the express departures, and then from its far end how many turns miss, and which.
    """
    slot_time = fleet.slot_time
    total = made = slot = express_trips = misses = 0
    for turn in range(len(turns)):
        trip = turns[turn]
        if trips[trip, SIZE] == 0:
            continue
        due = min(made + trips[trip, LONGEST] + promise, slack)
        made, slack = made + trips[trip, WORK], slack + trips[trip, LATER_WORK]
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
def _add_up(trips: Grid, trip: int, m1: Ints, m2: Ints) -> None:
    size = work = later_work = longest = 0
    for column in range(ORDERS, trips.shape[1]):
        order = trips[trip, column]
        if order >= 0:  # An empty seat holds -1.
            size, work, later_work = size + 1, work + m1[order], later_work + m2[order]
            longest = max(longest, m1[order])
    trips[trip, SIZE], trips[trip, WORK], trips[trip, LATER_WORK], trips[trip, LONGEST] = (
        size,
        work,
        later_work,
        longest,
    )


@helper
def _copy_in_turn(trips: Grid, turns: Ints, target: Grid) -> None:
    for turn in range(len(turns)):
        for column in range(trips.shape[1]):
            target[turn, column] = trips[turns[turn], column]


@helper
def _shift(turns: Ints, source: int, target: int) -> None:
    step = 1 if target > source else -1
    for turn in range(source, target, step):
        turns[turn], turns[turn + step] = turns[turn + step], turns[turn]


@kernel
def _anneal(
    stop: Ints,
    m1: Ints,
    m2: Ints,
    fleet: Fleet,
    promise: int,
    slack: int,
    start: Grid,
    heat: int,
    seed: int,
    moves: int,
) -> Grid:
    trips, best, count = start.copy(), start.copy(), len(start)
    turns, state = np.arange(count), np.zeros(1, np.int64)
    notes, missing = np.zeros(2 * count + 1, np.int64), np.zeros(count, np.int64)
    state[0] = seed + 1
    for trip in range(count):
        _add_up(trips, trip, m1, m2)
    current, misses = _lateness(trips, turns, fleet, promise, slack, NEVER, notes), 0
    accepted, was_on_time = True, False
    for move in range(moves):
        if count == 1 or stop[0] or (current == 0 and slack == NEVER):
            break
        if current == 0:  # Keep this one, and aim at a shorter makespan.
            _copy_in_turn(trips, turns, best)
            slack, was_on_time = slack - 1 - heat // 500, True
            current, accepted = _lateness(trips, turns, fleet, promise, slack, NEVER, notes), True
            continue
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
                trips[one, seat], trips[two, other_seat] = trips[two, other_seat], trips[one, seat]
                _add_up(trips, one, m1, m2)
                _add_up(trips, two, m1, m2)
            if not undo:
                late = _lateness(trips, turns, fleet, promise, slack, limit, notes)
                if late <= limit:
                    current, accepted = late, True
                    break
    if current == 0 or not was_on_time:
        _copy_in_turn(trips, turns, best)
    return best


@helper
def _capacity(fleet: Fleet, is_express: int) -> int:
    return fleet.express_capacity if is_express else fleet.regular_capacity
