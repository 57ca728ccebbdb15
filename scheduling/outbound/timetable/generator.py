"""Made-up cases of timetabled shipping."""

import math
import random
from bisect import bisect_right
from itertools import accumulate

from scheduling.common.case import Departure
from scheduling.outbound.timetable.case import TimetableCase, TimetableOrder


def generate(
    count: int,
    seed: int,
    *,
    departures: int | None = None,
    room: float = 1.3,
    tightness: float = 0.3,
    correlated: bool = False,
) -> TimetableCase:
    """Every order can ship, but not every one on time.

    The timetable has about `room` places an order. Due dates lie before the last `tightness` of the machine's work.
    With `correlated`, longer orders weigh more, which makes the choice between them harder.
    """
    rng = random.Random(seed)
    lengths = [rng.randint(1, 100) for _ in range(count)]
    departures = departures or min(20, max(3, count // 5))
    capacity = max(2, round(count / departures / 2.5))
    work = max(sum(lengths), departures)
    times = [math.ceil(work * (index + 1) / departures) for index in range(departures)]
    fleet = [max(1, round(rng.uniform(0.6, 1.4) * room * count / departures / capacity)) for _ in times]
    made = list(accumulate(sorted(lengths)))
    places = 0
    for index in reversed(range(departures)):  # Add vehicles where not even the shortest orders first could all ship.
        left = count - (bisect_right(made, times[index - 1]) if index else 0) - places
        fleet[index] = max(fleet[index], math.ceil(left / capacity))
        places += fleet[index] * capacity
    orders = tuple(
        TimetableOrder(
            id=str(index + 1),
            processing=length,
            weight=length + rng.randint(0, 20) if correlated else rng.randint(1, 100),
            due=rng.randint(times[0], max(times[0], round(work * (1 - tightness)))),
        )
        for index, length in enumerate(lengths)
    )
    return TimetableCase(
        name=f"Made-up timetable: {count} orders, seed {seed}",
        time_unit="min",
        capacity=capacity,
        departures=tuple(Departure(time=time, vehicles=vehicles) for time, vehicles in zip(times, fleet, strict=True)),
        orders=orders,
    )
