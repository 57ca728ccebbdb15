"""Longer days and a Saturday shift. Hours that were text stay text, and closed days stay closed."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from fractions import Fraction

from scheduling.common.clock import elapsed, seconds_in
from scheduling.common.numbers import Number, simplest
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.open_time import Period
from scheduling.interstage.hours.text import MINUTES_A_DAY, parse_hours
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.hours.writing import written

_SATURDAY = 5


@dataclass(frozen=True)
class _Rota:
    """The shifts of a cycle of whole days. Its time 0 lies `lead` after a Monday's midnight, if weekdays are known."""

    shifts: tuple[Period, ...]
    every: Number
    day: Number
    lead: Number
    has_weekdays: bool

    def day_of(self, moment: Number) -> int:
        return (moment + self.lead) % self.every // self.day

    def room_after(self, moment: Number) -> Number:
        """How long the plant stays closed from then on."""
        if any((moment - opens) % self.every < closes - opens for opens, closes in self.shifts):
            return 0
        return min((opens - moment) % self.every for opens, _ in self.shifts)

    def whole_shifts(self) -> list[Period]:
        """By the time of day. A night shift that is written in two parts around the cycle's end is one."""
        shifts = sorted(self.shifts)
        is_cut = len(shifts) > 1 and shifts[0][0] == 0 and shifts[-1][1] == self.every
        if is_cut and self.every + shifts[0][1] - shifts[-1][0] <= self.day:
            shifts = [*shifts[1:-1], (shifts[-1][0], self.every + shifts[0][1])]
        return sorted(shifts, key=lambda it: (it[0] + self.lead) % self.day)

    def overtime(self, extra: Number) -> list[Period]:
        """After the last shift that starts on each day, and at most until the next one opens."""
        ends = {self.day_of(opens): closes for opens, closes in self.whole_shifts()}.values()
        return [(end, end + min(extra, room)) for end in ends if (room := self.room_after(end))]

    def saturdays(self, length: Number) -> list[Period]:
        """From the time of day at which the working day before starts. None if a Saturday is worked already."""
        openings = {self.day_of(opens): opens for opens, _ in reversed(self.whole_shifts())}
        days = self.every // self.day
        if not self.has_weekdays or days % 7 or any(day % 7 == _SATURDAY for day in openings):
            return []
        starts = []
        for saturday in range(_SATURDAY, days, 7):
            days_since, opens = min(((saturday - day) % days, opens) for day, opens in openings.items())
            starts.append(opens + days_since * self.day)
        return [(start, start + min(length, room)) for start in starts if (room := self.room_after(start))]


def hours_in(case: InterstageCase, hours: Number) -> Number:
    """So many hours in the case's time unit; 0 where its length is not known."""
    seconds = seconds_in(case.time_unit)
    return simplest(Fraction(3_600 * hours, seconds)) if seconds else 0


def since_monday(case: InterstageCase) -> Number:
    """From Monday 00:00 to the start, in a time unit of known length."""
    if not case.start:
        return 0
    monday = datetime.combine(case.start - timedelta(days=case.start.weekday()), time())
    return elapsed(monday, case.time_unit, case.start)


def can_work_longer(case: InterstageCase, plant: Plant) -> bool:
    return bool((rota := _rota(case, plant)) and rota.overtime(1))


def has_saturday_off(case: InterstageCase, plant: Plant) -> bool:
    return bool((rota := _rota(case, plant)) and rota.saturdays(1))


def with_longer_days(case: InterstageCase, plant: Plant, extra: Number) -> InterstageCase:
    rota = _rota(case, plant)
    assert rota
    return _opened(case, plant, rota, rota.overtime(_length(case, rota, extra)))


def with_saturday(case: InterstageCase, plants: Iterable[Plant], length: Number) -> InterstageCase:
    for plant in plants:
        rota = _rota(case, plant)
        assert rota
        case = _opened(case, plant, rota, rota.saturdays(_length(case, rota, length)))
    return case


def _rota(case: InterstageCase, plant: Plant) -> _Rota | None:
    """`None` for a plant that never stops, and where days cannot be told."""
    hours, day = getattr(case.working_hours, plant), hours_in(case, 24)
    if isinstance(hours, str):
        return _Rota(tuple(parse_hours(hours).in_the_week()), 7 * MINUTES_A_DAY, MINUTES_A_DAY, 0, has_weekdays=True)
    if hours is None or not day or hours.every % day:
        return None
    return _Rota(hours.open, hours.every, day, since_monday(case), has_weekdays=case.start is not None)


def _length(case: InterstageCase, rota: _Rota, length: Number) -> Number:
    """In the rota's own unit, and to the minute, as clocks are written."""
    days = Fraction(length) / hours_in(case, 24)
    if not 0 <= days <= 1:
        raise ValueError("expected a time from 0 to a day")
    return simplest(Fraction(round(days * MINUTES_A_DAY), MINUTES_A_DAY) * rota.day)


def _opened(case: InterstageCase, plant: Plant, rota: _Rota, periods: list[Period]) -> InterstageCase:
    """Each period lengthens the shift that it follows, or is a shift of its own."""
    if not (added := {start % rota.every: end - start for start, end in periods if end > start}):
        return case
    old: Hours | str = getattr(case.working_hours, plant)
    shifts = []
    for opens, closes in rota.shifts:
        more = added.get(closes % rota.every, 0)
        if closes + more - opens <= rota.day or isinstance(old, Hours):  # Text has no shift longer than a day.
            closes += added.pop(closes % rota.every, 0)
        shifts.append((opens, closes))
    shifts += [(start, start + length) for start, length in added.items()]
    new: Hours | str
    if isinstance(old, str):
        new = written(((int(opens), int(closes)) for opens, closes in shifts), parse_hours(old).closures)
    else:
        new = old.replace(open=sorted(shifts))
    return case.replace(working_hours=case.working_hours.replace(**{plant: new}))
