"""Reading a terms sheet: labels down one column, and each value under "Value" or else to the right."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Any

from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import simplest, to_lossless_json
from scheduling.common.records import quote
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.checksum import checksum
from scheduling.files.cases.workbook.terms import Kind, Term
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.layouts import INTERSTAGE
from scheduling.files.sheets.cells import Broken, Cell, Sheet, cell_at, cell_text, is_blank
from scheduling.files.spellings.dates import Stamp, date_of_number
from scheduling.files.spellings.measures import Measure, bracketed, caption_measure, only_measure, split_title
from scheduling.files.spellings.numbers import UnsettledError
from scheduling.files.tables.calendar import NO_LIMIT
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.durations import differ
from scheduling.files.tables.rows import listed
from scheduling.files.tables.understood import Understood
from scheduling.files.tables.units import Caption
from scheduling.files.tables.values import CellReader, cause_of, measure_of, question_about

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
    unit: Cell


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
        self._notes: list[str] = []
        self._captions: list[Caption] = []
        self.model = INTERSTAGE

    @property
    def problems(self) -> list[Problem]:
        return [problem for _, problem in sorted(self._faults.values(), key=lambda fault: fault[0])]

    def text(self, term: Term) -> str:
        cell = self._entries[term].cell if term in self._entries else None
        return "" if isinstance(cell, Broken) else cell_text(cell)

    def is_as_saved(self, sheet: Sheet) -> bool:
        """Hiding a row or giving a number a unit changes no value, but it does change what a sheet says."""
        return sheet.is_plain and self._has_checksum_of(sheet.rows)

    def clock_times(self) -> dict[str, str]:
        pairs = re.findall(r"([\w.]+): (day|week|date)\b", self.text(terms.CLOCK_TIMES))
        return dict(pairs[:_COLUMNS_SEARCHED])

    def _has_checksum_of(self, rows: Sequence[Sequence[object]]) -> bool:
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
            _Entry(number, cell_text(label).strip(), cell_at(row, values), cell_at(row, units))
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
            self._notes.append(f"Hidden, but read: {listed(self.sheet, hidden)}.")
        known = _by_key(self.model)
        for entry in entries:
            term = known.get(key := header_key(entry.label))
            earlier = self._entries.get(term) if term else None
            if term and (earlier is None or is_blank(earlier.cell)):
                self._entries[term] = entry
                has_a_unit = term.kind is Kind.DURATION or "{time}" in term.unit
                if broken := next(
                    (it for it in (entry.cell, has_a_unit and entry.unit) if isinstance(it, Broken)), None
                ):
                    self.fault(term, broken.cause)
            elif isinstance(label := self.sheet.rows[entry.row - 1][self._column], Broken):
                self._faults[str(entry.row)] = entry.row, Problem(f"sheet {quote(self.sheet.name)}", label.cause)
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
        is_as_saved = self._has_checksum_of([list(texts.values())])
        values: dict[Term, object] = {term: text for term, text in texts.items() if text.strip() or is_as_saved}
        reader = CellReader((entry.cell for term, entry in given.items() if term.kind is not Kind.TEXT), "", choices)
        for term, entry in given.items():
            if term.kind is Kind.TEXT or is_blank(entry.cell) or isinstance(entry.cell, Broken):
                continue
            if term.kind is Kind.CHOICE:
                values |= self._chosen(term)
            elif term.no_limit and self.text(term).strip().casefold() in NO_LIMIT | {term.no_limit}:
                values[term] = None
            else:
                values |= self._read(term, entry, reader, time_unit)
        fields: dict[str, Any] = {}
        for term, value in values.items():
            group, _, name = term.path.rpartition(".")
            plain = to_lossless_json(value) if isinstance(value, Fraction) else value  # Faults quote 2.5, not 5/2.
            (fields.setdefault(group, {}) if group else fields)[name] = plain
        count = sum(not is_blank(entry.cell) for entry in given.values())
        return fields, Understood(self.sheet.name, count=count, notes=tuple(dict.fromkeys(self._notes)))

    def has_clock_durations(self) -> bool:
        cells = [entry.cell for term, entry in self._entries.items() if term.kind is Kind.DURATION]
        reader = CellReader(cells, "", Choices())
        return any(reader.brings_its_unit(cell) or measure_of(cell).unit for cell in cells)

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
            if term in (terms.FORMAT, terms.MODEL) and isinstance(entry.cell, Broken):
                raise InvalidInputError.at(place, entry.cell.cause)
            if term is terms.FORMAT and text and text not in map(str, range(1, terms.WORKBOOK_FORMAT + 1)):
                newer = f"the workbook has format {text[:20]}, and this version reads format {terms.WORKBOOK_FORMAT}"
                wrong = f"found {quote(text)}, expected a whole number from 1 to {terms.WORKBOOK_FORMAT}"
                raise InvalidInputError.at(place, f"{newer}; update Interstage" if text.isdigit() else wrong)
            if term is terms.MODEL and text:
                if text.casefold() not in terms.SECTIONS:
                    expected = " or ".join(map(quote, terms.SECTIONS))
                    raise InvalidInputError.at(place, f"found {quote(text)}, expected {expected}")
                self.model = text.casefold()

    def _read_captions(self, header: int, values: int, entries: Sequence[_Entry]) -> None:
        """A unit can stand in the heading of the values, or in a line of its own such as "All times in minutes"."""
        lines = [it.label for it in entries if is_blank(it.cell) and header_key(it.label) not in _ANY_MODEL]
        lines += [cell_text(cell_at(self.sheet.rows[header - 1], values))] if header else []
        self._captions = [it for it in (Caption(line, *caption_measure(line)) for line in lines) if it.measure.unit]

    def _read(self, term: Term, entry: _Entry, reader: CellReader, time_unit: str) -> dict[Term, object]:
        """A value as people type it, such as 1:30 or 1.234,5. It is never rounded."""
        try:
            if term.kind is Kind.MOMENT:
                return {term: _date_and_time(entry.cell, reader)}
            measure = self._measure(term, entry, time_unit)
            is_converted = bool(measure.unit and time_unit) and differ(measure.unit, time_unit)
            if is_converted and not seconds_in(time_unit):
                raise ValueError(f"which is in {measure.unit} and cannot be turned into the case's {time_unit}")
            self._notes += [f'"{term.label}" was converted from {measure.unit} to {time_unit}.'] * is_converted
            if term.kind is Kind.DURATION:
                return {term: reader.duration(entry.cell, time_unit or measure.unit, measure)}
            value = (
                reader.money(entry.cell, self.text(terms.CURRENCY))
                if "{money}" in term.unit
                else reader.number(entry.cell)
            )
            return {term: simplest(value / _ratio(measure.unit, time_unit))}
        except ValueError as error:
            is_a_number = isinstance(entry.cell, int | float) and not isinstance(entry.cell, bool)
            cause = f"found {cell_text(entry.cell)}, {error}" if is_a_number else cause_of(entry.cell, error)
            self.fault(term, cause + (f', or "{term.no_limit}"' if term.no_limit else ""))
            return {}
        except UnsettledError:
            raise AmbiguousInputError(self.place(term), question_about(cell_text(entry.cell))) from None

    def _measure(self, term: Term, entry: _Entry, time_unit: str) -> Measure:
        """The time unit in a value's format, beside it, in its label or in a caption."""
        beside = cell_text(entry.unit)
        if term.kind is not Kind.DURATION:
            texts = (getattr(entry.cell, "label", ""), beside, bracketed(entry.label))
            units = (canonical_unit(re.split(r"\bper |/", text)[-1]) for text in texts if "per {time}" in term.unit)
            return Measure(next(filter(None, units), ""))
        own = measure_of(entry.cell).over(split_title(entry.label)[1]).over(only_measure(beside))
        own = Measure(own.unit, pattern=own.pattern)
        captions = [it for it in self._captions if it.is_sure and differ(it.measure.unit, time_unit)]
        return (
            own
            if own.unit or not captions or beside == time_unit != ""
            else replace(own, unit=captions[0].measure.unit)
        )


def _date_and_time(cell: Cell, reader: CellReader) -> datetime:
    with suppress(ValueError):
        if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d [\d:.]+", cell):
            return datetime.fromisoformat(cell)
    with suppress(ValueError, OverflowError):
        stamp = moment if isinstance(moment := reader.moment(cell), Stamp) else date_of_number(moment)
        if stamp and isinstance(stamp.day, date):
            return datetime.combine(stamp.day, time()) + (stamp.clock or timedelta())
    raise ValueError("expected a date and time such as 2026-03-02 06:00")


def _ratio(unit: str, time_unit: str) -> Fraction:
    own, wanted = seconds_in(unit), seconds_in(time_unit)
    return Fraction(own, wanted) if own and wanted else Fraction(1)
