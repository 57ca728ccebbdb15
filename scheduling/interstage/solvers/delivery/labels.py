"""The cheapest deliveries for a fixed sequence and any fleet, by label setting over "first i orders shipped".

A label holds its cost, the next free slot and when each express vehicle is free. When travel times differ, a fast
trip can overtake slow ones and so carry orders from both sides of them. A label then also holds that open trip: its
spare seats, and how far along the sequence it reaches. docs/solvers.md proves the rules named here.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, Record, Records, allocation_free, helper, kernel
from scheduling.interstage.solvers.delivery.label_pool import (
    DRAFT,
    NO_LABEL,
    Pool,
    add_draft,
    cheapest_label,
    copy_label,
    doubled,
    is_too_large,
    layer_size,
    new_pool,
    spare_rows,
    trim_layer,
)
from scheduling.interstage.solvers.delivery.table import Table, cost_to_go
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Fleet, capacity_of, travel_of

# A move is a new trip, known by its mode, or this.
_SPARE_SEAT = 2


class LabelTask(NamedTuple):
    """`table` bounds the cost still to come. At most `beam` labels a layer go on."""

    release: Ints
    due: Ints
    fleet: Fleet
    table: Table
    budget: int
    beam: int


class _Trip(NamedTuple):
    """`slot` is the first that does not leave before it, if it is regular. `reach` orders are made when it leaves."""

    mode: int
    leaves: int
    slot: int
    reach: int


@kernel
def set_labels(stop: Ints, task: LabelTask) -> tuple[int, int, Ints]:
    """The cheapest cost found within the budget (else `NEVER`), a proven floor on it, and its loads."""
    count = len(task.release)
    most_children = 2 * count + 1  # Of one label: each reach in each mode, and a spare seat.
    pool, loads = new_pool(count, task.fleet.express_vehicles, 2 * most_children), np.zeros(count, np.int64)
    _keep_draft(task, pool)
    # Beam: whatever is left out lowers this to its own floor, so a narrow search proves less but nothing false.
    floor = task.budget + 1
    for shipped in range(count):
        size = layer_size(pool, shipped)
        if size > task.beam:
            floor = min(floor, trim_layer(pool, shipped, task.beam, np.empty(size, np.int64)))
        label = pool.layers[shipped]
        while label != NO_LABEL:
            if stop[0] or is_too_large(pool):
                return NEVER, 0, loads
            if spare_rows(pool) < most_children:
                pool = doubled(pool)
            if not _extend(task, pool, label):
                floor = min(floor, pool.labels[label]["floor"])
            label = pool.labels[label]["next"]
    best = cheapest_label(pool, count)
    if best == NO_LABEL:
        return NEVER, floor, loads
    _trace_loads(task.fleet, pool.labels, best, loads)
    cost = pool.labels[best]["cost"]
    return cost, min(floor, cost), loads


@allocation_free
def _extend(task: LabelTask, pool: Pool, label: int) -> bool:
    """Try each way to ship a label's next order. False if the beam left some out."""
    parent = pool.labels[label]
    if parent["seats"]:
        # Full loads: the open trip is paid for, so if it has room for all that it reaches, nothing beats that.
        takes_all = parent["seats"] >= parent["reach"] - parent["shipped"]
        draft = _draft_child(pool, label, _SPARE_SEAT, parent["reach"] if takes_all else parent["shipped"] + 1)
        draft["seats"] -= 1
        _keep_draft(task, pool)
        if takes_all:
            return True
    tried_all = True
    for mode in (REGULAR, EXPRESS):
        # First made, first loaded: no fast trip starts while the open one could take the order.
        if capacity_of(task.fleet, mode) and not (parent["seats"] and _is_faster(task.fleet, mode)):
            tried_all &= _try_departures(task, pool, label, mode)
    return tried_all


