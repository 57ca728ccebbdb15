"""Sheets in the house style. Text is always written as text, so that `=1+1` is no formula and `007` no number."""

import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import Any

import xlsxwriter

from scheduling.common.numbers import Number, exact, to_json
from scheduling.wording.names import shorten

Value = str | int | float | datetime | None
Style = Mapping[str, object]

ACCENT = "#0B7A66"
MUTED = "#566070"
RULE = "#DCE1E8"

CELL: Style = {"bottom": 1, "bottom_color": RULE, "valign": "top", "indent": 1}
HEADER: Style = {"bold": True, "font_color": "white", "bg_color": ACCENT, "valign": "vcenter", "indent": 1}
SECTION: Style = {"bold": True, "font_color": ACCENT, "bg_color": "#E7F3F0", "valign": "vcenter", "indent": 1}
NOTE: Style = {"font_color": MUTED, "text_wrap": True, "valign": "top"}
TITLE: Style = {"bold": True, "font_size": 16, "font_color": ACCENT}
AS_TYPED: Style = {"num_format": "@"}

_LINE_HEIGHT = 15
_LONGEST_CELL = 16_000  # A cell holds 32,767 UTF-16 units, and a character can take two.
_WIDEST_COLUMN = 60
_FIRST_SAFE_DATE = datetime(1900, 3, 1)  # Spreadsheets take 1900 for a leap year.
# XlsxWriter escapes only the first of two codes that share an underscore, as in _x0041_x0042_.
# Cut into runs after each underscore, such text needs no escaping.
_CHAINED_CODES = re.compile(r"(_x[0-9A-Fa-f]{4}){2}_")


def lossless(number: Number) -> int | float | str:
    """A number where a spreadsheet's 15 digits tell which it is, as for 2/3; otherwise the fraction as text."""
    nearest = to_json(number)
    is_known = all(exact(f"{nearest:.{digits}g}") == number for digits in (15, 16))
    return nearest if is_known else str(Fraction(number))


class Book:
    """A workbook in memory."""

    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.workbook.set_properties({"title": "".join(filter(str.isprintable, title))})

    def sheet(self, name: str, tab_colour: str = MUTED) -> "SheetWriter":
        worksheet = self.workbook.add_worksheet(name)
        worksheet.set_tab_color(tab_colour)
        worksheet.hide_gridlines(2)
        worksheet.set_landscape()
        worksheet.fit_to_pages(1, 0)
        return SheetWriter(self, worksheet)

    def format(self, style: Style) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(dict(style))
        return self._formats[key]

    def content(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()


@dataclass
class SheetWriter:
    """A sheet that is filled from the top. `row` is the next free row."""

    book: Book
    worksheet: Any
    row: int = 0

    def cell(self, row: int, column: int, value: Value, style: Style) -> None:
        if isinstance(value, datetime) and (value < _FIRST_SAFE_DATE or value.microsecond):
            value = value.isoformat(" ")
        if isinstance(value, datetime):
            pattern = "yyyy-mm-dd hh:mm" + (":ss" if value.second else "")
            self.worksheet.write_datetime(row, column, value, self.book.format({**style, "num_format": pattern}))
        elif isinstance(value, int | float):
            self.worksheet.write_number(row, column, value, self.book.format(style))
        elif not value:
            self.worksheet.write_blank(row, column, None, self.book.format(style))
        elif _CHAINED_CODES.search(text := shorten(value, _LONGEST_CELL)):
            runs = [part for piece in re.split("(?<=_)(?=x)", text) for part in (self.book.format({}), piece)]
            self.worksheet.write_rich_string(row, column, *runs, self.book.format(style))
        else:
            self.worksheet.write_string(row, column, text, self.book.format(style))

    def line(self, values: Sequence[Value], styles: Sequence[Style], lines: int = 1) -> None:
        for column, (value, style) in enumerate(zip(values, styles, strict=True)):
            self.cell(self.row, column, value, style)
        self.worksheet.set_row(self.row, min(400, _LINE_HEIGHT * lines + 3))
        self.row += 1

    def header(self, titles: Sequence[str], widths: Sequence[int], sides: Sequence[str]) -> None:
        """A row of titles that stays in view, and is repeated on each printed page."""
        self.worksheet.repeat_rows(self.row)
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        self.line(titles, [{**HEADER, "align": side} for side in sides])
        self.worksheet.set_row(self.row - 1, 24)
        self.worksheet.freeze_panes(self.row, 0)

    def title(self, text: str) -> None:
        self.cell(self.row, 0, text, TITLE)
        self.worksheet.set_row(self.row, 28)
        self.row += 1

    def paragraph(self, text: str, widths: Sequence[int], style: Style = NOTE) -> None:
        """A text across the first columns. Merged cells do not grow by themselves, so the height is estimated."""
        self.worksheet.merge_range(self.row, 0, self.row, len(widths) - 1, "", self.book.format(style))
        self.line([text], [style], lines_needed(text, sum(widths)))

    def table(self, rows: Sequence[Mapping[str, Value]], above: Sequence[str] = ()) -> list[int]:
        """Results, under a title and some sentences. Returns the widths of the columns."""
        columns = {title: [row.get(title) for row in rows] for title in rows[0]}
        widths = [column_width(title, values) for title, values in columns.items()]
        styles = [_result_style(values) for values in columns.values()]
        if above:
            self.title(above[0])
            for sentence in above[1:]:
                self.paragraph(sentence, first_screen(widths))
        self.header(list(columns), widths, [str(style["align"]) for style in styles])
        for row in rows:
            wrapped = (lines_needed(value, _WIDEST_COLUMN) for value in row.values() if isinstance(value, str))
            self.line(list(row.values()), styles, min(6, max(wrapped, default=1)))
        return widths


def first_screen(widths: Sequence[int]) -> Sequence[int]:
    """The columns that fit a laptop's window, and at least two."""
    return widths[: max(2, sum(sum(widths[: count + 1]) <= 150 for count in range(len(widths))))]


def lines_needed(text: str, width: int) -> int:
    return sum(len(line) // width + 1 for line in text.split("\n"))


def column_width(title: str, values: Sequence[Value]) -> int:
    return min(_WIDEST_COLUMN, max(8, *(len(_roughly(value)) for value in (title, *values))) + 4)


def _roughly(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    return f"{value:,.2f}" if isinstance(value, int | float) else value or ""


def _result_style(values: Sequence[Value]) -> Style:
    """Numbers in a column share their decimals. The cells keep every digit."""
    if any(isinstance(value, str) and value for value in values):
        return {**CELL, "align": "left", "text_wrap": True}
    numbers = [value for value in values if isinstance(value, int | float)]
    most = 4 if any(0 < abs(number) < 0.1 for number in numbers) else 2
    decimals = next((d for d in range(most) if all(round(number, d) == number for number in numbers)), most)
    return {**CELL, "align": "right", "num_format": f"#,##0.{'0' * decimals}".rstrip(".")}
