"""Edits of one table of a routing case, with the other tables and the matrices brought along."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import Any

from scheduling.common.case import repeats
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Matrix, Rows
from scheduling.common.numbers import show
from scheduling.common.records import Record, quote
from scheduling.files.cases.routing import layout
from scheduling.files.cases.routing.matrices import listed, matcher
from scheduling.files.cases.routing.parts import Cells, Parts, PlaceRow
from scheduling.outbound.routing.case import PLANT, START, RoutingCase
from scheduling.wording.units import count


def with_table(case: RoutingCase, table: Rows, rows: Sequence[Mapping[str, object]]) -> tuple[RoutingCase, list[str]]:
    """The case with these rows, and a sentence for all that had to be filled in. A renamed row keeps its values."""
    before = Parts.of(case)
    changes: dict[str, Any] = {table.name: _records(table, rows)}
    parts = replace(before, **changes)
    if not parts.ids(table.name):
        raise InvalidInputError.at("", f"a case needs at least one {table.noun}")
    renamed = dict(_renamed(before.ids(table.name), parts.ids(table.name)))
    parts, notes = _with_customers(parts, table, renamed)
    for matrix in layout.MATRICES:
        down, across = (renamed if name == table.name else {} for name in matrix.tables)
        old = {
            down.get(row, row): {across.get(column, column): value for column, value in values.items()}
            for row, values in getattr(before, matrix.name).items()
        }
        changes = {matrix.name: _completed(matrix, parts, old, notes)}
        parts = replace(parts, **changes)
    known = {*before.ids("machines"), *renamed.values()}
    used = {name for row in parts.unit_time.values() for name in row}
    if idle := [name for name in parts.ids("machines") if name not in known | used]:
        notes.append(f"{listed(idle)} can make nothing until you fill in Unit times.")
    return case.replace(**parts.fields()), notes


def with_matrix(case: RoutingCase, wanted: Matrix, matrix: Cells) -> RoutingCase:
    changes: dict[str, Any] = {wanted.name: matrix}
    parts = replace(Parts.of(case), **changes)
    axes = parts.axes(wanted.name)
    causes = [
        f"Give {wanted.cell.format(row=quote(row), column=quote(column))}."
        for row in axes.rows
        for column in axes.columns
        if axes.needs(row, column) and column not in matrix.get(row, {})
    ]
    causes += [
        f"{quote(row)} needs a time on a machine." for row in axes.rows if axes.is_sparse and not matrix.get(row)
    ]
    if causes:
        raise InvalidInputError(Problem("", cause) for cause in causes)
    return case.replace(**parts.fields())


def _records(table: Rows, rows: Sequence[Mapping[str, object]]) -> list[Record]:
    records: list[Any] = []
    problems: list[Problem] = []
    for number, row in enumerate(rows, 1):
        try:
            records.append(table.record(**{name: value for name, value in row.items() if value is not None}))
        except InvalidInputError as error:
            problems += error.within(f"row {number}" + (f" (id {quote(row['id'])})" if row.get("id") else "")).problems
    if problems:
        raise InvalidInputError(problems)
    if found := repeats([record.id for record in records]):
        raise InvalidInputError.at("", f"{found}; each {table.noun} needs an id of its own")
    if table is layout.ORDERS and any(record.id == START for record in records):
        raise InvalidInputError.at("", f'"{START}" names the first row of the setups; choose another id')
    return records


def _renamed(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    """A new id that stands where a vanished one stood."""
    for kind, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if kind == "replace":
            gone, come = [it for it in old[start:end] if it not in new], new[new_start:new_end]
            yield from zip(gone, (it for it in come if it not in old), strict=False)


def _with_customers(parts: Parts, table: Rows, renamed: Mapping[str, str]) -> tuple[Parts, list[str]]:
    match = matcher(parts.ids("customers"))
    names = renamed if table is layout.CUSTOMERS else {}
    orders = [it.replace(customer=names.get(it.customer) or match(it.customer) or it.customer) for it in parts.orders]
    unknown = list(dict.fromkeys(order.customer for order in orders if not match(order.customer)))
    if unknown and table is layout.CUSTOMERS:
        raise InvalidInputError.at("", f"there are still orders for {listed(unknown)}; remove or change those first")
    if PLANT in unknown:
        raise InvalidInputError.at("", f'"{PLANT}" is where trips start, and cannot be a customer')
    customers = (*parts.customers, *(PlaceRow(id=name) for name in unknown))
    return replace(parts, orders=orders, customers=customers), [f"Added {listed(unknown)} to Customers."] * bool(
        unknown
    )


def _completed(wanted: Matrix, parts: Parts, old: Cells, notes: list[str]) -> Cells:
    """Gaps take the largest value so far, so that a forgotten one makes no plan look better than it is likely to be."""
    axes = parts.axes(wanted.name)
    largest = max((value for row in old.values() for value in row.values()), default=0)
    matrix = axes.cut(old)
    gaps = [
        (row, column)
        for row in axes.rows
        for column in axes.columns
        if (not matrix.get(row) if axes.is_sparse else axes.needs(row, column) and column not in matrix.get(row, {}))
    ]
    for row, column in gaps:
        matrix.setdefault(row, {})[column] = largest
    if gaps:
        first = wanted.cell.format(row=quote(gaps[0][0]), column=quote(gaps[0][1]))
        more = f" and {count(len(gaps) - 1, 'other empty cell')}" * (len(gaps) > 1)
        notes.append(f"{wanted.title}: filled in {show(largest)}, the largest value so far, for {first}{more}.")
    return matrix