@helper
def _try_departures(task: LabelTask, pool: Pool, label: int, mode: int) -> bool:
    """Try each departure that reaches further along the sequence than the one before. False if the beam skips any."""
    release, fleet, beam, parent = task.release, task.fleet, task.beam, pool.labels[label]
    first, capacity = parent["shipped"], capacity_of(fleet, mode)
    latest, full = task.due[first] - travel_of(fleet, mode), first + capacity
    # Consecutive loads: only a fast trip with several seats gains by waiting for more orders than it holds.
    end = len(release) if _is_faster(fleet, mode) and capacity > 1 else min(full, len(release))
    last, tried, tried_all = first, 0, True
    while last < end:
        tried += 1
        if tried == 2 * beam:  # A beam tries only the smallest and the largest loads.
            resume = min(full, _count_up_to(release, latest)) - beam
            if last < resume:
                last, tried_all = resume, False
        leaves, slot = release[last], parent["slot"]
        if mode == REGULAR:
            slot = max(slot, _count_up_to(fleet.slot_time, leaves - 1))
            leaves = fleet.slot_time[slot] if slot < len(fleet.slot_time) else latest + 1
        else:
            # Full loads: a vehicle that nobody waits for leaves as late as it may.
            leaves = max(leaves, pool.free_at[label, 0] if fleet.express_vehicles else latest)
        if leaves > latest:
            break
        if last > full + beam:
            return False
        last = _count_up_to(release, leaves)
        _draft_trip(task, pool, label, _Trip(mode, leaves, slot, last))
        _keep_draft(task, pool)
    return tried_all


@helper
def _draft_trip(task: LabelTask, pool: Pool, label: int, trip: _Trip) -> None:
    fleet, first, capacity = task.fleet, pool.labels[label]["shipped"], capacity_of(task.fleet, trip.mode)
    stays_open = _is_faster(fleet, trip.mode) and trip.reach > first + capacity
    draft = _draft_child(pool, label, trip.mode, first + 1 if stays_open else min(trip.reach, first + capacity))
    if stays_open:
        draft["seats"], draft["reach"] = capacity - 1, trip.reach
    if trip.mode == REGULAR:
        draft["cost"] += fleet.regular_cost
        draft["slot"] = trip.slot + fleet.slot_step[trip.slot]
    else:
        draft["cost"] += fleet.express_cost
        # The vehicle that was free first goes, and its return takes its place among the rising times.
        for vehicle in range(fleet.express_vehicles):
            later = pool.free_at[label, vehicle + 1] if vehicle + 1 < fleet.express_vehicles else NEVER
            pool.free_at[DRAFT, vehicle] = min(later, max(pool.free_at[label, vehicle], trip.leaves + fleet.round_trip))
    if draft["shipped"] < len(task.release):  # Slots that leave before the next order is made are of no use.
        draft["slot"] = max(draft["slot"], _count_up_to(fleet.slot_time, task.release[draft["shipped"]] - 1))


@helper
def _draft_child(pool: Pool, parent: int, move: int, shipped: int) -> Record:
    copy_label(pool, parent, DRAFT)
    draft: Record = pool.labels[DRAFT]
    draft["parent"], draft["move"], draft["shipped"] = parent, move, shipped
    return draft


@allocation_free
def _keep_draft(task: LabelTask, pool: Pool) -> None:
    """Add the draft unless it is too dear. What no later order can use is forgotten first, so more labels compare."""
    draft = pool.labels[DRAFT]
    shipped = draft["shipped"]
    if draft["seats"] == 0 or draft["reach"] <= shipped:
        draft["seats"] = draft["reach"] = 0
    # Simplified fleet: it ships the rest for no more, even if the open trip took all that it reaches.
    rest = cost_to_go(task.table, max(shipped, draft["reach"]), draft["slot"])
    draft["floor"] = max(draft["floor"], draft["cost"] + rest)
    if draft["floor"] > task.budget:
        return
    next_made = task.release[shipped] if shipped < len(task.release) else NEVER
    for vehicle in range(task.fleet.express_vehicles):
        pool.free_at[DRAFT, vehicle] = max(pool.free_at[DRAFT, vehicle], next_made)
    add_draft(pool)


@helper
def _trace_loads(fleet: Fleet, labels: Records, label: int, loads: Ints) -> None:
    moves, starts_move = np.empty(len(loads), np.int64), np.zeros(len(loads), np.int64)
    while labels[label]["shipped"]:
        child, label = labels[label], labels[label]["parent"]
        starts_move[labels[label]["shipped"]] = 1
        for position in range(labels[label]["shipped"], child["shipped"]):
            moves[position] = child["move"]
    trips = current = open_trip = 0
    for position in range(len(loads)):
        if moves[position] == _SPARE_SEAT:
            current = open_trip
        elif starts_move[position]:
            current, trips = 2 * trips + moves[position], trips + 1
            if _is_faster(fleet, moves[position]):
                open_trip = current
        loads[position] = current


@helper
def _is_faster(fleet: Fleet, mode: int) -> bool:
    return travel_of(fleet, mode) < max(fleet.regular_travel, fleet.express_travel)


@helper
def _count_up_to(rising: Ints, limit: int) -> int:
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        if rising[middle] <= limit:
            low = middle + 1
        else:
            high = middle
    return low
