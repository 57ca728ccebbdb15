"""The cheapest deliveries for a fixed sequence and any fleet, by label setting over "first i units shipped".

A label holds its cost, the next free slot and when each express vehicle is free. When travel times differ, a fast
trip can overtake slow ones and so carry orders from both sides of them. A label then also holds that open trip: its
spare seats, and how far along the sequence it reaches. PROOFS.md proves the rules named here.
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
from scheduling.interstage.solvers.delivery.pieces import add_pieces, count_up_to, position_after
from scheduling.interstage.solvers.delivery.table import Table, cost_to_go
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Fleet, capacity_of, travel_of

# A move is a new trip, known by its mode, or this.
_SPARE_SEAT = 2


class LabelTask(NamedTuple):
    """`table` bounds the cost still to come. At most `beam` labels a layer go on."""

    release: Ints
    due: Ints
    ends: Ints
    fleet: Fleet
    table: Table
    budget: int
    beam: int


class _Trip(NamedTuple):
    """`slot` is the first that does not leave before it, if it is regular. `reach` units are made when it leaves."""

    mode: int
    leaves: int
    slot: int
    reach: int


@kernel
def set_labels(stop: Ints, task: LabelTask) -> tuple[int, int, Ints, Ints]:
    """The cheapest cost found within the budget (else `NEVER`), a proven floor on it, and its loads and cuts."""
    count = len(task.release)
    most_children = 2 * count + 1  # Of one label: each reach in each mode, and a spare seat.
    pool, nothing = new_pool(count, task.fleet.express_vehicles, 2 * most_children), np.zeros(0, np.int64)
    _keep_draft(task, pool)
    # Beam: whatever is left out lowers this to its own floor, so a narrow search proves less but nothing false.
    floor, layer = task.budget + 1, 0
    while layer < count:
        size = layer_size(pool, layer)
        if size > task.beam:
            floor = min(floor, trim_layer(pool, layer, task.beam, np.empty(size, np.int64)))
        label, pool.layers[layer] = pool.layers[layer], NO_LABEL
        while label != NO_LABEL:
            if stop[0] or is_too_large(pool):
                return NEVER, 0, nothing, nothing
            if spare_rows(pool) < most_children:
                pool = doubled(pool)
            if not _extend(task, pool, label):
                floor = min(floor, pool.labels[label]["floor"])
            label = pool.labels[label]["next"]
        if pool.layers[layer] == NO_LABEL:  # A trip that takes only a part of the order fills its layer anew.
            layer += 1
    best = cheapest_label(pool, count)
    if best == NO_LABEL:
        return NEVER, floor, nothing, nothing
    loads, cuts = _trace_loads(task, pool.labels, best)
    cost = pool.labels[best]["cost"]
    return cost, min(floor, cost), loads, cuts


@allocation_free
def _extend(task: LabelTask, pool: Pool, label: int) -> bool:
    """Try each way to ship a label's next unit. False if the beam left some out."""
    parent = pool.labels[label]
    if parent["seats"]:
        # Full loads: the open trip is paid for, so if it has room for all that it reaches, nothing beats that.
        most = parent["shipped"] + parent["seats"]
        takes_all = most >= parent["reach"]
        # Whole turns: a slow trip takes over from the open one only where an order ends.
        end = parent["reach"] if takes_all else min(most, task.ends[parent["layer"]])
        _draft_child(task, pool, label, _SPARE_SEAT, end)["seats"] = most - end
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
    first, most = parent["layer"], parent["shipped"] + capacity_of(fleet, mode)
    latest = task.due[first] - travel_of(fleet, mode)
    full = min(position_after(task.ends, most - 1) + 1, len(release))
    # Consecutive loads: only a fast trip with seats to spare gains by waiting for more orders than it holds.
    end = len(release) if _is_faster(fleet, mode) and most > task.ends[first] else full
    last, tried, tried_all = first, 0, True
    while last < end:
        tried += 1
        if tried == 2 * beam:  # A beam tries only the smallest and the largest loads.
            resume = min(full, count_up_to(release, latest)) - beam
            if last < resume:
                last, tried_all = resume, False
        leaves, slot = release[last], parent["slot"]
        if mode == REGULAR:
            slot = max(slot, count_up_to(fleet.slot_time, leaves - 1))
            leaves = fleet.slot_time[slot] if slot < len(fleet.slot_time) else latest + 1
        else:
            # Full loads: a vehicle that nobody waits for leaves as late as it may.
            leaves = max(leaves, pool.free_at[label, 0] if fleet.express_vehicles else latest)
        if leaves > latest:
            break
        if last > full + beam:
            return False
        last = count_up_to(release, leaves)
        _draft_trip(task, pool, label, _Trip(mode, leaves, slot, task.ends[last - 1]))
        _keep_draft(task, pool)
    return tried_all


