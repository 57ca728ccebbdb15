"""Columns of releases, deadlines and due dates, as times of a case."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Field, Kind, Rows
from scheduling.common.numbers import LARGEST_VALUE, Number
from scheduling.common.records import quote
from scheduling.files.spellings.dates import DAY, Stamp
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.durations import Units, differ
from scheduling.files.tables.moments import Moment, read_moments, refuse_mixed
from scheduling.files.tables.table import Table


def moment_columns(
    table: Table, layout: Rows, units: Units, calendar: Calendar, durations: Sequence[str]
) -> dict[str, list[Number | None]]:
    """Each column as times since the start, with `None` where a cell is empty or faulty."""
    found = {it: read_moments(table, it.name, units, calendar) for it in layout.fields if it.kind is Kind.MOMENT}
    is_converted = any(it.unit and differ(it.unit, calendar.unit) for name in durations for it in units.of(name))
    times: dict[str, list[Number | None]] = {}
    for column, moments in found.items():
        refuse_mixed(table, column.name, moments)
        calendar.anchor(f"{layout.name}.{column.name}", moments)
        times[column.name] = _times(table, column, moments, calendar, times.get(column.after))
        pairs = zip(moments, units.of(column.name), strict=True)
        if is_converted and any(it and not isinstance(it, Stamp) and not measure.unit for it, measure in pairs):
            table.note(f"{quote(table.title(column.name))} names no unit, so it is taken in {calendar.unit}.")
    return times


def _times(
    table: Table,
    column: Field,
    moments: Sequence[Moment | None],
    calendar: Calendar,
    floors: Sequence[Number | None] | None,
) -> list[Number | None]:
    cells = table.cells(column.name)
    # A spreadsheet stores midnight as a bare date, so among dates with hours that is what one means.
    has_hours = any(isinstance(cell, datetime) and cell.time() != time() for cell in cells)
    times: list[Number | None] = [None if isinstance(moment, Stamp) else moment for moment in moments]
    assumed: dict[str, list[int]] = {}
    for index, (moment, cell) in enumerate(zip(moments, cells, strict=True)):
        if not isinstance(moment, Stamp):
            continue
        stamp = Stamp(moment.day, timedelta()) if has_hours and isinstance(cell, date) and not moment.clock else moment
        try:
            value, assumption = _placed(column, stamp, calendar, (floors and floors[index]) or 0)
            if value > LARGEST_VALUE:
                raise InvalidInputError.at("", f"is more than {LARGEST_VALUE:,} time units after the start")
        except InvalidInputError as error:
            table.fault(index, column.name, error.problems[0].cause)
            continue
        times[index] = value
        assumed.setdefault(assumption, []).append(index)
    for assumption, rows in assumed.items():
        table.note(assumption and f"{column.title}: {assumption} ({table.rows_named(*rows)}).")
    return times


def _placed(column: Field, stamp: Stamp, calendar: Calendar, floor: Number) -> tuple[Number, str]:
    """The time, and what had to be assumed for it."""
    if stamp.day is None:
        value = calendar.place(stamp, floor)
        has_passed = stamp.clock is not None and stamp.clock < DAY and calendar.day_of(value) > calendar.day_of(floor)
        return value, "a clock time that has already passed is on the next day" * has_passed
    if column.is_a_limit and stamp.clock is None:
        return calendar.place(Stamp(stamp.day, DAY), floor), "a date with no time runs to the end of that day"
    if not column.is_a_limit and calendar.since_start(stamp) < 0:
        return 0, "a date before the case starts counts as the start"
    value = calendar.place(stamp, floor)
    return value, "a weekday that has already passed is in the next week" * (value > calendar.since_start(stamp))
