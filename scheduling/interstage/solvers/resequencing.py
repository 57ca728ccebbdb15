"""Anneal a sequence toward a makespan, a promise and the due dates, in working hours and with sizes. It proves nothing.

`annealing.py` seats whole orders on trips. Here an order may span trips, so a trip only has a *reach*: it leaves when
so many orders are made, with as much of them as fits. Lateness counts working time, so that a night is no cliff.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints, allocation_free, helper, kernel
from scheduling.common.random_numbers import below, tolerance
from scheduling.interstage.solvers.annealing import Run
from scheduling.interstage.solvers.delivery.dispatch import send_express
from scheduling.interstage.solvers.delivery.pieces import count_up_to
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, Fleet, Instance, capacity_of
from scheduling.interstage.solvers.shifts import Shifts, one_first_time, one_worked_by, worked_by
from scheduling.interstage.solvers.trip_pattern import Pattern

# The first heat of successive runs, in percent of an order's mean time on a plant. No one heat suits every case.
_HEATS = (4, 12, 2, 30, 7)
# Once on time, a run aims lower by this share of an order's mean time, so that fine time steps do not slow it.
_AIMS_AN_ORDER = 200
# Of twenty moves, so many swap two orders, move one, shift a trip's reach and swap two modes. The last moves a trip.
_SWAP_ORDERS, _MOVE_ORDER, _SHIFT_REACH, _SWAP_MODES, _MOVE_KINDS = 8, 15, 18, 19, 20
# Half of the second picks stay within so many mean loads of the first.
_NEARBY_LOADS = 2


class _Task(NamedTuple):
    """`due`, `finish` and `slot_arrives` count M2's working time, and `slot_leaves` M1's.

    `slot_promised` is the least M1 work up to and with an order for which that slot keeps the promise.
    """

    m1: Ints
    m2: Ints
    units: Ints
    due: Ints
    fleet: Fleet
    m1_shifts: Shifts
    m2_shifts: Shifts
    slot_leaves: Ints
    slot_arrives: Ints
    slot_promised: Ints
    run: Run
    finish: int
    mean_work: int


class _State(NamedTuple):
    """By position: the M1 work and the units before it, and by when M2 needs it. `modes` and `reach` are by trip."""

    sequence: Ints
    made: Ints
    units: Ints
    needed: Ints
    modes: Ints
    reach: Ints
    express_departs: Ints
    late: Ints  # The first positions of the late trips, and last their number.


def resequence(control: Control, instance: Instance, sequence: Ints, pattern: Pattern, run: Run) -> Ints:
    """The best sequence that a run reaches with the pattern's number of trips of each mode."""
    fleet, first, second = instance.fleet, instance.m1_shifts, instance.m2_shifts
    arrivals = fleet.slot_time + fleet.regular_travel
    task = _Task(
        instance.m1,
        instance.m2,
        instance.units,
        worked_by(second, instance.due),
        fleet,
        first,
        second,
        worked_by(first, fleet.slot_time),
        worked_by(second, arrivals),
        worked_by(first, arrivals - run.promise - 1) + 1,
        run,
        int(worked_by(second, run.makespan)) if run.makespan < NEVER else NEVER,
        int((instance.m1.mean() + instance.m2.mean()) / 2) + 1,
    )
    reach = np.searchsorted(instance.units[sequence].cumsum(), pattern.shipped) + 1
    return _resequence(control, task, sequence, pattern.modes, reach)


