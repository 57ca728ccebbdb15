"""The orders of an outbound case from a table of any kind, with the columns that its layout describes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import Record, quote
from scheduling.files.layouts import LAYOUTS, Field, Kind, TableLayout
from scheduling.files.moments import add_date_columns, moment_columns
from scheduling.files.orders_table import ID_COLUMN, common_unit, read_ids
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.headers import find_layout
from scheduling.files.tables.sheets import Sheet, read_sheets
from scheduling.files.tables.table import Column, Table, Understood
from scheduling.files.timetable import Calendar

CaseT = TypeVar("CaseT", bound=Case)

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
    return tuple(
        ID_COLUMN
        if field.kind is Kind.ID
        else Column(field.name, (field.title, *field.synonyms), not field.is_optional, f'the "{field.title}" values')
        for field in layout.fields
    )


def read_rows(content: bytes | str, choices: Choices, case: Case, earliest: datetime | None = None) -> RowsImport:
    """The orders in a file's bytes or in pasted text, as times of this case."""
    layout, calendar = LAYOUTS[case.model].tables[0], Calendar(case.start, case.time_unit)
    return rows_in(read_sheets(content, choices), layout, choices, calendar, earliest)


def with_rows(case: CaseT, imported: RowsImport) -> CaseT:
    return case.replace(**{imported.name: imported.rows}, start=imported.start, time_unit=imported.time_unit)


def rows_in(
    sheets: Sequence[Sheet], layout: TableLayout, choices: Choices, calendar: Calendar, earliest: datetime | None = None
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
            values[field.name] = read_ids(table, ID_COLUMN.name)
        elif field.kind is Kind.DURATION:
            values[field.name] = table.durations(field.name, calendar.unit) if field.name in durations else []
        elif field.kind is not Kind.MOMENT:
            values[field.name] = table.numbers(field.name)
        if field.is_optional and not table.has(field.name):
            table.note(f'There is no column "{field.title}", so {_without(layout, field)}.')
    understood = table.finish()
    if not len(table):
        raise InvalidInputError.at("", f"the table has a header and no {layout.noun}s")
    rows = tuple(
        layout.record(**{name: cells[index] for name, cells in values.items() if cells and cells[index] is not None})
        for index in range(len(table))
    )
    notes = (*understood.notes, *calendar.notes, *_doubts(understood))
    return RowsImport(layout.name, rows, calendar.start, calendar.unit, replace(understood, notes=notes))


def _without(layout: TableLayout, field: Field) -> str:
    default = layout.default(field)
    return f"no {layout.noun} has one" if default is None else f"it is {default} for every {layout.noun}"


def _doubts(understood: Understood) -> list[str]:
    if not _MASS.search(title := understood.columns.get("weight", "")):
        return []
    return [f"{quote(title)} is taken as how much each order matters, not as a load. Rename it if that is wrong."]
