"""The records of a case, such as its orders, from a table of any kind with the columns that a layout describes."""

import dataclasses
import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from scheduling.common.case import MOST_ORDERS, ORDERS, Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Field, Kind, Rows
from scheduling.common.numbers import Number, exact, simplest
from scheduling.common.records import LONGEST_NAME, Record, quote
from scheduling.files.choices import Choices
from scheduling.files.sheets.cells import Cell, Sheet, cell_text, is_blank
from scheduling.files.spellings.numbers import tidy
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.columns import Column, header_key
from scheduling.files.tables.durations import Units
from scheduling.files.tables.headers import find_layout, has_header
from scheduling.files.tables.offers import note_unmodelled, offer, offered_columns, unit_in_title
from scheduling.files.tables.operations import (
    DURATION,
    holds_operations,
    operations_table,
    rows_by_order,
    work_by_order,
)
from scheduling.files.tables.record_moments import moment_columns
from scheduling.files.tables.rounding import rounded
from scheduling.files.tables.table import Table
from scheduling.files.tables.understood import Understood

CaseT = TypeVar("CaseT", bound=Case)
# Returns a row's record, perhaps corrected, or raises with the name of the faulty field as the place.
Check = Callable[[Any], Record]
_Values = dict[str, list[Any]]

_ID_NAMES = (
    *(f"{thing} {word}" for thing in ("order", "job") for word in ("id", "no", "nr", "number", "name", "code", "ref")),
    *("id", "job", "orders", "jobs", "work order", "production order", "wo", "mo", "task", "name", "item", "lot"),
    *("batch", "reference", "ref", "sku", "product", "part", "no", "nr", "number", "#", "j", "auftrag", "commande"),
    *("pedido", "fertigungsauftrag"),
)
ID_COLUMN = Column("order", Kind.ID, _ID_NAMES, required=False, meaning="the orders' ids")
_MASS = re.compile(r"(?<![a-z])(kg|g|t|lbs?|tons?|tonnes?)\W*$", re.IGNORECASE)


@dataclass(frozen=True)
class RowsImport:
    """The `rows` of the case's field `name`. The `calendar` has the case's start and unit, or what was assumed.

    `terms` are what the table says of the case besides, such as its load unit. `own_unit` is the one in which
    it gives all of its durations, if there is one.
    """

    name: str
    rows: tuple[Record, ...]
    calendar: Calendar
    understood: Understood
    terms: Mapping[str, str] = dataclasses.field(default_factory=dict)
    own_unit: str = ""


def columns_of(layout: Rows) -> tuple[Column, ...]:
    return tuple(_column(layout, field) for field in layout.fields)


def _id_column(layout: Rows) -> str:
    """Named apart from a column of the orders such as "customer", so that each can be chosen on its own."""
    return ID_COLUMN.name if layout.name == ORDERS else f"{layout.noun}_id"


def _column(layout: Rows, field: Field) -> Column:
    names = (field.title, *field.synonyms)
    if field.kind is Kind.ID:
        own = Column(_id_column(layout), Kind.ID, names, meaning=f"the {layout.noun}s' ids")
        return ID_COLUMN if layout.name == ORDERS else own
    meaning, day = field.meaning or f'the "{field.title}" values', f"{field.name}_date" * (field.kind is Kind.MOMENT)
    return Column(
        field.name, field.kind, names, not field.is_optional, meaning, field.is_work, day, not field.is_sparse
    )


def holds_rows(sheet: Sheet, layout: Rows) -> bool:
    return has_header(sheet, columns_of(layout)) or holds_operations(sheet, columns_of(layout))


def saved_rows(sheet: Sheet, layout: Rows) -> tuple[tuple[Record, ...], Understood]:
    """The records of a sheet that is as it was saved, cell by cell."""
    readers: dict[Kind, Callable[[Any], object]] = {
        Kind.ID: cell_text,
        Kind.REFERENCE: cell_text,
        Kind.COORDINATE: float,
    }
    header, *rows = sheet.rows
    titled = {header_key(field.title): field for field in layout.fields}
    fields = [titled[header_key(cell_text(title))] for title in header]
    filled = ([(it, cell) for it, cell in zip(fields, row, strict=True) if cell is not None] for row in rows)
    records = tuple(
        layout.record(
            **{it.name: None if cell == it.no_limit else readers.get(it.kind, exact)(cell) for it, cell in row}
        )
        for row in filled
    )
    columns = {_column(layout, it).name: cell_text(title) for it, title in zip(fields, header, strict=True)}
    return records, Understood(sheet.name, columns, len(rows), _totals(layout, records))


