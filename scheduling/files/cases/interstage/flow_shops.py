"""Interstage orders from a public flow-shop file, which says nothing of transport."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scheduling.common.case import MOST_ORDERS, ORDERS, Departure
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.files.choices import Choices
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.flowshop import FlowShop
from scheduling.files.tables.records import RowsImport
from scheduling.files.tables.understood import Understood
from scheduling.interstage.assumed import TERMS
from scheduling.interstage.case import Express, InterstageCase, Order, Regular


def flow_shop_orders(shops: Sequence[FlowShop], choices: Choices, calendar: Calendar) -> tuple[RowsImport, str]:
    """The orders of the chosen instance and machines, and words that say which those are."""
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
    return RowsImport(ORDERS, orders, calendar, understood), source


def assumed_case(orders: Sequence[Any], source: str) -> InterstageCase:
    """A case for orders that came without transport. Its terms are in the middle of the thesis's ranges (4.5)."""
    capacity = 3
    work, vehicles = sum(order.m1 for order in orders), math.ceil(len(orders) / capacity)
    period, travel = max(1, math.ceil(work / vehicles)), max(1, round(work / len(orders)))
    timetable = tuple(Departure(time=period * number) for number in range(1, vehicles + 1))
    return InterstageCase(
        name=f"{len(orders):,} imported orders",
        description=f"The orders are from a flow-shop benchmark file ({source}), which says nothing of transport.",
        orders=tuple(orders),
        responsiveness=period + travel,
        regular=Regular(capacity=capacity, travel=travel, cost=30, departures=timetable),
        express=Express(capacity=1, travel=travel, return_time=travel, cost=20, vehicles=None),
        assumed=tuple(it for it in TERMS if it not in ("start", "time_value")),
    )
