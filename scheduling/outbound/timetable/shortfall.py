"""Whether every order can ship at all, and if not, which departure falls short."""

from bisect import bisect_right
from itertools import accumulate

from scheduling.common.case import time_text
from scheduling.common.numbers import Number
from scheduling.outbound.timetable.case import TimetableCase


def why_infeasible(case: TimetableCase) -> str | None:
    """Shortest orders first has the most orders made by every departure, so it ships them all if any sequence does."""
    count, capacity = len(case.orders), case.capacity or len(case.orders)
    made = list(accumulate(sorted(order.processing for order in case.orders)))
    running = sorted((it.time, count if it.vehicles is None else it.vehicles) for it in case.departures)
    running = [(time, vehicles) for time, vehicles in running if vehicles]

    def at(time: Number) -> str:
        return time_text(case, time)

    if not running:
        return (
            f"No departure has a vehicle. The orders need {_some(-(-count // capacity), 'vehicle')} at {at(made[-1])}."
        )
    last = running[-1][0]
    reasons = []
    if made[-1] > last:
        reasons.append(
            f"The last departure with a vehicle, at {at(last)}, is {at(made[-1] - last)} too early: the machine needs "
            f"until {at(made[-1])} to make every order. Move it to {at(made[-1])} or later."
        )
    places, short, cause = 0, 0, ""
    for index in reversed(range(len(running))):
        places += running[index][1] * capacity
        ready = bisect_right(made, running[index - 1][0]) if index else 0
        if count - ready - places > short:
            short = count - ready - places
            cause = f"The whole timetable has {_some(places, 'place')} for {_some(count, 'order')}"
            if index:
                cause = (
                    f"At most {ready:,} of the {count:,} orders can be made by the departure at "
                    f"{at(running[index - 1][0])}, and from the one at {at(running[index][0])} on the timetable has "
                    f"{_some(places, 'place')} for the other {count - ready:,}"
                )
    if short:
        reasons.append(
            f"{cause}: it is {_some(short, 'place')} short. "
            f"Add {_some(-(-short // capacity), 'vehicle')} to the last departure{' too' if reasons else ''}."
        )
    return " ".join(reasons) or None


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
