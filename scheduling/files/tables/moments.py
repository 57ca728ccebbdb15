"""A column of moments as it was written: times since the start, clock times, weekdays or dates."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import TypeGuard, TypeVar

from scheduling.common.clock import canonical_unit
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.common.records import quote
from scheduling.common.weekdays import Weekdays
from scheduling.files.choices import AmbiguousInputError, Assumption, Question
from scheduling.files.sheets.cells import Cell, cell_text
from scheduling.files.spellings.dates import Stamp, clock_of_number, date_of_number
from scheduling.files.spellings.measures import Measure, plain_text
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.durations import Units, differ
from scheduling.files.tables.table import Table

Moment = Number | Stamp
_Value = TypeVar("_Value")

_NOT_GIVEN = frozenset({"-", "\N{EN DASH}", "\N{EM DASH}", "none", "never", "n/a"})
_WEEK_TITLE = re.compile(r"(?:calendar )?(?:week|wk|kw|cw|woche|semaine|semana)(?: n[or]\.?| number)?")
_MOST_WEEKS_AHEAD = 4
_MOST_DAYS = 10_000
_EARLIEST_LIKELY_CLOCK = 400  # Below this, numbers such as 100 and 200 are more likely a count of hours.


def read_moments(
    table: Table, name: str, units: Units, calendar: Calendar, *, continues_days: bool = False
) -> list[Moment | None]:
    """Numbers are in the case's unit. With `continues_days`, an empty date is that of the row above."""
    day_column, measures = table.columns[name].day, units.of(name)
    moments = [
        table.value(index, name, partial(_moment, table, name, calendar, measure))
        for index, measure in enumerate(measures)
    ]
    days = table.read(day_column, partial(_day, table))
    days = _continued(days) if continues_days else days
    if reading := _reading_of_numbers(table, name, moments, measures, calendar):
        moments = [reading(it) or it if _is_a_number(it) else it for it in moments]
    moments = [_joined(table, name, index, *pair) for index, pair in enumerate(zip(moments, days, strict=True))]
    moments = _in_their_weeks(table, moments, calendar)
    if dates := [it.day for it in moments if isinstance(it, Stamp) and isinstance(it.day, date)]:
        calendar.expect(min(dates))
    return [_converted(table, name, index, it, measures[index], calendar) for index, it in enumerate(moments)]


def _moment(table: Table, name: str, calendar: Calendar, measure: Measure, cell: Cell) -> Moment | None:
    """A duration such as "90 min" is the time since the start, in the unit of the plain numbers."""
    text = cell_text(cell).strip()
    if name not in table.required and text.casefold() in _NOT_GIVEN:
        return None
    unit = measure.unit or calendar.unit
    if measure.pattern == "m:ss":
        return table.duration(cell, unit or calendar.need_unit("min"), measure)
    try:
        return table.moment(cell)
    except ValueError:
        if table.brings_its_unit(cell):
            with suppress(ValueError):
                return table.duration(cell, unit or calendar.need_unit("h"))
        if any(map(str.isdigit, text)):  # The reader's own words say what is wrong with a number or a date.
            raise
        raise ValueError("expected a number, a clock time such as 14:00, or a date such as 2026-03-02") from None


def _day(table: Table, cell: Cell) -> date | Weekdays | int:
    try:
        day = table.moment(cell)
    except ValueError:
        if re.search(r"\d[./-]\d+[./-]\d|\d[ -][^\W\d]{3}|[^\W\d]{3}[ -]\d", cell_text(cell)):
            raise
        day = 0
    found = day if isinstance(day, Stamp) else date_of_number(day)
    if found and found.day is not None:
        return found.day
    if not isinstance(day, int) or not 1 <= day <= _MOST_DAYS:
        raise ValueError("expected a date such as 2026-03-02, a weekday, or the number of the day, from 1")
    return day


def _continued(values: Sequence[_Value | None]) -> list[_Value | None]:
    """An empty cell continues the one above."""
    filled = list(values)
    for index in range(1, len(filled)):
        filled[index] = filled[index - 1] if filled[index] is None else filled[index]
    return filled


def _is_a_number(moment: Moment | None) -> TypeGuard[Number]:
    return moment is not None and not isinstance(moment, Stamp)


