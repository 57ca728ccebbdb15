"""Anneal the sequence under fixed trips, toward a makespan. It proves nothing, and works for every fleet."""

import numpy as np

from scheduling.interstage.solvers.instance import NEVER, Fleet
from scheduling.interstage.solvers.kernel import Grid, Ints, helper, kernel
from scheduling.interstage.solvers.random_numbers import below, tolerance

# A trip: its first and last position, its timetabled departure (-1 for express), the M1 work up to its last order
# and the M2 work from its first order on.
FIRST, LAST, DEPARTS, READY, TAIL = range(5)


@helper
def _lateness(
    trips: Grid, fleet: Fleet, makespan: int, swap: tuple[int, int, int, int], limit: int, notes: Ints
) -> int:
    """The total time by which trips would be late after a swap, cut short past `limit`.

    `notes` gets the express departures, and in its last place the position at the worst trouble.
    """
    low, high, more_m1, more_m2 = swap
    total = express_trips = worst = 0
    for trip in range(len(trips)):
        ready = trips[trip, READY] + (more_m1 if low <= trips[trip, LAST] < high else 0)
        tail = trips[trip, TAIL] - (more_m2 if low < trips[trip, FIRST] <= high else 0)
        leaves = trips[trip, DEPARTS]
        if leaves < 0:
            if 0 < fleet.express_vehicles <= express_trips:
                ready = max(ready, notes[express_trips - fleet.express_vehicles] + fleet.round_trip)
            notes[express_trips] = ready
            express_trips += 1
            late = max(0, ready + fleet.express_travel + tail - makespan)
        else:
            late = max(0, ready - leaves) + max(0, leaves + fleet.regular_travel + tail - makespan)
        total += late
        if total > limit:
            break
        if late > worst:
            worst, notes[-1] = late, trips[trip, LAST]
    return total


@kernel
def reorder(
    stop: Ints, m1: Ints, m2: Ints, fleet: Fleet, start: Ints, loads: Ints, departs: Ints, makespan: int, seed: int,
    moves: int,
) -> Ints:  # fmt: skip
    """The least late sequence that `moves` swaps from `start` meet, for the trips in `loads` and `departs`."""
    count, trip_count, tail, total_m1 = len(start), 0, 0, 0
    for position in range(count):
        trip_count, tail = max(trip_count, loads[position] // 2 + 1), tail + m2[position]
    total_work = tail
    trips = np.zeros((trip_count, 5), np.int64)
    sequence, best, opened = start.copy(), start.copy(), 0
    for position in range(count):
        trip, total_m1 = loads[position] // 2, total_m1 + m1[start[position]]
        if trip == opened:
            trips[trip, FIRST], trips[trip, TAIL], opened = position, tail, opened + 1
            trips[trip, DEPARTS] = -1 if loads[position] % 2 else departs[trip]
        trips[trip, LAST], trips[trip, READY] = position, total_m1
        tail -= m2[start[position]]
    notes, state = np.zeros(trip_count + 1, np.int64), np.zeros(1, np.int64)
    state[0] = seed + 1
    current = least = _lateness(trips, fleet, makespan, (0, 0, 0, 0), NEVER, notes)
    trouble, heat = notes[-1], (total_work + total_m1) / count / 40
    for move in range(moves):
        if current == 0 or stop[0]:
            break
        one = below(state, count) if move % 3 == 0 else min(count - 1, max(0, trouble + 4 - below(state, 16)))
        two = below(state, count) if move % 2 else min(count - 1, max(0, one + 8 - below(state, 17)))
        low, high = min(one, two), max(one, two)
        if loads[low] == loads[high]:
            continue
        more_m1, more_m2 = m1[sequence[high]] - m1[sequence[low]], m2[sequence[high]] - m2[sequence[low]]
        limit = current + tolerance(state, heat * (1 - move / moves) ** 2)
        late = _lateness(trips, fleet, makespan, (low, high, more_m1, more_m2), limit, notes)
        if late > limit:
            continue
        current, trouble = late, notes[-1]
        sequence[low], sequence[high] = sequence[high], sequence[low]
        for trip in range(trip_count):
            trips[trip, READY] += more_m1 if low <= trips[trip, LAST] < high else 0
            trips[trip, TAIL] -= more_m2 if low < trips[trip, FIRST] <= high else 0
        if current < least:
            least, best = current, sequence.copy()
    return best
