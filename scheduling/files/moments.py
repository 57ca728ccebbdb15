"""Columns of releases, deadlines and due dates, which people write as numbers, clock times or dates."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import partial

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, Number
from scheduling.common.records import quote
from scheduling.files.layouts import Field
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.headers import Column, Layout, header_key
from scheduling.files.tables.sheets import Cell, cell_text
from scheduling.files.tables.table import Moment, Table
from scheduling.files.timetable import DAY, Calendar
from scheduling.files.timetable_table import note_date_serials, on_its_day, without_epoch

_NOT_GIVEN = frozenset({"-", "\N{EN DASH}", "\N{EM DASH}", "none", "never", "n/a"})
_NAMES_AN_HOUR = re.compile(r"\d:\d|\dh\d|\d ?[ap]\.?m", re.IGNORECASE)
_WITH_A_UNIT = re.compile(r"[\d.,]+ ?[^\W\d]+\.?")
_ROWS_NAMED = 8


def add_date_columns(layout: Layout, fields: Sequence[Field]) -> list[Column]:
    """Give the layout the "Due date" that stands beside a "Due time"."""
    keys = [header_key(title) for title in layout.titles]
    added = []
    for field in fields:
        key = header_key(layout.title(layout.positions[field.name])) if field.name in layout.positions else None
        if key and f"{key}date" in keys and (position := keys.index(f"{key}date")) not in layout.positions.values():
            layout.positions[f"{field.name} date"] = position
            added.append(Column(f"{field.name} date", required=False))
    return added


def moment_columns(
    table: Table, fields: Sequence[Field], choices: Choices, calendar: Calendar, earliest: datetime | None
) -> dict[str, list[Number | None]]:
    """Each column as times since the start, with `None` where a cell is empty or faulty."""
    units = {field: choices.unit or table.unit(field.name) for field in fields}
    found = {it: table.read(it.name, partial(_moment, table, it, units[it] or calendar.unit)) for it in fields}
    found = {field: _with_their_dates(table, field, moments) for field, moments in found.items()}
    if dates := [moment for column in found.values() for moment in column if isinstance(moment, datetime)]:
        calendar.start_by(min(*dates, earliest or datetime.max))
    times: dict[str, list[Number | None]] = {}
    for field, moments in found.items():
        note_date_serials(table, [moment for moment in moments if moment is not None])
        times[field.name] = _times(table, field, moments, calendar, units[field], times.get(field.after))
    return times


def _moment(table: Table, field: Field, unit: str, cell: Cell) -> Moment | None:
    """A plain number is in `unit`, and so "90 min" is turned into that."""
    text = cell_text(cell).strip()
    if field.is_optional and text.casefold() in _NOT_GIVEN:
        return None
    try:
        return without_epoch(table.moment(cell))
    except ValueError:
        if _WITH_A_UNIT.fullmatch(text[:50]) and unit:
            with suppress(ValueError):
                return table.duration(cell, unit)
        if any(map(str.isdigit, text)):  # The reader's own words say what is wrong with a number or a date.
            raise
        raise ValueError("expected a number, a clock time such as 14:00, or a date such as 2026-03-02") from None


def _with_their_dates(table: Table, field: Field, moments: list[Moment | None]) -> list[Moment | None]:
    def date_of(cell: Cell) -> datetime:
        if isinstance(day := table.moment(cell), datetime):
            return datetime.combine(day.date(), time())
        raise ValueError("expected a date such as 2026-03-02")

    joined = list(moments)
    for index, (day, moment) in enumerate(zip(table.read(f"{field.name} date", date_of), moments, strict=True)):
        if day and moment is None:
            joined[index] = day
        elif day and isinstance(moment, timedelta) and moment <= min(DAY, datetime.max - day):
            joined[index] = day + moment
        elif day and not isinstance(moment, datetime):
            table.fault(index, field.name, "stands beside a date; write it as a clock time, such as 06:00")
    return joined


def _times(
    table: Table,
    field: Field,
    moments: Sequence[Moment | None],
    calendar: Calendar,
    unit: str | None,
    floors: Sequence[Number | None] | None,
) -> list[Number | None]:
    by_clock = any(isinstance(moment, datetime | timedelta) for moment in moments)
    cells = table.cells(field.name)
    # A spreadsheet stores midnight as a bare date, so among dates with hours that is what one means.
    has_hours = any(isinstance(cell, datetime) and cell.time() != time() for cell in cells)
    times: list[Number | None] = [None] * len(moments)
    assumed: dict[str, list[int]] = {}
    for index, (moment, cell) in enumerate(zip(moments, cells, strict=True)):
        if moment is None:
            continue
        assumption, floor = "", (floors and floors[index]) or 0
        try:
            if isinstance(moment, datetime):
                is_timed = has_hours if isinstance(cell, date) else _NAMES_AN_HOUR.search(cell_text(cell))
                value, assumption = _on_date(field, moment, calendar, is_a_day=not is_timed)
            elif isinstance(moment, timedelta):
                value = calendar.at_clock(moment, floor) if moment < DAY else on_its_day(moment, None, calendar)
                if moment < DAY and calendar.day_of(value) > calendar.day_of(floor):
                    assumption = "a clock time that has already passed is on the next day"
            elif by_clock and moment:
                cause = "a plain number among clock times or dates; write it as a clock time, such as 06:00"
                raise InvalidInputError.at("", f"found {quote(cell_text(cell))}, {cause}")
            else:
                value = calendar.convert(moment, unit) if unit else moment
            if value > LARGEST_VALUE:
                raise InvalidInputError.at("", f"is more than {LARGEST_VALUE:,} time units after the start")
            times[index] = value
        except InvalidInputError as error:
            table.fault(index, field.name, error.problems[0].cause)
        if assumption:
            assumed.setdefault(assumption, []).append(table.row_number(index))
    for assumption, rows in assumed.items():
        listed = ", ".join(map(str, rows[:_ROWS_NAMED])) + ", …" * (len(rows) > _ROWS_NAMED)
        table.note(f"{field.title}: {assumption} (row{'s' * (len(rows) > 1)} {listed}).")
    return times


def _on_date(field: Field, moment: datetime, calendar: Calendar, *, is_a_day: bool) -> tuple[Number, str]:
    if field.is_a_limit and is_a_day and moment.time() == time():
        return on_its_day(DAY, moment, calendar), "a date with no time runs to the end of that day"
    if not field.is_a_limit and moment < calendar.start_by(moment):
        return 0, "a date before the case starts counts as the start"
    return calendar.at_date(moment), ""
