"""How a node of `tree.py` splits: by a trip's mode and slot, by the details of its timing, and by an order's trip.

Among the candidates, those whose branches have often failed go first. That finds the tight spot of a case, where a
fixed order would prove the same thing again below each choice that does not matter.
"""

from typing import NamedTuple

from scheduling.common.kernel import Ints, Record, Records, allocation_free, helper, record_type
from scheduling.interstage.solvers.front.trip_model.pattern import (
    MAYBE,
    NO,
    SLACK,
    YES,
    express_idle_time,
    may_be_express,
    may_be_regular,
    stretch_of,
)
from scheduling.interstage.solvers.front.trip_model.program import (
    M1_WORK,
    M2_WORK,
    TIGHT,
    UNITS,
    Program,
    idle_time,
    sum_of,
)
from scheduling.interstage.solvers.front.trip_model.simplex import TOLERANCE
from scheduling.interstage.solvers.front.trip_model.transport import Transport
from scheduling.interstage.solvers.instance import NEVER

# `subject` is a trip or an order. `first` and `last` are slots, stretches, or the trips on both sides of a border.
BRANCH = record_type("kind", "subject", "first", "last", "misfit")
IN_SLOTS, IN_STRETCHES, IS_OVERTAKEN, RIDES_BY, RIDES_AFTER, IS_SPLIT, GUESS = range(7)
MOST_BRANCHES = 4
# `branches` counts those that are still to be tried.
NODE = record_type("floor", "branches")
# In mean orders: what a candidate scores when the solution suits it, or when it takes no time.
_LEAST_SCORE = 0.01
_PERCENT = 100


class Failures(NamedTuple):
    """How often a branch has failed at once: by its trip, or by its order and its border."""

    trips: Ints
    orders: Ints
    borders: Ints


class Place(NamedTuple):
    """A node with its trips and its branches, the most promising last."""

    node: Records  # Of one, as numba holds no record in a tuple.
    trips: Records
    branches: Records


@helper
def _add(place: Place, kind: int, subject: int, first: int, last: int, misfit: float) -> None:
    if first > last:
        return
    index = place.node[0]["branches"]
    while index and place.branches[index - 1]["misfit"] < int(misfit):
        place.branches[index] = place.branches[index - 1]
        index -= 1
    branch = place.branches[index]
    branch["kind"], branch["subject"], branch["first"], branch["last"] = kind, subject, first, last
    branch["misfit"] = int(misfit)
    place.node[0]["branches"] += 1


@allocation_free
def list_modes(program: Program, transport: Transport, place: Place, failures: Failures) -> bool:
    """For the trip that suits its options least: by express, in its best slot, or in an earlier or a later one.

    False if all are settled.
    """
    times, chosen, most = transport.fleet.slot_time, -1, 0.0
    for number in range(len(place.trips)):
        trip = place.trips[number]
        if may_be_regular(trip) and (may_be_express(trip) or times[trip["first_slot"]] < times[trip["last_slot"]]):
            _, misfit = _best_slot(program, transport, trip, number)
            if may_be_express(trip):
                misfit = min(misfit, _express_misfit(program, transport, number))
            score = (misfit / program.scales[M1_WORK] + _LEAST_SCORE) * failures.trips[number]
            if score > most:
                chosen, most = number, score
    if chosen < 0:
        return False
    trip = place.trips[chosen]
    first, misfit = _best_slot(program, transport, trip, chosen)
    last = first
    while last < trip["last_slot"] and times[last + 1] == times[first]:
        last += 1
    by_express = _express_misfit(program, transport, chosen)
    _add(place, IN_STRETCHES, chosen, trip["first_stretch"], trip["last_stretch"], by_express)
    _add(place, IN_SLOTS, chosen, first, last, misfit)
    _add(place, IN_SLOTS, chosen, trip["first_slot"], first - 1, NEVER)
    _add(place, IN_SLOTS, chosen, last + 1, trip["last_slot"], NEVER)
    return True


@allocation_free
def _best_slot(program: Program, transport: Transport, trip: Record, number: int) -> tuple[int, float]:
    """For a trip of the program's solution, with the time by which it misses that slot."""
    made, needed = sum_of(program, M1_WORK, number + 1), sum_of(program, M2_WORK, number) + idle_time(program)
    best, least = -1, float(NEVER)
    for slot in range(trip["first_slot"], trip["last_slot"] + 1):
        misfit = max(0.0, made - transport.slots.leaves[slot]) + max(0.0, transport.slots.arrives[slot] - needed)
        if misfit < least:
            best, least = slot, misfit
    return best, least


@helper
def _express_misfit(program: Program, transport: Transport, number: int) -> float:
    """The units that find no seat, as the time that they take."""
    unseated = sum_of(program, UNITS, number + 1) - sum_of(program, UNITS, number) - transport.fleet.express_capacity
    misfit: float = max(0.0, unseated) / program.scales[UNITS] * program.scales[M1_WORK]
    return misfit


