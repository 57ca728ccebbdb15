"""Interstage orders from a table of any kind, or from a public flow-shop file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from scheduling.common.case import MOST_ORDERS, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.files.choices import Choices
from scheduling.files.layouts import interstage_orders
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.opening import read_sheets, read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.columns import Column
from scheduling.files.tables.flowshop import FlowShop, parse_flow_shops
from scheduling.files.tables.records import columns_of, rows_in
from scheduling.files.tables.understood import Understood
from scheduling.interstage.case import Express, InterstageCase, Names, Order, Regular


def order_columns(names: Names | None = None) -> tuple[Column, ...]:
    return columns_of(interstage_orders(names))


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
    imported = rows_in(sheets, interstage_orders(names), choices, Calendar(None, time_unit))
    return OrdersImport(cast(tuple[Order, ...], imported.rows), imported.calendar.unit, imported.understood)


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
    understood = replace(understood, assumptions=shop.assumptions)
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
