"""Depth-first branch and bound on a part of one mix of trips: first over their pattern, then over the orders' trips.

What it has no effort for comes back as smaller parts, so that the next search goes on where the floor is lowest.
"""

import math

from scheduling.common.kernel import Ints, Record, allocation_free, helper, kernel
from scheduling.interstage.solvers.front.trip_model.branches import (
    GUESS,
    RIDES_BY,
    Failures,
    Place,
    list_guess,
    list_modes,
    list_order_sides,
    list_timings,
    note_failure,
    restrict_order,
    restrict_trip,
)
from scheduling.interstage.solvers.front.trip_model.certificate import forbid_misfits, proven_floor
from scheduling.interstage.solvers.front.trip_model.pattern import (
    SLACK,
    add_missed_returns,
    express_idle_time,
    may_be_express,
    narrow,
    settle_timings,
)
from scheduling.interstage.solvers.front.trip_model.program import M1_WORK, TIGHT, Program, idle_time
from scheduling.interstage.solvers.front.trip_model.rounding import largest_shares, repair
from scheduling.interstage.solvers.front.trip_model.simplex import IMPOSSIBLE, SOLVED, solve
from scheduling.interstage.solvers.front.trip_model.state import MOST_DEPTH, Findings, Path, Search, Task, begin, copy
from scheduling.interstage.solvers.front.trip_model.transport import Transport
from scheduling.interstage.solvers.instance import NEVER

# In place of a number of branches: rounding errors or a stop leave the node open.
_STUCK = -1
# Moves of the local search that take about as long as a step of the simplex method.
_MOVES_A_STEP = 4
# In mean orders: a guess also minds the returns that the program's solution meets by less than this.
_RETURNS_MARGIN = 2


@kernel
def search_part(stop: Ints, transport: Transport, task: Task, failures: Failures) -> Findings:
    """It counts on from `failures`, which only guide it."""
    search = begin(stop, transport, task, failures)
    progress, steps, path, found = search.progress[0], search.scratch.steps_taken, search.path, search.findings
    depth, is_new = 0, True
    while depth >= 0:
        node = path.nodes[depth]
        if is_new and not _visit(search, depth) and depth:
            note_failure(found.failures, path.branches[depth - 1, path.nodes[depth - 1]["branches"]])
        is_spent = steps[0] > task.effort or node["floor"] > progress["lowest"]
        if depth >= progress["pattern_depth"] and not task.is_pattern:  # In passing, only the guess is tried.
            is_spent |= depth > progress["pattern_depth"] or not is_new
        is_spent &= depth > 0 or not is_new
        is_open = node["branches"] != 0 and node["floor"] <= _cutoff(progress)
        is_new = is_open and not (is_spent or node["branches"] < 0 or depth + 1 == MOST_DEPTH or stop[0])
        if is_new:
            node["branches"], depth = node["branches"] - 1, depth + 1
        else:
            _leave(found, path, progress, depth, is_open)
            depth -= 1
    # Not through `progress`: a record keeps no array alive, and numba frees `search` after its last use.
    whole, count = search.progress["whole"][0], search.progress["parts"][0]
    parts, trips = found.parts[:count], found.trips_of_parts[:count]
    return Findings(whole, parts, trips, found.places, found.trips, found.failures, steps[0])


@helper
def _cutoff(progress: Record) -> int:
    """Above a node that is left open, nothing can raise its pattern's floor."""
    cutoff: int = min(progress["whole"], progress["open"]) - 1
    return cutoff


@allocation_free
def _leave(found: Findings, path: Path, progress: Record, depth: int, is_open: bool) -> None:
    """What is open in a pattern comes back as that pattern, and above the patterns as each branch that is left."""
    node, parts = path.nodes[depth], 0
    floor, is_pattern = node["floor"], depth == progress["pattern_depth"] or node["branches"] < 0
    if depth >= progress["pattern_depth"]:
        floor = progress["open"] = min(progress["open"], floor if is_open else NEVER)
        if depth == progress["pattern_depth"]:
            parts, progress["lowest"] = int(floor < NEVER), min(progress["lowest"], floor)
            progress["open"] = progress["pattern_depth"] = NEVER
    elif is_open:
        parts = abs(node["branches"])
    for branch in range(parts):
        index, progress["parts"] = progress["parts"], progress["parts"] + 1
        found.parts[index]["floor"], found.parts[index]["is_pattern"] = floor, is_pattern
        copy(path.trips[depth], found.trips_of_parts[index])
        if not is_pattern:
            restrict_trip(found.trips_of_parts[index], path.branches[depth, branch])


