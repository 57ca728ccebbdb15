"""The table of `delivery/table.py` with a cell for every order, for the search over trips.

That search refills one table in place at every node, and each of its orders takes one seat.
"""

from typing import Annotated, NamedTuple

from scheduling.common.kernel import Ints, Records, allocation_free, helper, record_type
from scheduling.interstage.solvers.instance import NEVER, Fleet

# About 100 MB. Past it there is no search over trips.
MOST_CELLS = 12_000_000

ROW = record_type(
    "first_slot",  # The first slot that leaves once the row's order is made.
    "last_slot",  # The first that is too late for it, which stands for all later ones.
    "first_cell",
    "express_end",  # The position after the fullest express trip that starts with the row's order.
)


class Times(NamedTuple):
    """When each position is made and must arrive, and the slots that are free. None of the times ever falls."""

    release: Ints
    due: Ints
    slot_time: Ints
    slot_step: Ints


class Table(NamedTuple):
    """A row for each number of orders shipped. Its cells hold the least cost of the rest, by the next free slot."""

    rows: Annotated[Records, ROW]
    cells: Ints


@helper
def cost_to_go(table: Table, shipped: int, slot: int) -> int:
    row = table.rows[shipped]
    cost: int = table.cells[row["first_cell"] + max(0, min(slot, row["last_slot"]) - row["first_slot"])]
    return cost


@allocation_free
def lay_out_rows(times: Times, fleet: Fleet, rows: Records) -> int:
    """Lay out the table, and return how many cells it needs."""
    release, due, slot_time, _ = times
    count = len(release)
    first = last = ready = cells = 0
    for position in range(count):
        while first < len(slot_time) and slot_time[first] < release[position]:
            first += 1
        last = max(last, first)
        while last < len(slot_time) and slot_time[last] + fleet.regular_travel <= due[position]:
            last += 1
        # Full loads: an express trip waits as long as its first order allows, as no later one is due sooner.
        while ready < count and release[ready] + fleet.express_travel <= due[position]:
            ready += 1
        row = rows[position]
        row["first_slot"], row["last_slot"], row["first_cell"] = first, last, cells
        row["express_end"] = min(ready, position + fleet.express_capacity)
        cells += last - first + 1
    row = rows[count]
    row["first_slot"], row["last_slot"], row["first_cell"] = 0, 0, cells
    return cells + 1


@allocation_free
def fill_cells(stop: Ints, times: Times, fleet: Fleet, table: Table) -> bool:
    """Fill in the least cost of shipping the rest, for every cell. False when stopped.

    Consecutive loads: with a simple fleet, two trips that interleave can trade orders until they do not.
    """
    count = len(times.release)
    table.cells[table.rows[count]["first_cell"]] = 0
    for position in range(count - 1, -1, -1):
        if stop[0]:
            return False
        row = table.rows[position]
        first, last, express_end = row["first_slot"], row["last_slot"], row["express_end"]
        regular_end = min(count, position + fleet.regular_capacity)
        best = NEVER  # It carries over to earlier slots, which may be left unused.
        for slot in range(last, first - 1, -1):
            if express_end > position:
                best = min(best, fleet.express_cost + cost_to_go(table, express_end, slot))
            if slot < last:
                # Full loads: a trip takes all that is made and fits, as fewer orders never cost more to ship.
                while times.release[regular_end - 1] > times.slot_time[slot]:
                    regular_end -= 1
                best = min(best, fleet.regular_cost + cost_to_go(table, regular_end, slot + times.slot_step[slot]))
            table.cells[row["first_cell"] + slot - first] = best
    return True
