"""The cheapest deliveries for a fixed sequence and any fleet, by label setting over "first i orders shipped".

A label holds its cost, the next free slot and when each express vehicle is free. When travel times differ, a fast
trip can overtake slow ones and so carry orders from both sides of them. A label then also holds that open trip: its
spare seats, and how far along the sequence it reaches. Slow trips always carry consecutive orders.
"""

import numpy as np

from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.delivery_table import cost_to_go
from scheduling.interstage.solvers.instance import NEVER, Fleet

# A label's columns. From COST on, less is better, which is why seats and reach are stored negated.
SHIPPED, PARENT, MOVE, LINK, FLOOR, COST, SLOT, MINUS_SEATS, MINUS_REACH, FREE = range(10)
REGULAR, EXPRESS, SPARE_SEAT = range(3)
_MOST_NUMBERS = 30_000_000
_DRAFT = 0  # The row in which a label is built. As a link it means "none".


@helper
def _count_up_to(values: Ints, limit: int) -> int:
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) // 2
        if values[middle] <= limit:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _draft_child(labels: Grid, parent: int, move: int, shipped: int) -> None:
    for column in range(labels.shape[1]):
        labels[_DRAFT, column] = labels[parent, column]
    labels[_DRAFT, PARENT], labels[_DRAFT, MOVE], labels[_DRAFT, SHIPPED] = parent, move, shipped


@helper
def _keep_draft(labels: Grid, heads: Ints, unused: Ints, release: Ints, table: Ints, rows: Grid, budget: int) -> None:
    """Add the draft to its layer unless it is too dear or dominated, and drop the labels that it dominates.

    `unused` holds the first row never used, and the head of the list of freed rows.
    """
    shipped, width = labels[_DRAFT, SHIPPED], labels.shape[1]
    if labels[_DRAFT, MINUS_SEATS] == 0 or -labels[_DRAFT, MINUS_REACH] <= shipped:
        labels[_DRAFT, MINUS_SEATS] = labels[_DRAFT, MINUS_REACH] = 0
    rest = cost_to_go(table, rows, max(shipped, -labels[_DRAFT, MINUS_REACH]), labels[_DRAFT, SLOT])
    labels[_DRAFT, FLOOR] = max(labels[_DRAFT, FLOOR], labels[_DRAFT, COST] + rest)
    if labels[_DRAFT, FLOOR] > budget:
        return
    now = release[shipped] if shipped < len(release) else NEVER
    for column in range(FREE, width):
        labels[_DRAFT, column] = max(labels[_DRAFT, column], now)
    previous, other = _DRAFT, heads[shipped]
    while other:
        wins = loses = False
        for column in range(COST, width):
            wins |= labels[_DRAFT, column] < labels[other, column]
            loses |= labels[_DRAFT, column] > labels[other, column]
            if wins and loses:
                break
        if not wins:
            return
        following = labels[other, LINK]
        if loses:
            previous = other
        else:
            if previous:
                labels[previous, LINK] = following
            else:
                heads[shipped] = following
            labels[other, LINK], unused[1] = unused[1], other
        other = following
    if unused[1]:
        row = unused[1]
        unused[1] = labels[row, LINK]
    else:
        row = unused[0]
        unused[0] += 1
    for column in range(width):
        labels[row, column] = labels[_DRAFT, column]
    labels[row, LINK], heads[shipped] = heads[shipped], row


@helper
def _trim_layer(labels: Grid, heads: Ints, unused: Ints, shipped: int, beam: int) -> int:
    """Keep a layer's `beam` most promising labels, and return the lowest floor among the others."""
    size, label = 0, heads[shipped]
    while label:
        size, label = size + 1, labels[label, LINK]
    dropped = NEVER
    if size <= beam:
        return dropped
    members, ranks = np.empty(size, np.int64), np.empty(size, np.int64)
    label = heads[shipped]
    for index in range(size):
        members[index], ranks[index] = label, labels[label, FLOOR]
        label = labels[label, LINK]
    heads[shipped] = _DRAFT
    for kept in range(size):
        best = kept
        for index in range(kept + 1, size if kept < beam else 0):
            last = labels.shape[1] - 1
            sooner = labels[members[index], last] < labels[members[best], last]
            if ranks[index] < ranks[best] or (ranks[index] == ranks[best] and sooner):
                best = index
        label, floor = members[best], ranks[best]
        members[best], ranks[best] = members[kept], ranks[kept]
        if kept < beam:
            labels[label, LINK], heads[shipped] = heads[shipped], label
        else:
            labels[label, LINK], unused[1] = unused[1], label
            dropped = min(dropped, floor)
    return dropped


@helper
def _trace_loads(labels: Grid, label: int, fast_mode: int, loads: Ints) -> None:
    moves, starts = np.empty(len(loads), np.int64), np.zeros(len(loads), np.int64)
    while labels[label, SHIPPED]:
        parent = labels[label, PARENT]
        starts[labels[parent, SHIPPED]] = 1
        for position in range(labels[parent, SHIPPED], labels[label, SHIPPED]):
            moves[position] = labels[label, MOVE]
        label = parent
    trips = current = open_trip = 0
    for position in range(len(loads)):
        if moves[position] == SPARE_SEAT:
            current = open_trip
        elif starts[position]:
            current, trips = 2 * trips + moves[position], trips + 1
            if moves[position] == fast_mode:
                open_trip = current
        loads[position] = current