@kernel
def _resequence(stop: Ints, task: _Task, sequence: Ints, modes: Ints, reach: Ints) -> Ints:
    """The sequence of the last state that was on time, or else of the last of all."""
    count, trips = len(sequence), len(modes)
    sums, notes = np.zeros((3, count + 1), np.int64), np.zeros((2, trips + 1), np.int64)
    state = _State(sequence.copy(), sums[0], sums[1], sums[2], modes.copy(), reach.copy(), notes[0], notes[1])
    best, kept_modes, kept_reach, late = sequence.copy(), modes.copy(), reach.copy(), np.zeros(trips + 1, np.int64)
    random, was_on_time = np.full(1, task.run.seed + 1), False
    heat = task.mean_work * _HEATS[task.run.seed % len(_HEATS)] / 100
    current = _aim_at(task, state, task.finish, late)
    for step in range(task.run.moves):
        if stop[0] or (current == 0 and task.finish == NEVER):
            break
        if current == 0:  # Keep this one, and aim at a shorter makespan.
            _copy(state.sequence, best)
            was_on_time = True
            current = _aim_at(task, state, state.needed[count] - 1 - task.mean_work // _AIMS_AN_ORDER, late)
            continue
        kind, position, other = _pick_move(random, state, late)
        _move_orders(task, state, kind, position, other)
        _move_trips(random, state, kind, position, other)
        limit = current + tolerance(random, heat * (1 - step / task.run.moves))
        lateness = _lateness(task, state, limit)
        if lateness <= limit:
            current = lateness
            _copy(state.late, late)
        else:
            _move_orders(task, state, kind, other, position)
        if kind >= _SWAP_ORDERS:
            _settle(state.modes, kept_modes, lateness <= limit)
            _settle(state.reach, kept_reach, lateness <= limit)
    return state.sequence if current == 0 or not was_on_time else best


@helper
def _copy(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@allocation_free
def _settle(tried: Ints, kept: Ints, is_accepted: bool) -> None:
    if is_accepted:
        _copy(tried, kept)
    else:
        _copy(kept, tried)


@allocation_free
def _aim_at(task: _Task, state: _State, finish: int, late: Ints) -> int:
    state.needed[-1] = finish
    _add_up(task, state, 0, len(state.sequence) - 1)
    lateness = _lateness(task, state, NEVER)
    _copy(state.late, late)
    return lateness


@allocation_free
def _pick_move(random: Ints, state: _State, late: Ints) -> tuple[int, int, int]:
    """Half of the time the first position is near a late trip, and half of the time the second is near the first."""
    count = len(state.sequence)
    near = _NEARBY_LOADS * (count // len(state.modes) + 1)
    position, other = below(random, count), below(random, count)
    if late[-1] and below(random, 2):
        position = _near(random, late[below(random, late[-1])], near, count)
    if below(random, 2):
        other = _near(random, position, near, count)
    if below(random, 2):
        position, other = other, position
    return below(random, _MOVE_KINDS), position, other


@helper
def _near(random: Ints, position: int, distance: int, count: int) -> int:
    low = max(0, position - distance)
    return low + below(random, min(count, position + distance + 1) - low)


@helper
def _shift(values: Ints, source: int, target: int) -> None:
    value, step = values[source], 1 if target > source else -1
    for index in range(source, target, step):
        values[index] = values[index + step]
    values[target] = value


@allocation_free
def _move_orders(task: _Task, state: _State, kind: int, position: int, other: int) -> None:
    """With the two positions exchanged, it undoes itself."""
    sequence = state.sequence
    if kind < _SWAP_ORDERS:
        sequence[position], sequence[other] = sequence[other], sequence[position]
    elif kind < _MOVE_ORDER:
        _shift(sequence, position, other)
    else:
        return
    _add_up(task, state, min(position, other), max(position, other))


@allocation_free
def _move_trips(random: Ints, state: _State, kind: int, position: int, other: int) -> None:
    modes, reach, last = state.modes, state.reach, len(state.modes) - 1
    if kind < _SWAP_ORDERS:
        return
    if kind < _MOVE_ORDER:  # The other orders stay on their trips.
        for trip in range(last):
            reach[trip] += int(other < reach[trip] <= position) - int(position < reach[trip] <= other)
        return
    trip, other_trip = min(last, count_up_to(reach, position)), min(last, count_up_to(reach, other))
    if kind < _SHIFT_REACH:
        trip = max(0, trip - below(random, 2))
        low, high = reach[trip - 1] if trip else 0, reach[min(last, trip + 1)]
        reach[trip] = min(high, max(low, reach[trip] + 2 * below(random, 2) - 1))
    elif kind < _SWAP_MODES:
        modes[trip], modes[other_trip] = modes[other_trip], modes[trip]
    else:
        trip = below(random, last + 1)  # By number, or a trip that carries nothing would never be picked.
        target = other_trip - int(trip < other_trip)
        _shift(modes, trip, target)
        _shift(reach, trip, target)
        reach[target] = other + 1
    reach[last] = len(state.sequence)


@allocation_free
def _add_up(task: _Task, state: _State, first: int, last: int) -> None:
    """After a change from one position to another. A due date can carry it further back."""
    for position in range(first, last + 1):
        order = state.sequence[position]
        state.made[position + 1] = state.made[position] + task.m1[order]
        state.units[position + 1] = state.units[position] + task.units[order]
    for position in range(last, -1, -1):
        order = state.sequence[position]
        needed = min(state.needed[position + 1], task.due[order]) - task.m2[order]
        if position < first and needed == state.needed[position]:
            break
        state.needed[position] = needed


@allocation_free
def _lateness(task: _Task, state: _State, limit: int) -> int:
    """The working time by which trips miss their windows, cut short past `limit`. Units left over count as work."""
    fleet, units, count = task.fleet, state.units, len(state.sequence)
    total = shipped = first = slot = express_trips = late_trips = 0
    for trip in range(len(state.modes)):
        reach, mode = state.reach[trip], state.modes[trip]
        if reach <= first:
            continue
        full = shipped + capacity_of(fleet, mode)
        while units[reach - 1] >= full:
            reach -= 1
        if mode == EXPRESS:
            late, express_trips = _express_lateness(task, state, first, reach, express_trips), express_trips + 1
        else:
            late, slot = _regular_lateness(task, state, first, reach, slot)
            # Its time is set, so it takes all that is made by then.
            while reach < count and units[reach] < full and state.made[reach + 1] <= task.slot_leaves[slot]:
                reach += 1
            slot += fleet.slot_step[slot]
        shipped = min(full, units[reach])
        if late:
            total += late
            if total > limit:
                return total
            state.late[late_trips], late_trips = first, late_trips + 1
        first = reach - int(shipped < units[reach])
    state.late[-1] = late_trips
    left_over = (units[count] - shipped) / units[count]
    return total + int(left_over * count * task.mean_work) + int(left_over > 0)


@allocation_free
def _express_lateness(task: _Task, state: _State, first: int, reach: int, number: int) -> int:
    ready = one_first_time(task.m1_shifts, state.made[reach])
    arrives = send_express(task.fleet, state.express_departs, number, ready) + task.fleet.express_travel
    late: int = max(0, one_worked_by(task.m2_shifts, arrives) - state.needed[first])
    if task.run.promise < NEVER:
        late += max(0, one_worked_by(task.m1_shifts, arrives - task.run.promise - 1) + 1 - state.made[first + 1])
    return late


@helper
def _regular_lateness(task: _Task, state: _State, first: int, reach: int, free_slot: int) -> tuple[int, int]:
    """The lesser miss of the slots just before and after the load is made, and that slot."""
    made, last = state.made[reach], len(task.slot_leaves) - 1
    after = min(free_slot, last)
    while after < last and task.slot_leaves[after] < made:
        after += 1
    chosen, late = after, _slot_miss(task, state, first, made, after)
    if late and after > free_slot:
        before = after - 1
        while before > free_slot and task.slot_arrives[before - 1] == task.slot_arrives[before]:
            before -= 1
        miss = _slot_miss(task, state, first, made, before)
        if miss < late:
            chosen, late = before, miss
    if free_slot > last:  # No vehicle is left: the less this trip carries, the nearer it is to vanishing.
        late += made - state.made[first] + 1
    return late, chosen


@helper
def _slot_miss(task: _Task, state: _State, first: int, made: int, slot: int) -> int:
    unmade = max(0, made - task.slot_leaves[slot])
    overdue = max(0, task.slot_arrives[slot] - state.needed[first])
    miss: int = unmade + overdue + max(0, task.slot_promised[slot] - state.made[first + 1])
    return miss
