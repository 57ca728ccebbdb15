"""Is there a plan within a makespan and a budget? Branch and bound over whole trips, for a simple fleet.

The middle of a schedule has slack, so the search fixes trips at both ends and bounds the orders in between by their
ideal line. Run backwards in time, with the plants swapped, the end of a schedule is the start of another one; both
*sides* therefore share one piece of code. An order that is no longer on M1 and no shorter on M2 than another can
always go first, which leaves few sets of orders that the next trip could take.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.delivery_table import cost_to_go, fill_table, index_rows
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance

FOUND, NONE_EXISTS, UNDECIDED = range(3)
FROM_START, FROM_END, FEWER_BRANCHES = range(3)

# The state of a node; the first three fields are pairs, one value for each side.
OWN_WORK, OTHER_WORK, SLOT, BUDGET, KEY, PLACED, SIDE, NEXT_BRANCH, BRANCH_END, SET_END = (
    0,
    2,
    4,
    6,
    7,
    9,
    11,
    12,
    13,
    14,
)
_NODE_WIDTH = 15
# A set of orders is its last order and the set without it.
ORDER, SMALLER, SIZE, OWN_SUM, OTHER_SUM, CURSOR, SKIPPED = range(7)
# A branch is a set of orders on a vehicle.
SET, PRICE, SLOT_AFTER, RANK = range(4)
_MEMO_WIDTH = 8
_SETS_PER_NODE = 20_000
_KEY_BITS = 62


class Orders(NamedTuple):
    """The orders as each side sees them: row 0 looks forward in time and row 1 backward."""

    work: Grid
    ranked: Grid
    keys: Grid
    johnson: Ints


class Workspace(NamedTuple):
    """Arrays that last from one question to the next. `memo` holds the nodes that are known to fail."""

    memo: Grid
    sets: Grid
    branches: Grid
    table: Ints


def prepare(instance: Instance) -> tuple[Orders, Workspace]:
    count = instance.size
    if count <= 2 * _KEY_BITS:  # A bit for each order makes the key of a set exact.
        keys = np.zeros((2, count), np.int64)
        keys[np.arange(count) // _KEY_BITS, np.arange(count)] = 1 << (np.arange(count, dtype=np.int64) % _KEY_BITS)
    else:
        keys = np.random.default_rng(0).integers(1 << _KEY_BITS, size=(2, count), dtype=np.int64)
    work, ranked = np.stack([instance.m1, instance.m2]), np.stack([instance.by_m1, instance.by_m2])
    room = min(2 ** min(count + 3, 20), 1_000_000)
    workspace = Workspace(
        memo=np.zeros((2 ** min(count // 2 + 4, 19) - 1, _MEMO_WIDTH), np.int64),
        sets=np.empty((room, 7), np.int64),
        branches=np.empty((2 * room, 4), np.int64),
        table=np.empty(table_cells(instance), np.int64),
    )
    return Orders(work, ranked, keys, instance.johnson), workspace


def table_cells(instance: Instance) -> int:
    return (instance.size + 1) * (len(instance.fleet.slot_time) + 1)


@helper
def _gather(order: Ints, backward: bool, work: Ints, placed: Ints, start: int, inclusive: bool, sums: Ints) -> None:
    """Running sums of `work` over the orders not yet placed, with or without each order's own."""
    count, total = 0, start
    for index in range(len(order)):
        item = order[len(order) - 1 - index] if backward else order[index]
        if not placed[item]:
            sums[count] = total + work[item] if inclusive else total
            total += work[item]
            count += 1


@helper
def _memo_row(node: Ints, rows: int) -> int:
    mixed = node[KEY] % 1_000_000_007 * 31 + node[KEY + 1] % 998_244_353 * 8_191 + node[OWN_WORK] % 1_000_003 * 127
    row: int = (mixed * 17 + node[SLOT] * 524_309 + node[SLOT + 1] * 65_537) % rows
    return row


@helper
def _remember(memo: Grid, node: Ints, makespan: int, failed: bool) -> bool:
    """Record a node that `failed`, or else tell whether it is known to fail."""
    row = memo[_memo_row(node, len(memo))]
    identity = (node[KEY], node[KEY + 1], node[OWN_WORK], node[OTHER_WORK], node[SLOT], node[SLOT + 1])
    for column in range(6):
        if failed:
            row[column] = identity[column]
        elif row[column] != identity[column]:
            return False
    if failed:
        row[6], row[7] = makespan + 1, node[BUDGET]
    return bool(makespan < row[6] and node[BUDGET] <= row[7])


