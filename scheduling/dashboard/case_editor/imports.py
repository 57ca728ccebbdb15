"""Reads an upload into an interstage case: a whole case, orders, a timetable or a flow-shop file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.case_editor.modes import missing_mode
from scheduling.dashboard.uploads.reading import Reading, Request
from scheduling.files.case_file import holds_case, read_case
from scheduling.files.flowshop import FlowShop, parse_flow_shops
from scheduling.files.orders_table import OrdersImport, assumed_case, order_columns, read_orders, with_orders
from scheduling.files.reading import is_workbook
from scheduling.files.tables.headers import has_header, looks_like_a_value
from scheduling.files.tables.sheets import Sheet, is_blank, read_sheets, read_text
from scheduling.files.timetable_rule import is_rule
from scheduling.files.timetable_table import TIMETABLE_COLUMNS, read_timetable, with_timetable
from scheduling.interstage.case import InterstageCase
from scheduling.wording.names import shorten
from scheduling.wording.units import count

_Request = Request[InterstageCase]
_Reading = Reading[InterstageCase]

_ASSUMED = ", transport assumed"
_KINDS = {"orders": "Orders, with a time at each plant", "timetable": "Departures of the regular vehicles"}


def read_anything(request: _Request) -> _Reading:
    content, choices = request.source.content, request.choices
    if holds_case(content):
        return _whole_case(request)
    if not is_workbook(content):
        text, _ = read_text(content, choices)
        if is_rule(text):
            return read_departures(replace(request, source=replace(request.source, content=text)))
        if shops := parse_flow_shops(text, choices):
            return _flow_shop(request, shops)
    sheets = read_sheets(content, choices)
    of_orders = [sheet for sheet in sheets if has_header(sheet, order_columns(request.case.names))]
    others = [sheet for sheet in sheets if sheet not in of_orders]
    kind = _kind(request, of_orders, others)
    if kind != "both":
        return _orders(request) if kind == "orders" else read_departures(request)
    orders = _orders(_without(request, others))
    timetable = read_departures(replace(_without(request, of_orders), case=orders.case))
    return Reading(
        timetable.case,
        "Its orders and its timetable replace the earlier ones.",
        orders.understood + timetable.understood,
        timetable.cautions,
    )


def read_departures(request: _Request) -> _Reading:
    case, cautions = request.case, []
    if not case.regular:
        case = case.replace(regular=missing_mode(case))
        cautions.append(
            "The case had no regular vehicles. Their capacity, travel time and price are assumed to be "
            "those of the express vehicles: check them under Vehicles."
        )
    imported = read_timetable(request.source.content, request.choices, case)
    case = with_timetable(case, imported)
    headline = f"The timetable now has {count(len(imported.departures), 'departure')}."
    return Reading(case, headline, (imported.understood,), tuple(cautions))


def _without(request: _Request, sheets: Sequence[Sheet]) -> _Request:
    """The request without a choice among these sheets, which was made for the workbook's other table."""
    chosen = {("sheet", sheet.name) for sheet in sheets}
    answers = (answer for answer in request.answers if (answer.question.option, answer.value) not in chosen)
    return replace(request, answers=tuple(answers))


def _kind(request: _Request, of_orders: Sequence[Sheet], others: Sequence[Sheet]) -> str:
    """What the headers say that the sheets hold. Where they leave any doubt, the user says."""
    has_orders, has_timetable = bool(of_orders), any(map(_is_timetable, others))
    if has_orders and has_timetable:
        parts = {"both": "Both", "orders": "Only the orders", "timetable": "Only the timetable"}
        return request.ask("kind", "The workbook holds orders and a timetable. Which do you want?", parts)
    if has_timetable:
        return "timetable"
    if has_orders or not any(looks_like_a_value(cell) for sheet in others for row in sheet.rows for cell in row):
        return "orders"  # With no value at all there is nothing to ask: the reader says what a table needs.
    return request.ask("kind", "What does this table hold?", _KINDS)


def _is_timetable(sheet: Sheet) -> bool:
    """A column such as "Date" or "Time" could also stand beside orders, so other numbers must be the vehicles."""
    time, vehicles, _ = TIMETABLE_COLUMNS
    if has_header(sheet, [time, replace(vehicles, required=True)]):
        return True
    values = (sum(not is_blank(cell) and looks_like_a_value(cell) for cell in row) for row in sheet.rows)
    return has_header(sheet, [time]) and max(values, default=0) < 2


def _whole_case(request: _Request) -> _Reading:
    imported = read_case(request.source.content, request.choices)
    case = imported.case
    departures = f" and {count(len(case.regular.departures), 'departure')}" if case.regular else ""
    headline = f"Opened the whole case, with {count(len(case.orders), 'order')}{departures}."
    return Reading(case, headline, tuple(imported.understood))


def _orders(request: _Request) -> _Reading:
    case = request.case
    return _on_current_terms(request, read_orders(request.source.content, request.choices, case.time_unit, case.names))


def _on_current_terms(request: _Request, imported: OrdersImport) -> _Reading:
    # The old name and description were about the old orders, but terms that were assumed still are.
    name = _name(request) + (_ASSUMED if request.case.name.endswith(_ASSUMED) else "")
    case = with_orders(request.case, imported).replace(name=name, description="")
    caution = "The vehicles, the timetable and the promise are as before: check that they suit these orders."
    return Reading(
        case, f"The case now has its {count(len(case.orders), 'order')}.", (imported.understood,), (caution,)
    )


def _flow_shop(request: _Request, shops: Sequence[FlowShop]) -> _Reading:
    shop = shops[0]
    if len(shops) > 1:
        sizes = {each.name: f"{each.name}: {len(each.times):,} orders, {each.machines} machines" for each in shops}
        if len(sizes) < len(shops):
            raise InvalidInputError.at("", "two flow-shop instances have the same name; give each a name of its own")
        name = request.ask("instance", f"Which of its {len(shops):,} flow-shop instances?", sizes)
        shop = next(each for each in shops if each.name == name)
    machines = {str(number): f"Machine {number}" for number in range(1, shop.machines + 1)}
    first = request.ask("first", "Which machine is the first plant?", machines)
    del machines[first]
    second = request.ask("second", "Which is the second plant?", machines) if len(machines) > 1 else min(machines)
    terms = {"assumed": "Assume terms that suit these orders", "current": "Keep the terms of the current case"}
    assumes = request.ask("terms", "The file says nothing of transport. Which terms apply?", terms) == "assumed"
    choices = replace(request.choices, instance=shop.name, machines=f"{first},{second}")
    imported = read_orders(request.source.content, choices, "" if assumes else request.case.time_unit)
    if not assumes:
        return _on_current_terms(request, imported)
    case = assumed_case(imported).replace(name=_name(request) + _ASSUMED, pins=request.case.pins)
    caution = "The vehicles, the timetable, the prices and the promise are assumed. They are not from the file."
    return Reading(
        case, f"Opened a case with its {count(len(case.orders), 'order')}.", (imported.understood,), (caution,)
    )


def _name(request: _Request) -> str:
    return shorten(PurePath(request.source.name).stem, 100) or "Pasted orders"
