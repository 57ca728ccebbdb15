"""The cheapest deliveries for a fixed sequence and a simple fleet, by a table over (orders shipped, next slot).

Orders are known by position. Each has a release time and a latest arrival, and neither falls along the sequence.
So a trip takes as many of the next orders as it can, and an express trip waits as long as its first order allows.
For any other fleet, the table of its simplified form is a lower bound.
"""

import numpy as np

from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.instance import NEVER, Fleet

MOST_CELLS = 12_000_000
# Columns of a table's row index: the slots worth telling apart, where the row starts, and an express trip's reach.
FIRST_SLOT, LAST_SLOT, START, EXPRESS_END = range(4)


@helper
def index_rows(release: Ints, due: Ints, count: int, slot_time: Ints, fleet: Fleet, rows: Grid) -> int:
    """Lay out the table for the first `count` orders, and return how many cells it needs."""
    first = last = ready = cells = 0
    for i in range(count):
        while first < len(slot_time) and slot_time[first] < release[i]:
            first += 1
        last = max(last, first)
        while last < len(slot_time) and slot_time[last] + fleet.regular_travel <= due[i]:
            last += 1
        while ready < count and release[ready] + fleet.express_travel <= due[i]:
            ready += 1
        rows[i, FIRST_SLOT], rows[i, LAST_SLOT], rows[i, START] = first, last, cells
        rows[i, EXPRESS_END] = min(ready, i + fleet.express_capacity)
        cells += last - first + 1
    rows[count, FIRST_SLOT], rows[count, LAST_SLOT], rows[count, START] = 0, 0, cells
    return cells + 1


@helper
def cost_to_go(table: Ints, rows: Grid, shipped: int, slot: int) -> int:
    first = rows[shipped, FIRST_SLOT]
    cost: int = table[rows[shipped, START] + max(0, min(slot, rows[shipped, LAST_SLOT]) - first)]
    return cost


@helper
def fill_table(
    stop: Ints, release: Ints, count: int, slot_time: Ints, slot_step: Ints, fleet: Fleet, rows: Grid, table: Ints
) -> bool:
    """Fill in the least cost of shipping the rest, for every cell. False when stopped."""
    table[rows[count, START]] = 0
    for i in range(count - 1, -1, -1):
        if stop[0]:
            return False
        first, last, express_end = rows[i, FIRST_SLOT], rows[i, LAST_SLOT], rows[i, EXPRESS_END]
        regular_end = min(count, i + fleet.regular_capacity)
        best = NEVER
        for slot in range(last, first - 1, -1):
            if express_end > i:
                best = min(best, fleet.express_cost + cost_to_go(table, rows, express_end, slot))
            if slot < last:
                while release[regular_end - 1] > slot_time[slot]:
                    regular_end -= 1
                best = min(best, fleet.regular_cost + cost_to_go(table, rows, regular_end, slot + slot_step[slot]))
            table[rows[i, START] + slot - first] = best
    return True


@kernel
def tabulate(stop: Ints, release: Ints, due: Ints, fleet: Fleet, most_cells: int) -> tuple[Ints, Grid, Ints]:
    """The table, its rows and the cheapest loads. The table is empty when it is too large, or on a stop."""
    count, slot_time = len(release), fleet.slot_time
    rows = np.empty((count + 1, 4), np.int64)
    loads = np.zeros(count, np.int64)
    cells = index_rows(release, due, count, slot_time, fleet, rows)
    table = np.empty(cells if cells <= most_cells else 0, np.int64)
    if cells > most_cells or not fill_table(stop, release, count, slot_time, fleet.slot_step, fleet, rows, table):
        return np.empty(0, np.int64), rows, loads
    shipped = slot = trip = 0
    while shipped < count and table[0] < NEVER:
        wanted = cost_to_go(table, rows, shipped, slot)
        end, express = rows[shipped, EXPRESS_END], 1
        for candidate in range(max(slot, rows[shipped, FIRST_SLOT]), rows[shipped, LAST_SLOT]):
            reach = shipped + 1
            while reach < min(count, shipped + fleet.regular_capacity) and release[reach] <= slot_time[candidate]:
                reach += 1
            after = candidate + fleet.slot_step[candidate]
            if fleet.regular_cost + cost_to_go(table, rows, reach, after) == wanted:
                end, express, slot = reach, 0, after
                break
        for position in range(shipped, end):
            loads[position] = 2 * trip + express
        shipped, trip = end, trip + 1
    return table, rows, loads


@kernel
def dispatch(stop: Ints, loads: Ints, release: Ints, tail: Ints, due: Ints, fleet: Fleet) -> tuple[int, Ints]:
    """Send each trip as early as it can go. Returns the makespan (`NEVER` if an order is late) and the departures."""
    count = len(loads)
    last = np.zeros(count, np.int64)
    for position in range(count):
        last[loads[position] // 2] = position
    departs = np.zeros(count, np.int64)
    express_departs = np.zeros(count, np.int64)
    slot = express_trips = trips = makespan = 0
    for position in range(count):
        if loads[position] // 2 < trips:
            continue
        leaves = release[last[trips]]
        if loads[position] % 2:
            if 0 < fleet.express_vehicles <= express_trips:
                leaves = max(leaves, express_departs[express_trips - fleet.express_vehicles] + fleet.round_trip)
            express_departs[express_trips] = leaves
            express_trips += 1
            arrives = leaves + fleet.express_travel
        else:
            while slot < len(fleet.slot_time) and fleet.slot_time[slot] < leaves:
                slot += 1
            if slot == len(fleet.slot_time):
                return NEVER, departs
            leaves = fleet.slot_time[slot]
            slot += fleet.slot_step[slot]
            arrives = leaves + fleet.regular_travel
        if arrives > due[position]:
            return NEVER, departs
        departs[trips] = leaves
        trips += 1
        makespan = max(makespan, arrives + tail[position])
    return makespan, departs
