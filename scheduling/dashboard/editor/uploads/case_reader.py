"""Reads an upload into an outbound case: a whole case, orders or a timetable."""

from dataclasses import replace
from functools import partial

from scheduling.common.case import Case
from scheduling.common.fields import Rows
from scheduling.dashboard.editor.uploads.reading import Reading, Request
from scheduling.dashboard.editor.uploads.sheet_kinds import case_name, is_timetable, read_parts, timetable_reading
from scheduling.dashboard.editor.uploads.whole_case import read_whole_case
from scheduling.files.cases.case_file import holds_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.routing.sheets import with_order_table
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.opening import read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.tables.headers import has_header
from scheduling.files.tables.records import ID_COLUMN, holds_rows, with_rows
from scheduling.files.timetables.rules import is_rule
from scheduling.outbound.routing.case import RoutingCase
from scheduling.wording.units import count

_KINDS = {"orders": "Orders", "timetable": "Departures of the vehicles"}


def read_anything(request: Request[Case]) -> Reading[Case]:
    content, layout = request.source.content, form_of(request.case.model)
    if holds_case(content):
        return read_whole_case(request)
    if isinstance(request.case, RoutingCase):
        case, understood = with_order_table(request.case, content, request.choices)
        caution = "What the file does not hold is as before: check that it suits these orders."
        case = case.replace(name=case_name(request), description="")
        return Reading(case, f"The case now has its {count(len(case.orders), 'order')}.", tuple(understood), (caution,))
    if layout.timetable is None:
        return _orders(request)
    if not is_workbook(content) and is_rule(read_text(content, request.choices)[0]):
        return timetable_reading(request)
    return read_parts(request, partial(_holds_orders, layout.tables[0]), _orders, timetable_reading, _KINDS)


def _holds_orders(orders: Rows, sheet: Sheet) -> bool:
    """A column "Time" could be processing or departures. Beside the names of orders, it is processing."""
    has_names = has_header(sheet, [replace(ID_COLUMN, required=True)])
    return holds_rows(sheet, orders) and (has_names or not is_timetable(sheet))


def _orders(request: Request[Case]) -> Reading[Case]:
    imported = form_of(request.case.model).read_orders(request.case, request.source.content, request.choices)
    # The old name and description were about the old orders.
    case = with_rows(request.case, imported).replace(name=case_name(request), description="")
    rest = "The terms and the timetable" if form_of(case.model).timetable else "The terms"
    caution = f"{rest} are as before: check that they suit these orders."
    return Reading(
        case, f"The case now has its {count(len(imported.rows), 'order')}.", (imported.understood,), (caution,)
    )
