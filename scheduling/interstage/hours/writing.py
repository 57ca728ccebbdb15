"""Working hours as text that reads back the same."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from itertools import groupby

from scheduling.common.weekdays import WEEKDAY_NAMES
from scheduling.interstage.hours.text import MINUTES_A_DAY


def written(shifts: Iterable[tuple[int, int]], closures: Iterable[tuple[datetime, datetime]] = ()) -> str:
    """Shifts are minutes from Monday 00:00, and none is longer than a day.

    >>> written([(360, 1380), (1800, 2820), (8520, 9000)], [(datetime(2026, 3, 6), datetime(2026, 3, 7))])
    'Mon-Tue 06:00-23:00, Sat 22:00-06:00, closed 2026-03-06'
    """
    by_day = defaultdict[int, list[str]](list)
    for opens, closes in sorted(shifts):
        by_day[opens // MINUTES_A_DAY].append(
            f"{_clock(opens % MINUTES_A_DAY)}-{_clock(closes % MINUTES_A_DAY or MINUTES_A_DAY)}"
        )
    parts = []
    for times, run in groupby(range(7), by_day.__getitem__):
        names = [WEEKDAY_NAMES[day][:3] for day in run]
        days = "daily" if len(names) == 7 else "-".join(dict.fromkeys((names[0], names[-1])))
        parts += [f"{days} {' and '.join(times)}"] if times else []
    return ", ".join([*parts, *(f"closed {_closure(*it)}" for it in closures)])


def _clock(minutes: int) -> str:
    return "{:02}:{:02}".format(*divmod(minutes, 60))


def _closure(begins: datetime, ends: datetime) -> str:
    if begins.time() == ends.time() == time():
        return " to ".join(dict.fromkeys(it.date().isoformat() for it in (begins, ends - timedelta(days=1))))
    return f"{begins.date().isoformat()} {begins:%H:%M}-{ends:%H:%M}"
