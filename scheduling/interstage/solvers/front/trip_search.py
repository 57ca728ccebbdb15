"""Is there a plan within a makespan and a budget? Branch and bound over whole trips, for a simple fleet.

The middle of a schedule has slack, so the search fixes trips at both ends and bounds the orders in between by their
ideal line. PROOFS.md proves the rules that are named here and in the other `trip_` modules.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints, allocation_free, helper, kernel
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.trip_branches import (
    MOST_BRANCHES_COMPARED,
    NextTrip,
    Side,
    Tree,
    list_branches,
    new_tree,
    take_best_branch,
)
from scheduling.interstage.solvers.front.trip_memo import Memo, is_known_to_fail, new_memo, remember_failure
from scheduling.interstage.solvers.front.trip_path import (
    END,
    START,
    Path,
    depth_of,
    new_path,
    orders_left,
    position_from,
    spend,
    start_at_root,
    toggle_placed,
)
from scheduling.interstage.solvers.front.trip_table import ROW, Table, Times, fill_cells, lay_out_rows
from scheduling.interstage.solvers.instance import NEVER, Fleet, Instance

FOUND, NONE_EXISTS, UNDECIDED = range(3)
# Where to branch: on the side with fewer branches, or always on one. Each is exact; any may be by far the quickest.
FEWER_BRANCHES = 2
BRANCHING_RULES = (FEWER_BRANCHES, START, END)

# Effort stands in for time, so that runs repeat. Its unit is a cell of the table; these weigh the other work roughly.
_EFFORT_AN_ORDER = 4
_EFFORT_A_LOAD = 4
_EFFORT_A_BRANCH = 20
_COMPARISONS_AN_EFFORT = 4
# An incomplete listing loses to any complete one, and beats having none.
_TOO_MANY = NEVER - 1


class _Question(NamedTuple):
    """`johnson` is the start side with the orders in Johnson's sequence in place of the ideal line."""

    start: Side
    end: Side
    johnson: Side
    fleet: Fleet
    makespan: int
    budget: int
    rule: int
    effort: int


class _Middle(NamedTuple):
    """Room for the times and the table of the orders that are not yet placed."""

    release: Ints
    due: Ints
    table: Table


class _Workspace(NamedTuple):
    memo: Memo
    tree: Tree
    middle: _Middle


def table_cells(instance: Instance) -> int:
    return (instance.size + 1) * (len(instance.fleet.slot_time) + 1)


class TripSearch:
    """Answers for the instance's simplified fleet. What fails in one search stays known in the next."""

    def __init__(self, instance: Instance) -> None:
        count = instance.size
        table = Table(np.empty(count + 1, ROW), np.empty(table_cells(instance), np.int64))
        middle = _Middle(np.empty(count, np.int64), np.empty(count, np.int64), table)
        self._instance = instance
        self._space = _Workspace(new_memo(count), new_tree(count), middle)
        self._path = new_path(count)

    def run(self, control: Control, box: Box, rule: int, effort: int) -> tuple[int, Ints]:
        """The verdict and, when it is `FOUND`, a sequence."""
        verdict = _search(control, self._question(box, rule, effort), self._space, self._path)
        return verdict, self._path.sequence.copy()

    def _question(self, box: Box, rule: int, effort: int) -> _Question:
        instance, fleet = self._instance, self._instance.fleet.simplified()
        makespan = min(box.makespan, instance.horizon)
        start = Side(
            which=START,
            own=instance.m1,
            other=instance.m2,
            by_own=instance.by_m1,
            by_other=instance.by_m2[::-1].copy(),
            slot_time=fleet.slot_time,
            slot_step=fleet.slot_step,
            first_due=makespan - int(instance.m2.sum()),
        )
        # Mirror: seen back from the makespan, a trip leaves when it really arrives. That needs plants that never stop.
        end = Side(
            which=END,
            own=instance.m2,
            other=instance.m1,
            by_own=instance.by_m2,
            by_other=instance.by_m1[::-1].copy(),
            slot_time=makespan - fleet.regular_travel - fleet.slot_time[::-1],
            slot_step=fleet.slot_step[::-1].copy(),
            first_due=makespan - int(instance.m1.sum()),
        )
        johnson = start._replace(by_own=instance.johnson, by_other=instance.johnson)
        return _Question(start, end, johnson, fleet, makespan, box.cost, rule, effort)


@kernel
@allocation_free
def _search(stop: Ints, question: _Question, space: _Workspace, path: Path) -> int:
    """Depth first. Each turn of the loop enters a new node."""
    start_at_root(path, question.budget, question.effort)
    progress = path.progress[0]
    while orders_left(path):
        if progress["effort_left"] < 0:
            return UNDECIDED
        is_open = not is_known_to_fail(space.memo, path, question.makespan) and _branch(stop, question, space, path)
        if is_open and _middle_fits(stop, question.johnson, question.fleet, space.middle, path):
            _place_the_rest(path, question.johnson.by_own)
            return FOUND
        if stop[0]:  # A table that was cut short proves nothing.
            return UNDECIDED
        if not _back_up(space.memo, path, question.makespan):
            return UNDECIDED if progress["missed_branches"] else NONE_EXISTS
        _descend(space.tree, path)
    return FOUND


