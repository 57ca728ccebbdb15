"""Sheets in the house style. Text is always written as text, so that `=1+1` is no formula and `007` no number."""

import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import cache
from typing import Any

import xlsxwriter

from scheduling.common.numbers import Number, exact, to_json
from scheduling.wording.names import shorten

Value = str | int | float | datetime | None
Style = Mapping[str, object]
# A style's format in the workbook, given a pattern for dates or an empty text.
_Formats = Callable[[str], Any]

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
_PLAINLY_EXACT = 10**13  # No shorter whole number is rounded, by a spreadsheet or on reading.
_FIRST_SAFE_DATE = datetime(1900, 3, 1)  # Spreadsheets take 1900 for a leap year.
_DAY_ZERO = datetime(1899, 12, 30)
# XlsxWriter escapes only the first of two codes that share an underscore, as in _x0041_x0042_.
# Cut into runs after each underscore, such text needs no escaping.
_CHAINED_CODES = re.compile(r"(_x[0-9A-Fa-f]{4}){2}_")


def lossless(number: Number) -> int | float | str:
    """A number where a spreadsheet's 15 digits tell which it is, as for 2/3; otherwise the fraction as text."""
    nearest = to_json(number)
    if isinstance(nearest, int) and abs(nearest) < _PLAINLY_EXACT:
        return nearest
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

    def formats(self, style: Style) -> _Formats:
        """For a whole column, since finding a format takes longer than writing a cell."""
        return cache(lambda pattern: self.format({**style, "num_format": pattern} if pattern else style))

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
        self._write(row, column, value, self.book.formats(style))

    def _write(self, row: int, column: int, value: Value, formats: _Formats) -> None:
        if isinstance(value, datetime) and (value < _FIRST_SAFE_DATE or value.microsecond):
            value = value.isoformat(" ")
        if isinstance(value, datetime):
            pattern = "yyyy-mm-dd hh:mm" + (":ss" if value.second else "")
            since = value - _DAY_ZERO  # `write_datetime` writes the same number in twice the time.
            self.worksheet.write_number(row, column, since.days + since.seconds / 86_400, formats(pattern))
        elif isinstance(value, int | float):
            self.worksheet.write_number(row, column, value, formats(""))
        elif not value:
            self.worksheet.write_blank(row, column, None, formats(""))
        elif _CHAINED_CODES.search(text := shorten(value, _LONGEST_CELL)):
            runs = [part for piece in re.split("(?<=_)(?=x)", text) for part in (self.book.format({}), piece)]
            self.worksheet.write_rich_string(row, column, *runs, formats(""))
        else:
            self.worksheet.write_string(row, column, text, formats(""))

    def line(self, values: Sequence[Value], styles: Sequence[Style], lines: int = 1) -> None:
        self.rows([values], styles, lambda _: lines)

    def rows(
        self,
        rows: Iterable[Sequence[Value]],
        styles: Sequence[Style],
        lines: Callable[[Sequence[Value]], int] = lambda _: 1,
    ) -> None:
        """Rows that share a style for each column. `lines` gives the height of each."""
        columns = [self.book.formats(style) for style in styles]
        for values in rows:
            for column, (value, formats) in enumerate(zip(values, columns, strict=True)):
                self._write(self.row, column, value, formats)
            self.worksheet.set_row(self.row, min(400, _LINE_HEIGHT * lines(values) + 3))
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
        self.rows((list(row.values()) for row in rows), styles, _wrapped_lines)
        return widths


def _wrapped_lines(values: Sequence[Value]) -> int:
    may_wrap = [it for it in values if isinstance(it, str) and (len(it) >= _WIDEST_COLUMN or "\n" in it)]
    return min(6, max(lines_needed(text, _WIDEST_COLUMN) for text in may_wrap)) if may_wrap else 1


def first_screen(widths: Sequence[int]) -> Sequence[int]:
    """The columns that fit a laptop's window, and at least two."""
    return widths[: max(2, sum(sum(widths[: count + 1]) <= 150 for count in range(len(widths))))]


def lines_needed(text: str, width: int) -> int:
    return sum(len(line) // width + 1 for line in text.split("\n"))


def column_width(title: str, values: Sequence[Value]) -> int:
    """Of the numbers only the extremes can be widest, and dates differ only by having seconds."""
    numbers = [value for value in values if isinstance(value, int | float)] or [0]
    dates = {bool(value.second): value for value in values if isinstance(value, datetime)}
    widest = (title, min(numbers), max(numbers), *dates.values(), *(it for it in values if isinstance(it, str)))
    return min(_WIDEST_COLUMN, max(8, *(len(_roughly(value)) for value in widest)) + 4)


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
