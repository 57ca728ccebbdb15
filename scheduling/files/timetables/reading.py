"""The timetable of a case's vehicles, from a table of any kind or from a rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from scheduling.common.case import DEPARTURES, Case, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind, tables_of, value_at, with_value
from scheduling.common.numbers import LARGEST_VALUE, Number
from scheduling.common.records import quote
from scheduling.common.weekdays import WEEKDAY_NAMES, Weekdays
from scheduling.files.choices import AmbiguousInputError, Choices, Question
from scheduling.files.sheets.cells import Cell, Sheet, cell_text, column_letter, is_blank
from scheduling.files.sheets.opening import read_sheets, read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.spellings.dates import DAY, Stamp
from scheduling.files.tables.calendar import DEPARTURE_TIMES, NO_LIMIT, WEEK, Calendar
from scheduling.files.tables.columns import Column, looks_like_a_value
from scheduling.files.tables.durations import Units
from scheduling.files.tables.headers import find_layout, has_header
from scheduling.files.tables.moments import Moment, read_moments, refuse_mixed
from scheduling.files.tables.rounding import rounded
from scheduling.files.tables.table import Table
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.departures import Workload, merged
from scheduling.files.timetables.rules import is_rule, rule_departures

CaseT = TypeVar("CaseT", bound=Case)

_TIME_NAMES = (
    *("departure", "departures", "departs", "depart", "dep", "leaves", "leaving", "etd", "pickup", "clock", "hour"),
    *("datetime", "date and time", "timetable", "abfahrt", "abfahrtszeit", "uhrzeit", "heure", "salida"),
    *("ship", "shipping", "dispatch", "collection", "loading", "leave", "hora", "zeit"),
)
_FLEET = ("vehicles", "trucks", "lorries", "vans", "wagons", "fahrzeuge", "lkw", "vehicules", "camions", "vehiculos")
_FLEET_NAMES = (
    *(form.format(word) for word in _FLEET for form in ("{}", "number of {}", "no of {}", "{} available")),
    *("vehicle count", "count", "quantity", "qty", "anzahl", "v"),
)
_DATE_NAMES = ("date", "day", "weekday", "datum", "tag", "jour", "fecha")

DEPARTURE = Column("time", Kind.MOMENT, _TIME_NAMES, meaning="the times of departure", day="date")
_VEHICLES = Column("vehicles", Kind.COUNT, _FLEET_NAMES, required=False, meaning="the number of vehicles")
TIMETABLE_COLUMNS = (DEPARTURE, _VEHICLES)
_DATED_COLUMNS = (replace(DEPARTURE, synonyms=(*_TIME_NAMES, *_DATE_NAMES)), _VEHICLES)


@dataclass(frozen=True)
class TimetableImport:
    """The `calendar` has the case's start and time unit, or else what had to be assumed."""

    departures: tuple[Departure, ...]
    calendar: Calendar
    understood: Understood


def read_timetable(content: bytes | str, choices: Choices, case: Case) -> TimetableImport:
    """The departures in a file's bytes, in pasted text or in a rule, as times of this case."""
    part = _path_of(case).removesuffix(DEPARTURES)
    calendar = Calendar(case.start, case.time_unit)
    if not is_workbook(content) and is_rule(text := read_text(content, choices)[0]):
        return timetable_of_rule(text, calendar, Workload.of(case, value_at(case, f"{part}capacity")))
    imported = timetable_in(read_sheets(content, choices), choices, calendar)
    if not imported.departures:
        raise InvalidInputError.at("", "the table has a header and no departures")
    return imported


def with_timetable(case: CaseT, imported: TimetableImport) -> CaseT:
    if value_at(case, path := _path_of(case)) is None:
        cause = f"the case has no {path.partition('.')[0]} vehicles to run it"
        raise InvalidInputError.at("", f"{cause}; give their capacity, travel time and price first")
    return with_value(case, path, imported.departures).replace(**imported.calendar.fields(case.clock_times))


def _path_of(case: Case) -> str:
    for table in tables_of(type(case)):
        if table.record is Departure:
            return table.path
    raise InvalidInputError.at("", f"a case of the model {quote(case.model)} has no timetable")


def timetable_of_rule(text: str, calendar: Calendar, workload: Workload) -> TimetableImport:
    departures = rule_departures(text, calendar, workload)
    return _imported(departures, calendar, Understood(count=len(departures)))


