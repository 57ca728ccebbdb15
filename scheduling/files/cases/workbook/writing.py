"""A case as a sheet of terms and a sheet for each table, with its results around them."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from itertools import groupby

from scheduling.common.case import Case
from scheduling.common.clock import canonical_unit
from scheduling.common.fields import Field, Kind, Matrix, value_at
from scheduling.common.garbage import no_collections
from scheduling.files.cases.form import Form, form_of
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.checksum import checksum
from scheduling.files.cases.workbook.term_values import labels_of
from scheduling.files.results.family import files_of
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
from scheduling.models import DEFAULT_MODEL, model_named
from scheduling.solving import AnyResult
from scheduling.wording.units import with_unit

_TERM_WIDTHS = (24, 44, 14, 76)
_LEFT: Style = {**CELL, "align": "left"}
_RIGHT: Style = {**CELL, "align": "right"}
_NAMING = (Kind.ID, Kind.REFERENCE)
_ENTRY: Style = {**_LEFT, "bg_color": "#FFFBEB", "text_wrap": True}

_TIMETABLE_GUIDE = (
    "Timetable: when vehicles leave, and how many.",
    "For even departures, empty the Timetable sheet and give a rule under Terms: every 8 hours from 14:00, 2 vehicles.",
)


@no_collections()
def case_workbook(case: Case, results: Sequence[AnyResult] = (), deal: object = None) -> bytes:
    """An xlsx file that loads again as an equal case."""
    book, files = Book(case.name), files_of(case)
    if results:
        files.write_comparison(book, case, results, deal)
    _write_case(book, case)
    form_of(case.model).write_own_sheets(book, case)
    files.write_details(book, case, results, deal)
    return book.content()


def template_workbook(model: str = DEFAULT_MODEL) -> bytes:
    """A small case to type over, behind a page of guidance."""
    form, book = form_of(model_named(model).name), Book("Interstage template")
    guide = book.sheet("Read me")
    guide.worksheet.set_column(0, 0, 100)
    guide.title("Describe your case")
    for text in _guide(form):
        guide.line([text], [{"text_wrap": True, "valign": "vcenter"}], lines_needed(text, 100) + 1)
    _write_case(book, form.model.example, is_a_template=True)
    return book.content()


def _guide(form: Form) -> list[str]:
    tables = [
        f"{table.title}: a row for each {table.noun}. {table.help}".strip()
        + "".join(f"\n    {field.title}: {field.help}." for field in table.fields)
        for table in form.tables
        if table is not form.timetable
    ]
    return [
        "The other sheets hold a made-up example. Type over it, save, and upload the file.",
        "Terms: fill in the yellow cells.",
        *tables,
        *(f"{matrix.title}: {matrix.help}" for matrix in form.matrices),
        *form.guide(),
        "A length of time is a number in the time unit, or hours and minutes such as 1:30. A point in time is the time "
        "since the start (8), a clock time (14:00) or a date and time (2026-03-02 14:00).",
        *(_TIMETABLE_GUIDE if form.timetable else ()),
        "Columns and sheets of your own are passed over.",
    ]


def _write_case(book: Book, case: Case, *, is_a_template: bool = False) -> None:
    """A template has no units in its headers, so that changing the time unit under Terms is enough."""
    form = form_of(case.model)
    unit = case.time_unit.strip() if not is_a_template and canonical_unit(case.time_unit) else ""
    records = {table: form.rows(case, table) for table in form.tables}
    columns = {table: table.fields if is_a_template else table.in_use(rows) for table, rows in records.items()}
    tables = {table: _rows(columns[table], rows, unit) for table, rows in records.items()}
    matrices = {matrix: _matrix(form, case, matrix, unit) for matrix in form.matrices}
    values = {term: _value(case, term) if term in form.terms else None for term in terms.sheet_terms(case.model)}
    texts = [value for term, value in values.items() if term.kind is Kind.TEXT and term not in terms.BOOKKEEPING]
    summed: list[Sequence[Sequence[Value]]] = [[texts], *tables.values(), *matrices.values()]
    has_sparse_columns = any(column.is_sparse for fields in columns.values() for column in fields)
    values[terms.MODEL] = case.model
    values[terms.FORMAT] = max(terms.FORMAT_WITH_SPARSE_COLUMNS * has_sparse_columns, form.workbook_format(case))
    values[terms.CHECKSUM] = " ".join(checksum(rows, case.time_unit) for rows in summed)
    values[terms.CLOCK_TIMES] = ", ".join(f"{name}: {anchor}" for name, anchor in case.clock_times.items())
    if not case.clock_times:
        del values[terms.CLOCK_TIMES]
    _write_terms(
        book, values, *(("", "") if is_a_template else (case.time_unit, case.currency)), getattr(case, "load_unit", "")
    )
    for table, rows in tables.items():
        styles = [{**_LEFT, **AS_TYPED} if field.kind in _NAMING else _RIGHT for field in columns[table]]
        _write_entries(book, table.title, rows, styles)
    for matrix, rows in matrices.items():
        styles = [{**_LEFT, **AS_TYPED, "bold": True}, *[_RIGHT] * (len(rows[0]) - 1)]
        _write_entries(book, matrix.title, rows, styles, is_a_matrix=True)


def _matrix(form: Form, case: Case, matrix: Matrix, unit: str) -> list[Sequence[Value]]:
    columns, cells = form.matrix_cells(case, matrix)
    header = [with_unit(matrix.corner, unit if matrix.kind is Kind.DURATION else ""), *columns]
    return [
        header,
        *([name, *(lossless(row[it]) if it in row else None for it in columns)] for name, row in cells.items()),
    ]


def _rows(fields: Sequence[Field], records: Sequence[object], unit: str) -> list[Sequence[Value]]:
    def cell(field: Field, record: object) -> Value:
        value = getattr(record, field.name)
        if value is None:
            return field.no_limit or None
        if isinstance(value, float):  # A position. Text keeps the digits that a spreadsheet would drop.
            return value if float(f"{value:.13g}") == value and not 0 < abs(value) < 1e-9 else repr(value)
        return value if isinstance(value, str) else lossless(value)

    timed = (Kind.DURATION, Kind.MOMENT)
    header = [with_unit(field.title, unit if field.kind in timed else "") for field in fields]
    return [header, *([cell(field, record) for field in fields] for record in records)]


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
    sheet.rows(rows[1:], styles)


def _write_terms(book: Book, values: dict[Field, Value], time_unit: str, currency: str, load_unit: str) -> None:
    sheet = book.sheet(terms.TERMS_SHEET)
    sheet.header(["Term", "Value", "Unit", "Meaning"], _TERM_WIDTHS, ["left"] * 4)
    note = {**_LEFT, **NOTE}
    for section, own in groupby(values, lambda term: term.section):
        sheet.line([section, None, None, None], [SECTION] * 4)
        for term in own:
            value, unit = values[term], term.unit_in(time_unit or "time unit", currency or "currency", load_unit)
            meaning = f"{term.help}, or {term.no_limit}" if term.no_limit else term.help
            entry = note if term in terms.BOOKKEEPING else _ENTRY
            styles = [_LEFT, {**entry, **AS_TYPED} if term.kind in (Kind.TEXT, Kind.HOURS) else entry, note, note]
            lines = lines_needed(value, _TERM_WIDTHS[1] - 2) if isinstance(value, str) else 1
            if labels := list(labels_of(term).values()):
                sheet.worksheet.data_validation(sheet.row, 1, sheet.row, 1, {"validate": "list", "source": labels})
            height = max(lines, lines_needed(unit, 17), lines_needed(meaning, 90))
            sheet.line([term.title, value, unit, meaning], styles, height)


def _value(case: Case, term: Field) -> Value:
    part = term.path.rpartition(".")[0]
    if part and value_at(case, part) is None:
        return None
    value = value_at(case, term.path)
    if term.is_sparse and value == term.default and term.kind is not Kind.TEXT:
        return term.no_limit  # An earlier release passes over a term that it does not know only if it is empty.
    if labels := labels_of(term):
        return labels[value]
    if isinstance(value, int | Fraction):
        return lossless(value)
    if term.kind is Kind.HOURS and value:
        return str(value)
    return value if isinstance(value, str | datetime) else term.no_limit
