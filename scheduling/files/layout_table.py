"""The orders of an outbound case from a table of any kind, with the columns that its layout describes."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, TypeVar

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import exact
from scheduling.common.records import Record, quote
from scheduling.files.layouts import LAYOUTS, ORDERS, Field, Kind, TableLayout
from scheduling.files.moments import add_date_columns, moment_columns
from scheduling.files.orders_table import ID_COLUMN, common_unit, read_ids
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.headers import find_layout
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, read_sheets
from scheduling.files.tables.spellings import tidy
from scheduling.files.tables.table import Column, Table, Understood
from scheduling.files.timetable import Calendar

CaseT = TypeVar("CaseT", bound=Case)
# Returns a row's record, perhaps corrected, or raises with the name of the faulty field as the place.
Check = Callable[[Any], Record]

_MASS = re.compile(r"(?<![a-z])(kg|g|t|lbs?|tons?|tonnes?)\W*$", re.IGNORECASE)


@dataclass(frozen=True)
class RowsImport:
    """The `rows` of the case's field `name`. `start` and `time_unit` are the case's, or else what had to be assumed."""

    name: str
    rows: tuple[Record, ...]
    start: datetime | None
    time_unit: str
    understood: Understood


def columns_of(layout: TableLayout) -> tuple[Column, ...]:
    return tuple(_column(layout, field) for field in layout.fields)


def _id_column(layout: TableLayout) -> str:
    """Named apart from a column of the orders such as "customer", so that each can be chosen on its own."""
    return ID_COLUMN.name if layout.name == ORDERS else f"{layout.noun}_id"


def _column(layout: TableLayout, field: Field) -> Column:
    if field.kind is Kind.ID:
        own = Column(_id_column(layout), (field.title, *field.synonyms), meaning=f"the {layout.noun}s' ids", is_id=True)
        return ID_COLUMN if layout.name == ORDERS else own
    names, meaning = (field.title, *field.synonyms), f'the "{field.title}" values'
    return Column(field.name, names, not field.is_optional, meaning, is_id=field.kind is Kind.REFERENCE)


def saved_rows(sheet: Sheet, layout: TableLayout) -> tuple[tuple[Record, ...], Understood]:
    """The records of a sheet that is as it was saved, cell by cell."""
    readers: dict[Kind, Callable[[Any], object]] = {
        Kind.ID: cell_text,
        Kind.REFERENCE: cell_text,
        Kind.COORDINATE: float,
    }
    header, *rows = sheet.rows
    filled = ([(it, cell) for it, cell in zip(layout.fields, row, strict=True) if cell is not None] for row in rows)
    records = tuple(layout.record(**{it.name: readers.get(it.kind, exact)(cell) for it, cell in row}) for row in filled)
    columns = {column.name: cell_text(title) for column, title in zip(columns_of(layout), header, strict=True)}
    return records, Understood(sheet.name, columns, len(rows))


def read_rows(content: bytes | str, choices: Choices, case: Case, earliest: datetime | None = None) -> RowsImport:
    """The orders in a file's bytes or in pasted text, as times of this case."""
    layout, calendar = LAYOUTS[case.model].tables[0], Calendar(case.start, case.time_unit)
    return rows_in(read_sheets(content, choices), layout, choices, calendar, earliest)


def with_rows(case: CaseT, imported: RowsImport) -> CaseT:
    return case.replace(**{imported.name: imported.rows}, start=imported.start, time_unit=imported.time_unit)


def rows_in(
    sheets: Sequence[Sheet],
    layout: TableLayout,
    choices: Choices,
    calendar: Calendar,
    earliest: datetime | None = None,
    check: Check | None = None,
) -> RowsImport:
    """A start that has to be assumed is no later than `earliest`, the first date in the case's other tables."""
    columns = columns_of(layout)
    chosen = {column.name: choices.columns[column.name] for column in columns if column.name in choices.columns}
    moments = [field for field in layout.fields if field.kind is Kind.MOMENT]
    found = find_layout(sheets, columns, replace(choices, columns=chosen), layout.title)
    table = Table(found, (*columns, *add_date_columns(found, moments)), choices)
    durations = [field.name for field in layout.fields if field.kind is Kind.DURATION and table.has(field.name)]
    calendar.unit = common_unit(table, durations, choices, calendar.unit)
    values: dict[str, Sequence[object]] = {**moment_columns(table, moments, choices, calendar, earliest)}
    for field in layout.fields:
        if field.kind is Kind.ID:
            values[field.name] = read_ids(table, _id_column(layout), layout.noun)
        elif field.kind is Kind.REFERENCE:
            values[field.name] = table.texts(field.name)
        elif field.kind is Kind.COORDINATE:
            values[field.name] = table.read(field.name, lambda cell: _coordinate(table, cell))
        elif field.kind is Kind.DURATION:
            values[field.name] = table.durations(field.name, calendar.unit) if field.name in durations else []
        elif field.kind is not Kind.MOMENT:
            values[field.name] = table.numbers(field.name)
        if field.is_optional and field.kind is not Kind.COORDINATE and not table.has(field.name):
            table.note(f'There is no column "{field.title}", so {_without(layout, field)}.')
    rows = _records(table, layout, values, check)
    understood = table.finish()
    if not len(table):
        raise InvalidInputError.at(found.place, f"the table has a header and no {layout.noun}s")
    notes = (*understood.notes, *calendar.notes, *_doubts(understood))
    return RowsImport(layout.name, rows, calendar.start, calendar.unit, replace(understood, notes=notes))


def _records(
    table: Table, layout: TableLayout, values: dict[str, Sequence[object]], check: Check | None
) -> tuple[Record, ...]:
    """What a record refuses becomes a fault of its cell."""
    records, faulty = [], table.faulty_rows()
    for index in (index for index in range(len(table)) if index not in faulty):
        given = {name: cells[index] for name, cells in values.items() if cells and cells[index] is not None}
        try:
            record = layout.record(**given)
            records.append(check(record) if check else record)
        except InvalidInputError as error:
            for problem in error.problems:
                table.fault(index, _id_column(layout) if problem.place == "id" else problem.place, problem.cause)
    return tuple(records)


def _coordinate(table: Table, cell: Cell) -> float:
    """The table reader takes no negative numbers, so the sign is put back afterwards."""
    text = tidy(cell_text(cell)).removesuffix("°")
    size = table.number(abs(cell) if isinstance(cell, float) else text.removeprefix("-"))
    return float(-size if text.startswith("-") else size)


def _without(layout: TableLayout, field: Field) -> str:
    default = layout.default(field)
    return f"no {layout.noun} has one" if default is None else f"it is {default} for every {layout.noun}"


def _doubts(understood: Understood) -> list[str]:
    if not _MASS.search(title := understood.columns.get("weight", "")):
        return []
    return [f"{quote(title)} is taken as how much each order matters, not as a load. Rename it if that is wrong."]