@helper
def _list_branches(
    side: int, node: Ints, orders: Orders, placed: Ints, due: int, times: Ints, steps: Ints, fleet: Fleet,
    rows: Grid, space: Workspace, first_set: int, first_branch: int,
) -> tuple[int, int, bool]:  # fmt: skip
    """List the next trips on a side that the table allows. Returns both new ends, and whether none is missing."""
    sets, branches = space.sets, space.branches
    own, other, ranked = orders.work[side], orders.work[1 - side], orders.ranked[side]
    largest = max(fleet.express_capacity, fleet.regular_capacity if len(times) else 0)
    latest = due - min(fleet.regular_travel, fleet.express_travel)
    for column in range(7):
        sets[first_set, column] = 0
    sets[first_set, SKIPPED], sets[first_set, OWN_SUM] = -1, node[OWN_WORK + side]
    current, set_end, branch_end = first_set, first_set + 1, first_branch
    while True:
        # An order may join only if no order that was passed over dominates it.
        index = sets[current, CURSOR] if sets[current, SIZE] < largest else len(ranked)
        while index < len(ranked) and (placed[ranked[index]] or other[ranked[index]] <= sets[current, SKIPPED]):
            index += 1
        if index == len(ranked) or sets[current, OWN_SUM] + own[ranked[index]] > latest:
            if current == first_set:
                return set_end, branch_end, True
            current = sets[current, SMALLER]
            continue
        if set_end - first_set > _SETS_PER_NODE or set_end + 2 >= len(sets):
            return set_end, branch_end, False
        order, size = ranked[index], sets[current, SIZE] + 1
        ready, other_sum = sets[current, OWN_SUM] + own[order], sets[current, OTHER_SUM] + other[order]
        sets[set_end, ORDER], sets[set_end, SMALLER], sets[set_end, SIZE] = order, current, size
        sets[set_end, OWN_SUM], sets[set_end, OTHER_SUM] = ready, other_sum
        sets[set_end, CURSOR], sets[set_end, SKIPPED] = index + 1, sets[current, SKIPPED]
        sets[current, CURSOR], sets[current, SKIPPED] = index + 1, other[order]
        current, set_end = set_end, set_end + 1
        slot = 0
        while slot < len(times) and times[slot] < ready:
            slot += 1
        on_time = slot < len(times) and times[slot] + fleet.regular_travel <= due
        for express in range(2):
            if express and size <= fleet.express_capacity and ready + fleet.express_travel <= due:
                price, after = fleet.express_cost, slot
            elif not express and size <= fleet.regular_capacity and on_time:
                price, after = fleet.regular_cost, slot + steps[slot]
            else:
                continue
            if price + cost_to_go(space.table, rows, size, after) <= node[BUDGET]:
                branches[branch_end, SET], branches[branch_end, PRICE] = current, price
                branches[branch_end, SLOT_AFTER] = node[SLOT + side] + after
                # Large trips first, and among them those that leave the most slack for the next.
                gain = (other_sum + 1) / (other_sum + ready - node[OWN_WORK + side] + 2)
                branches[branch_end, RANK] = int((size + gain) * 1_000_000)
                branch_end += 1


@helper
def _take_best_branch(branches: Grid, first: int, end: int) -> None:
    """Move the best of the first branches left to the front."""
    best = first
    for index in range(first + 1, min(end, first + 2_000)):
        if branches[index, RANK] > branches[best, RANK]:
            best = index
    for column in range(4):
        branches[first, column], branches[best, column] = branches[best, column], branches[first, column]


