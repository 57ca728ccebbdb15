"""The timetable of a case's vehicles, from a table of any kind or from a rule."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from fractions import Fraction
from typing import TypeVar

from scheduling.common.case import Case, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number
from scheduling.common.records import quote
from scheduling.files.layouts import DEPARTURES, ORDERS
from scheduling.files.reading import is_workbook
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.headers import has_header, looks_like_a_value
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, column_letter, is_blank, read_sheets, read_text
from scheduling.files.tables.table import Column, Moment, Table, Understood, find_table
from scheduling.files.timetable import DAY, NO_LIMIT, Calendar, Workload, merged
from scheduling.files.timetable_rule import is_rule, rule_departures
from scheduling.interstage.case import InterstageCase

CaseT = TypeVar("CaseT", bound=Case)

_TIME_NAMES = (
    *("departure", "departures", "departs", "depart", "dep", "leaves", "leaving", "etd", "pickup", "clock", "hour"),
    *("datetime", "date and time", "timetable", "abfahrt", "abfahrtszeit", "uhrzeit", "heure", "salida"),
)
_FLEET = ("vehicles", "trucks", "lorries", "vans", "wagons", "fahrzeuge", "lkw", "vehicules", "camions", "vehiculos")
_FLEET_NAMES = (
    *(form.format(word) for word in _FLEET for form in ("{}", "number of {}", "no of {}", "{} available")),
    *("vehicle count", "count", "quantity", "qty", "anzahl", "v"),
)
_DATE_NAMES = ("day", "departure date", "datum", "tag", "jour", "fecha")

_TIME = Column("time", _TIME_NAMES, meaning="the times of departure")
_VEHICLES = Column("vehicles", _FLEET_NAMES, required=False, meaning="the number of vehicles")
TIMETABLE_COLUMNS = (_TIME, _VEHICLES, Column("date", _DATE_NAMES, required=False, meaning="the day of departure"))
_DATED_COLUMNS = (replace(_TIME, synonyms=(*_TIME_NAMES, "date", *_DATE_NAMES)), _VEHICLES)

_TOTAL = re.compile(r"\W*(grand |sub)?(totals?|sum|summe|gesamt)\W*", re.IGNORECASE)
_EXCEL_EPOCH = datetime(1899, 12, 31)
_DATE_SERIALS = range(43_831, 54_789)  # How a spreadsheet stores the years 2020 to 2049.


@dataclass(frozen=True)
class TimetableImport:
    """`start` and `time_unit` are the case's own, or else what had to be assumed."""

    departures: tuple[Departure, ...]
    start: datetime | None
    time_unit: str
    understood: Understood


def read_timetable(content: bytes | str, choices: Choices, case: Case) -> TimetableImport:
    """The departures in a file's bytes, in pasted text or in a rule, as times of this case."""
    if not isinstance(case, InterstageCase) and DEPARTURES not in type(case).model_fields:
        raise InvalidInputError.at("", f"a case of the model {quote(case.model)} has no timetable")
    calendar = Calendar(case.start, case.time_unit)
    if not is_workbook(content) and is_rule(text := read_text(content, choices)[0]):
        capacity = getattr(case.regular if isinstance(case, InterstageCase) else case, "capacity", None)
        return timetable_of_rule(text, calendar, Workload.of(getattr(case, ORDERS), capacity))
    imported = timetable_in(read_sheets(content, choices), choices, calendar)
    if not imported.departures:
        raise InvalidInputError.at("", "the table has a header and no departures")
    return imported


def with_timetable(case: CaseT, imported: TimetableImport) -> CaseT:
    if not isinstance(case, InterstageCase):
        return case.replace(departures=imported.departures, start=imported.start, time_unit=imported.time_unit)
    if case.regular is None:
        cause = "the case has no regular vehicles to run it; give their capacity, travel time and price first"
        raise InvalidInputError.at("", cause)
    regular = case.regular.replace(departures=imported.departures)
    return case.replace(regular=regular, start=imported.start, time_unit=imported.time_unit)


def timetable_of_rule(text: str, calendar: Calendar, workload: Workload) -> TimetableImport:
    departures = rule_departures(text, calendar, workload)
    return _imported(departures, calendar, Understood(count=len(departures)))


def timetable_in(sheets: Sequence[Sheet], choices: Choices, calendar: Calendar) -> TimetableImport:
    table = _find(sheets, choices)
    times = _times(table, calendar, choices.unit or table.unit("time"))
    vehicles = table.read("vehicles", lambda cell: _vehicles(table, cell))
    if None in vehicles:
        table.note("Where no vehicles are given, a departure has one.")
    understood = table.finish()
    departures = (
        Departure(time=when or 0, vehicles=None if isinstance(count, str) else 1 if count is None else count)
        for when, count in zip(times, vehicles, strict=True)
    )
    return _imported(merged(departures, calendar), calendar, understood)


def _imported(departures: tuple[Departure, ...], calendar: Calendar, understood: Understood) -> TimetableImport:
    notes = (*understood.notes, *calendar.notes, *filter(None, [calendar.span(departures)]))
    fleet = [departure.vehicles for departure in departures]
    totals: dict[str, Number] = {} if None in fleet else {"vehicles": sum(filter(None, fleet))}
    return TimetableImport(departures, calendar.start, calendar.unit, replace(understood, totals=totals, notes=notes))


