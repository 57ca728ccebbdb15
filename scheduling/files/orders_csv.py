"""A plain CSV of orders, with the columns `order`, `m1` and `m2`."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.records import quote
from scheduling.files.reading import decode
from scheduling.interstage.case import MOST_ORDERS, Order

_COLUMNS = {"id": "order", "m1": "m1", "m2": "m2"}
_DELIMITERS = ",;\t"
_END = "end"
_TOTAL = re.compile(r"(grand |sub)?total|sum|gesamt", re.IGNORECASE)
# Files with semicolons come from countries where 1.250 may be 1250.
_GROUPED_WITH_A_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")

Row = tuple[int, list[str]]


def parse_orders(content: bytes | str) -> tuple[Order, ...]:
    """The orders of a CSV file. Other columns, empty rows and whatever stands above the header are passed over."""
    delimiter, header, rows = _table(decode(content))
    if not 0 < len(rows) <= MOST_ORDERS:
        raise InvalidInputError.at("", f"there are {len(rows):,} orders; a case needs 1 to {MOST_ORDERS:,}")
    orders, problems = [], []
    first_row_of: dict[str, int] = {}
    for number, cells in rows:
        if any(cells[len(header) :]):
            problems.append(Problem(f"row {number}", f"found {len(cells)} cells, but the header has {len(header)}"))
            continue
        by_column = dict(zip(header, cells, strict=False))
        fields: dict[str, Any] = {field: by_column.get(column) or None for field, column in _COLUMNS.items()}
        faults = list(_ambiguous_numbers(fields)) if delimiter == ";" else []
        if (name := fields["id"]) and (first := first_row_of.setdefault(name, number)) != number:
            faults.append(Problem("id", f"{quote(name)} is also in row {first}; each order needs an id of its own"))
        try:
            orders.append(Order(**fields))
        except InvalidInputError as error:
            faults += [_with_comma_hint(fault, fields) for fault in error.problems]
        problems += [Problem(f"row {number}, column {_COLUMNS[fault.place]}", fault.cause) for fault in faults]
    if problems:
        raise InvalidInputError(problems)
    *others, last = orders
    if _TOTAL.match(last.id) and last.m1 == sum(order.m1 for order in others):
        raise InvalidInputError.at(f"row {rows[-1][0]}", f"{quote(last.id)} adds up the rows above; remove this row")
    return tuple(orders)


def _with_comma_hint(fault: Problem, fields: dict[str, str | None]) -> Problem:
    if fault.place != "id" and "," in (fields[fault.place] or ""):
        return Problem(fault.place, f"{fault.cause} with a decimal point and no commas")
    return fault


def _ambiguous_numbers(fields: dict[str, str | None]) -> Iterator[Problem]:
    for field in ("m1", "m2"):
        if (text := fields[field]) and _GROUPED_WITH_A_POINT.fullmatch(text):
            yield Problem(field, f"{quote(text)} can be read two ways; write {text.replace('.', '')} or {text}0")


def _table(text: str) -> tuple[str, list[str], list[Row]]:
    """The delimiter, the header and the rows below it."""
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter)
        for number, cells in rows:
            header = [cell.lower() for cell in cells]
            if "order" not in header and "id" in header:
                header[header.index("id")] = "order"
            if set(_COLUMNS.values()) <= set(header):
                if twice := [column for column in _COLUMNS.values() if header.count(column) > 1]:
                    raise InvalidInputError.at(f"row {number}", f"the column {quote(twice[0])} is there twice")
                return delimiter, header, list(rows)
    raise InvalidInputError.at(
        "row 1", f'found {quote(text.strip().splitlines()[0])}, expected the header "order,m1,m2"'
    )


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold something, numbered as a spreadsheet shows them."""
    # A quotation mark that is never closed swallows all later rows, and with them this added last one.
    lines = io.StringIO(f"{text}\n{_END}", newline="")
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InvalidInputError.at("", f"cannot be read as CSV ({error}); is a quotation mark not closed?") from None
    if rows[-1] != [_END]:
        raise InvalidInputError.at(f"row {len(rows)}", "a quotation mark is not closed")
    for number, cells in enumerate(rows[:-1], 1):
        if any(stripped := [cell.strip() for cell in cells]):
            yield number, stripped