def with_rows(case: CaseT, imported: RowsImport) -> CaseT:
    terms = {path: value for path, value in imported.terms.items() if not getattr(case, path)}
    return case.replace(**{imported.name: imported.rows}, **terms, **imported.calendar.fields(case.clock_times))


def rows_in(
    sheets: Sequence[Sheet],
    layout: Rows,
    choices: Choices,
    calendar: Calendar,
    check: Check | None = None,
    currency: str = "",
    wanted: Collection[str] = (),
) -> RowsImport:
    """A sparse column is read if it is `wanted` or chosen, and is otherwise only offered."""
    offered = [it for it in layout.fields if it.is_sparse and it.name not in wanted and it.name not in choices.columns]
    table, has_operations = _table(sheets, layout, [it for it in layout.fields if it not in offered], choices)
    offers = {it: _column(layout, it) for it in offered}
    found = {it: offered_columns(table.layout, column) for it, column in offers.items()}
    taken = {it: free[0] for it in offered if (free := [at for at in found[it] if at in table.layout.free()])}
    if taken and choices.offered == "use":
        chosen = {it.name: table.layout.sheet.column_name(at) for it, at in taken.items()}
        fields = [it for it in layout.fields if it in taken or it not in offered]
        table, _ = _table(sheets, layout, fields, replace(choices, columns={**choices.columns, **chosen}))
        table.choices = choices
    layout = replace(layout, fields=tuple(it for it in layout.fields if not it.is_sparse or table.has(it.name)))
    values, own_unit = _values(table, layout, calendar, currency)
    rows = list(range(len(table)))
    if not has_operations:
        values["id"] = _ids(table, _id_column(layout), layout.noun)
    else:
        rows, values = _by_order(table, layout, values)
    for field in layout.fields:
        if (
            field.is_optional
            and not field.is_sparse
            and field.kind is not Kind.COORDINATE
            and not table.has(field.name)
        ):
            table.note(f'There is no column "{field.title}", so {_without(layout, field)}.')
    for column in offers.values():
        offer(table, column, is_taken=table.has(column.name))
    note_unmodelled(table, layout)
    records = _records(table, layout, rows, _rounded(table, layout, values), check)
    understood = table.finish()
    if not len(table):
        raise InvalidInputError.at(table.layout.place, f"the table has a header and no {layout.noun}s")
    notes = (*understood.notes, *calendar.notes, *_doubts(understood))
    units = {it.name: calendar.unit for it in layout.fields if it.is_work}
    understood = replace(understood, totals=_totals(layout, records), units=units, notes=notes)
    counted = [
        it for it in layout.fields if it.counted_in and any(getattr(row, it.name) != it.default for row in records)
    ]
    terms = {it.counted_in: unit_in_title(table.title(it.name), it) for it in counted}
    return RowsImport(layout.name, records, calendar, understood, terms, own_unit)


def _table(sheets: Sequence[Sheet], layout: Rows, fields: Sequence[Field], choices: Choices) -> tuple[Table, bool]:
    """The table, and whether it has a row for each operation."""
    columns = [_column(layout, field) for field in fields]
    if (table := operations_table(sheets, columns, choices)) is not None:
        return table, True
    return Table(find_layout(sheets, columns, choices, layout.title), columns, choices), False


def _values(table: Table, layout: Rows, calendar: Calendar, currency: str) -> tuple[_Values, str]:
    """A value for each row, in each column but that of the ids, and the table's own unit of time."""
    units = Units(table, calendar.unit)
    durations = [name for name, column in table.columns.items() if column.kind is Kind.DURATION and table.has(name)]
    calendar.unit = units.common(durations)
    values: _Values = {name: units.durations(name, calendar.unit) for name in durations}
    values |= moment_columns(table, layout, units, calendar, durations)
    readers: dict[Kind, Callable[[Cell], object]] = {
        Kind.REFERENCE: cell_text,
        Kind.COORDINATE: partial(_coordinate, table),
        Kind.MONEY: partial(table.money, currency=currency),
        Kind.NUMBER: table.number,
        Kind.COUNT: table.number,
    }
    values |= {it.name: table.read(it.name, readers[it.kind]) for it in layout.fields if it.kind in readers}
    for field in (field for field in layout.fields if field.rounds_up):
        if parts := [index for index, value in enumerate(values[field.name]) if value and value % 1]:
            table.note(f"{field.title}: a part takes a whole place, so it was rounded up ({table.rows_named(*parts)}).")
            values[field.name] = [value and math.ceil(value) for value in values[field.name]]
    return values, units.own(durations)