@helper
def _branch(stop: Ints, question: _Question, space: _Workspace, path: Path) -> bool:
    """Give the node the branches of one side, and tell whether it may hold a plan.

    Either side: every plan has a next trip on each, so the branches of one cover them all.
    """
    depth, fleet, middle = depth_of(path), question.fleet, space.middle
    node, last_side, fewest = path.nodes[depth], path.nodes[depth - 1]["side"], NEVER
    for which in (last_side, 1 - last_side):
        if question.rule != FEWER_BRANCHES and question.rule != which:
            continue
        side = question.start if which == START else question.end
        # Ideal line: no sequence of the middle is made sooner or due later, at any position.
        if not _middle_fits(stop, side, fleet, middle, path):
            return False
        starts = path.fixed[depth, which]["own_work"]
        trip = NextTrip(_middle_times(side, middle, path), middle.table, fleet, starts, node["budget"])
        listing = list_branches(space.tree, node, side, path.placed, trip)
        effort_a_load = _EFFORT_A_LOAD + orders_left(path) // _COMPARISONS_AN_EFFORT
        spend(path, (listing.load_end - node["load_end"]) * effort_a_load)
        branches = listing.branch_end - node["branch_end"] if listing.is_complete else _TOO_MANY
        if branches < fewest:
            fewest, node["side"], node["next_branch"] = branches, which, node["branch_end"]
            node["branch_end"], node["load_end"] = listing.branch_end, listing.load_end
        if fewest == 0:
            return False
    if fewest == _TOO_MANY:
        path.progress[0]["missed_branches"] = 1
    return True


@helper
def _middle_fits(stop: Ints, side: Side, fleet: Fleet, middle: _Middle, path: Path) -> bool:
    """Tabulate the orders not yet placed, as `side` ranks them. False if they break the budget, or on a stop."""
    depth, placed = depth_of(path), path.placed
    fixed = path.fixed[depth, side.which]
    made, due = fixed["own_work"], side.first_due + fixed["other_work"]
    position = 0
    for order in side.by_own:
        if not placed[order]:
            made += side.own[order]
            middle.release[position], position = made, position + 1
    position = 0
    for order in side.by_other:
        if not placed[order]:
            middle.due[position], position = due, position + 1
            due += side.other[order]
    times = _middle_times(side, middle, path)
    spend(path, _EFFORT_AN_ORDER * len(placed) + lay_out_rows(times, fleet, middle.table.rows))
    return fill_cells(stop, times, fleet, middle.table) and middle.table.cells[0] <= path.nodes[depth]["budget"]


@helper
def _middle_times(side: Side, middle: _Middle, path: Path) -> Times:
    """First made, first loaded: the middle's slots lie between those of the two ends."""
    depth, left, which = depth_of(path), orders_left(path), side.which
    first, end = path.fixed[depth, which]["slots"], len(side.slot_time) - path.fixed[depth, 1 - which]["slots"]
    return Times(middle.release[:left], middle.due[:left], side.slot_time[first:end], side.slot_step[first:end])


@helper
def _place_the_rest(path: Path, sequence: Ints) -> None:
    position = path.fixed[depth_of(path), START]["orders"]
    for order in sequence:
        if not path.placed[order]:
            path.sequence[position], position = order, position + 1


@helper
def _back_up(memo: Memo, path: Path, makespan: int) -> bool:
    """Leave the nodes that have no branch left. False when the root is one of them."""
    progress, depth = path.progress[0], depth_of(path)
    while path.nodes[depth]["next_branch"] == path.nodes[depth]["branch_end"]:
        if not progress["missed_branches"]:
            remember_failure(memo, path, makespan)
        progress["depth"] = depth = depth - 1
        if depth == 0:
            return False
        side = path.nodes[depth]["side"]
        for index in range(path.fixed[depth, side]["orders"], path.fixed[depth + 1, side]["orders"]):
            toggle_placed(path, path.sequence[position_from(path, side, index)])
    return True


@helper
def _descend(tree: Tree, path: Path) -> None:
    """Fix the trip of the node's best branch, in a child that has no branches yet."""
    depth = depth_of(path)
    node, child = path.nodes[depth], path.nodes[depth + 1]
    compared = min(node["branch_end"] - node["next_branch"], MOST_BRANCHES_COMPARED)
    spend(path, _EFFORT_A_BRANCH + compared // _COMPARISONS_AN_EFFORT)
    branch, side = take_best_branch(tree.branches, node), node["side"]
    child["budget"], child["load_end"] = node["budget"] - branch["price"], node["load_end"]
    child["next_branch"] = child["branch_end"] = node["branch_end"]
    for which in (START, END):
        path.fixed[depth + 1, which] = path.fixed[depth, which]
    fixed, load = path.fixed[depth + 1, side], tree.loads[branch["load"]]
    fixed["own_work"] += load["own_work"]
    fixed["other_work"] += load["other_work"]
    fixed["slots"] += branch["slots"]
    while load["size"]:
        toggle_placed(path, load["order"])
        path.sequence[position_from(path, side, fixed["orders"])] = load["order"]
        fixed["orders"] += 1
        load = tree.loads[load["smaller"]]
    path.progress[0]["depth"] = depth + 1
