"""What is still open about each trip, and the limits that this sets on the rows of `program.py`.

Trips are numbered as they arrive. PROOFS.md proves that every plan meets the rows of its own pattern.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Grid, Record, Records, allocation_free, helper, record_type
from scheduling.interstage.solvers.delivery.pieces import count_up_to
from scheduling.interstage.solvers.front.trip_model.program import (
    ARRIVES,
    LEAD,
    LEAVES,
    M1_WORK,
    M2_WORK,
    SEATS,
    SEATS_FROM,
    SEATS_UP_TO,
    Program,
    require_lead,
    sum_of,
    tighten,
)
from scheduling.interstage.solvers.front.trip_model.transport import Mix, Transport, seats_of
from scheduling.interstage.solvers.instance import NEVER

# The slots that it may take as a regular trip, and the stretches in which it may leave as an express one. Either
# range may be empty. `overtaken` says whether the express trip before it leaves later than it does.
TRIP = record_type("first_slot", "last_slot", "first_stretch", "last_stretch", "overtaken")
NO, MAYBE, YES = range(3)
# In steps of time: what rounding may add to a sum of work.
SLACK = 0.01


class SlotTable(NamedTuple):
    """By trips gone and regular ones among them: the earliest slot that is free, and the latest that will do."""

    earliest: Grid
    latest: Grid


def any_trips(transport: Transport, mix: Mix) -> Records:
    trip = (
        0,
        len(transport.slots.leaves) - 1,
        0,
        len(transport.stretches.ends) - 1,
        MAYBE if transport.can_overtake else NO,
    )
    return np.array([trip] * sum(mix), TRIP)


@helper
def may_be_regular(trip: Record) -> bool:
    return bool(trip["first_slot"] <= trip["last_slot"])


@helper
def may_be_express(trip: Record) -> bool:
    return bool(trip["first_stretch"] <= trip["last_stretch"])


@allocation_free
def narrow(program: Program, transport: Transport, trips: Records, mix: Mix, table: SlotTable) -> bool:
    """Drop the options that no pattern of the mix has, and tighten the rows. False if there is no pattern."""
    _keep_stretches_in_turn(transport, trips)
    _fill(transport, trips, mix, table)
    if table.earliest[0, 0] > table.latest[0, 0]:
        return False
    for number in range(len(trips)):
        _narrow_trip(program, transport, trips[number], number, mix, table)
        if not (trips[number]["overtaken"] == NO or _can_be_overtaken(transport, trips, number)):
            if trips[number]["overtaken"] == YES:
                return False
            trips[number]["overtaken"] = NO
    arrived, allowed = 0, program.basis.freedom.trips
    for number in range(len(trips)):
        arrived = max(arrived, _tighten_rows(program, transport, trips, number))
        for order in range(len(allowed)):
            allowed[order] &= ~(int(transport.latest_arrival[order] < arrived) << number)
            if not allowed[order]:
                return False
    return True


@allocation_free
def _keep_stretches_in_turn(transport: Transport, trips: Records) -> None:
    """M1's work only grows from trip to trip."""
    first, last = 0, len(transport.stretches.ends) - 1
    for number in range(len(trips)):
        early, late = trips[number], trips[len(trips) - 1 - number]
        early["first_stretch"], late["last_stretch"] = (
            max(first, early["first_stretch"]),
            min(last, late["last_stretch"]),
        )
        if not may_be_regular(early):
            first = early["first_stretch"]
        if not may_be_regular(late):
            last = late["last_stretch"]
        elif not may_be_express(late) and late["overtaken"] == NO:
            last = min(last, count_up_to(transport.stretches.ends, transport.slots.leaves[late["last_slot"]] - 1))


@allocation_free
def _fill(transport: Transport, trips: Records, mix: Mix, table: SlotTable) -> None:
    count, steps, (earliest, latest) = len(trips), transport.fleet.slot_step, table
    for gone in range(count + 1):
        for regular in range(mix.regular + 2):
            earliest[gone, regular], latest[gone, regular] = NEVER, -1
    earliest[0, 0], latest[count, mix.regular] = 0, len(steps)
    for number in range(count):
        back = count - 1 - number
        for regular in range(mix.regular + 1):
            if may_be_express(trips[number]):
                earliest[number + 1, regular] = min(earliest[number + 1, regular], earliest[number, regular])
            slot = max(earliest[number, regular], trips[number]["first_slot"])
            if slot <= trips[number]["last_slot"]:
                earliest[number + 1, regular + 1] = slot + steps[slot]
            latest[back, regular] = _latest_slot(transport, trips[back], latest[back + 1, regular + 1])
            if may_be_express(trips[back]):
                latest[back, regular] = max(latest[back, regular], latest[back + 1, regular])


@helper
def _latest_slot(transport: Transport, trip: Record, next_free: int) -> int:
    """That a trip can take and leave `next_free` or an earlier one free; -1 if none."""
    slot: int = min(next_free, trip["last_slot"])
    if slot >= 0 and slot + transport.fleet.slot_step[slot] > next_free:
        slot -= 1
    return slot if slot >= trip["first_slot"] else -1


