"""Working hours as planners write them. A wrong text raises `ValueError` with what was expected."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from scheduling.common.clock import elapsed, in_units
from scheduling.common.records import quote
from scheduling.common.weekdays import WEEKDAY_NAMES, WEEKDAYS_PATTERN, Weekdays, parse_weekdays
from scheduling.interstage.hours.cycle import MOST_PERIODS, Hours
from scheduling.interstage.hours.open_time import first_overlap

EXAMPLE = "Mon-Fri 06:00-22:00, Sat 06:00-12:00, closed 2026-03-06"
MINUTES_A_DAY = 1_440
EVERY_DAY: Weekdays = tuple(range(7))

_WEEK = 7 * MINUTES_A_DAY
_TO = r" ?[-\u2013\u2014] ?| (?:to|until|bis) "
_CLOCK = r"\d\d?(?:[:.h]?\d\d)?(?: ?(?:[ap]m|h|uhr)\b)?"
_DATE = r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.\d{4}"
_PIECE = re.compile(
    r"(?:[ ,;:&]|and\b|from\b|on\b)*(?:"
    r"(?P<closed>closed|except|not|off)\b"
    rf"|(?P<date>{_DATE})(?:(?:{_TO})(?P<last>{_DATE}))?"
    r"|(?P<all_day>24/7|24 ?h(?:ours)?\b(?! ?-)|all day|(?:a?round the clock))"
    rf"|(?P<opens>{_CLOCK})(?:{_TO})(?P<closes>{_CLOCK})"
    rf"|(?P<days>{WEEKDAYS_PATTERN})"
    r"|$)"
)
_CYCLE = re.compile(r"every ([\d./e+-]+): (.*)")


@dataclass
class WrittenHours:
    """`shifts` are weekdays with the minutes from their midnight, and `closures` pairs of moments."""

    shifts: list[tuple[Weekdays, int, int]] = field(default_factory=list)
    closures: list[tuple[datetime, datetime]] = field(default_factory=list)

    def in_the_week(self) -> list[tuple[int, int]]:
        """In minutes from Monday 00:00."""
        days = ((day * MINUTES_A_DAY, opens, closes) for days, opens, closes in self.shifts for day in days)
        return [(midnight + opens, midnight + closes) for midnight, opens, closes in days]

    def from_start(self, start: datetime, unit: str) -> Hours:
        """As times of a case, in a cycle of one week."""
        monday = datetime.combine(start.date() - timedelta(days=start.weekday()), time())
        week, offset = in_units(timedelta(minutes=_WEEK), unit), elapsed(monday, unit, start)
        periods = []
        for opens, closes in self.in_the_week():
            first = (in_units(timedelta(minutes=opens), unit) - offset) % week
            last = first + in_units(timedelta(minutes=closes - opens), unit)
            periods += [(first, min(last, week)), *[(0, last - week)] * (last > week)]
        closed = [(max(0, elapsed(start, unit, a)), elapsed(start, unit, b)) for a, b in self.closures if b > start]
        return Hours(every=week, open=tuple(sorted(periods)), closed=tuple(closed))


def cycle_in(text: str) -> dict[str, object] | None:
    """The fields of `Hours` that were written as one line; `None` for any other text."""
    if not (found := _CYCLE.fullmatch(" ".join(text.casefold().split()))):
        return None
    parts = [part.strip() for part in found[2].split(",")]
    periods = {
        it: [p.removeprefix("closed ").split("-") for p in parts if p.startswith("closed ") == it]
        for it in (False, True)
    }
    return {"every": found[1], "open": periods[False], "closed": periods[True]}


@lru_cache(maxsize=64)
def parse_hours(text: str) -> WrittenHours:
    """
    >>> parse_hours("Mon-Fri 6-14 and 14:30-22:00, Sat 10pm-6am").shifts
    [((0, 1, 2, 3, 4), 360, 840), ((0, 1, 2, 3, 4), 870, 1320), ((5,), 1320, 1800)]
    """
    reader, rest = _Reader(), " ".join(text.casefold().split()).rstrip(".")
    while rest:
        if not (piece := _PIECE.match(rest)):
            raise ValueError(f'cannot read {quote(rest.lstrip(" ,;"))} in the hours; write them like "{EXAMPLE}"')
        reader.take(piece)
        rest = rest[piece.end() :]
    return reader.finish()


class _Reader:
    """Times belong to the weekdays or the closed date before them. Weekdays with none are open all day."""

    def __init__(self) -> None:
        self._hours = WrittenHours()
        self._days, self._days_off = EVERY_DAY, set[int]()
        self._awaits_times = self._is_closing = False
        self._closed_day: datetime | None = None

    def take(self, piece: re.Match[str]) -> None:
        if piece["closed"]:
            is_day_off = self._awaits_times and not re.search("[,;]", piece[0]) and piece["closed"] in ("closed", "off")
            self._days_off |= set(self._days) if is_day_off else set()
            self._awaits_times &= not is_day_off
            self._end_days()
            self._is_closing, self._closed_day = not is_day_off, None
        elif piece["date"]:
            self._close(piece["date"], piece["last"])
        elif piece["days"]:
            self._end_days()
            days, has_times = parse_weekdays(piece["days"]), re.match(r":? ?(?:from )?\d", piece.string[piece.end() :])
            if self._is_closing and not has_times:
                self._days_off |= set(days)
            else:
                self._days, self._awaits_times, self._is_closing, self._closed_day = days, True, False, None
        elif piece["opens"] or piece["all_day"]:
            self._add_times(*(_shift(piece["opens"], piece["closes"]) if piece["opens"] else (0, MINUTES_A_DAY)))

    def finish(self) -> WrittenHours:
        self._end_days()
        hours = self._hours
        if not hours.shifts and (hours.closures or self._days_off):
            hours.shifts.append((EVERY_DAY, 0, MINUTES_A_DAY))
        kept = ((tuple(sorted(set(days) - self._days_off)), opens, closes) for days, opens, closes in hours.shifts)
        hours.shifts = [shift for shift in kept if shift[0]]
        if not (week := hours.in_the_week()):
            raise ValueError(f'the plant never opens; write its hours like "{EXAMPLE}"')
        if max(2 * len(week), len(hours.closures)) > MOST_PERIODS:
            raise ValueError(f"the limit is {MOST_PERIODS // 2} open periods a week, and {MOST_PERIODS} closed ones")
        if pair := first_overlap(week, _WEEK):
            raise ValueError(f"{' and '.join(_named(*week[at]) for at in pair)} overlap; give each time once")
        return hours

    def _end_days(self) -> None:
        if self._awaits_times:
            self._add_times(0, MINUTES_A_DAY)

    def _add_times(self, opens: int, closes: int) -> None:
        if self._closed_day:
            self._hours.closures[-1] = (
                self._closed_day + timedelta(minutes=opens),
                self._closed_day + timedelta(minutes=closes),
            )
            self._closed_day = None
        elif self._is_closing:
            raise ValueError("closed times need a date; for a daily break, give the open times before and after it")
        else:
            self._hours.shifts.append((self._days, opens, closes))
            self._awaits_times = False

    def _close(self, first: str, last: str | None) -> None:
        if not self._is_closing:
            raise ValueError(f'a date can only be closed; write "closed {first}"')
        begins, ends = _midnight(first), _midnight(last or first) + timedelta(days=1)
        if ends <= begins:
            raise ValueError(f"{first} to {last} ends before it starts")
        self._hours.closures.append((begins, ends))
        self._closed_day = None if last else begins


def _shift(opens: str, closes: str) -> tuple[int, int]:
    """One that ends no later on the clock than it starts runs into the next day."""
    first, last = _minutes(opens) % MINUTES_A_DAY, _minutes(closes)
    return first, last if last > first else last + MINUTES_A_DAY


def _minutes(text: str) -> int:
    digits, half = re.sub(r"\D", "", text), text[-2:] if text.endswith("m") else ""
    hours, minutes = (int(digits), 0) if len(digits) < 3 else (int(digits[:-2]), int(digits[-2:]))
    if minutes > 59 or 60 * hours + minutes > MINUTES_A_DAY or (half and not 1 <= hours <= 12):
        raise ValueError(f"{quote(text)} is not a clock time")
    return 60 * (hours % 12 + 12 * (half == "pm") if half else hours) + minutes


def _midnight(text: str) -> datetime:
    numbers = [int(part) for part in re.split(r"[.-]", text)]
    try:
        day = date(*(numbers[::-1] if "." in text else numbers))
    except ValueError:
        day = date.max
    if day.year == date.max.year:
        raise ValueError(f"{quote(text)} is not a date")
    return datetime.combine(day, time())


def _named(opens: int, closes: int) -> str:
    clocks = ("{:02}:{:02}".format(*divmod(minutes % MINUTES_A_DAY, 60)) for minutes in (opens, closes))
    return f"{WEEKDAY_NAMES[opens // MINUTES_A_DAY][:3]} {'-'.join(clocks)}"