@helper
def _draft_trip(task: LabelTask, pool: Pool, label: int, trip: _Trip) -> None:
    fleet, parent = task.fleet, pool.labels[label]
    most = parent["shipped"] + capacity_of(fleet, trip.mode)
    stays_open = _is_faster(fleet, trip.mode) and trip.reach > most
    end = min(most, task.ends[parent["layer"]] if stays_open else trip.reach)
    draft = _draft_child(task, pool, label, trip.mode, end)
    if stays_open:
        draft["seats"], draft["reach"] = most - end, trip.reach
    if trip.mode == REGULAR:
        draft["cost"] += fleet.regular_cost
        draft["slot"] = trip.slot + fleet.slot_step[trip.slot]
    else:
        draft["cost"] += fleet.express_cost
        # The vehicle that was free first goes, and its return takes its place among the rising times.
        for vehicle in range(fleet.express_vehicles):
            later = pool.free_at[label, vehicle + 1] if vehicle + 1 < fleet.express_vehicles else NEVER
            pool.free_at[DRAFT, vehicle] = min(later, max(pool.free_at[label, vehicle], trip.leaves + fleet.round_trip))
    if draft["layer"] < len(task.release):  # Slots that leave before the next order is made are of no use.
        draft["slot"] = max(draft["slot"], count_up_to(fleet.slot_time, task.release[draft["layer"]] - 1))


@helper
def _draft_child(task: LabelTask, pool: Pool, parent: int, move: int, shipped: int) -> Record:
    copy_label(pool, parent, DRAFT)
    draft: Record = pool.labels[DRAFT]
    draft["parent"], draft["move"], draft["shipped"] = parent, move, shipped
    draft["layer"] = position_after(task.ends, shipped)
    return draft


@allocation_free
def _keep_draft(task: LabelTask, pool: Pool) -> None:
    """Add the draft unless it is too dear. What no later order can use is forgotten first, so more labels compare."""
    draft = pool.labels[DRAFT]
    shipped, layer = draft["shipped"], draft["layer"]
    if draft["seats"] == 0 or draft["reach"] <= shipped:
        draft["seats"] = draft["reach"] = 0
    # Simplified fleet: it ships the rest for no more, even if the open trip took all that it reaches.
    covered = max(shipped, draft["reach"])
    rest = cost_to_go(task.table, position_after(task.ends, covered), covered, draft["slot"])
    draft["floor"] = max(draft["floor"], draft["cost"] + rest)
    if draft["floor"] > task.budget:
        return
    next_made = task.release[layer] if layer < len(task.release) else NEVER
    for vehicle in range(task.fleet.express_vehicles):
        pool.free_at[DRAFT, vehicle] = max(pool.free_at[DRAFT, vehicle], next_made)
    add_draft(pool)


@helper
def _trace_loads(task: LabelTask, labels: Records, last: int) -> tuple[Ints, Ints]:
    moves, label = 0, last
    while labels[label]["shipped"]:
        moves, label = moves + 1, labels[label]["parent"]
    path, label = np.empty(moves, np.int64), last
    for move in range(moves - 1, -1, -1):
        path[move], label = label, labels[label]["parent"]
    loads, cuts = np.empty(len(task.ends) + moves, np.int64), np.empty(len(task.ends) + moves, np.int64)
    trips = pieces = open_trip = 0
    for move in range(moves):
        mode, load = labels[path[move]]["move"], open_trip
        if mode != _SPARE_SEAT:
            load, trips = 2 * trips + mode, trips + 1
            if _is_faster(task.fleet, mode):
                open_trip = load
        pieces = add_pieces(task.ends, loads, cuts, pieces, load, labels[path[move]]["shipped"])
    return loads[:pieces], cuts[:pieces]


@helper
def _is_faster(fleet: Fleet, mode: int) -> bool:
    return travel_of(fleet, mode) < max(fleet.regular_travel, fleet.express_travel)
