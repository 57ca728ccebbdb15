"""Reading a terms sheet: labels down one column, and each value under "Value" or else to the right."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from fractions import Fraction
from typing import Any

from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import exact, to_lossless_json
from scheduling.common.records import quote
from scheduling.files.layouts import INTERSTAGE
from scheduling.files.tables.choices import AmbiguousInputError, Choices
from scheduling.files.tables.headers import Column, Layout, header_key, header_unit
from scheduling.files.tables.rows import cell_at
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, is_blank
from scheduling.files.tables.table import Table, Understood
from scheduling.files.timetable import NO_LIMIT
from scheduling.files.workbook import terms
from scheduling.files.workbook.checksum import checksum
from scheduling.files.workbook.terms import Kind, Term

_SHEET_NAMES = ("terms", "parameters", "settings", "case")
_HEADINGS = ("term", "terms", "parameter", "setting", "field", "key", "item")
_VALUE_HEADINGS = ("value", "values", "wert", "valeur", "valor")
_UNIT_HEADINGS = ("unit", "units", "einheit", "unite", "unidad")
_FLAG_WORDS = {"true": "yes", "y": "yes", "1": "yes", "x": "yes", "false": "no", "n": "no", "0": "no"}
_ROWS_SEARCHED = 500
_COLUMNS_SEARCHED = 10


@dataclass(frozen=True)
class _Entry:
    row: int
    label: str
    cell: Cell
    unit: str


def _by_key(model: str) -> dict[str, Term]:
    known = (term for section in terms.SECTIONS[model] for term in section.terms)
    return {header_key(label): term for term in known for label in (term.label, term.path, *term.spellings)}


_ANY_MODEL = {key: term for model in terms.SECTIONS for key, term in _by_key(model).items()}
_INTERSTAGE_TERMS = frozenset(_by_key(INTERSTAGE).values())


def find_terms(sheets: Sequence[Sheet]) -> "TermsSheet | None":
    for sheet in sorted(sheets, key=lambda sheet: header_key(sheet.name) != "terms"):
        found = [
            (column, term)
            for row in sheet.rows[:_ROWS_SEARCHED]
            for column, cell in enumerate(row[:_COLUMNS_SEARCHED])
            if isinstance(cell, str) and (term := _ANY_MODEL.get(header_key(cell)))
        ]
        # Labels such as "Name" and "M1" are also found in a table of orders.
        telling = {term for _, term in found if term.kind is not Kind.TEXT and term.label != "Start"}
        if any(term is terms.MODEL for _, term in found):
            telling |= {term for _, term in found if term is terms.CHECKSUM}
        elif header_key(sheet.name) != "terms":  # A "Price" or a "Capacity" could stand on any sheet.
            telling &= _INTERSTAGE_TERMS
        if len(telling) >= (1 if header_key(sheet.name) in _SHEET_NAMES else 3):
            return TermsSheet(sheet, Counter(column for column, _ in found).most_common(1)[0][0])
    return None


class TermsSheet:
    """`problems` collects the faults, so that they can be raised with those of the other sheets."""

    def __init__(self, sheet: Sheet, column: int) -> None:
        self.sheet, self._column = sheet, column
        self._faults: dict[str, tuple[int, Problem]] = {}
        self._entries: dict[Term, _Entry] = {}
        self.model = INTERSTAGE

    @property
    def problems(self) -> list[Problem]:
        return [problem for _, problem in sorted(self._faults.values(), key=lambda fault: fault[0])]

    def text(self, term: Term) -> str:
        return cell_text(self._entries[term].cell) if term in self._entries else ""

    def is_as_saved(self, rows: Sequence[Sequence[object]]) -> bool:
        return checksum(rows, self.text(terms.TIME_UNIT)) in self.text(terms.CHECKSUM).split()

    def place(self, term: Term) -> str:
        row = f"row {self._entries[term].row}, " if term in self._entries else ""
        return f"sheet {quote(self.sheet.name)}, {row}{term.label}"

    def fault(self, term: Term, cause: str) -> None:
        row = self._entries[term].row if term in self._entries else len(self.sheet.rows) + 1
        self._faults.setdefault(term.path, (row, Problem(self.place(term), cause)))

    def take(self, problem: Problem) -> bool:
        """Place a fault of the case, such as one at "regular, capacity", in this sheet, if it belongs here."""
        term = next((term for term in self._known() if term.path == problem.place.replace(", ", ".")), None)
        if term:
            hint = f'; give a number or "{term.no_limit}"' if term.no_limit and problem.cause == "is missing" else ""
            self.fault(term, problem.cause + hint)
        return term is not None

    def read_labels(self) -> None:
        header, values, units = self._header()
        entries = [
            _Entry(number, cell_text(label).strip(), cell_at(row, values), cell_text(cell_at(row, units)))
            for number, row in enumerate(self.sheet.rows, 1)
            if number != header and not is_blank(label := cell_at(row, self._column))
        ]
        if not header and all(is_blank(entry.cell) for entry in entries):
            cause = 'no term has a value; put each to the right of its label, or in a column headed "Value"'
            raise InvalidInputError.at(f"sheet {quote(self.sheet.name)}", cause)
        if len(entries) > _ROWS_SEARCHED:
            raise InvalidInputError.at(f"sheet {quote(self.sheet.name)}", f"the limit is {_ROWS_SEARCHED} terms")
        self._require_readable(entries)
        known = _by_key(self.model)
        for entry in entries:
            term = known.get(key := header_key(entry.label))
            earlier = self._entries.get(term) if term else None
            if term and (earlier is None or is_blank(earlier.cell)):
                self._entries[term] = entry
            elif not is_blank(entry.cell) and key not in _HEADINGS:
                close = difflib.get_close_matches(key, known, n=1)
                hint = f'; did you mean "{known[close[0]].label}"?' if close else ""
                if key in _ANY_MODEL and not term:
                    close, hint = [], f' of the model "{self.model}"; the term "Model" says which model a case is of'
                cause = f"is also given in row {earlier.row}" if earlier else f"is not a known term{hint}"
                problem = Problem(f"sheet {quote(self.sheet.name)}, row {entry.row}", f"{quote(entry.label)} {cause}")
                # Under the likely term's own key, so that this one is not also reported as missing.
                meant = known[close[0]].path if close and not earlier else ""
                self._faults[meant if meant and meant not in self._faults else str(entry.row)] = entry.row, problem

    def fields(self, choices: Choices, time_unit: str) -> tuple[dict[str, Any], Understood]:
        """The values as the nested fields of a case file. A faulty one is left out."""
        given = {term: entry for term, entry in self._entries.items() if term not in terms.BOOKKEEPING}
        texts = {term: self.text(term) for term in given if term.kind is Kind.TEXT}
        is_as_saved = self.is_as_saved([list(texts.values())])
        values: dict[Term, object] = {term: text for term, text in texts.items() if text.strip() or is_as_saved}
        typed = {}
        for term, entry in given.items():
            if term.kind is Kind.TEXT or is_blank(entry.cell):
                continue
            if term.kind is Kind.CHOICE:
                values |= self._chosen(term)
            elif term.no_limit and self.text(term).strip().casefold() in NO_LIMIT | {term.no_limit}:
                values[term] = None
            elif (value := self._literal(term, entry, time_unit)) is not None:
                values[term] = value
            else:
                typed[term] = entry
        converted, notes = self._converted(typed, choices, time_unit)
        fields: dict[str, Any] = {}
        for term, value in (values | converted).items():
            group, _, name = term.path.rpartition(".")
            plain = to_lossless_json(value) if isinstance(value, Fraction) else value  # Faults quote 2.5, not 5/2.
            (fields.setdefault(group, {}) if group else fields)[name] = plain
        count = sum(not is_blank(entry.cell) for entry in given.values())
        return fields, Understood(self.sheet.name, count=count, notes=notes)

    def has_clock_durations(self) -> bool:
        cells = [entry.cell for term, entry in self._entries.items() if term.kind is Kind.DURATION]
        return any(re.search(r"\d ?(:|[a-df-z])", cell_text(cell)) for cell in cells)

    def _header(self) -> tuple[int, int, int]:
        """The header's row number (0 if there is none), and the columns of the values and of their units."""
        for number, row in enumerate(self.sheet.rows[:_ROWS_SEARCHED], 1):
            keys = [header_key(cell_text(cell)) for cell in row[: 2 * _COLUMNS_SEARCHED]]
            values = next((at for at, key in enumerate(keys) if key in _VALUE_HEADINGS and at != self._column), None)
            if values is not None:
                return number, values, next((at for at, key in enumerate(keys) if key in _UNIT_HEADINGS), values + 1)
            if header_key(cell_text(cell_at(row, self._column))) in _ANY_MODEL:
                break
        return 0, self._column + 1, self._column + 2

    def _chosen(self, term: Term) -> dict[Term, object]:
        key = header_key(self.text(term).casefold())
        for value, label in term.choices:
            if _FLAG_WORDS.get(key, key) in (header_key(label), header_key(str(value))):
                return {term: value}
        expected = " or ".join(quote(label) for _, label in term.choices)
        self.fault(term, f"found {quote(self.text(term))}, expected {expected}")
        return {}

    def _known(self) -> list[Term]:
        return list(_by_key(self.model).values())

    def _require_readable(self, entries: Sequence[_Entry]) -> None:
        """Checked first, as the terms of a newer workbook would all be reported as unknown."""
        for entry in entries:
            term, text = _ANY_MODEL.get(header_key(entry.label)), cell_text(entry.cell).strip()
            place = f"sheet {quote(self.sheet.name)}, row {entry.row}, {entry.label[:40]}"
            if term is terms.FORMAT and text and text not in map(str, range(1, terms.WORKBOOK_FORMAT + 1)):
                newer = f"the workbook has format {text[:20]}, and this version reads format {terms.WORKBOOK_FORMAT}"
                wrong = f"found {quote(text)}, expected a whole number from 1 to {terms.WORKBOOK_FORMAT}"
                raise InvalidInputError.at(place, f"{newer}; update Interstage" if text.isdigit() else wrong)
            if term is terms.MODEL and text:
                if text.casefold() not in terms.SECTIONS:
                    expected = " or ".join(map(quote, terms.SECTIONS))
                    raise InvalidInputError.at(place, f"found {quote(text)}, expected {expected}")
                self.model = text.casefold()

    def _literal(self, term: Term, entry: _Entry, time_unit: str) -> object:
        """The value of a cell that needs no interpreting, and so is never rounded."""
        cell = entry.cell
        with suppress(ValueError):
            if term.kind is Kind.MOMENT:
                is_written = isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d [\d:.]+", cell)
                return datetime.fromisoformat(str(cell)) if is_written else None
            if isinstance(cell, int | float) or re.fullmatch(r"\d+/\d+", str(cell)):
                ratio = _ratio(_own_unit(term, entry), time_unit)
                if term.kind is Kind.NUMBER:
                    return exact(cell) / ratio if ratio != 1 else exact(cell)
                return exact(cell) if ratio == 1 else None
        return None

    def _converted(
        self, entries: dict[Term, _Entry], choices: Choices, time_unit: str
    ) -> tuple[dict[Term, object], tuple[str, ...]]:
        """Cells as people type them, such as 1:30 or 1.234,5. The table reader takes each term for a column."""
        titles = [f"{t.label} ({unit})" if (unit := _own_unit(t, e)) else t.label for t, e in entries.items()]
        rows: list[list[Cell]] = [
            [*(entry.cell if entry.row == number else None for entry in entries.values()), "-"]
            for number in range(1, max((entry.row for entry in entries.values()), default=0) + 1)
        ]
        positions = {term.path: position for position, term in enumerate(entries)}
        columns = [Column(path, required=False) for path in positions]
        layout = Layout(Sheet(self.sheet.name, rows), -1, [*titles, ""], positions)
        table = Table(layout, columns, replace(choices, unit=None, totals="keep"))
        values: dict[Term, object] = {}
        for term, entry in entries.items():
            try:
                values[term] = next((v for v in _column(table, term, time_unit) if v is not None), None)
            except AmbiguousInputError as error:
                raise AmbiguousInputError(self.place(term), error.question) from None
            if term.kind is Kind.NUMBER and isinstance(value := values[term], int | Fraction):
                values[term] = value / _ratio(_own_unit(term, entry), time_unit)
        try:
            notes = table.finish().notes
        except InvalidInputError as error:
            notes = ()
            faulty = sorted((term for term in entries if values[term] is None), key=lambda term: entries[term].row)
            for term, problem in zip(faulty, error.problems, strict=False):
                self.fault(term, problem.cause + (f', or "{term.no_limit}"' if term.no_limit else ""))
        return {term: value for term, value in values.items() if value is not None}, notes


def _column(table: Table, term: Term, time_unit: str) -> Sequence[object]:
    def dated(cell: Cell) -> datetime:
        with suppress(ValueError):
            if isinstance(moment := table.moment(cell), datetime):
                return moment
        raise ValueError("expected a date and time such as 2026-03-02 06:00")

    if term.kind is Kind.MOMENT:
        return table.read(term.path, dated)
    return table.durations(term.path, time_unit) if term.kind is Kind.DURATION else table.numbers(term.path)


def _own_unit(term: Term, entry: _Entry) -> str | None:
    """The time unit in a term's label or beside its value."""
    if term.kind is Kind.DURATION:
        return header_unit(entry.label) or canonical_unit(entry.unit)
    return canonical_unit(entry.unit.rpartition(" per ")[2]) if "per {time}" in term.unit else None


def _ratio(unit: str | None, time_unit: str) -> Fraction:
    own, wanted = seconds_in(unit or ""), seconds_in(time_unit)
    return Fraction(own, wanted) if own and wanted else Fraction(1)