def _find(sheets: Sequence[Sheet], choices: Choices) -> Table:
    names = {column.name for column in TIMETABLE_COLUMNS}
    chosen = {name: title for name, title in choices.columns.items() if name in names}
    filled = {at for sheet in sheets for row in sheet.rows for at, cell in enumerate(row) if not is_blank(cell)}
    first = next((cell for sheet in sheets for row in sheet.rows for cell in row if not is_blank(cell)), None)
    if len(filled) == 1 and looks_like_a_value(first):  # A bare list of times.
        chosen.setdefault("time", column_letter(filled.pop()))
    has_times = "time" in chosen or any(has_header(sheet, TIMETABLE_COLUMNS) for sheet in sheets)
    columns = TIMETABLE_COLUMNS if has_times else _DATED_COLUMNS
    # Times do not add up to a total: in 0, 8, 16, 24 the last is a departure too.
    choices = replace(choices, columns=chosen, totals="keep")
    return find_table([without_totals(sheet) for sheet in sheets], columns, choices, "timetable")


def without_totals(sheet: Sheet) -> Sheet:
    totals = {
        number
        for number, row in enumerate(sheet.rows, 1)
        if any(isinstance(cell, str) and _TOTAL.fullmatch(cell[:50]) for cell in row[:2])
        and any(map(looks_like_a_value, row))
    }
    rows = [() if number in totals else row for number, row in enumerate(sheet.rows, 1)]
    notes = (f"Row {number} holds totals and was skipped." for number in sorted(totals)[:5])
    return replace(sheet, rows=rows, notes=(*sheet.notes, *notes))


def _vehicles(table: Table, cell: Cell) -> int | str:
    if cell_text(cell).strip().casefold() in NO_LIMIT:
        return "unlimited"
    try:
        count = table.number(cell)
    except ValueError:
        count = None
    if not isinstance(count, int):
        raise ValueError(f'expected a whole number from 0 to {LARGEST_VALUE:,}, or "unlimited"')
    return count


def _times(table: Table, calendar: Calendar, unit: str | None) -> list[Number | None]:
    moments = [without_epoch(moment) for moment in table.moments("time")]
    days = days_of(table)
    if dates := [value for value in (*moments, *days) if isinstance(value, datetime)]:
        calendar.start_by(min(dates))
    by_clock = any(isinstance(moment, datetime | timedelta) for moment in moments)
    note_date_serials(table, moments)
    times: list[Number | None] = []
    previous: Number = 0
    rolled = []
    for index, (moment, day) in enumerate(zip(moments, days, strict=True)):
        times.append(None)
        try:
            if isinstance(moment, timedelta) and day is None and moment < DAY:
                value = calendar.at_clock(moment, previous)
                if calendar.day_of(value) > calendar.day_of(previous):
                    rolled.append(table.row_number(index))
            elif isinstance(moment, datetime | timedelta):
                value = on_its_day(moment, day, calendar)
            elif moment is None:
                continue
            elif by_clock or day is not None:
                cause = "a plain number among clock times or dates; write it as a clock time, such as 06:00"
                raise InvalidInputError.at("", f"found {quote(cell_text(table.cells('time')[index]))}, {cause}")
            else:
                value = calendar.convert(moment, unit) if unit else moment
            times[-1] = previous = Departure(time=value).time
        except InvalidInputError as error:
            table.fault(index, "time", error.problems[0].cause)
    if rolled:
        rows = ", ".join(map(str, rolled[:8])) + (", …" if len(rolled) > 8 else "")
        table.note(f"A clock time that has already passed is on the next day: row{'s' * (len(rolled) > 1)} {rows}.")
    return times


def note_date_serials(table: Table, moments: Sequence[Moment | None]) -> None:
    if moments and all(isinstance(moment, int | Fraction) and int(moment) in _DATE_SERIALS for moment in moments):
        table.note("The times look like dates that lost their format, and were read as plain numbers. Check them.")


def without_epoch(moment: Moment | None) -> Moment | None:
    """A spreadsheet shows 30:00 as a time, and stores a date in 1900."""
    is_a_time = isinstance(moment, datetime) and timedelta(0) <= moment - _EXCEL_EPOCH < 60 * DAY
    return moment - _EXCEL_EPOCH if is_a_time and isinstance(moment, datetime) else moment


def days_of(table: Table) -> list[datetime | int | None]:
    """Dates or day numbers. An empty cell continues the day above, as merged cells do."""

    def day_of(cell: Cell) -> datetime | int:
        try:
            day = table.moment(cell)
        except ValueError:
            day = None
        if isinstance(day, datetime):
            return datetime.combine(day.date(), time())
        if not isinstance(day, int) or not 1 <= day <= 10_000:
            raise ValueError("expected a date such as 2026-03-02, or the number of the day, from 1")
        return day

    days = table.read("date", day_of)
    for index in range(1, len(days)):
        days[index] = days[index] or days[index - 1]
    return days


def on_its_day(moment: datetime | timedelta, day: datetime | int | None, calendar: Calendar) -> Number:
    if isinstance(moment, datetime):
        return calendar.at_date(moment)
    if isinstance(day, datetime):
        try:
            return calendar.at_date(day + moment)
        except OverflowError:
            raise InvalidInputError.at("", "is past the end of the calendar") from None
    if (value := calendar.on_day(moment, day or 1)) < 0:
        raise InvalidInputError.at("", f"is before the case starts, on day 1 at {calendar.start:%H:%M}")
    return value
