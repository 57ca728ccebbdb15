"""The rows of a terms sheet: labels down one column, and each value under "Value" or else to the right."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Field, Kind
from scheduling.common.records import quote
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.checksum import checksum
from scheduling.files.cases.workbook.terms import sheet_terms, terms_by_key, terms_of_any_model
from scheduling.files.sheets.cells import Broken, Cell, Sheet, cell_at, cell_text, is_blank
from scheduling.files.spellings.measures import caption_measure
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.rows import listed
from scheduling.files.tables.units import Caption
from scheduling.models import DEFAULT_MODEL, MODELS

_SHEET_NAMES = ("terms", "parameters", "settings", "case")
_HEADINGS = ("term", "terms", "parameter", "setting", "field", "key", "item")
_VALUE_HEADINGS = ("value", "values", "wert", "valeur", "valor")
_UNIT_HEADINGS = ("unit", "units", "einheit", "unite", "unidad")
_ROWS_SEARCHED = 500
_COLUMNS_SEARCHED = 10


@dataclass(frozen=True)
class Entry:
    row: int
    label: str
    cell: Cell
    unit: Cell


def find_terms(sheets: Sequence[Sheet]) -> "TermsSheet | None":
    for sheet in sorted(sheets, key=lambda sheet: header_key(sheet.name) != "terms"):
        found = [
            (column, term)
            for row in sheet.rows[:_ROWS_SEARCHED]
            for column, cell in enumerate(row[:_COLUMNS_SEARCHED])
            if isinstance(cell, str) and (term := terms_of_any_model().get(header_key(cell)))
        ]
        # Labels such as "Name" and "M1" are also found in a table of orders.
        telling = {term for _, term in found if term.kind not in (Kind.TEXT, Kind.DATE, Kind.HOURS)}
        if any(term is terms.MODEL for _, term in found):
            telling |= {term for _, term in found if term is terms.CHECKSUM}
        elif header_key(sheet.name) != "terms":  # A "Price" or a "Capacity" could stand on any sheet.
            telling &= set(sheet_terms(DEFAULT_MODEL))
        if len(telling) >= (1 if header_key(sheet.name) in _SHEET_NAMES else 3):
            return TermsSheet(sheet, Counter(column for column, _ in found).most_common(1)[0][0])
    return None


class TermsSheet:
    """`problems` collects the faults, so that they can be raised with those of the other sheets."""

    def __init__(self, sheet: Sheet, column: int) -> None:
        self.sheet, self._column = sheet, column
        self._faults: dict[str, tuple[int, Problem]] = {}
        self.entries: dict[str, Entry] = {}
        self.notes: list[str] = []
        self.captions: list[Caption] = []
        self.model = DEFAULT_MODEL

    @property
    def problems(self) -> list[Problem]:
        return [problem for _, problem in sorted(self._faults.values(), key=lambda fault: fault[0])]

    def text(self, path: str) -> str:
        cell = self.entries[path].cell if path in self.entries else None
        return "" if isinstance(cell, Broken) else cell_text(cell)

    def term(self, path: str) -> Field:
        return next(term for term in sheet_terms(self.model) if term.path == path)

    def is_as_saved(self, sheet: Sheet) -> bool:
        """Hiding a row or giving a number a unit changes no value, but it does change what a sheet says."""
        return sheet.is_plain and self.has_checksum_of(sheet.rows)

    def clock_times(self) -> dict[str, str]:
        pairs = re.findall(r"([\w.]+): (day|week|date)\b", self.text(terms.CLOCK_TIMES.path))
        return dict(pairs[:_COLUMNS_SEARCHED])

    def has_checksum_of(self, rows: Sequence[Sequence[object]]) -> bool:
        return checksum(rows, self.text("time_unit")) in self.text(terms.CHECKSUM.path).split()

    def place(self, path: str) -> str:
        row = f"row {self.entries[path].row}, " if path in self.entries else ""
        return f"sheet {quote(self.sheet.name)}, {row}{self.term(path).title}"

    def fault(self, path: str, cause: str) -> None:
        row = self.entries[path].row if path in self.entries else len(self.sheet.rows) + 1
        self._faults.setdefault(path, (row, Problem(self.place(path), cause)))

    def take(self, problem: Problem) -> bool:
        """Place a fault of the case, such as one at "regular, capacity", in this sheet, if it belongs here."""
        place = problem.place.replace(", ", ".")
        term = next((it for it in sheet_terms(self.model) if f"{place}.".startswith(f"{it.key}.")), None)
        if term:
            hint = f'; give a number or "{term.no_limit}"' if term.no_limit and problem.cause == "is missing" else ""
            self.fault(term.path, problem.cause + hint)
        return term is not None

    def read_labels(self) -> None:
        header, values, units = self._header()
        entries = [
            Entry(number, cell_text(label).strip(), cell_at(row, values), cell_at(row, units))
            for number, row in enumerate(self.sheet.rows, 1)
            if number != header and not is_blank(label := cell_at(row, self._column))
        ]
        if not header and all(is_blank(entry.cell) for entry in entries):
            cause = 'no term has a value; put each to the right of its label, or in a column headed "Value"'
            raise InvalidInputError.at(f"sheet {quote(self.sheet.name)}", cause)
        if len(entries) > _ROWS_SEARCHED:
            raise InvalidInputError.at(f"sheet {quote(self.sheet.name)}", f"the limit is {_ROWS_SEARCHED} terms")
        self._require_readable(entries)
        self._read_captions(header, values, entries)
        if hidden := [it.row - 1 for it in entries if it.row - 1 in self.sheet.hidden_rows and not is_blank(it.cell)]:
            # Leaving out a term would put a default in its place, and --hidden skip is meant for a filter.
            self.notes.append(f"Hidden, but read: {listed(self.sheet, hidden)}.")
        known = terms_by_key(self.model)
        for entry in entries:
            term = known.get(key := header_key(entry.label))
            earlier = self.entries.get(term.path) if term else None
            if term and (earlier is None or is_blank(earlier.cell)):
                self.entries[term.path] = entry
                has_a_unit = term.kind is Kind.DURATION or "{time}" in term.unit
                if broken := next(
                    (it for it in (entry.cell, has_a_unit and entry.unit) if isinstance(it, Broken)), None
                ):
                    self.fault(term.path, broken.cause)
            elif isinstance(label := self.sheet.rows[entry.row - 1][self._column], Broken):
                self._faults[str(entry.row)] = entry.row, Problem(f"sheet {quote(self.sheet.name)}", label.cause)
            elif not is_blank(entry.cell) and key not in _HEADINGS:
                close = difflib.get_close_matches(key, known, n=1)
                hint = f'; did you mean "{known[close[0]].title}"?' if close else ""
                if key in terms_of_any_model() and not term:
                    close, hint = [], f' of the model "{self.model}"; the term "Model" says which model a case is of'
                cause = f"is also given in row {earlier.row}" if earlier else f"is not a known term{hint}"
                problem = Problem(f"sheet {quote(self.sheet.name)}, row {entry.row}", f"{quote(entry.label)} {cause}")
                # Under the likely term's own key, so that this one is not also reported as missing.
                meant = known[close[0]].path if close and not earlier else ""
                self._faults[meant if meant and meant not in self._faults else str(entry.row)] = entry.row, problem

    def _header(self) -> tuple[int, int, int]:
        """The header's row number (0 if there is none), and the columns of the values and of their units."""
        for number, row in enumerate(self.sheet.rows[:_ROWS_SEARCHED], 1):
            keys = [header_key(cell_text(cell)) for cell in row[: 2 * _COLUMNS_SEARCHED]]
            values = next((at for at, key in enumerate(keys) if key in _VALUE_HEADINGS and at != self._column), None)
            if values is not None:
                return number, values, next((at for at, key in enumerate(keys) if key in _UNIT_HEADINGS), values + 1)
            if header_key(cell_text(cell_at(row, self._column))) in terms_of_any_model():
                break
        return 0, self._column + 1, self._column + 2

    def _require_readable(self, entries: Sequence[Entry]) -> None:
        """Checked first, as the terms of a newer workbook would all be reported as unknown."""
        for entry in entries:
            term, text = terms_of_any_model().get(header_key(entry.label)), cell_text(entry.cell).strip()
            place = f"sheet {quote(self.sheet.name)}, row {entry.row}, {entry.label[:40]}"
            if term in (terms.FORMAT, terms.MODEL) and isinstance(entry.cell, Broken):
                raise InvalidInputError.at(place, entry.cell.cause)
            if term is terms.FORMAT and text and text not in map(str, range(1, terms.WORKBOOK_FORMAT + 1)):
                newer = f"the workbook has format {text[:20]}, and this version reads format {terms.WORKBOOK_FORMAT}"
                wrong = f"found {quote(text)}, expected a whole number from 1 to {terms.WORKBOOK_FORMAT}"
                raise InvalidInputError.at(place, f"{newer}; update Interstage" if text.isdigit() else wrong)
            if term is terms.MODEL and text:
                if text.casefold() not in MODELS:
                    expected = " or ".join(map(quote, MODELS))
                    raise InvalidInputError.at(place, f"found {quote(text)}, expected {expected}")
                self.model = text.casefold()

    def _read_captions(self, header: int, values: int, entries: Sequence[Entry]) -> None:
        """A unit can stand in the heading of the values, or in a line of its own such as "All times in minutes"."""
        lines = [it.label for it in entries if is_blank(it.cell) and header_key(it.label) not in terms_of_any_model()]
        lines += [cell_text(cell_at(self.sheet.rows[header - 1], values))] if header else []
        self.captions = [it for it in (Caption(line, *caption_measure(line)) for line in lines) if it.measure.unit]
