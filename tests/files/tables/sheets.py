"""Workbooks as people save them, in all three formats, and short ways to read them."""

import io
import zipfile
from datetime import date, datetime, timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from scheduling import InvalidInputError
from scheduling.files.cases.form import form_of
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.models import MODELS

MONDAY = datetime(2026, 3, 2)
HOURS = [("A1", 2, 3), ("A2", 8, 4), ("A3", 10, 5), ("A4", 4, 2), ("A5", 6, 3)]
MINUTES = [(name, 60 * m1, 60 * m2) for name, m1, m2 in HOURS]
HEADER = ("Order", "M1", "M2")


class Error(NamedTuple):
    shown: str


class Formula(NamedTuple):
    text: str
    value: object = ""


class Shown(NamedTuple):
    """A value with its number format, and the text that this gives."""

    value: object
    code: str
    text: str


class Page(NamedTuple):
    """`merges` are (top, left, bottom, right), and like the hidden rows count from 0."""

    rows: list
    merges: tuple = ()
    hidden: tuple = ()
    hidden_columns: tuple = ()


def _pages(sheets):
    return {name: rows if isinstance(rows, Page) else Page(rows) for name, rows in sheets.items()}


def _cells(page):
    return ((r, c, cell) for r, row in enumerate(page.rows) for c, cell in enumerate(row) if cell is not None)


def xlsx(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, page in _pages(sheets).items():
            sheet = book.add_worksheet(name)
            for merge in page.merges:
                sheet.merge_range(*merge, None)
            for row in page.hidden:
                sheet.set_row(row, options={"hidden": True})
            for column in page.hidden_columns:
                sheet.set_column(column, column, options={"hidden": True})
            for row, column, cell in _cells(page):
                if isinstance(cell, Error | Formula):
                    sheet.write_formula(
                        row,
                        column,
                        *(("=NA()", None, cell.shown) if isinstance(cell, Error) else (cell.text, None, cell.value)),
                    )
                elif isinstance(cell, Shown):
                    sheet.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
                else:
                    sheet.write(row, column, cell)
    return content.getvalue()


def xls(**sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, page in _pages(sheets).items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, left, bottom, right in page.merges:
            sheet.merge(top, bottom, left, right)
        for row in page.hidden:
            sheet.row(row).hidden = True
        for column in page.hidden_columns:
            sheet.col(column).hidden = True
        for row, column, cell in _cells(page):
            if isinstance(cell, Error):
                sheet.row(row).set_cell_error(column, cell.shown + "!" * (cell.shown == "#N/A"))
            elif isinstance(cell, Shown):
                value = cell.value / timedelta(days=1) if isinstance(cell.value, timedelta) else cell.value
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=cell.code))
            else:
                sheet.write(
                    row, column, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd" if isinstance(cell, date) else "")
                )
    book.save(content)
    return content.getvalue()


def _ods_cell(cell, spans):
    value, text = (cell.value, cell.text) if isinstance(cell, Shown) else (cell, cell)
    if isinstance(cell, Error):
        kind, text = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""', cell.shown
    elif isinstance(cell, Formula):
        return f'<table:table-cell table:formula="of:{cell.text}"/>'
    elif isinstance(value, timedelta):
        minutes, seconds = divmod(int(value.total_seconds()), 60)
        kind = f'office:value-type="time" office:time-value="PT{minutes // 60}H{minutes % 60:02}M{seconds:02}S"'
    elif isinstance(value, date):
        kind = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, int | float):
        kind = f'office:value-type="float" office:value="{value}"'
    elif value is None:
        return "<table:table-cell/>"
    else:
        kind = 'office:value-type="string"'
    return f"<table:table-cell {kind}{spans}><text:p>{escape(str(text))}</text:p></table:table-cell>"


def ods(manifest="", **sheets):
    tables = ""
    for name, page in _pages(sheets).items():
        span = ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'
        spans = {
            (top, left): span.format(bottom - top + 1, right - left + 1) for top, left, bottom, right in page.merges
        }
        hide = ' table:visibility="collapse"'
        tables += f'<table:table table:name="{name}">'
        tables += "".join(f"<table:table-column{hide * (at in page.hidden_columns)}/>" for at in range(9))
        for down, row in enumerate(page.rows):
            cells = "".join(_ods_cell(cell, spans.get((down, at), "")) for at, cell in enumerate(row))
            tables += (
                f"<table:table-row{hide * (down in page.hidden)}>{cells or '<table:table-cell/>'}</table:table-row>"
            )
        tables += "</table:table>"
    spaces = " ".join(
        f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest>{manifest}</manifest:manifest>")
        body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return content.getvalue()


every_format = pytest.mark.parametrize("book", [xlsx, xls, ods])


def csv(*rows):
    return "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)


def read_rows(content, choices, case):
    return form_of(case.model).read_orders(case, content, choices)


def read_orders(content, choices, unit="", **terms):
    return read_rows(content, choices, MODELS["interstage"].example.replace(time_unit=unit, **terms))


def orders(content, unit="h", /, **choices):
    return [(order.id, order.m1, order.m2) for order in read_orders(content, Choices(**choices), unit).rows]


def notes(content, unit="h", /, **choices):
    understood = read_orders(content, Choices(**choices), unit).understood
    return " ".join([*understood.lines(), *understood.ways_out()])


def rows_of(model, content, *names, start=MONDAY, unit="h", **choices):
    """Some fields of each order of an outbound model."""
    case = MODELS[model].example.replace(start=start, time_unit=unit)
    rows = read_rows(content, Choices(**choices), case).rows
    return [tuple(getattr(row, name) for name in names) if names[1:] else getattr(row, names[0]) for row in rows]


def refusal(read, *arguments, **keywords):
    with pytest.raises(InvalidInputError) as error:
        read(*arguments, **keywords)
    return str(error.value)


def asked(read, *arguments, **keywords):
    with pytest.raises(AmbiguousInputError) as error:
        read(*arguments, **keywords)
    return str(error.value)
