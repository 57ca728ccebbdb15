"""The errors, formats, merges and hidden rows of an xlsx workbook, from its XML."""

import posixpath
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from scheduling.files.sheets.cells import Broken, Position, address_of
from scheduling.files.sheets.workbooks.looks import Format, Looks, format_of

_BUILT_IN_FORMATS = {"45": "mm:ss", "47": "mm:ss.0"}
_ADDRESS = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_YES = ("1", "true")


def looks_of(archive: ZipFile) -> dict[str, Looks]:
    """By the names of the sheets. A binary workbook (xlsb) gives none."""
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def tree(path: str) -> ElementTree.Element:
        return ElementTree.fromstring(archive.read(members[path]) if path in members else "<none/>")

    book = next((path for path in members if posixpath.basename(path) == "workbook.xml"), "")
    folder = posixpath.dirname(book)
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", "").lower())).lstrip("/")
        for link in tree(posixpath.join(folder, "_rels/workbook.xml.rels"))
    }
    workbook, formats = tree(book), _formats(tree(posixpath.join(folder, "styles.xml")))
    scans = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        if (path := targets.get(link)) in members:
            scans[sheet.get("name", "")] = _Scan(formats, archive.read(members[path]))
    # A program that cannot calculate stores 0 for every formula, and asks the spreadsheet to calculate on opening.
    asks = any(setting.get("fullCalcOnLoad") in _YES for setting in workbook.iterfind("{*}calcPr"))
    if asks and not any(scan.has_results for scan in scans.values()):
        for scan in scans.values():
            scan.looks.cells |= scan.placeholders
    return {name: scan.looks for name, scan in scans.items()}


def _formats(styles: ElementTree.Element) -> dict[str, Format]:
    """By the number of a cell's style."""
    codes = {it.get("numFmtId", ""): it.get("formatCode", "") for it in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = _BUILT_IN_FORMATS | codes
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): shown for number, code in enumerate(used) if (shown := format_of(code))}


class _Scan:
    """One pass over a sheet. Only the text of formulas and errors is kept, so that a large sheet takes little room."""

    def __init__(self, formats: Mapping[str, Format], xml: bytes) -> None:
        self.looks = Looks()
        self.placeholders: dict[Position, Broken] = {}
        self.has_results = False
        self._formats = formats
        self._row = self._column = -1
        self._type = ""
        self._texts: dict[str, list[str]] = {}
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml, True)

    def _start(self, name: str, given: Mapping[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if tag == "c":
            self._column = _column_of(given["r"].rstrip("0123456789")) if "r" in given else self._column + 1
            self._type = given.get("t", "")
            if shown := self._formats.get(given.get("s", "0")):
                self.looks.formats[self._row, self._column] = shown
        elif (tag == "f" and self._column >= 0) or (tag in ("v", "t") and (self._texts or self._type == "e")):
            self._parser.CharacterDataHandler = self._texts.setdefault("f" if tag == "f" else "v", []).append
            self._parser.EndElementHandler = self._end
        elif tag == "row":
            self._row, self._column = int(given.get("r", self._row + 2)) - 1, -1
            if given.get("hidden") in _YES or given.get("ht") == "0":
                self.looks.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and (given.get("hidden") in _YES or given.get("width") == "0"):
            self.looks.hidden_columns.append(range(int(given["min"]) - 1, int(given["max"])))
        elif tag == "mergeCell" and len(corners := _ADDRESS.findall(given.get("ref", ""))) == 2:
            self.looks.merges.append(_merge(corners))
        elif tag == "extLst":  # Its formulas belong to no cell.
            self._column = -1

    def _end(self, name: str) -> None:
        self._parser.CharacterDataHandler = None
        if name.rpartition(":")[2] != "c":
            return
        formula, value = ("".join(self._texts.get(tag, ())).strip() for tag in "fv")
        self._texts, self._parser.EndElementHandler = {}, None
        position = self._row, self._column
        if self._type == "e":
            self.looks.cells[position] = Broken(value or "#N/A", address_of(*position))
        elif value not in ("", "0"):
            self.has_results = True
        else:
            # A formula that gave empty text is stored as text.
            has_result = value or self._type in ("str", "inlineStr")
            broken = Broken(f"={formula or '…'}", address_of(*position))
            (self.placeholders if has_result else self.looks.cells)[position] = broken


def _merge(corners: Sequence[tuple[str, str]]) -> tuple[range, range]:
    (left, top), (right, bottom) = corners
    return range(int(top) - 1, int(bottom)), range(_column_of(left), _column_of(right) + 1)


@lru_cache(maxsize=16_384)
def _column_of(letters: str) -> int:
    return sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(letters.upper()[::-1])) - 1
