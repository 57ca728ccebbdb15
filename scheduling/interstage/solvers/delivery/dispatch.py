"""From loads to departures: each trip leaves as early as it can."""

import numpy as np

from scheduling.common.kernel import Ints, helper, kernel
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, Fleet


@helper
def send_express(fleet: Fleet, departs: Ints, trip: int, ready: int) -> int:
    """Note in `departs` when the express trip of this number leaves. The vehicles take turns."""
    leaves = ready
    if 0 < fleet.express_vehicles <= trip:
        leaves = max(ready, departs[trip - fleet.express_vehicles] + fleet.round_trip)
    departs[trip] = leaves
    return leaves


@kernel
def dispatch(
    stop: Ints, loads: Ints, cuts: Ints, ends: Ints, release: Ints, tail: Ints, due: Ints, fleet: Fleet
) -> tuple[int, Ints]:
    """The makespan if M2 never stops (`NEVER` if an order is late), and the departures."""
    count = len(loads)
    ready, departs, express_departs = np.zeros(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    position = 0
    for piece in range(count):
        position += cuts[piece] > ends[position]
        ready[loads[piece] // 2] = release[position]
    slot = express_trips = trip = makespan = position = 0
    for piece in range(count):
        position += cuts[piece] > ends[position]
        if loads[piece] // 2 < trip:  # A trip's first order is due first and has the most M2 work behind it.
            continue
        if loads[piece] % 2 == EXPRESS:
            leaves = send_express(fleet, express_departs, express_trips, ready[trip])
            express_trips += 1
            arrives = leaves + fleet.express_travel
        else:
            while slot < len(fleet.slot_time) and fleet.slot_time[slot] < ready[trip]:
                slot += 1
            if slot == len(fleet.slot_time):
                return NEVER, departs
            leaves = fleet.slot_time[slot]
            slot += fleet.slot_step[slot]
            arrives = leaves + fleet.regular_travel
        if arrives > due[position]:
            return NEVER, departs
        departs[trip] = leaves
        trip += 1
        makespan = max(makespan, arrives + tail[position])
    return makespan, departs
