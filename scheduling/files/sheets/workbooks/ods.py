"""The errors, formats, merges, hidden rows and long durations of an OpenDocument spreadsheet, from its XML."""

import re
from collections.abc import Mapping
from datetime import timedelta
from xml.parsers import expat
from zipfile import ZipFile

from scheduling.files.sheets.cells import Broken, address_of, is_error
from scheduling.files.sheets.workbooks.looks import Format, Looks

CONTENT = "content.xml"

_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"P(?:(\d{1,6})D)?T?(?:(\d{1,8})H)?(?:(\d{1,9})M)?(?:(\d{1,10}(?:\.\d+)?)S)?")
_SHOWN_NUMBER = re.compile(r"(\D*)(\d(?:[\d.,'\s]*\d)?)(\D*)")


def is_locked(archive: ZipFile) -> bool:
    return _MANIFEST in archive.namelist() and b"encryption-data" in archive.read(_MANIFEST)


def looks_of(archive: ZipFile) -> dict[str, Looks]:
    return _Scan(archive.read(CONTENT)).sheets


class _Scan:
    """Each cell holds its text as it is shown, so the styles need not be read."""

    def __init__(self, xml: bytes) -> None:
        self.sheets: dict[str, Looks] = {}
        self._looks = Looks()
        self._rows = self._columns = range(0)
        self._cell: Mapping[str, str] = {}
        self._shown: list[str] | None = None
        self._is_in_a_comment = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.Parse(xml, True)

    def _start(self, tag: str, given: Mapping[str, str]) -> None:
        is_hidden = given.get("table:visibility", "visible") != "visible"
        if tag in _CELLS or tag == "table:table-column":
            self._columns = _next(self._columns, given.get("table:number-columns-repeated", "1"))
            self._cell, self._shown = given, None
            self._looks.hidden_columns += [self._columns] * is_hidden
        elif tag == "text:p" and not self._is_in_a_comment:
            self._shown = self._shown or []
            self._parser.CharacterDataHandler = self._shown.append
        elif tag == "text:s" and self._shown:
            self._shown.append(" ")
        elif tag == "table:table-row":
            self._rows, self._columns = _next(self._rows, given.get("table:number-rows-repeated", "1")), range(0)
            self._looks.hidden_rows += [self._rows] * is_hidden
        elif tag == "table:table":
            self._looks = self.sheets.setdefault(given.get("table:name", ""), Looks())
            self._rows = self._columns = range(0)
        elif tag == "office:annotation":
            self._is_in_a_comment = True

    def _end(self, tag: str) -> None:
        if tag == "text:p":
            self._parser.CharacterDataHandler = None
        elif tag == "office:annotation":
            self._is_in_a_comment = False
        elif tag == _CELLS[0]:
            self._add_merge()
            self._add_cell("".join(self._shown or ()).strip())

    def _add_merge(self) -> None:
        down, across = (int(self._cell.get(f"table:number-{way}-spanned", "1")) for way in ("rows", "columns"))
        if down * across > 1:
            top, left = self._rows.start, self._columns.start
            self._looks.merges.append((range(top, top + down), range(left, left + across)))

    def _add_cell(self, shown: str) -> None:
        cell, looks = self._cell, self._looks
        positions = ((row, column) for row in self._rows for column in self._columns)
        formula, kind = cell.get("table:formula"), cell.get("office:value-type")
        if cell.get("calcext:value-type") == "error" or (formula and is_error(shown)):
            looks.cells |= {position: Broken(shown, address_of(*position)) for position in positions}
        elif formula and kind is None and self._shown is None:
            text = "=" + formula.partition("=")[2]
            looks.cells |= {position: Broken(text, address_of(*position)) for position in positions}
        elif kind == "time" and (parts := _DURATION.fullmatch(cell.get("office:time-value", ""))):
            days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
            length = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
            whole_minutes, rest = divmod(round(length.total_seconds()), 60)
            for position in positions:
                looks.cells[position] = length
                if shown.lstrip("0") == f"{whole_minutes}:{rest:02}".lstrip("0"):
                    looks.formats[position] = Format(is_minutes=True)
        elif kind == "float" and (number := _SHOWN_NUMBER.fullmatch(shown)):
            before, digits, after = number.groups()
            is_padded = re.fullmatch(r"0\d+", digits)
            if is_padded or any(map(str.isalpha, before + after)):
                looks.formats |= dict.fromkeys(positions, Format(before, after, len(digits) if is_padded else 0))


def _next(span: range, count: str) -> range:
    return range(span.stop, span.stop + int(count))