@allocation_free
def _set_up(search: Search, depth: int) -> bool:
    """Take the parent's next branch. False if it is plainly empty."""
    path, program, trips, is_guess = search.path, search.program, search.path.trips[depth], False
    if depth:
        copy(path.bases[depth - 1], program.basis.memory)
        copy(path.trips[depth - 1], trips)
        path.nodes[depth]["floor"] = path.nodes[depth - 1]["floor"]
        branch = path.branches[depth - 1, path.nodes[depth - 1]["branches"]]
        is_guess = branch["kind"] == GUESS
        if is_guess:
            settle_timings(program, search.transport, trips)
        elif branch["kind"] >= RIDES_BY:
            return restrict_order(program, search.transport, branch)
        else:
            restrict_trip(trips, branch)
    if not narrow(program, search.transport, trips, search.task.mix, search.slot_table):
        return False
    if not is_guess:
        return True
    # The parent's solution is still at hand.
    floor, progress, loading = path.nodes[depth]["floor"], search.progress[0], search.loading
    add_missed_returns(program, search.transport, trips, floor - _RETURNS_MARGIN * program.scales[M1_WORK])
    is_found, moves = repair(search.stop, program, loading, floor, _cutoff(progress), search.task.moves_a_guess)
    search.scratch.steps_taken[0] += moves // _MOVES_A_STEP
    progress["next_guess"] = search.scratch.steps_taken[0] + search.task.steps_between_guesses
    return is_found


@allocation_free
def _visit(search: Search, depth: int) -> bool:
    """Solve the node's program and list its branches. False if it holds nothing up to the cutoff."""
    program, path, node, progress = search.program, search.path, search.path.nodes[depth], search.progress[0]
    place = Place(path.nodes[depth : depth + 1], path.trips[depth], path.branches[depth])
    node["branches"] = 0
    search.scratch.steps_taken[0] += 1
    if not (_set_up(search, depth) and forbid_misfits(program, _cutoff(progress))):
        return False
    while not node["branches"]:
        cutoff = _cutoff(progress)
        ending = solve(search.stop, program, search.scratch, cutoff + 0.5)
        if ending == SOLVED and add_missed_returns(program, search.transport, place.trips, idle_time(program)):
            continue
        rows = program.basis.counts[TIGHT] + (ending == IMPOSSIBLE)
        node["floor"] = max(node["floor"], proven_floor(program, search.prices, rows, cutoff))
        if node["floor"] > cutoff:
            return False
        if ending != SOLVED or not (_list_branches(search, place, depth) or _keep_whole_loading(search, place)):
            node["branches"] = _STUCK
    copy(program.basis.memory, path.bases[depth])
    return True


@allocation_free
def _list_branches(search: Search, place: Place, depth: int) -> bool:
    """False if the solution is a whole loading."""
    program, transport, progress, found = search.program, search.transport, search.progress[0], search.findings
    if list_modes(program, transport, place, found.failures):
        return True
    if list_timings(program, transport, place, _cutoff(progress)):
        return True
    if not list_order_sides(program, transport, place, found.failures):
        return False
    is_most_promising = found.places[0] < 0
    if progress["pattern_depth"] == NEVER:
        progress["pattern_depth"], progress["next_guess"] = depth, 0
        is_most_promising = place.node[0]["floor"] < progress["lowest"]
    if is_most_promising and progress["whole"] > search.task.cutoff:
        _note_loading(program, place, found)
    is_due = search.task.moves_a_guess and search.scratch.steps_taken[0] >= progress["next_guess"]
    if is_due and not _has_split_orders(program):
        list_guess(place)
    return True


@helper
def _has_split_orders(program: Program) -> bool:
    """The local search moves whole orders."""
    latest = 0
    for trip in program.basis.freedom.done_from:
        latest = max(latest, trip)
    return latest > 0


@allocation_free
def _keep_whole_loading(search: Search, place: Place) -> bool:
    """Look only for better ones from here on. False if it is no better than the last."""
    program, progress = search.program, search.progress[0]
    idle = idle_time(program)
    for number in range(len(place.trips)):
        if may_be_express(place.trips[number]):
            idle = max(idle, express_idle_time(program, search.transport, place.trips, number))
    if math.ceil(idle - 2 * SLACK) >= progress["whole"]:
        return False
    progress["whole"] = math.ceil(idle - 2 * SLACK)
    _note_loading(program, place, search.findings)
    return True


@allocation_free
def _note_loading(program: Program, place: Place, found: Findings) -> None:
    largest_shares(program, found.places)
    for order in range(len(found.places)):
        share = found.places[order]
        found.places[order] = program.basis.shares.made[share] + program.basis.shares.done[share]
    copy(place.trips, found.trips)
