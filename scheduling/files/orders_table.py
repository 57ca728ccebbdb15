"""Interstage orders from a table of any kind, or from a public flow-shop file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from scheduling.common.case import MOST_ORDERS, Departure
from scheduling.common.clock import canonical_unit
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import LONGEST_NAME, quote
from scheduling.files.flowshop import FlowShop, parse_flow_shops
from scheduling.files.reading import is_workbook
from scheduling.files.tables.choices import AmbiguousInputError, Choices, Question
from scheduling.files.tables.sheets import Sheet, is_blank, read_sheets, read_text
from scheduling.files.tables.table import Column, Table, Understood, find_table
from scheduling.interstage.case import Express, InterstageCase, Names, Order, Regular

_ID_NAMES = (
    *(f"{thing} {word}" for thing in ("order", "job") for word in ("id", "no", "nr", "number", "name", "code", "ref")),
    *("id", "job", "orders", "jobs", "work order", "task", "name", "item", "lot", "batch", "reference", "ref", "sku"),
    *("product", "part", "no", "nr", "number", "#", "j", "auftrag", "commande", "pedido"),
)
ID_COLUMN = Column("order", _ID_NAMES, required=False, meaning="the orders' ids", is_id=True)
_STAGE_NAMES = ("p", "t", "stage", "machine", "plant", "step", "operation", "op", "station", "maschine", "maquina")


def _time_column(number: int, ordinal: str, stream: str, plant: str) -> Column:
    names = [f"{word} {number}" for word in _STAGE_NAMES] + [f"{ordinal} {word}" for word in _STAGE_NAMES[2:7]]
    synonyms = (*names, f"time {number}", f"p{number}j", stream, plant)
    return Column(f"m{number}", tuple(filter(None, synonyms)), meaning=f"the time at the {ordinal} plant")


def order_columns(names: Names | None = None) -> tuple[Column, ...]:
    """With `names`, columns that are titled as the plants count too."""
    return (
        ID_COLUMN,
        _time_column(1, "first", "upstream", names.m1 if names else ""),
        _time_column(2, "second", "downstream", names.m2 if names else ""),
    )


@dataclass(frozen=True)
class OrdersImport:
    """`time_unit` is the one asked for, or else the file's own. A flow-shop file also gives all of its `instances`."""

    orders: tuple[Order, ...]
    time_unit: str
    understood: Understood
    instances: tuple[FlowShop, ...] = ()
    source: str = ""

    @property
    def is_flow_shop(self) -> bool:
        return bool(self.instances)


def read_orders(
    content: bytes | str, choices: Choices, time_unit: str = "", names: Names | None = None
) -> OrdersImport:
    """The orders in a file's bytes or in pasted text, with their times in `time_unit` if one is given."""
    if not is_workbook(content) and (shops := parse_flow_shops(read_text(content, choices)[0], choices)):
        return _from_flow_shop(shops, choices, time_unit)
    return orders_in(read_sheets(content, choices), choices, time_unit, names)


def orders_in(
    sheets: Sequence[Sheet], choices: Choices, time_unit: str = "", names: Names | None = None
) -> OrdersImport:
    table = find_table(sheets, order_columns(names), choices, "orders")
    unit = common_unit(table, ("m1", "m2"), choices, time_unit)
    ids, m1, m2 = read_ids(table, "order"), table.durations("m1", unit), table.durations("m2", unit)
    understood = table.finish()
    if not ids:
        raise InvalidInputError.at("", "the table has a header and no orders")
    orders = tuple(
        Order(id=name, m1=first or 0, m2=second or 0) for name, first, second in zip(ids, m1, m2, strict=True)
    )
    return OrdersImport(orders, unit, understood)


def read_ids(table: Table, column: str, noun: str = "order") -> list[str]:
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
            table.fault(
                index,
                column,
                f"{quote(name)} is also in row {table.row_number(first)}; each {noun} needs an id of its own",
            )
    return [name or "" for name in ids]