def _reading_of_numbers(
    table: Table, name: str, moments: Sequence[Moment | None], measures: Sequence[Measure], calendar: Calendar
) -> Callable[[Number], Stamp | None] | None:
    """How plain numbers stand for dates or clock times, if they do: 46083.625, 20260304 or 1500."""
    written = [(it, cell_text(cell)) for it, cell in zip(moments, table.cells(name), strict=True) if _is_a_number(it)]
    numbers, chosen = [number for number, _ in written if number], table.choices.moments
    has_days = table.has(table.columns[name].day)
    has_unit = any(measure.unit for measure in measures) or any(map(table.brings_its_unit, table.cells(name)))
    if not written or (chosen == "elapsed" and not has_days):
        return None
    if has_days or any(measure.pattern == "hhmm" for measure in measures):
        reading = _clock_reading(numbers)
        table.note(f"{quote(table.title(name))} holds clock times without a colon." if reading else "")
        return reading
    unit, is_mixed = canonical_unit(calendar.unit), any(isinstance(it, Stamp) for it in moments)
    if not numbers or (has_unit and not is_mixed and chosen is None):
        return None
    if all(map(date_of_number, numbers)):
        reading, kind = date_of_number, "dates"
        is_sure = is_mixed or unit in ("h", "days", "weeks") or (unit != "s" and min(numbers) > 10**7)
    elif all(clock_of_number(number) and number >= 100 for number in numbers):
        reading, kind = _as_a_clock, "clock times"
        is_sure = any(re.fullmatch(r"0\d{3}", text) for _, text in written)
        is_likely = calendar.start and unit in ("h", "days") and min(numbers) >= _EARLIEST_LIKELY_CLOCK
        if not (is_sure or is_likely or chosen):
            return None
    else:
        return None
    example = quote(next(text for number, text in written if number))
    answers = {"calendar": f"They are {kind}", "elapsed": "They are times since the start"}
    question = Question("moments", f"Numbers such as {example} could be {kind}, or times since the start.", answers)
    if not (is_sure or chosen):
        raise AmbiguousInputError(table.layout.place, question)
    table.note(f"{quote(table.title(name))} holds {kind} that lost their format.", Assumption(question, "calendar"))
    return reading


def _clock_reading(numbers: Sequence[Number]) -> Callable[[Number], Stamp | None] | None:
    """Beside a date: whole hours, hours and minutes in one number, or a spreadsheet's share of a day."""
    if all(isinstance(number, int) and number <= 24 for number in numbers):
        return lambda number: Stamp(None, timedelta(hours=int(number)))
    if all(number < 1 for number in numbers):
        return lambda number: Stamp(None, timedelta(seconds=round(number * 86_400)))
    is_clear = max(numbers) >= 100 and not any(0 < number <= 24 and number % 5 for number in numbers)
    return _as_a_clock if is_clear else None


def _as_a_clock(number: Number) -> Stamp | None:
    return None if (clock := clock_of_number(number)) is None else Stamp(None, clock)


def _joined(
    table: Table, name: str, index: int, moment: Moment | None, day: date | Weekdays | int | None
) -> Moment | None:
    if day is None or (isinstance(moment, Stamp) and moment.day is not None):
        return moment
    if isinstance(moment, Stamp):
        return Stamp(day, moment.clock)
    if moment is None:
        return Stamp(day, None)
    found = quote(cell_text(table.cells(name)[index]))
    table.fault(index, name, f"found {found} beside a date; write it as a clock time, such as 06:00")
    return None


def _in_their_weeks(table: Table, moments: list[Moment | None], calendar: Calendar) -> list[Moment | None]:
    """Weekdays beside a column of weeks, which are those of the calendar or else count from the lowest."""
    layout = table.layout
    titled = [it for it in layout.filled if _WEEK_TITLE.fullmatch(plain_text(layout.title(it)))]
    if not titled or not any(isinstance(it, Stamp) and isinstance(it.day, tuple) for it in moments):
        return moments

    def week_of(cell: Cell) -> int:
        if not (found := re.fullmatch(r"(?:\d{4}-?w|\D*)(\d\d?)", cell_text(cell).strip(), re.IGNORECASE)):
            raise ValueError("expected the number of a week")
        return int(found[1])

    layout.positions["week"] = titled[0]
    weeks = _continued(table.read("week", week_of))
    first = next((week for week in weeks if week is not None), 1)
    # The first weeks of a year follow the last.
    lowest = min((week for week in weeks if week is not None and week > first - 26), default=first)
    own = calendar.start.isocalendar() if calendar.start else None
    base = own.week if own and 0 <= lowest - own.week <= _MOST_WEEKS_AHEAD else lowest
    in_the_year = date(own.year, 12, 28).isocalendar().week if own else 52
    table.note(f"Week {base} is taken as the week in which the case starts.")
    return [
        Stamp(7 * ((week - base) % in_the_year) + it.day[0] + 2 - (own.weekday if own else 1), it.clock)
        if week is not None and isinstance(it, Stamp) and isinstance(it.day, tuple) and len(it.day) == 1
        else it
        for it, week in zip(moments, weeks, strict=True)
    ]


def _converted(
    table: Table, name: str, index: int, moment: Moment | None, measure: Measure, calendar: Calendar
) -> Moment | None:
    if not _is_a_number(moment) or not measure.unit:
        return moment
    try:
        value = calendar.convert(moment, measure.unit)
    except InvalidInputError as error:
        table.fault(index, name, error.problems[0].cause)
        return None
    if differ(measure.unit, calendar.unit):
        table.note(f"{quote(table.title(name))} was converted from {measure.unit} to {calendar.unit}.")
    return value


def refuse_mixed(table: Table, name: str, moments: Sequence[Moment | None]) -> None:
    """Among clock times or dates, a plain 8 could be either. A 0 is the start."""
    if any(isinstance(moment, Stamp) for moment in moments):
        for index, (moment, cell) in enumerate(zip(moments, table.cells(name), strict=True)):
            if _is_a_number(moment) and moment:
                cause = "a plain number among clock times or dates; write it as a clock time, such as 06:00"
                table.fault(index, name, f"found {quote(cell_text(cell))}, {cause}")