def timetable_in(sheets: Sequence[Sheet], choices: Choices, calendar: Calendar) -> TimetableImport:
    table = _find(sheets, choices)
    moments = read_moments(table, "time", Units(table, calendar.unit), calendar, continues_days=True)
    refuse_mixed(table, "time", moments)
    calendar.anchor(DEPARTURE_TIMES, moments)
    vehicles = table.read("vehicles", lambda cell: _vehicles(table, cell))
    if None in vehicles:
        table.note("Where no vehicles are given, a departure has one.")
    placed = list(_times(table, moments, calendar))
    times, note = rounded({"time": [value for _, value in placed]}, limits=["time"])
    table.note(note)
    understood = table.finish()
    fleets = [None if isinstance(count, str) else 1 if count is None else count for count in vehicles]
    departures = (
        Departure(time=value or 0, vehicles=fleets[index])
        for (index, _), value in zip(placed, times["time"], strict=True)
    )
    return _imported(merged(departures, calendar), calendar, understood)


def _imported(departures: tuple[Departure, ...], calendar: Calendar, understood: Understood) -> TimetableImport:
    notes = (*understood.notes, *calendar.notes, *filter(None, [calendar.span(departures)]))
    fleet = [departure.vehicles for departure in departures]
    totals: dict[str, Number] = {} if None in fleet else {"vehicles": sum(filter(None, fleet))}
    return TimetableImport(departures, calendar, replace(understood, totals=totals, notes=notes))


def _find(sheets: Sequence[Sheet], choices: Choices) -> Table:
    filled = {at for sheet in sheets for row in sheet.rows for at, cell in enumerate(row) if not is_blank(cell)}
    first = next((cell for sheet in sheets for row in sheet.rows for cell in row if not is_blank(cell)), None)
    if len(filled) == 1 and looks_like_a_value(first):  # A bare list of times.
        choices = replace(choices, columns={"time": column_letter(filled.pop()), **choices.columns})
    has_times = "time" in choices.columns or any(has_header(sheet, TIMETABLE_COLUMNS) for sheet in sheets)
    columns = TIMETABLE_COLUMNS if has_times else _DATED_COLUMNS
    return Table(find_layout(sheets, columns, choices, "timetable"), columns, choices)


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


def _times(table: Table, moments: Sequence[Moment | None], calendar: Calendar) -> Iterator[tuple[int, Number]]:
    """Each departure's row and time. A row with several weekdays has several."""
    previous: Number = 0
    rolled, weeks = [], _weeks(table, moments)
    for index, moment in enumerate(moments):
        try:
            if not isinstance(moment, Stamp):
                values = [] if moment is None else [moment]
            elif isinstance(moment.day, tuple):
                later = weeks[index] * calendar.length(WEEK)
                values = [calendar.place(Stamp((day,), moment.clock)) + later for day in moment.day]
            else:
                values = [calendar.place(moment, previous)]
                is_a_clock = moment.day is None and moment.clock is not None and moment.clock < DAY
                rolled += [index] * (is_a_clock and calendar.day_of(values[0]) > calendar.day_of(previous))
            for value in values:
                previous = Departure(time=value).time
                yield index, previous
        except InvalidInputError as error:
            table.fault(index, "time", error.problems[0].cause)
    if rolled:
        table.note(f"A clock time that has already passed is on the next day: {table.rows_named(*rolled)}.")


def _weeks(table: Table, moments: Sequence[Moment | None]) -> list[int]:
    """For each row, the weeks after the first. A weekday that comes again may be the same day, or a week later."""
    weeks: list[int] = []
    week, previous, seen = 0, None, set[Weekdays]()
    for index, moment in enumerate(moments):
        if isinstance(moment, Stamp) and isinstance(day := moment.day, tuple) and len(day) == 1:
            if day in seen and day != previous and table.choices.weeks != "one":
                if table.choices.weeks is None:
                    text = f"{WEEKDAY_NAMES[day[0]]} comes again in {table.rows_named(index)}, after other days."
                    answers = {"one": "All rows are of one week", "several": "The next week begins there"}
                    raise AmbiguousInputError(table.layout.place, Question("weeks", text, answers))
                week, seen = week + 1, set()
            seen.add(previous := day)
        weeks.append(week)
    return weeks
