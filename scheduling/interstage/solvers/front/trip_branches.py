"""The trips that could come next on one side of the search over trips: a *branch* is a load on a vehicle."""

from typing import Annotated, NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, Record, Records, helper, record_type
from scheduling.interstage.solvers.front.trip_table import Table, Times, cost_to_go
from scheduling.interstage.solvers.instance import Fleet

# A load is a set of orders: its last one, and the load without that one.
_LOAD = record_type(
    "order",
    "smaller",
    "size",
    "own_work",
    "other_work",
    "next_rank",  # Where the search for an order to add goes on.
    "passed_over",  # The most work on the other plant of an order that was left out, or -1.
)
_BRANCH = record_type("load", "price", "slots", "appeal")

# A node with more loads is not worth proving; its first ones may still lead to a plan.
_MOST_LOADS_A_NODE = 20_000
# Of a whole path: 120 MB with their branches, and touched only as far as they are used.
_MOST_LOADS = 1_000_000
# Room for the empty load of each side, which is written before any check.
_RESERVED_LOADS = 2
# Comparing all of a wide node's branches for each pick would take quadratic time.
MOST_BRANCHES_COMPARED = 2_000
# Appeal is stored as a whole number, in millionths.
_APPEAL_SCALE = 1_000_000


class Side(NamedTuple):
    """The case as one side sees it. Its own plant works through `by_own`, and the other through `by_other`.

    `which` is `START` or `END`. `first_due` is the latest arrival while the other plant has had no work yet.
    """

    which: int
    own: Ints
    other: Ints
    by_own: Ints
    by_other: Ints
    slot_time: Ints
    slot_step: Ints
    first_due: int


class Tree(NamedTuple):
    """The loads and branches of all nodes on the path, as two stacks."""

    loads: Annotated[Records, _LOAD]
    branches: Annotated[Records, _BRANCH]


class NextTrip(NamedTuple):
    """What the next trip must keep to. `times` and `table` are those of the ideal line; it is loaded from `starts`."""

    times: Times
    table: Table
    fleet: Fleet
    starts: int
    budget: int


class Listing(NamedTuple):
    load_end: int
    branch_end: int
    is_complete: bool


def new_tree(orders: int) -> Tree:
    # A path has fewer than 2 ** orders loads for each side at the root, and half as many at each level below.
    room = min(8 << orders, _MOST_LOADS)
    return Tree(np.empty(room, _LOAD), np.empty(2 * room, _BRANCH))


@helper
def list_branches(tree: Tree, node: Record, side: Side, placed: Ints, trip: NextTrip) -> Listing:
    """Stack the branches of one side after those that the node has, growing each load by one order at a time."""
    loads, fleet, empty = tree.loads, trip.fleet, node["load_end"]
    largest = max(fleet.express_capacity, fleet.regular_capacity if len(trip.times.slot_time) else 0)
    most_work = trip.times.due[0] - min(fleet.regular_travel, fleet.express_travel) - trip.starts
    _clear(loads[empty])
    current, load_end, branch_end = empty, empty + 1, node["branch_end"]
    while True:
        load = loads[current]
        rank = _next_to_join(load, side, placed) if load["size"] < largest else len(placed)
        # Own work rises with the rank, so after one order that makes the load late, all do.
        if rank == len(placed) or load["own_work"] + side.own[side.by_own[rank]] > most_work:
            if current == empty:
                return Listing(load_end, branch_end, True)
            current = load["smaller"]
        elif load_end - empty > _MOST_LOADS_A_NODE or load_end + _RESERVED_LOADS >= len(loads):
            return Listing(load_end, branch_end, False)
        else:
            _grow(loads, current, load_end, side, rank)
            current, load_end = load_end, load_end + 1
            branch_end = _add_vehicles(tree, current, trip, branch_end)


@helper
def _clear(load: Record) -> None:
    load["size"] = load["own_work"] = load["other_work"] = load["next_rank"] = 0
    load["passed_over"] = -1


@helper
def _next_to_join(load: Record, side: Side, placed: Ints) -> int:
    """The rank of the next order that no order left out of the load dominates.

    Dominant orders first: one that is no longer on the own plant and no shorter on the other can take the other's
    earlier place. That needs the two to take the same room on a vehicle and to have no due dates of their own.
    """
    rank: int = load["next_rank"]
    while rank < len(placed) and (placed[side.by_own[rank]] or side.other[side.by_own[rank]] <= load["passed_over"]):
        rank += 1
    return rank


@helper
def _grow(loads: Records, smaller: int, larger: int, side: Side, rank: int) -> None:
    """Write the load with one more order. The smaller load's later extensions pass that order over."""
    old, new, order = loads[smaller], loads[larger], side.by_own[rank]
    new["order"], new["smaller"], new["size"] = order, smaller, old["size"] + 1
    new["own_work"], new["other_work"] = old["own_work"] + side.own[order], old["other_work"] + side.other[order]
    new["next_rank"], new["passed_over"] = rank + 1, old["passed_over"]
    old["next_rank"], old["passed_over"] = rank + 1, side.other[order]


@helper
def _add_vehicles(tree: Tree, load: int, trip: NextTrip, branch_end: int) -> int:
    """Stack a branch for each mode that gets the load there in time and within the budget. Returns the new end."""
    fleet, slot_time, due, size = trip.fleet, trip.times.slot_time, trip.times.due[0], tree.loads[load]["size"]
    ready = trip.starts + tree.loads[load]["own_work"]
    # Earliest slot: later loads are ready no sooner, so they cannot use one that this load passes.
    slot = 0
    while slot < len(slot_time) and slot_time[slot] < ready:
        slot += 1
    for is_express in (False, True):
        if is_express:
            fits = size <= fleet.express_capacity and ready + fleet.express_travel <= due
        else:
            on_time = slot < len(slot_time) and slot_time[slot] + fleet.regular_travel <= due
            fits = size <= fleet.regular_capacity and on_time
        if not fits:
            continue
        price = fleet.express_cost if is_express else fleet.regular_cost
        slots = slot if is_express else slot + trip.times.slot_step[slot]
        # Ideal line: whichever orders the load takes, the rest cost no less than that line's last ones.
        if price + cost_to_go(trip.table, size, slots) <= trip.budget:
            branch = tree.branches[branch_end]
            branch["load"], branch["price"], branch["slots"] = load, price, slots
            branch["appeal"] = _appeal(tree.loads[load])
            branch_end += 1
    return branch_end


@helper
def _appeal(load: Record) -> int:
    """Large trips first, and among them those that leave the most slack for the next."""
    share_on_other_plant = (load["other_work"] + 1) / (load["other_work"] + load["own_work"] + 2)
    return int((load["size"] + share_on_other_plant) * _APPEAL_SCALE)


@helper
def take_best_branch(branches: Records, node: Record) -> Record:
    """Take the most appealing of a node's first branches off its list. It is valid until the next call."""
    first = best = node["next_branch"]
    for index in range(first + 1, min(node["branch_end"], first + MOST_BRANCHES_COMPARED)):
        if branches[index]["appeal"] > branches[best]["appeal"]:
            best = index
    branches[-1] = branches[best]  # No listing reaches this row, as some loads are reserved.
    branches[best] = branches[first]
    node["next_branch"] += 1
    taken: Record = branches[-1]
    return taken