@kernel
def set_labels(
    stop: Ints, release: Ints, due: Ints, fleet: Fleet, table: Ints, rows: Grid, budget: int, beam: int
) -> tuple[int, int, Ints]:
    """The cheapest cost found within `budget` (else `NEVER`), a proven floor on it, and its loads.

    `table` bounds the cost still to come. At most `beam` labels a layer go on; the floor accounts for the others.
    """
    count, slot_time = len(release), fleet.slot_time
    fast_mode = -1
    if fleet.regular_travel != fleet.express_travel:
        fast_mode = REGULAR if fleet.regular_travel < fleet.express_travel else EXPRESS
    width = FREE + fleet.express_vehicles
    labels = np.zeros((2 * count + 64, width), np.int64)
    heads, unused, loads = np.zeros(count + 1, np.int64), np.zeros(2, np.int64), np.zeros(count, np.int64)
    unused[0] = 1
    _keep_draft(labels, heads, unused, release, table, rows, budget)
    floor = budget + 1
    for i in range(count):
        floor = min(floor, _trim_layer(labels, heads, unused, i, beam))
        following = heads[i]
        while following:
            label, following = following, labels[following, LINK]
            if stop[0] or unused[0] * width > _MOST_NUMBERS:
                return NEVER, 0, loads
            if unused[0] + 2 * count + 4 > len(labels):
                grown = np.zeros((2 * len(labels), width), np.int64)
                for row in range(unused[0]):
                    for column in range(width):
                        grown[row, column] = labels[row, column]
                labels = grown
            seats, reach = -labels[label, MINUS_SEATS], -labels[label, MINUS_REACH]
            if seats:
                takes_all = seats >= reach - i
                _draft_child(labels, label, SPARE_SEAT, reach if takes_all else i + 1)
                labels[_DRAFT, MINUS_SEATS] += 1
                _keep_draft(labels, heads, unused, release, table, rows, budget)
                if takes_all:
                    continue
            for mode in range(2):
                capacity = fleet.express_capacity if mode == EXPRESS else fleet.regular_capacity
                latest = due[i] - (fleet.express_travel if mode == EXPRESS else fleet.regular_travel)
                if capacity == 0 or (seats and mode == fast_mode):
                    continue
                # Try each departure that reaches further along the sequence than the one before.
                ready, slot, tried = i, labels[label, SLOT], 0
                while ready < count and (ready < i + capacity or (mode == fast_mode and capacity > 1)):
                    tried += 1
                    if tried == 2 * beam:  # A beam tries only the smallest and the largest loads.
                        largest = min(i + capacity, _count_up_to(release, latest))
                        if ready < largest - beam:
                            ready, floor = largest - beam, min(floor, labels[label, FLOOR])
                    leaves = release[ready]
                    if mode == REGULAR:
                        slot = max(slot, _count_up_to(slot_time, leaves - 1))
                        leaves = slot_time[slot] if slot < len(slot_time) else latest + 1
                    else:
                        leaves = max(leaves, labels[label, FREE] if fleet.express_vehicles else latest)
                    if leaves > latest:
                        break
                    if ready > i + capacity + beam:
                        floor = min(floor, labels[label, FLOOR])
                        break
                    ready = _count_up_to(release, leaves)
                    stays_open = mode == fast_mode and ready > i + capacity
                    _draft_child(labels, label, mode, i + 1 if stays_open else min(ready, i + capacity))
                    if stays_open:
                        labels[_DRAFT, MINUS_SEATS], labels[_DRAFT, MINUS_REACH] = 1 - capacity, -ready
                    if mode == REGULAR:
                        labels[_DRAFT, COST] += fleet.regular_cost
                        labels[_DRAFT, SLOT] = slot + fleet.slot_step[slot]
                    else:
                        labels[_DRAFT, COST] += fleet.express_cost
                        for column in range(FREE, width):
                            later = labels[label, column + 1] if column + 1 < width else NEVER
                            labels[_DRAFT, column] = min(later, max(labels[label, column], leaves + fleet.round_trip))
                    if labels[_DRAFT, SHIPPED] < count:
                        passed = _count_up_to(slot_time, release[labels[_DRAFT, SHIPPED]] - 1)
                        labels[_DRAFT, SLOT] = max(labels[_DRAFT, SLOT], passed)
                    _keep_draft(labels, heads, unused, release, table, rows, budget)
    best, label = _DRAFT, heads[count]
    while label:
        if best == _DRAFT or labels[label, COST] < labels[best, COST]:
            best = label
        label = labels[label, LINK]
    if best == _DRAFT:
        return NEVER, floor, loads
    _trace_loads(labels, best, fast_mode, loads)
    return labels[best, COST], min(floor, labels[best, COST]), loads