def _ids(table: Table, column: str, noun: str) -> list[str | None]:
    """Distinct ids, as typed. A table without the column has its rows numbered."""
    if all(map(is_blank, table.cells(column))):
        table.note(f"There is no column of ids, so the {noun}s are numbered from 1.")
        return [str(number) for number in range(1, len(table) + 1)]
    ids = table.texts(column)
    first_of: dict[str, int] = {}
    for index, name in enumerate(ids):
        if name is None:
            table.fault(index, column, f"is empty; each {noun} needs an id")
        elif len(name) > LONGEST_NAME:
            table.fault(index, column, f"found {quote(name)}, expected at most {LONGEST_NAME} characters")
        elif (first := first_of.setdefault(name, index)) != index:
            cure = f"each {noun} needs an id of its own"
            table.fault(index, column, f"{quote(name)} is also in {table.rows_named(first)}; {cure}")
    return ids


def _by_order(table: Table, layout: Rows, values: _Values) -> tuple[list[int], _Values]:
    """From a row for each operation: each order's first row, and its values. An order is due with its last row."""
    orders = rows_by_order(table, _id_column(layout))
    if len(orders) > MOST_ORDERS:
        raise InvalidInputError.at(
            table.layout.place, f"there are {len(orders):,} orders; the limit is {MOST_ORDERS:,}"
        )
    work = [column for column in columns_of(layout) if column.is_work]
    joined: _Values = {"id": list(orders), **work_by_order(table, orders, values[DURATION.name], work)}
    for field in (field for field in layout.fields if field.name in values):
        joined[field.name] = []
        for name, rows in orders.items():
            given = sorted({value for index in rows if (value := values[field.name][index]) is not None})
            if len(given) > 1 and field.kind is Kind.MOMENT:
                table.note(
                    f"{field.title}: of an order's rows, the {'latest' if field.is_a_limit else 'earliest'} counts."
                )
            elif len(given) > 1:
                table.fault(rows[-1], field.name, f"differs between the rows of {quote(name)}; give one value")
            elif not given and not field.is_optional:
                table.fault(rows[0], field.name, "is empty")
            joined[field.name].append(given[-1 if field.is_a_limit else 0] if given else None)
    return [rows[0] for rows in orders.values()], joined


def _rounded(table: Table, layout: Rows, values: _Values) -> _Values:
    """The times are added to one another, and so are rounded together."""
    times = [field.name for field in layout.fields if field.kind in (Kind.DURATION, Kind.MOMENT)]
    others = [[field.name] for field in layout.fields if field.kind in (Kind.NUMBER, Kind.MONEY)]
    limits = [field.name for field in layout.fields if field.is_a_limit and table.has(field.name)]
    for names in (times, *others):
        columns, note = rounded({name: values[name] for name in names if name in values}, set(limits) & set(names))
        values = values | columns
        table.note(note)
    return values


def _records(
    table: Table, layout: Rows, rows: Sequence[int], values: _Values, check: Check | None
) -> tuple[Record, ...]:
    """What a record refuses becomes a fault of its cell."""
    records, faulty = [], table.faulty_rows()
    for at, index in ((at, index) for at, index in enumerate(rows) if index not in faulty):
        given = {name: column[at] for name, column in values.items() if column[at] is not None}
        try:
            record = layout.record(**given)
            records.append(check(record) if check else record)
        except InvalidInputError as error:
            # A value that is missing here was refused in another of the order's rows.
            for problem in (it for it in error.problems if it.place in given or not faulty or it.cause != "is missing"):
                table.fault(index, _id_column(layout) if problem.place == "id" else problem.place, problem.cause)
    return tuple(records)


def _totals(layout: Rows, records: Sequence[Record]) -> dict[str, Number]:
    added = [it.name for it in layout.fields if it.is_work or it.kind in (Kind.NUMBER, Kind.COUNT)]
    return {name: simplest(sum(getattr(record, name) or 0 for record in records)) for name in added}


def _coordinate(table: Table, cell: Cell) -> float:
    """The table reader takes no negative numbers, so the sign is put back afterwards."""
    text = tidy(cell_text(cell)).removesuffix("°")
    size = table.number(abs(cell) if isinstance(cell, float) else text.removeprefix("-"))
    return float(-size if text.startswith("-") else size)


def _without(layout: Rows, field: Field) -> str:
    default = field.default
    return f"no {layout.noun} has one" if default is None else f"it is {default} for every {layout.noun}"


def _doubts(understood: Understood) -> list[str]:
    if not _MASS.search(title := understood.columns.get("weight", "")):
        return []
    return [f"{quote(title)} is taken as how much each order matters, not as a load. Rename it if that is wrong."]
