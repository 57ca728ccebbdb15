"""The cheapest deliveries for a fixed sequence and a simple fleet, by a table over (next slot, units shipped).

The cost of the rest never rises with the units shipped, so a row holds only the steps of that function. Their number
depends on the prices and not on the load unit. For any other fleet, the table of its simplified form is a lower bound.
PROOFS.md proves the rules named here.
"""

from typing import Annotated, NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, Records, allocation_free, helper, kernel, record_type
from scheduling.interstage.solvers.delivery.pieces import Windows, add_pieces, position_after, units_before
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Fleet

# About 130 MB. Past it the label search goes on without a table.
MOST_STEPS = 8_000_000
# Room for the first steps, by orders and slots. It doubles when it runs out.
_FIRST_ROOM = 8

STEP = record_type("shipped", "cost")  # With at least so many units shipped, the rest costs no more than this.
ROW = record_type(
    "made",  # The units that are made when the slot leaves.
    "too_early",  # The units that are due before it arrives.
    "first_step",
    "end_step",
)


class Table(NamedTuple):
    """A row for each next free slot, and one for none. Along a row the costs rise and the units fall.

    `first_slots[position]` leaves once that order is made. A table without steps bounds nothing.
    """

    rows: Annotated[Records, ROW]
    steps: Annotated[Records, STEP]
    first_slots: Ints


@helper
def cost_to_go(table: Table, position: int, shipped: int, slot: int) -> int:
    """The least cost of the units after `shipped`, the first of which is of the order at `position`."""
    if position == len(table.first_slots) or len(table.steps) == 0:
        return 0
    row = table.rows[max(slot, table.first_slots[position])]
    step = _first_step_within(table.steps, row["first_step"], row["end_step"], shipped)
    cost: int = table.steps[step]["cost"] if step < row["end_step"] else NEVER
    return cost


