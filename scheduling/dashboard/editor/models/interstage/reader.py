"""Reads an upload into an interstage case: a whole case, orders, a timetable or a flow-shop file."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import value_at
from scheduling.dashboard.editor.models.interstage.modes import missing_mode
from scheduling.dashboard.editor.uploads.reading import Reading, Request
from scheduling.dashboard.editor.uploads.sheet_kinds import case_name, read_parts, timetable_reading
from scheduling.dashboard.editor.uploads.whole_case import read_whole_case
from scheduling.files.cases.case_file import holds_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.interstage.flow_shops import assumed_case, flow_shop_orders
from scheduling.files.cases.samples import samples
from scheduling.files.sheets.opening import read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.flowshop import FlowShop, parse_flow_shops
from scheduling.files.tables.records import RowsImport, holds_rows, with_rows
from scheduling.files.timetables.rules import is_rule
from scheduling.interstage.case import InterstageCase, Names
from scheduling.wording.units import count

_Request = Request[InterstageCase]
_Reading = Reading[InterstageCase]

_ASSUMED = ", transport assumed"
_KINDS = {"orders": "Orders, with a time at each plant", "timetable": "Departures of the regular vehicles"}


def read_anything(request: _Request) -> _Reading:
    content, choices = request.source.content, request.choices
    if holds_case(content):
        return read_whole_case(request)
    if not is_workbook(content):
        text, _ = read_text(content, choices)
        if is_rule(text):
            return read_departures(replace(request, source=replace(request.source, content=text)))
        if shops := parse_flow_shops(text, choices):
            return _flow_shop(request, shops)
    orders = form_of(request.case.model).order_table(partial(value_at, request.case))
    return read_parts(request, lambda sheet: holds_rows(sheet, orders), _orders, read_departures, _KINDS)


def read_departures(request: _Request) -> _Reading:
    case, cautions = request.case, []
    if not case.regular:
        case = case.replace(regular=missing_mode(case))
        cautions.append(
            "The case had no regular vehicles. Their capacity, travel time and price are assumed to be "
            "those of the express vehicles: check them under Vehicles."
        )
    return replace(timetable_reading(replace(request, case=case)), cautions=tuple(cautions))


def _orders(request: _Request) -> _Reading:
    case = request.case
    return _on_current_terms(request, form_of(case.model).read_orders(case, request.source.content, request.choices))


def _on_current_terms(request: _Request, imported: RowsImport) -> _Reading:
    # The old name and description were about the old orders, but terms that were assumed still are.
    name = case_name(request) + (_ASSUMED if request.case.name.endswith(_ASSUMED) else "")
    case = with_rows(request.case, imported).replace(name=name, description="")
    timetable = "" if request.answered("kind") == "both" else "the timetable, "
    worth = "" if case.time_value is None else "the worth of time, "
    caution = (
        f"The vehicles, their prices, {timetable}{worth}".removesuffix(", ")
        + " and the promise are as before: check that they suit these orders."
    )
    if case.names != Names() and any(case.names == sample.names for sample in samples().values()):
        case = case.replace(names=_without_sample_names(case.names, imported))
        caution += " Name your companies and plants under Names and units."
    return Reading(
        case, f"The case now has its {count(len(case.orders), 'order')}.", (imported.understood,), (caution,)
    )


def _without_sample_names(names: Names, imported: RowsImport) -> Names:
    """A sample's made-up companies must not end up in the user's brief. A plant stays if the file names it too."""
    titles, plants = imported.understood.columns, {"m1": names.m1, "m2": names.m2}
    return Names(**{key: name for key, name in plants.items() if name.casefold() in titles.get(key, "").casefold()})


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
    imported, source = flow_shop_orders(shops, choices, Calendar(request.case.start, request.case.time_unit))
    if not assumes:
        return _on_current_terms(request, imported)
    case = assumed_case(imported.rows, source).replace(name=case_name(request) + _ASSUMED, pins=request.case.pins)
    caution = "The vehicles, the timetable, the prices and the promise are assumed. They are not from the file."
    return Reading(
        case, f"Opened a case with its {count(len(case.orders), 'order')}.", (imported.understood,), (caution,)
    )
