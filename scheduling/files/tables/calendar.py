"""The step from the clock to a case's times, and what it assumes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Any

from scheduling.common.case import Anchor, Departure
from scheduling.common.clock import canonical_unit, clock_time, in_units, seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, show, simplest
from scheduling.common.records import quote
from scheduling.files.spellings.dates import DAY, Stamp

WEEK = 7 * DAY
DEPARTURE_TIMES = "departures.time"
NO_LIMIT = frozenset({"unlimited", "no limit", "infinite", "infinity", "inf", "∞", "any", "null"})


@dataclass
class Calendar:
    """A case's start and time unit. What is missing is assumed when first needed, and `notes` says so.

    `earliest` is the first date that was met. `anchors` say which columns were given on the clock, as a case's
    `clock_times` do.
    """

    start: datetime | None
    unit: str
    earliest: date | None = None
    notes: list[str] = field(default_factory=list)
    anchors: dict[str, Anchor | None] = field(default_factory=dict)

    def convert(self, value: Number, unit: str) -> Number:
        """A length of time that is given in `unit`."""
        self.need_unit(canonical_unit(unit) or unit)
        if unit.casefold() == self.unit.casefold():
            return value
        return simplest(Fraction(value * self._seconds(unit), self._seconds(self.unit)))

    def length(self, duration: timedelta) -> Number:
        self.need_unit("h")
        self._seconds(self.unit)
        return in_units(duration, self.unit)

    def expect(self, day: date) -> None:
        """A case with no start gets the midnight before the earliest date that it expects."""
        self.earliest = min(day, self.earliest or day)

    def anchor(self, column: str, moments: Iterable[object]) -> None:
        days = {type(moment.day) for moment in moments if isinstance(moment, Stamp)}
        self.anchors[column] = "date" if date in days else "week" if tuple in days else "day" if days else None

    def fields(self, clock_times: Mapping[str, Anchor]) -> dict[str, Any]:
        """The fields of a case that this calendar has settled."""
        anchors = {column: anchor for column, anchor in {**clock_times, **self.anchors}.items() if anchor}
        return {"start": self.start, "time_unit": self.unit, "clock_times": anchors}

    def place(self, stamp: Stamp, not_before: Number = 0) -> Number:
        """The time of a stamp. One with no date is the first such time from `not_before` on."""
        day, clock = stamp.day, stamp.clock or timedelta()
        if day is None and clock < DAY:
            return self.at_clock(clock, not_before)
        if isinstance(day, tuple):
            value, week = self.since_start(stamp), self.length(WEEK)
            return simplest(value - min(0, (value - not_before) // week) * week)
        if (value := self.since_start(stamp)) < 0:
            assert self.start
            when = f"{datetime.combine(day, time()) + clock:%Y-%m-%d %H:%M} " if isinstance(day, date) else ""
            raise InvalidInputError.at("", f"{when}is before the case starts, on {self.start:%Y-%m-%d at %H:%M}")
        return value

    def since_start(self, stamp: Stamp) -> Number:
        """It may come out negative. A weekday is the first such day from that of the start on."""
        day, clock = stamp.day, stamp.clock or timedelta()
        if isinstance(day, date):
            self.expect(day)
            if clock > datetime.max - datetime.combine(day, time()):
                raise InvalidInputError.at("", "is past the end of the calendar")
        start = self._start()
        if isinstance(day, date):
            assert start
            day = (day - start.date()).days + 1
        elif isinstance(day, tuple):
            if len(day) > 1:
                raise InvalidInputError.at("", "names several days; give one")
            if start is None:
                self.note("The case has no start, so it is assumed to start on a Monday.")
            day = (day[0] - (start.weekday() if start else 0)) % 7 + 1
        return self.on_day(clock, 1 if day is None else day)

    def at_clock(self, since_midnight: timedelta, not_before: Number = 0) -> Number:
        """The first time from `not_before` on at which the clock shows this."""
        value, day = self.on_day(since_midnight, 1), self.length(DAY)
        return simplest(value - min(0, (value - not_before) // day) * day)

    def on_day(self, since_midnight: timedelta, day: int) -> Number:
        """A clock time on a day that is counted from the start's, which is day 1. It may come out negative."""
        if self._start() is None:
            self.note("The case has no start, so the first plant is assumed to start at 00:00.")
        offset = self.start - datetime.combine(self.start.date(), time()) if self.start else timedelta()
        return simplest(self.length(since_midnight - offset) + (day - 1) * self.length(DAY))

    def day_of(self, value: Number) -> int:
        return int((value - self.on_day(timedelta(), 1)) // self.length(DAY)) + 1

    def span(self, departures: Sequence[Departure]) -> str:
        times = [departure.time for departure in departures]
        if len(times) < 2:
            return f"The only departure is at {self.show(times[0])}." if times else ""
        return f"The {len(times):,} departures run from {self.show(min(times))} to {self.show(max(times))}."

    def show(self, value: Number) -> str:
        moment = clock_time(self.start, self.unit, value)
        return f"{show(value)} {self.unit}".strip() + (f" ({moment:%Y-%m-%d %H:%M})" if moment else "")

    def need_unit(self, unit: str) -> str:
        """The case's unit, which is this one if it has none."""
        if not self.unit:
            self.unit = unit
            self.note(f"The case has no time unit, so all its times are assumed to be in {unit}.")
        return self.unit

    def _start(self) -> datetime | None:
        if self.start is None and self.earliest:
            self.start = datetime.combine(self.earliest, time())
            self.note(f"The case has no start, so it is assumed to start on {self.start:%Y-%m-%d} at 00:00.")
        return self.start

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    @staticmethod
    def _seconds(unit: str) -> int:
        if (seconds := seconds_in(unit)) is None:
            cause = f"the length of the time unit {quote(unit)} is not known; give plain numbers, or use h, min or days"
            raise InvalidInputError.at("", cause)
        return seconds
