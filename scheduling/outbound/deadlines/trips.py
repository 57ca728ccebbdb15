"""The 3PL's problem: the fewest trips for a given production schedule (Fu, GA5.1 and GA5.2)."""

import heapq
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from scheduling.common.numbers import Number
from scheduling.outbound.deadlines.machine import Jobs, Stretch, with_interruptions

# The trips by rising departure. Each is the stretches of work that it takes, with their shares of their orders.
Trips = list[list[tuple[Stretch, Number]]]


def fewest_trips(jobs: Jobs, schedule: Sequence[Stretch], *, split: bool = False) -> Trips:
    """Work backwards: the last trip leaves when all is made, and takes the latest work that is still on time then.

    Latest first: what it leaves in place of that work is made sooner, and is on time for every earlier trip too.
    """
    parcels: dict[int, list[tuple[Stretch, Number]]] = {}
    for index, stretch in enumerate(schedule):
        parcels.setdefault(index if split else stretch.job, []).append((stretch, _share(jobs, stretch)))
    waiting = sorted(parcels.values(), key=lambda parcel: jobs.deadline[parcel[0][0].job])
    last_end = list(accumulate((parcel[-1][0].end for parcel in waiting), max))
    on_time: list[tuple[Number, list[tuple[Stretch, Number]]]] = []
    trips: Trips = []
    while waiting or on_time:
        departs = max(last_end[len(waiting) - 1] if waiting else 0, -on_time[0][0] if on_time else 0)
        while waiting and jobs.deadline[waiting[-1][0][0].job] >= departs:
            parcel = waiting.pop()
            heapq.heappush(on_time, (-parcel[-1][0].end, parcel))
        trips.append([])
        room: Number = jobs.capacity
        while on_time and room:
            parcel = heapq.heappop(on_time)[1]
            stretch, share = parcel[0]
            if split and share > room:
                cut = stretch.end - room * jobs.work[stretch.job]
                heapq.heappush(on_time, (-cut, [(stretch._replace(end=cut), share - room)]))
                parcel = [(stretch._replace(start=cut), room)]
            trips[-1] += parcel
            room -= parcel[0][1] if split else 1
    return trips[::-1]


def from_shares(jobs: Jobs, shares: Sequence[dict[int, Number]]) -> Trips | None:
    """Split production for given loads, earlier trips first; `None` if a load is too large or leaves too late."""
    parts = [(trip, job, share) for trip, load in enumerate(shares) for job, share in load.items() if share]
    release, work = [jobs.release[job] for _, job, _ in parts], [share * jobs.work[job] for _, job, share in parts]
    trips: Trips = [[] for _ in shares]
    for part, start, end in with_interruptions(release, work, [trip for trip, _, _ in parts]):
        trip, job, share = parts[part]
        stretch = Stretch(job, start, end)
        trips[trip].append((stretch, _share(jobs, stretch) if jobs.work[job] else share))
    trips = sorted(filter(None, trips), key=departure)
    on_time = all(departure(trip) <= min(jobs.deadline[stretch.job] for stretch, _ in trip) for trip in trips)
    return trips if on_time and all(sum(load.values()) <= jobs.capacity for load in shares) else None


def departure(trip: Sequence[tuple[Stretch, Number]]) -> Number:
    return max(stretch.end for stretch, _ in trip)


def _share(jobs: Jobs, stretch: Stretch) -> Number:
    length, work = stretch.end - stretch.start, jobs.work[stretch.job]
    return 1 if length == work else Fraction(length, work)