def common_unit(table: Table, durations: Sequence[str], choices: Choices, time_unit: str) -> str:
    """The unit to read these columns in: the case's, or else the table's own."""
    unit = time_unit or _own_unit(table, durations, choices)
    stated = [table.unit(name) for name in durations]
    if None in stated and (other := next(filter(None, stated), None)) and _differ(other, unit) and not choices.unit:
        rest, every = ("the other", "Both") if len(durations) == 2 else ("another", "All")
        text = f"One column of times is in {other}, {rest} names no unit, and the case is in {unit}."
        raise AmbiguousInputError("", Question("unit", text, {it: f"{every} are in {it}" for it in (other, unit)}))
    return unit


def _own_unit(table: Table, durations: Sequence[str], choices: Choices) -> str:
    unit = choices.unit or next(filter(None, map(table.unit, durations)), "")
    if not unit and any(map(table.has_clock_durations, durations)):
        unit = "min" if choices.durations == "m:ss" else "h"
    if unit:
        table.note(f"The case named no time unit, so all of its times are now in {unit}.")
    return unit


def _differ(unit: str, other: str) -> bool:
    return (canonical_unit(unit) or unit) != (canonical_unit(other) or other)


def with_orders(case: InterstageCase, imported: OrdersImport) -> InterstageCase:
    return case.replace(orders=imported.orders, time_unit=case.time_unit or imported.time_unit)


def _from_flow_shop(shops: list[FlowShop], choices: Choices, time_unit: str) -> OrdersImport:
    wanted = (choices.instance or shops[0].name).casefold()
    named = [shop for shop in shops if shop.name.casefold() == wanted]
    numbered = [shop for number, shop in enumerate(shops, 1) if str(number) == wanted]
    if not (chosen := named or numbered):
        names = ", ".join(quote(shop.name) for shop in shops[:40])
        raise InvalidInputError.at("instance", f"found {quote(choices.instance)}, expected one of {names}")
    shop = chosen[0]
    pair = re.fullmatch(r"\s*(\d{1,4})\s*[,-]\s*(\d{1,4})\s*", choices.machines or "1,2", re.ASCII)
    first, second = (int(pair[1]), int(pair[2])) if pair else (0, 0)
    if first == second or not 1 <= min(first, second) <= max(first, second) <= shop.machines:
        cause = (
            f"found {quote(choices.machines)}, expected two different machines from 1 to {shop.machines}, such as 1,2"
        )
        raise InvalidInputError.at("machines", cause)
    if len(shop.times) > MOST_ORDERS:
        raise InvalidInputError.at("", f"there are {len(shop.times):,} orders; the limit is {MOST_ORDERS:,}")
    orders = tuple(
        Order(id=str(number), m1=row[first - 1], m2=row[second - 1]) for number, row in enumerate(shop.times, 1)
    )
    source = f"instance {shop.name}, machines {first} and {second} of {shop.machines}"
    note = f"This is a flow-shop benchmark file with {len(shops)} instance{'s' * (len(shops) > 1)}. Taken: {source}."
    totals = {"m1": sum(order.m1 for order in orders), "m2": sum(order.m2 for order in orders)}
    understood = Understood("", {"m1": f"machine {first}", "m2": f"machine {second}"}, len(orders), totals, (note,))
    return OrdersImport(orders, time_unit, understood, tuple(shops), source)


def assumed_case(imported: OrdersImport) -> InterstageCase:
    """A case for orders that came without transport. Its terms are in the middle of the thesis's ranges (4.5)."""
    orders, capacity = imported.orders, 3
    work, vehicles = sum(order.m1 for order in orders), math.ceil(len(orders) / capacity)
    period, travel = max(1, math.ceil(work / vehicles)), max(1, round(work / len(orders)))
    timetable = tuple(Departure(time=period * number) for number in range(1, vehicles + 1))
    origin = f"a flow-shop benchmark file ({imported.source})" if imported.is_flow_shop else "a table"
    return InterstageCase(
        name=f"{len(orders):,} imported orders, transport assumed",
        description=f"The orders are from {origin}, which says nothing of transport. The vehicles, the timetable, the "
        "prices and the delivery promise are all assumed.",
        time_unit=imported.time_unit,
        orders=orders,
        responsiveness=period + travel,
        regular=Regular(capacity=capacity, travel=travel, cost=30, departures=timetable),
        express=Express(capacity=1, travel=travel, return_time=travel, cost=20, vehicles=None),
    )