@allocation_free
def _narrow_trip(program: Program, transport: Transport, trip: Record, number: int, mix: Mix, table: SlotTable) -> None:
    fleet, (earliest, latest) = transport.fleet, table
    first_slot, last_slot, can_be_express, seats_up_to, seats_from, free_slot = NEVER, -1, False, 0, 0, NEVER
    for regular in range(mix.regular + 1):
        first = max(earliest[number, regular], trip["first_slot"])
        last = _latest_slot(transport, trip, latest[number + 1, regular + 1])
        if first <= last:
            first_slot, last_slot = min(first_slot, first), max(last_slot, last)
        can_be_express |= earliest[number, regular] <= latest[number + 1, regular]
        if earliest[number, regular] <= latest[number, regular]:
            left = Mix(mix.regular - regular, mix.express - number + regular)
            seats_from = max(seats_from, seats_of(fleet, left))
        if earliest[number + 1, regular] <= latest[number + 1, regular]:
            seats_up_to = max(seats_up_to, seats_of(fleet, Mix(regular, number + 1 - regular)))
            free_slot = min(free_slot, earliest[number + 1, regular])
    trip["first_slot"], trip["last_slot"] = first_slot, last_slot
    if not can_be_express:
        trip["last_stretch"] = -1
    tighten(program, number, SEATS_UP_TO, seats_up_to)
    tighten(program, number, SEATS_FROM, seats_from)
    if free_slot:  # It arrives no sooner than the regular trips that must have gone.
        tighten(program, number, ARRIVES, -transport.slots.arrives[free_slot - 1])


@helper
def _can_be_overtaken(transport: Transport, trips: Records, number: int) -> bool:
    """Only by the latest express trip, and only if that overtakes each regular trip since."""
    trip, before, fleet = trips[number], trips[number - 1], transport.fleet
    if not (number and may_be_regular(trip)):
        return False
    if may_be_express(before):
        return True
    apart = fleet.slot_time[trip["first_slot"]] - fleet.slot_time[before["last_slot"]]
    return bool(before["overtaken"] != NO and apart < fleet.regular_travel - fleet.express_travel)


@helper
def made_for(trips: Records, number: int) -> int:
    """How many trips' orders are made when an express trip leaves: up to its own, and those that it overtakes."""
    made = number + 1
    while made < len(trips) and not may_be_express(trips[made]) and trips[made]["overtaken"] == YES:
        made += 1
    return made


@allocation_free
def _tighten_rows(program: Program, transport: Transport, trips: Records, number: int) -> int:
    """Each to the loosest that any of the trip's options needs. Returns its earliest arrival."""
    trip, fleet, slots, stretches = trips[number], transport.fleet, transport.slots, transport.stretches
    leaves = slots.leaves if trip["overtaken"] == NO else slots.overtaker_leaves
    seats, most_made, arrives, lead = 0, 0, NEVER, NEVER
    for slot in range(trip["first_slot"], trip["last_slot"] + 1):
        seats, most_made = fleet.regular_capacity, leaves[slot]
        arrives, lead = min(arrives, slots.arrives[slot]), min(lead, slots.arrives[slot] - leaves[slot])
    for stretch in range(trip["first_stretch"], trip["last_stretch"] + 1):
        seats, most_made = max(seats, fleet.express_capacity), max(most_made, stretches.ends[stretch])
        arrives, lead = min(arrives, stretches.arrives[stretch]), min(lead, stretches.lead[stretch])
    tighten(program, number, SEATS, seats)
    tighten(program, number, LEAD, -lead)
    if most_made < stretches.ends[-1]:
        tighten(program, number, LEAVES, most_made)
    if arrives > lead:
        tighten(program, number, ARRIVES, -arrives)
    made = made_for(trips, number)
    if made > number + 1 and not may_be_regular(trip):
        require_lead(program, made, number, lead)
        tighten(program, made - 1, LEAVES, most_made)
        tighten(program, number, ARRIVES, -slots.overtaker_arrives[trips[made - 1]["first_slot"]])
    return arrives


@allocation_free
def add_missed_returns(program: Program, transport: Transport, trips: Records, idle: float) -> bool:
    """The vehicles take turns, so a trip leaves a round trip after the one so many before it. True if a row is new."""
    fleet, is_new = transport.fleet, False
    for earlier in range(len(trips) if fleet.express_vehicles else 0):
        made, since = made_for(trips, earlier), 0
        for later in range(earlier + 1, 0 if may_be_regular(trips[earlier]) else len(trips)):
            if not may_be_regular(trips[later]):
                since += 1
                lead = since // fleet.express_vehicles * fleet.round_trip + fleet.express_travel
                is_late = sum_of(program, M1_WORK, made) + lead > sum_of(program, M2_WORK, later) + idle + SLACK
                if is_late and since % fleet.express_vehicles == 0:
                    is_new |= require_lead(program, made, later, lead)
    return is_new


@helper
def stretch_of(program: Program, transport: Transport, trips: Records, number: int) -> int:
    """In which a trip of the program's solution would leave by express."""
    stretch: int = trips[number]["first_stretch"]
    made = sum_of(program, M1_WORK, made_for(trips, number))
    while stretch < trips[number]["last_stretch"] and transport.stretches.ends[stretch] + SLACK < made:
        stretch += 1
    return stretch


@allocation_free
def express_idle_time(program: Program, transport: Transport, trips: Records, number: int) -> float:
    """What a trip of the program's solution would take by express, which a range of stretches may understate."""
    stretch, made = stretch_of(program, transport, trips, number), sum_of(program, M1_WORK, made_for(trips, number))
    arrives: float = max(transport.stretches.arrives[stretch], made + transport.stretches.lead[stretch])
    return arrives - sum_of(program, M2_WORK, number)


@allocation_free
def settle_timings(program: Program, transport: Transport, trips: Records) -> None:
    """Keep only the timing that each trip has in the program's solution."""
    for number in range(len(trips)):
        trip = trips[number]
        if may_be_express(trip):
            trip["first_stretch"] = trip["last_stretch"] = stretch_of(program, transport, trips, number)
        elif trip["overtaken"] == MAYBE:
            trip["overtaken"] = NO
