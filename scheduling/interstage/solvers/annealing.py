"""Anneal toward a sequence that keeps a promise or a makespan with given trips. It proves nothing.

Each trip carries consecutive orders, the longest first. The moves trade orders between trips and reorder the trips.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, Record, Records, allocation_free, helper, kernel, record_type
from scheduling.common.random_numbers import below, tolerance
from scheduling.interstage.solvers.delivery.dispatch import send_express
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, Fleet, Instance, capacity_of

# The heat of successive runs, in percent of the mean M1 time. No one heat suits every case.
_HEATS = (5, 15, 2)
# Once on time, a run aims lower by a fifth of its first heat, so that fine time steps do not slow it.
_HEAT_PERCENT_A_STEP = 500
# A trip may grow to twice the largest first load and this many more. In a huge vehicle most picks would be empty seats.
_EXTRA_SEATS = 4
# A late trip is most often cured by its neighbours, so half of the picks stay within this many turns.
_NEARBY = 3
# One move in ten swaps two trips and one shifts a trip. The others trade seats, which disturbs the least.
_SWAP_TRIPS, _SHIFT_TRIP, _MOVE_KINDS = 0, 1, 10
_EMPTY_SEAT = -1

_TOTALS = record_type("mode", "size", "m1_work", "m2_work", "longest_m1")


class Load(NamedTuple):
    mode: int
    orders: Sequence[int]


class Run(NamedTuple):
    """The seed and the length of a run, and what it aims at."""

    seed: int
    moves: int
    promise: int = NEVER
    makespan: int = NEVER


class _Task(NamedTuple):
    """`first_due` is the latest that the first trip may arrive. `heat` is in hundredths of a step of time."""

    m1: Ints
    m2: Ints
    fleet: Fleet
    run: Run
    first_due: int
    heat: int


class _Trips(NamedTuple):
    """`seats` and `totals` are by trip. `turns` lists the trips in the order in which they are made."""

    seats: Grid
    totals: Records
    turns: Ints


class _Notes(NamedTuple):
    """What `_lateness` writes down as it goes."""

    express_departs: Ints
    late_turns: Ints


class _Lateness(NamedTuple):
    time: int
    trips: int


class _Move(NamedTuple):
    kind: int
    turn: int
    other_turn: int
    seat: int
    other_seat: int


def anneal(control: Control, instance: Instance, loads: Sequence[Load], run: Run) -> Ints:
    """The best sequence that a run reaches from `loads`."""
    fleet, m1 = instance.fleet, instance.m1
    largest = max(len(load.orders) for load in loads)
    width = min(max(fleet.regular_capacity, fleet.express_capacity), 2 * largest + _EXTRA_SEATS)
    seats = np.full((len(loads), width), _EMPTY_SEAT, np.int64)
    for row, load in zip(seats, loads, strict=True):
        row[: len(load.orders)] = load.orders
    heat = int(m1.mean() * _HEATS[run.seed % len(_HEATS)]) + 1
    first_due = min(run.makespan - int(instance.m2.sum()), instance.horizon) if run.makespan < NEVER else NEVER
    modes = np.array([load.mode for load in loads], np.int64)
    seats = _anneal(control, _Task(m1, instance.m2, fleet, run, first_due, heat), modes, seats)
    turn, seat = np.nonzero(seats != _EMPTY_SEAT)
    sequence: Ints = seats[turn, seat]
    return sequence[np.lexsort((-m1[sequence], turn))]


@kernel
def _anneal(stop: Ints, task: _Task, modes: Ints, seats: Grid) -> Grid:
    """The seats, by turn, of the last state that was on time, or else of the last of all."""
    count = len(modes)
    trips, best = _Trips(seats.copy(), np.zeros(count, _TOTALS), np.arange(count)), seats.copy()
    for trip in range(count):
        trips.totals[trip]["mode"] = modes[trip]
        _add_up(task, trips, trip)
    notes = _Notes(np.zeros(count, np.int64), np.zeros(count, np.int64))
    late_turns, random = np.zeros(count, np.int64), np.zeros(1, np.int64)
    random[0], first_due = task.run.seed + 1, task.first_due
    current, is_new, was_on_time = _lateness(task, trips, first_due, NEVER, notes), True, False
    for step in range(task.run.moves):
        if count == 1 or stop[0] or (current.time == 0 and first_due == NEVER):
            break
        if current.time == 0:  # Keep this one, and aim at a shorter makespan.
            _copy_by_turn(trips, best)
            first_due, was_on_time = first_due - 1 - task.heat // _HEAT_PERCENT_A_STEP, True
            current, is_new = _lateness(task, trips, first_due, NEVER, notes), True
            continue
        if is_new:  # The notes of a rejected move must not guide the next one.
            for index in range(current.trips):
                late_turns[index] = notes.late_turns[index]
        is_new = False
        turn, other_turn = _pick_turns(random, late_turns, current.trips)
        if turn == other_turn:
            continue
        move = _pick_move(random, task.fleet, trips, turn, other_turn)
        limit = current.time + tolerance(random, task.heat / 100 * (1 - step / task.run.moves) ** 2)
        _make(task, trips, move, False)
        lateness = _lateness(task, trips, first_due, limit, notes)
        if lateness.time <= limit:
            current, is_new = lateness, True
        else:
            _make(task, trips, move, True)
    if current.time == 0 or not was_on_time:
        _copy_by_turn(trips, best)
    return best


@allocation_free
def _pick_turns(random: Ints, late_turns: Ints, late_trips: int) -> tuple[int, int]:
    """Half of the time the first is at or just before a late trip, and half of the time the second is near it."""
    last = len(late_turns) - 1
    turn = below(random, last + 1)
    if below(random, 2):
        turn = min(last, max(0, late_turns[below(random, late_trips)] + 1 - below(random, _NEARBY + 1)))
    if below(random, 2):
        return turn, below(random, last + 1)
    return turn, min(last, max(0, turn + _NEARBY - below(random, 2 * _NEARBY + 1)))


@allocation_free
def _pick_move(random: Ints, fleet: Fleet, trips: _Trips, turn: int, other_turn: int) -> _Move:
    kind, width = below(random, _MOVE_KINDS), trips.seats.shape[1]
    seat = below(random, min(width, capacity_of(fleet, trips.totals[trips.turns[turn]]["mode"])))
    other_seat = below(random, min(width, capacity_of(fleet, trips.totals[trips.turns[other_turn]]["mode"])))
    return _Move(kind, turn, other_turn, seat, other_seat)


@allocation_free
def _make(task: _Task, trips: _Trips, move: _Move, undo: bool) -> None:
    turns, seats = trips.turns, trips.seats
    trip, other = turns[move.turn], turns[move.other_turn]
    if move.kind == _SWAP_TRIPS:
        turns[move.turn], turns[move.other_turn] = other, trip
    elif move.kind == _SHIFT_TRIP:
        source, target = (move.other_turn, move.turn) if undo else (move.turn, move.other_turn)
        step = 1 if target > source else -1
        for turn in range(source, target, step):
            turns[turn], turns[turn + step] = turns[turn + step], turns[turn]
    else:
        seats[trip, move.seat], seats[other, move.other_seat] = seats[other, move.other_seat], seats[trip, move.seat]
        _add_up(task, trips, trip)
        _add_up(task, trips, other)


@allocation_free
def _add_up(task: _Task, trips: _Trips, trip: int) -> None:
    size = m1_work = m2_work = longest = 0
    for seat in range(trips.seats.shape[1]):
        order = trips.seats[trip, seat]
        if order != _EMPTY_SEAT:
            size, m1_work, m2_work = size + 1, m1_work + task.m1[order], m2_work + task.m2[order]
            longest = max(longest, task.m1[order])
    totals = trips.totals[trip]
    totals["size"], totals["m1_work"], totals["m2_work"], totals["longest_m1"] = size, m1_work, m2_work, longest


@allocation_free
def _lateness(task: _Task, trips: _Trips, first_due: int, limit: int, notes: _Notes) -> _Lateness:
    """The total time by which trips miss their windows, cut short past `limit`, and how many miss."""
    fleet, needed_on_m2 = task.fleet, first_due
    total = made = slot = express_trips = late_trips = 0
    for turn in range(len(trips.turns)):
        trip = trips.totals[trips.turns[turn]]
        if trip["size"] == 0:
            continue
        due = min(made + trip["longest_m1"] + task.run.promise, needed_on_m2)
        made, needed_on_m2 = made + trip["m1_work"], needed_on_m2 + trip["m2_work"]
        if trip["mode"] == EXPRESS:
            leaves = send_express(fleet, notes.express_departs, express_trips, made)
            late, express_trips = max(0, leaves + fleet.express_travel - due), express_trips + 1
        else:
            late, slot = _send_regular(fleet, trip, slot, made, due - fleet.regular_travel)
        if late:
            total += late
            if total > limit:
                break
            notes.late_turns[late_trips], late_trips = turn, late_trips + 1
    return _Lateness(total, late_trips)


@helper
def _send_regular(fleet: Fleet, trip: Record, free_slot: int, made: int, latest: int) -> tuple[int, int]:
    """By how much the nearest slot misses the time from `made` to `latest`, and the next free slot after it."""
    slot_time = fleet.slot_time
    chosen = candidate = min(free_slot, len(slot_time) - 1)
    late = max(0, made - slot_time[chosen]) + max(0, slot_time[chosen] - latest)
    if free_slot > chosen:  # No vehicle is left: the less this trip carries, the nearer it is to vanishing.
        late += trip["m1_work"] + 1
    while slot_time[candidate] < made and candidate + 1 < len(slot_time):
        candidate += 1
        miss = max(0, made - slot_time[candidate]) + max(0, slot_time[candidate] - latest)
        if miss < late:
            chosen, late = candidate, miss
    return late, chosen + fleet.slot_step[chosen]


@allocation_free
def _copy_by_turn(trips: _Trips, target: Grid) -> None:
    for turn in range(len(trips.turns)):
        for seat in range(trips.seats.shape[1]):
            target[turn, seat] = trips.seats[trips.turns[turn], seat]
