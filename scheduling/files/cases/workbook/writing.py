"""A case as the sheets Terms, Orders and Timetable, with its results around them."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction

from pydantic import BaseModel

from scheduling.common.case import Case, Departure
from scheduling.common.clock import canonical_unit
from scheduling.common.records import choice
from scheduling.files import layouts
from scheduling.files.cases.interstage.pins_sheet import write_pins
from scheduling.files.cases.routing.parts import Parts
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.checksum import checksum
from scheduling.files.cases.workbook.terms import Kind, Term
from scheduling.files.layout_types import MatrixLayout
from scheduling.files.layouts import DEPARTURES, INTERSTAGE, LAYOUTS, ModelLayout, TableLayout
from scheduling.files.results.interstage.sheets import write_comparison, write_details
from scheduling.files.results.interstage.tables import AnyResult, by_family
from scheduling.files.results.outbound import sheets as outbound_sheets
from scheduling.files.sheets.writing import (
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
from scheduling.interstage.case import Express, InterstageCase, Order, Regular
from scheduling.interstage.deal.savings import Sharing
from scheduling.outbound.routing.case import RoutingCase
from scheduling.wording.units import with_unit

_TERM_WIDTHS = (24, 44, 14, 76)
_LEFT: Style = {**CELL, "align": "left"}
_RIGHT: Style = {**CELL, "align": "right"}
_NAMING = (layouts.Kind.ID, layouts.Kind.REFERENCE)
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
_TIMETABLE_GUIDE = ("Timetable: when vehicles leave, and how many.", _GUIDE[-2])
_MATRIX_GUIDE = (
    "The rows and columns of these four sheets are known by their labels, and may stand in any order.",
    "For travel times from positions, empty the Travel sheet and give a Speed under Terms. With the headings Latitude "
    "and Longitude in place of X and Y, the speed is in km per hour.",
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


def case_workbook(case: Case, results: Sequence[AnyResult] = (), sharing: Sharing | None = None) -> bytes:
    """An xlsx file that loads again as an equal case."""
    book = Book(case.name)
    interstage, outbound = by_family(results)
    if isinstance(case, InterstageCase):
        if interstage:
            write_comparison(book, case, interstage, sharing)
        _write_case(book, case)
        if case.pins:
            write_pins(book, case)
        write_details(book, case, interstage, sharing)
    else:
        if outbound:
            outbound_sheets.write_comparison(book, case, outbound)
        _write_case(book, case)
        outbound_sheets.write_details(book, case, outbound)
    return book.content()


def template_workbook(model: str = INTERSTAGE) -> bytes:
    """A small case to type over, behind a page of guidance."""
    layout = LAYOUTS.get(choice("model", model, (INTERSTAGE, *LAYOUTS)))
    book = Book("Interstage template")
    guide = book.sheet("Read me")
    guide.worksheet.set_column(0, 0, 100)
    guide.title("Describe your case")
    for text in _guide(layout) if layout else _GUIDE:
        guide.line([text], [{"text_wrap": True, "valign": "vcenter"}], lines_needed(text, 100) + 1)
    # Without units in the headers, changing the time unit under Terms is enough.
    _write_case(book, layout.example if layout else _EXAMPLE, label_units=False)
    return book.content()


def _guide(layout: ModelLayout) -> list[str]:
    tables = [
        f"{table.title}: a row for each {table.noun}. {table.help}".strip()
        + "".join(f"\n    {field.title}: {field.help}." for field in table.fields)
        for table in layout.tables
        if table.name != DEPARTURES
    ]
    return [
        f"The other sheets hold a made-up example. Type over it, save, and upload the file on the {layout.title} page.",
        "Terms: fill in the yellow cells.",
        *tables,
        *(f"{matrix.title}: {matrix.help}" for matrix in layout.matrices),
        *(_MATRIX_GUIDE if layout.matrices else ()),
        "A length of time is a number in the time unit, or hours and minutes such as 1:30. A point in time is the time "
        "since the start (8), a clock time (14:00) or a date and time (2026-03-02 14:00).",
        *(_TIMETABLE_GUIDE if layout.table(DEPARTURES) else ()),
        _GUIDE[-1],
    ]


def _write_case(book: Book, case: Case, *, label_units: bool = True) -> None:
    unit = case.time_unit.strip() if label_units and canonical_unit(case.time_unit) else ""
    tables = {layout: _rows(layout, records, unit) for layout, records in _tables(case)}
    matrices = _matrices(case, unit)
    values = {term: _value(case, term) for section in terms.SECTIONS[case.model] for term in section.terms}
    texts = [value for term, value in values.items() if term.kind is Kind.TEXT and term not in terms.BOOKKEEPING]
    values[terms.FORMAT] = terms.WORKBOOK_FORMAT if getattr(case, "pins", ()) else terms.FORMAT_WITHOUT_PINS
    values[terms.CLOCK_TIMES] = ", ".join(f"{name}: {anchor}" for name, anchor in case.clock_times.items())
    summed: list[Sequence[Sequence[Value]]] = [[texts], *tables.values(), *matrices.values()]
    values[terms.CHECKSUM] = " ".join(checksum(rows, case.time_unit) for rows in summed)
    _write_terms(book, case, values, label_units)
    for layout, rows in tables.items():
        styles = [{**_LEFT, **AS_TYPED} if field.kind in _NAMING else _RIGHT for field in layout.fields]
        _write_entries(book, layout.title, rows, styles)
    for matrix, rows in matrices.items():
        styles = [{**_LEFT, **AS_TYPED, "bold": True}, *[_RIGHT] * (len(rows[0]) - 1)]
        _write_entries(book, matrix.title, rows, styles, is_a_matrix=True)


def _tables(case: Case) -> list[tuple[TableLayout, Sequence[object]]]:
    if isinstance(case, InterstageCase):
        return [
            (layouts.interstage_orders(), case.orders),
            (layouts.TIMETABLE, case.regular.departures if case.regular else ()),
        ]
    source = Parts.of(case) if isinstance(case, RoutingCase) else case
    return [(layout, getattr(source, layout.name)) for layout in LAYOUTS[case.model].tables]


def _matrices(case: Case, unit: str) -> dict[MatrixLayout, list[Sequence[Value]]]:
    if not isinstance(case, RoutingCase):
        return {}
    parts, found = Parts.of(case), {}
    for layout in LAYOUTS[case.model].matrices:
        axes = parts.axes(layout.name)
        corner = with_unit(layout.corner, unit if layout.kind is layouts.Kind.DURATION else "")
        rows: list[Sequence[Value]] = [[corner, *axes.columns]]
        for name, row in axes.cut(getattr(parts, layout.name)).items():
            rows.append([name, *(lossless(row[it]) if it in row else None for it in axes.columns)])
        found[layout] = rows
    return found


def _rows(layout: TableLayout, records: Sequence[object], unit: str) -> list[Sequence[Value]]:
    def cell(field: layouts.Field, record: object) -> Value:
        value = getattr(record, field.name)
        if value is None:
            return terms.UNLIMITED if field.may_be_unlimited else None
        if isinstance(value, float):  # A position. Text keeps the digits that a spreadsheet would drop.
            return value if float(f"{value:.13g}") == value and not 0 < abs(value) < 1e-9 else repr(value)
        return value if isinstance(value, str) else lossless(value)

    timed = (layouts.Kind.DURATION, layouts.Kind.MOMENT)
    header = [with_unit(field.title, unit if field.kind in timed else "") for field in layout.fields]
    return [header, *([cell(field, record) for field in layout.fields] for record in records)]


def _write_entries(
    book: Book, name: str, rows: Sequence[Sequence[Value]], styles: Sequence[Style], *, is_a_matrix: bool = False
) -> None:
    sheet = book.sheet(name)
    widths = [max(0 if is_a_matrix else 18, column_width("", column)) for column in zip(*rows, strict=True)]
    sheet.header(list(map(str, rows[0])), widths, [str(style["align"]) for style in styles])
    sheet.worksheet.freeze_panes(1, int(is_a_matrix))
    # Rows that are added later get the same formats, so that a typed 007 stays text too.
    for index, style in enumerate(styles):
        sheet.worksheet.set_column(index, index, widths[index], book.format(style))
    for row in rows[1:]:
        sheet.line(row, styles)


def _write_terms(book: Book, case: Case, values: dict[Term, Value], label_units: bool) -> None:
    sheet = book.sheet(terms.TERMS_SHEET)
    sheet.header(["Term", "Value", "Unit", "Meaning"], _TERM_WIDTHS, ["left"] * 4)
    time, money = (case.time_unit, case.currency) if label_units else ("", "")
    note = {**_LEFT, **NOTE}
    for section in terms.SECTIONS[case.model]:
        sheet.line([section.title, None, None, None], [SECTION] * 4)
        for term in section.terms:
            if (value := values[term]) == "" and term is terms.CLOCK_TIMES:
                continue
            unit = term.unit.format(time=time or "time unit", money=money or "currency")
            entry = note if term in terms.BOOKKEEPING else _ENTRY
            styles = [_LEFT, {**entry, **AS_TYPED} if term.kind is Kind.TEXT else entry, note, note]
            lines = lines_needed(value, _TERM_WIDTHS[1] - 2) if isinstance(value, str) else 1
            if term.choices:
                labels = [label for _, label in term.choices]
                sheet.worksheet.data_validation(sheet.row, 1, sheet.row, 1, {"validate": "list", "source": labels})
            sheet.line(
                [term.label, value, unit, term.meaning],
                styles,
                max(lines, lines_needed(unit, 17), lines_needed(term.meaning, 90)),
            )


def _value(case: BaseModel, term: Term) -> Value:
    value: object = case
    for key in term.path.split("."):
        if not isinstance(value, BaseModel):
            return None
        fields = {field.alias or name: name for name, field in type(value).model_fields.items()}
        value = getattr(value, fields[key]) if key in fields else None
    if term.choices:
        return next(label for known, label in term.choices if known == value)
    if isinstance(value, int | Fraction):
        return lossless(value)
    return value if isinstance(value, str | datetime) else term.no_limit