@kernel
def search_trips(
    stop: Ints, orders: Orders, fleet: Fleet, space: Workspace, makespan: int, budget: int, rule: int, effort: int
) -> tuple[int, Ints]:
    """The verdict and, when it is `FOUND`, a sequence. `rule` picks the side to branch on; `effort` caps the work."""
    count, slots = len(orders.johnson), len(fleet.slot_time)
    times, steps = np.empty((2, slots), np.int64), np.empty((2, slots), np.int64)
    for slot in range(slots):
        times[0, slot], times[1, slots - 1 - slot] = fleet.slot_time[slot], makespan - fleet.regular_travel
        times[1, slots - 1 - slot] -= fleet.slot_time[slot]
        steps[0, slot] = steps[1, slots - 1 - slot] = fleet.slot_step[slot]
    slack = np.zeros(2, np.int64)  # The latest arrival on a side while the other plant has no work yet.
    for side in range(2):
        slack[side] = makespan
        for order in range(count):
            slack[side] -= orders.work[1 - side, order]
    placed, sequence = np.zeros(count, np.int64), np.zeros(count, np.int64)
    release, due, rows = np.empty(count, np.int64), np.empty(count, np.int64), np.empty((count + 1, 4), np.int64)
    nodes = np.zeros((count + 2, _NODE_WIDTH), np.int64)
    nodes[1, BUDGET] = budget
    depth, entering, complete = 1, True, True
    while depth:
        node, parent = nodes[depth], nodes[depth - 1]
        left = count - node[PLACED] - node[PLACED + 1]
        if entering:
            if left == 0:
                return FOUND, sequence
            if effort < 0 or stop[0]:
                return UNDECIDED, sequence
            node[NEXT_BRANCH] = node[BRANCH_END] = parent[BRANCH_END]
            node[SET_END] = parent[SET_END]
            known_to_fail, fewest = _remember(space.memo, node, makespan, False), NEVER
            # Steps 0 and 1 bound and branch on each side; step 2 tries to finish in Johnson's order.
            for step in range(0 if known_to_fail else 3):
                side = (step + parent[SIDE]) % 2 if step < 2 else 0
                if step < 2 and rule != FEWER_BRANCHES and rule != side:
                    continue
                own, other = orders.work[side], orders.work[1 - side]
                by_own = orders.ranked[side] if step < 2 else orders.johnson
                by_other = orders.ranked[1 - side] if step < 2 else orders.johnson
                _gather(by_own, False, own, placed, node[OWN_WORK + side], True, release)
                _gather(by_other, step < 2, other, placed, slack[side] + node[OTHER_WORK + side], False, due)
                end = slots - node[SLOT + 1 - side]
                free_times, free_steps = times[side, node[SLOT + side] : end], steps[side, node[SLOT + side] : end]
                effort -= 4 * count + index_rows(release, due, left, free_times, fleet, rows)
                if not fill_table(stop, release, left, free_times, free_steps, fleet, rows, space.table):
                    return UNDECIDED, sequence
                fits = space.table[0] <= node[BUDGET]
                if step == 2 and fits:
                    position = node[PLACED]
                    for order in orders.johnson:
                        if not placed[order]:
                            sequence[position], position = order, position + 1
                    return FOUND, sequence
                if step == 2 or not fits:
                    break
                first_branch = node[BRANCH_END]
                set_end, branch_end, all_listed = _list_branches(
                    side, node, orders, placed, due[0], free_times, free_steps, fleet, rows, space,
                    node[SET_END], first_branch,
                )  # fmt: skip
                effort -= (set_end - node[SET_END]) * (4 + left // 4)
                size = branch_end - first_branch if all_listed else NEVER - 1
                if size < fewest:
                    fewest, node[SIDE] = size, side
                    node[NEXT_BRANCH], node[BRANCH_END], node[SET_END] = first_branch, branch_end, set_end
                if fewest == 0:
                    break
            complete = complete and fewest != NEVER - 1
        side = node[SIDE]
        if not entering:
            for position in range(node[PLACED + side], nodes[depth + 1, PLACED + side]):
                placed[sequence[count - 1 - position if side else position]] = 0
        entering = node[NEXT_BRANCH] < node[BRANCH_END]
        if not entering:
            if complete:
                _remember(space.memo, node, makespan, True)
            depth -= 1
            continue
        _take_best_branch(space.branches, node[NEXT_BRANCH], node[BRANCH_END])
        effort -= 20 + min(node[BRANCH_END] - node[NEXT_BRANCH], 2_000) // 4
        branch, child = space.branches[node[NEXT_BRANCH]], nodes[depth + 1]
        node[NEXT_BRANCH] += 1
        for column in range(_NODE_WIDTH):
            child[column] = node[column]
        members = branch[SET]
        child[OWN_WORK + side] = space.sets[members, OWN_SUM]
        child[OTHER_WORK + side] += space.sets[members, OTHER_SUM]
        child[SLOT + side], child[BUDGET] = branch[SLOT_AFTER], node[BUDGET] - branch[PRICE]
        while space.sets[members, SIZE]:
            order, position = space.sets[members, ORDER], child[PLACED + side]
            placed[order], sequence[count - 1 - position if side else position] = 1, order
            child[PLACED + side] += 1
            child[KEY] ^= orders.keys[0, order]
            child[KEY + 1] ^= orders.keys[1, order]
            members = space.sets[members, SMALLER]
        depth += 1
    return NONE_EXISTS if complete else UNDECIDED, sequence
