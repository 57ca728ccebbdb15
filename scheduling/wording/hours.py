"""The plants' working hours in words."""

from collections import defaultdict
from datetime import timedelta
from itertools import groupby

from scheduling.common.clock import clock_time, seconds_in
from scheduling.common.numbers import Number
from scheduling.common.weekdays import WEEKDAY_NAMES
from scheduling.interstage.case import InterstageCase, has_hours
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.working_hours import Plant
from scheduling.wording import names, units

_DAY, _WEEK = 86_400, 604_800
_MOST_LISTED = 6


def never_stopping(case: InterstageCase) -> str:
    """Empty for a case with working hours."""
    return "" if has_hours(case) else "The case has no working hours, so both plants are assumed never to stop."


def what_counts(case: InterstageCase) -> str:
    """Empty where the second plant never stops."""
    if not units.counts_working_time(case):
        return ""
    return f"Time saved counts only the hours in which {names.plant_name(case, 'm2')} is open."


def of_plant(case: InterstageCase, plant: Plant) -> str:
    """Such as "Mon-Fri 06:00-22:00", also for hours that were given as numbers."""
    hours: Hours | str | None = getattr(case.working_hours, plant)
    if not isinstance(hours, Hours):
        return hours or "never stops"
    periods = _listed([units.time_range(case, *period) for period in hours.open])
    text = _on_the_clock(case, hours) or f"open {periods} of every {units.duration(case, hours.every)}"
    closed = _listed([units.period(case, *period) for period in hours.closed])
    return f"{text}; closed {closed}" if closed else text


def shift_labels(case: InterstageCase, start: Number, end: Number) -> tuple[str, ...]:
    """An open period of up to a day, from long to short: "06:00-22:00" and "6-22"."""
    opens, closes = (clock_time(case.start, case.time_unit, time) for time in (start, end))
    if not (opens and closes):
        return (units.time_range(case, start, end),)
    if closes - opens > timedelta(days=1):
        return ()
    short = (f"{it.hour}:{it:%M}".removesuffix(":00") for it in (opens, closes))
    return f"{opens:%H:%M}-{closes:%H:%M}", "-".join(short)


def _on_the_clock(case: InterstageCase, hours: Hours) -> str:
    """Empty unless the cycle is a day or a week of the calendar, with no period longer than a day."""
    seconds = seconds_in(case.time_unit) or 0
    if hours.every * seconds not in (_DAY, _WEEK):
        return ""
    shifts: defaultdict[int, list[str]] = defaultdict(list)
    for start, end in hours.open:
        opens, closes = (clock_time(case.start, case.time_unit, time) for time in (start, end))
        if not (opens and closes) or (end - start) * seconds > _DAY:
            return ""
        shifts[opens.weekday() if hours.every * seconds == _WEEK else 0].append(f"{opens:%H:%M}-{closes:%H:%M}")
    if hours.every * seconds == _DAY:
        return f"daily {' and '.join(sorted(shifts[0]))}"
    parts = []
    for times, run in groupby(range(7), lambda day: sorted(shifts[day])):
        days = [WEEKDAY_NAMES[day][:3] for day in run]
        parts += [f"{'-'.join(dict.fromkeys((days[0], days[-1])))} {' and '.join(times)}"] if times else []
    return ", ".join(parts)


def _listed(texts: list[str]) -> str:
    more = len(texts) - _MOST_LISTED
    return ", ".join(texts[:_MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")