@allocation_free
def list_timings(program: Program, transport: Transport, place: Place, cutoff: int) -> bool:
    """For the trip that is the latest once hours and overtaking are counted in full. False if none is late."""
    worst, most = -1, SLACK
    for number in range(len(place.trips)):
        trip, late = place.trips[number], 0.0
        if not may_be_regular(trip) and trip["first_stretch"] < trip["last_stretch"]:
            late = express_idle_time(program, transport, place.trips, number) - cutoff
        elif not may_be_express(trip) and trip["overtaken"] == MAYBE:
            late = sum_of(program, M1_WORK, number + 1) - transport.slots.leaves[trip["last_slot"]]
        if late > most:
            worst, most = number, late
    if worst < 0:
        return False
    trip = place.trips[worst]
    if may_be_regular(trip):
        _add(place, IS_OVERTAKEN, worst, NO, NO, 0)
        _add(place, IS_OVERTAKEN, worst, YES, YES, 1)
        return True
    stretch = stretch_of(program, transport, place.trips, worst)
    _add(place, IN_STRETCHES, worst, stretch, stretch, 0)
    _add(place, IN_STRETCHES, worst, trip["first_stretch"], stretch - 1, 1)
    _add(place, IN_STRETCHES, worst, stretch + 1, trip["last_stretch"], 1)
    return True


@allocation_free
def list_order_sides(program: Program, transport: Transport, place: Place, failures: Failures) -> bool:
    """For an order with shares on both sides of a border. False if each is on one trip, or is known to be split."""
    shares, freedom, count = program.basis.shares, program.basis.freedom, len(program.key_values)
    chosen, border, most, early = -1, 0, 0.0, 0.0
    for other in range(count, count + program.basis.counts[TIGHT] - 1):
        order, trips = shares.order[other], (shares.trip[other], shares.trip[shares.order[other]])
        work = program.scaled[M1_WORK, order] + program.scaled[M2_WORK, order] + _LEAST_SCORE
        for trip in range(min(trips), max(trips)):
            if not freedom.made_by[order] <= trip < freedom.done_from[order]:
                share = _share_by(program, order, trip)
                score = work * min(share, 1 - share) * failures.orders[order] * failures.borders[trip]
                if min(share, 1 - share) > TOLERANCE and score > most:
                    chosen, border, most, early = order, trip, score, share
    if chosen < 0:
        return False
    if freedom.done_from[chosen] <= border:
        _add(place, RIDES_BY, chosen, border, border + 1, _PERCENT * (1 - early))
    if freedom.made_by[chosen] > border:
        _add(place, RIDES_AFTER, chosen, border, border + 1, _PERCENT * early)
    if program.weights[UNITS, chosen] > 1 and (transport.can_overtake or not _is_any_split(program, border)):
        _add(place, IS_SPLIT, chosen, border, border + 1, _PERCENT)
    return True


@helper
def list_guess(place: Place) -> None:
    """It goes first, and only looks for a good loading: the other branches cover all that it holds."""
    _add(place, GUESS, 0, 0, 0, -1)


@allocation_free
def _share_by(program: Program, order: int, trip: int) -> float:
    shares, count = program.basis.shares, len(program.key_values)
    total: float = program.key_values[order] * (shares.trip[order] <= trip)
    for index in range(1, program.basis.counts[TIGHT]):
        if shares.order[count + index - 1] == order and shares.trip[count + index - 1] <= trip:
            total += program.values[index]
    return total


@allocation_free
def _is_any_split(program: Program, border: int) -> bool:
    """Consecutive loads: only one order has units on both sides of a border."""
    freedom, is_any = program.basis.freedom, False
    for order in range(len(freedom.trips)):
        is_any |= freedom.made_by[order] <= border < freedom.done_from[order]
    return is_any


@helper
def note_failure(failures: Failures, branch: Record) -> None:
    if branch["kind"] < RIDES_BY:
        failures.trips[branch["subject"]] += 1
    elif branch["kind"] != GUESS:
        failures.orders[branch["subject"]] += 1
        failures.borders[branch["first"]] += 1


@helper
def restrict_trip(trips: Records, branch: Record) -> None:
    trip = trips[branch["subject"]]
    if branch["kind"] == IN_SLOTS:
        trip["first_slot"], trip["last_slot"], trip["last_stretch"] = branch["first"], branch["last"], -1
    elif branch["kind"] == IN_STRETCHES:
        trip["first_stretch"], trip["last_stretch"], trip["last_slot"] = branch["first"], branch["last"], -1
    else:
        trip["overtaken"] = branch["first"]


@allocation_free
def restrict_order(program: Program, transport: Transport, branch: Record) -> bool:
    """False if that leaves an order no trip."""
    order, freedom, up_to_border = branch["subject"], program.basis.freedom, (1 << branch["last"]) - 1
    if branch["kind"] == IS_SPLIT:
        freedom.made_by[order] = min(freedom.made_by[order], branch["first"])
        freedom.done_from[order] = max(freedom.done_from[order], branch["last"])
        return True
    is_early = branch["kind"] == RIDES_BY
    for other in range(len(freedom.trips)):
        first, second = (other, order) if is_early else (order, other)
        if other == order or _goes_first(transport, first, second):
            freedom.trips[other] &= up_to_border if is_early else ~up_to_border
            if not freedom.trips[other]:
                return False
    return True


@helper
def _goes_first(transport: Transport, order: int, other: int) -> bool:
    """Dominant orders first, among those of one seat, unless the other must arrive sooner."""
    m1, m2, units = transport.weights[M1_WORK], transport.weights[M2_WORK], transport.weights[UNITS]
    shorter, longer = m1[other] - m1[order], m2[order] - m2[other]
    is_better = shorter >= 0 and longer >= 0 and (shorter + longer > 0 or order < other)
    is_due_sooner = transport.latest_arrival[order] <= transport.latest_arrival[other]
    return bool(is_better and is_due_sooner and units[order] == 1 and units[other] == 1)
