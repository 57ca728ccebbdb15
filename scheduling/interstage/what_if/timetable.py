"""Stretching and shifting a timetable. Where plants close, no departure comes onto a day that has none."""

import math
from fractions import Fraction

from scheduling.common.case import MOST_DEPARTURES, Departure
from scheduling.common.numbers import Number, simplest
from scheduling.interstage.case import InterstageCase, has_hours
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime
from scheduling.interstage.what_if.more_hours import hours_in, since_monday


def departures(case: InterstageCase) -> list[Departure]:
    return sorted(case.regular.departures, key=lambda departure: departure.time) if case.regular else []


def days_served(case: InterstageCase) -> set[int]:
    """The days with a departure. Empty where the time unit cannot tell a day."""
    return {_day_of(case, it.time) for it in departures(case)} if hours_in(case, 24) else set()


def period(case: InterstageCase) -> Number:
    """The mean time between departures; for a single one, the time until it."""
    service, timetable = _service(case), departures(case)
    first, last = service.worked(timetable[0].time), service.worked(timetable[-1].time)
    return simplest(Fraction(last - first, len(timetable) - 1)) if len(timetable) > 1 else first


def with_period(case: InterstageCase, new_period: Number) -> InterstageCase:
    """The timetable's pattern, stretched from time 0 and repeated until it lasts at least as long as before."""
    if new_period <= 0:
        raise ValueError("expected a time above 0")
    timetable, service, factor = departures(case), _service(case), Fraction(new_period) / period(case)
    if factor == 1:
        return case
    minute = hours_in(case, Fraction(1, 60))
    # Three decimals more than the period has keep the case's time steps manageable.
    grain: Number = Fraction(1, 10 ** (3 + max(0, -math.floor(math.log10(new_period)))))
    if service is not ALWAYS and new_period >= minute:
        grain = minute
    moved: list[Departure] = []
    while not moved or moved[-1].time < timetable[-1].time:
        if len(moved) == MOST_DEPARTURES:
            raise ValueError(f"which would give more than {MOST_DEPARTURES:,} departures")
        repeats, index = divmod(len(moved), len(timetable))
        served = service.worked(timetable[index].time) * factor + repeats * len(timetable) * new_period
        leaves = service.last(round(served / grain) * grain)
        moved.append(timetable[index].replace(time=leaves if service is ALWAYS else min(leaves, timetable[-1].time)))
    return _with_departures(case, {departure.time: departure for departure in moved})


def with_offset(case: InterstageCase, offset: Number) -> InterstageCase:
    """A departure that moves before time 0 is dropped, and one that would move onto a day with none stays."""
    served, moved = days_served(case) if has_hours(case) else set(), dict[Number, Departure]()
    for it in (it for it in departures(case) if it.time + offset >= 0):
        leaves = it.time + offset
        if served and _day_of(case, leaves) not in served:
            leaves = it.time
        vehicles = it.vehicles
        if twin := moved.get(leaves):
            vehicles = None if vehicles is None or twin.vehicles is None else vehicles + twin.vehicles
        moved[leaves] = Departure(time=leaves, vehicles=vehicles)
    return _with_departures(case, moved)


def _with_departures(case: InterstageCase, by_time: dict[Number, Departure]) -> InterstageCase:
    assert case.regular
    return case.replace(regular=case.regular.replace(departures=[by_time[it] for it in sorted(by_time)]))


def _service(case: InterstageCase) -> OpenTime:
    """A clock that runs only on the days with a departure."""
    if not (has_hours(case) and (served := days_served(case))):
        return ALWAYS
    day, lead = hours_in(case, 24), since_monday(case)
    return OpenTime((max(served) + 2) * day, [(max(0, it * day - lead), (it + 1) * day - lead) for it in served])


def _day_of(case: InterstageCase, time: Number) -> int:
    return (time + since_monday(case)) // hours_in(case, 24)