@helper
def _first_step_within(steps: Records, low: int, high: int, shipped: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if steps[middle]["shipped"] > shipped:
            low = middle + 1
        else:
            high = middle
    return low


@allocation_free
def _lay_out(windows: Windows, fleet: Fleet, table: Table, express_starts: Ints) -> None:
    """`express_starts[position]` is the first unit that can share an express trip with that order."""
    release, due, ends = windows
    count, slots = len(ends), len(fleet.slot_time)
    made = early = 0
    for slot in range(slots):
        while made < count and release[made] <= fleet.slot_time[slot]:
            table.first_slots[made], made = slot, made + 1
        while early < count and due[early] < fleet.slot_time[slot] + fleet.regular_travel:
            early += 1
        table.rows[slot]["made"], table.rows[slot]["too_early"] = units_before(ends, made), units_before(ends, early)
    table.rows[slots]["made"] = table.rows[slots]["too_early"] = ends[-1]
    for position in range(made, count):
        table.first_slots[position] = slots
    early = 0
    for position in range(count):
        while early < count and due[early] < release[position] + fleet.express_travel:
            early += 1
        express_starts[position] = units_before(ends, early)


@helper
def _first_step_needed(fleet: Fleet, table: Table, slot: int) -> int:
    """Of the next slot's row. This one is asked only about units that are made, and about trips that lead there."""
    steps, later = table.steps, table.rows[slot + 1]
    first: int = later["first_step"]
    step = max(first, _first_step_within(steps, first, later["end_step"], table.rows[slot]["made"] - 1) - 1)
    cost = steps[step]["cost"]
    while step > first and fleet.express_capacity and steps[step - 1]["cost"] + fleet.express_cost >= cost:
        step -= 1
    return step


@allocation_free
def _fill_row(ends: Ints, express_starts: Ints, fleet: Fleet, table: Table, slot: int) -> bool:
    """Merge by cost the three ways to a step: leave the slot unused, use it, or send an express trip.

    Full loads: a trip that ends at a step starts as far back as its seats and its first unit's due time allow.
    False when the steps run out of room.
    """
    steps, row, is_slot = table.steps, table.rows[slot], slot < len(fleet.slot_time)
    # Earlier units are due before the slot before arrives, and made before it leaves: nobody asks about them here.
    enough = min(table.rows[slot - 1]["too_early"], table.rows[slot - 1]["made"]) if slot else 0
    first = end = table.rows[slot + 1]["end_step"] if is_slot else 0
    if first == len(steps):
        return False
    unused = _first_step_needed(fleet, table, slot) if is_slot else 0
    steps[end]["shipped"] = steps[unused]["shipped"] if is_slot else ends[-1]
    steps[end]["cost"] = steps[unused]["cost"] if is_slot else 0
    has_more = is_slot and fleet.slot_step[slot] == 0  # Its vehicles never run out, so it follows its own row.
    regular, express, end = first if has_more else unused, first, end + 1
    least = steps[first]["shipped"]
    position = position_after(ends, max(0, least - 1))
    while least > enough:
        cost, shipped, regular_end = NEVER, least, end if has_more else first
        while unused < first and steps[unused]["shipped"] >= least:
            unused += 1
        if unused < first:
            cost, shipped = steps[unused]["cost"], steps[unused]["shipped"]
        while is_slot and regular < regular_end and row["too_early"] < least:
            start = max(steps[regular]["shipped"] - fleet.regular_capacity, row["too_early"])
            if start < least and steps[regular]["shipped"] <= row["made"]:
                cost, shipped = _better(cost, shipped, steps[regular]["cost"] + fleet.regular_cost, start)
                break
            regular += 1
        while fleet.express_capacity and express < end:
            while units_before(ends, position) >= steps[express]["shipped"]:
                position -= 1
            start = max(steps[express]["shipped"] - fleet.express_capacity, express_starts[position])
            if start < least:
                cost, shipped = _better(cost, shipped, steps[express]["cost"] + fleet.express_cost, start)
                break
            express += 1
        if cost == NEVER:
            break
        if end == len(steps):
            return False
        steps[end]["shipped"], steps[end]["cost"] = shipped, cost
        least, end = shipped, end + 1
    row["first_step"], row["end_step"] = first, end
    return True


@helper
def _better(cost: int, shipped: int, other_cost: int, other_shipped: int) -> tuple[int, int]:
    if other_cost < cost or (other_cost == cost and other_shipped < shipped):
        return other_cost, other_shipped
    return cost, shipped


@helper
def _end_of_load(ends: Ints, table: Table, shipped: int, full: int, slot: int, rest: int) -> int:
    """Where a load may end for the others to cost `rest`: with a whole order if it can, else at `full`, or 0."""
    position = position_after(ends, full)
    if full <= shipped or cost_to_go(table, position, full, slot) != rest:
        return 0
    whole = units_before(ends, position)
    return whole if shipped < whole < full and cost_to_go(table, position, whole, slot) == rest else full


@helper
def _is_whole(ends: Ints, units: int) -> bool:
    return units > 0 and units_before(ends, position_after(ends, units)) == units


@allocation_free
def _trace_loads(windows: Windows, fleet: Fleet, table: Table, loads: Ints, cuts: Ints) -> int:
    """Follow the cheapest steps: by a load that splits no order, and then by the earliest regular vehicle."""
    release, due, ends = windows
    shipped = slot = trip = pieces = ready = 0
    while shipped < ends[-1]:
        position = position_after(ends, shipped)
        wanted, end, mode, after = cost_to_go(table, position, shipped, slot), 0, REGULAR, slot
        candidate, is_whole = max(slot, table.first_slots[position]), False
        while not is_whole and table.rows[candidate]["too_early"] <= shipped:
            full = min(shipped + fleet.regular_capacity, table.rows[candidate]["made"])
            following = candidate + fleet.slot_step[candidate]
            reach = _end_of_load(ends, table, shipped, full, following, wanted - fleet.regular_cost)
            is_whole = _is_whole(ends, reach)
            if is_whole or (reach and not end):
                end, after = reach, following
            # A later slot takes no more, and leaves fewer.
            candidate = len(fleet.slot_time) if full == shipped + fleet.regular_capacity else candidate + 1
        if not is_whole:
            while ready < len(ends) and release[ready] + fleet.express_travel <= due[position]:
                ready += 1
            full = min(shipped + fleet.express_capacity, units_before(ends, ready))
            reach = _end_of_load(ends, table, shipped, full, slot, wanted - fleet.express_cost)
            if not end or _is_whole(ends, reach):
                end, mode, after = reach, EXPRESS, slot
        pieces = add_pieces(ends, loads, cuts, pieces, 2 * trip + mode, end)
        shipped, slot, trip = end, after, trip + 1
    return pieces


@kernel
def tabulate(
    stop: Ints, release: Ints, due: Ints, ends: Ints, fleet: Fleet, most_steps: int
) -> tuple[Table, int, Ints, Ints]:
    """The table, the least cost, and its loads and cuts. The table has no steps when it is too large, or on a stop.

    Consecutive loads: with a simple fleet, two trips that interleave can trade units until they do not.
    """
    windows, count, slot = Windows(release, due, ends), len(ends), len(fleet.slot_time)
    rows, first_slots, express_starts = np.zeros(slot + 1, ROW), np.empty(count, np.int64), np.empty(count, np.int64)
    table = Table(rows, np.empty(min(most_steps, _FIRST_ROOM * (count + slot)), STEP), first_slots)
    _lay_out(windows, fleet, table, express_starts)
    smallest = min(fleet.regular_capacity if slot else NEVER, fleet.express_capacity or NEVER)
    loads = np.empty(count + ends[-1] // smallest, np.int64)
    cuts = np.empty_like(loads)
    while slot >= 0 and not stop[0]:
        if _fill_row(ends, express_starts, fleet, table, slot):
            slot -= 1
        elif len(table.steps) < most_steps:
            table = Table(rows, _with_room(table.steps, min(most_steps, 2 * len(table.steps))), first_slots)
        else:
            break
    if slot >= 0:
        return Table(rows, np.empty(0, STEP), first_slots), 0, loads[:0], cuts[:0]
    cost = cost_to_go(table, 0, 0, 0)
    pieces = _trace_loads(windows, fleet, table, loads, cuts) if cost < NEVER else 0
    return table, cost, loads[:pieces], cuts[:pieces]


@helper
def _with_room(steps: Records, room: int) -> Records:
    larger = np.empty(room, STEP)
    for step in range(len(steps)):
        larger[step] = steps[step]
    return larger
