"""A case as the sheets Terms, Orders and Timetable, with its results around them."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction

from pydantic import BaseModel

from scheduling.common.case import Departure
from scheduling.common.clock import canonical_unit
from scheduling.files.result_tables import Result
from scheduling.files.workbook import terms
from scheduling.files.workbook.checksum import checksum
from scheduling.files.workbook.pins_sheet import write_pins
from scheduling.files.workbook.result_sheets import write_comparison, write_details
from scheduling.files.workbook.sheet_writer import (
    AS_TYPED,
    CELL,
    NOTE,
    SECTION,
    Book,
    Style,
    Value,
    column_width,
    lines_needed,
    lossless,
)
from scheduling.files.workbook.terms import Kind, Term
from scheduling.interstage.case import Express, InterstageCase, Order, Regular
from scheduling.interstage.sharing import Sharing
from scheduling.wording.units import with_unit

_TERM_WIDTHS = (24, 44, 14, 76)
_LEFT: Style = {**CELL, "align": "left"}
_RIGHT: Style = {**CELL, "align": "right"}
_ENTRY: Style = {**_LEFT, "bg_color": "#FFFBEB", "text_wrap": True}

_GUIDE = (
    "The other sheets hold a made-up example. Type over it, save, and upload the file on the Case page.",
    "Terms: fill in the yellow cells. If regular or express transport is not on offer, leave all its cells empty.",
    "Orders: a row for each order, with its time at the first plant (M1) and at the second (M2). "
    "Times are numbers in the time unit, or hours and minutes such as 1:30.",
    "Timetable: when regular vehicles leave, and how many. A departure is the time since the start (8), "
    "a clock time (14:00) or a date and time (2026-03-02 14:00).",
    "For even departures, empty the Timetable sheet and give a rule under Terms: every 8 hours from 14:00, 2 vehicles.",
    "Columns and sheets of your own are passed over.",
)
_EXAMPLE = InterstageCase(
    name="My case",
    time_unit="h",
    currency="€",
    responsiveness=8,
    regular=Regular(capacity=3, travel=2, cost=120, departures=tuple(Departure(time=time) for time in (8, 16, 24))),
    express=Express(capacity=1, travel=2, return_time=2, cost=70, vehicles=None),
    orders=tuple(
        Order(id=f"A-{number}", m1=m1, m2=m2)
        for number, (m1, m2) in enumerate([(2, 3), (4, Fraction(5, 2)), (3, 5), (5, 2), (Fraction(3, 2), 4)], 101)
    ),
)


def case_workbook(case: InterstageCase, results: Sequence[Result] = (), sharing: Sharing | None = None) -> bytes:
    """An xlsx file that loads again as an equal case."""
    book = Book(case.name)
    if results:
        write_comparison(book, case, results, sharing)
    _write_case(book, case)
    if case.pins:
        write_pins(book, case)
    write_details(book, case, results, sharing)
    return book.content()


def template_workbook() -> bytes:
    """A small case to type over, behind a page of guidance."""
    book = Book("Interstage template")
    guide = book.sheet("Read me")
    guide.worksheet.set_column(0, 0, 100)
    guide.title("Describe your case")
    for text in _GUIDE:
        guide.line([text], [{"text_wrap": True, "valign": "vcenter"}], lines_needed(text, 100) + 1)
    # Without units in the headers, changing the time unit under Terms is enough.
    _write_case(book, _EXAMPLE, label_units=False)
    return book.content()


def _write_case(book: Book, case: InterstageCase, *, label_units: bool = True) -> None:
    unit = case.time_unit.strip() if label_units and canonical_unit(case.time_unit) else ""
    orders: list[Sequence[Value]] = [("Order", with_unit("M1", unit), with_unit("M2", unit))]
    orders += [(order.id, lossless(order.m1), lossless(order.m2)) for order in case.orders]
    timetable: list[Sequence[Value]] = [(with_unit("Departure", unit), "Vehicles")]
    for departure in case.regular.departures if case.regular else ():
        vehicles = terms.UNLIMITED if departure.vehicles is None else departure.vehicles
        timetable.append((lossless(departure.time), vehicles))
    values = {term: _value(case, term) for section in terms.SECTIONS[case.model] for term in section.terms}
    texts = [value for term, value in values.items() if term.kind is Kind.TEXT and term not in terms.BOOKKEEPING]
    values[terms.FORMAT] = terms.WORKBOOK_FORMAT if case.pins else terms.FORMAT_WITHOUT_PINS
    values[terms.CHECKSUM] = " ".join(checksum(rows, case.time_unit) for rows in ([texts], orders, timetable))
    _write_terms(book, case, values, label_units)
    _write_entries(book, terms.ORDERS_SHEET, orders, [{**_LEFT, **AS_TYPED}, _RIGHT, _RIGHT])
    _write_entries(book, terms.TIMETABLE_SHEET, timetable, [_RIGHT, _RIGHT])


def _write_entries(book: Book, name: str, rows: Sequence[Sequence[Value]], styles: Sequence[Style]) -> None:
    sheet = book.sheet(name)
    widths = [max(18, column_width("", column)) for column in zip(*rows, strict=True)]
    sheet.header(list(map(str, rows[0])), widths, [str(style["align"]) for style in styles])
    # Rows that are added later get the same formats, so that a typed 007 stays text too.
    for index, style in enumerate(styles):
        sheet.worksheet.set_column(index, index, widths[index], book.format(style))
    for row in rows[1:]:
        sheet.line(row, styles)


def _write_terms(book: Book, case: InterstageCase, values: dict[Term, Value], label_units: bool) -> None:
    sheet = book.sheet(terms.TERMS_SHEET)
    sheet.header(["Term", "Value", "Unit", "Meaning"], _TERM_WIDTHS, ["left"] * 4)
    time, money = (case.time_unit, case.currency) if label_units else ("", "")
    note = {**_LEFT, **NOTE}
    for section in terms.SECTIONS[case.model]:
        sheet.line([section.title, None, None, None], [SECTION] * 4)
        for term in section.terms:
            value = values[term]
            unit = term.unit.format(time=time or "time unit", money=money or "currency")
            entry = note if term in terms.BOOKKEEPING else _ENTRY
            styles = [_LEFT, {**entry, **AS_TYPED} if term.kind is Kind.TEXT else entry, note, note]
            lines = lines_needed(value, _TERM_WIDTHS[1] - 2) if isinstance(value, str) else 1
            sheet.line([term.label, value, unit, term.meaning], styles, max(lines, lines_needed(unit, 17)))


def _value(case: BaseModel, term: Term) -> Value:
    value: object = case
    for key in term.path.split("."):
        if not isinstance(value, BaseModel):
            return None
        fields = {field.alias or name: name for name, field in type(value).model_fields.items()}
        value = getattr(value, fields[key]) if key in fields else None
    if isinstance(value, int | Fraction):
        return lossless(value)
    return value if isinstance(value, str | datetime) else term.no_limit
