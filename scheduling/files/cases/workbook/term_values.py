"""The values of a terms sheet as people type them, such as 1:30 or 1.234,5. They are never rounded."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Any

from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.fields import Field, Kind
from scheduling.common.numbers import simplest, to_lossless_json
from scheduling.common.records import quote
from scheduling.files.cases.form import form_of
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.terms_sheet import Entry, TermsSheet
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.sheets.cells import Broken, Cell, cell_text, is_blank
from scheduling.files.spellings.dates import Stamp, date_of_number
from scheduling.files.spellings.measures import Measure, bracketed, only_measure, split_title
from scheduling.files.spellings.numbers import UnsettledError
from scheduling.files.tables.calendar import NO_LIMIT
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.durations import differ
from scheduling.files.tables.values import CellReader, cause_of, measure_of, question_about

FLAG_LABELS = {True: "yes", False: "no"}

_FLAG_WORDS = {"true": "yes", "y": "yes", "1": "yes", "x": "yes", "false": "no", "n": "no", "0": "no"}


class TermValues:
    """A faulty value is left out, and its fault goes to the sheet."""

    def __init__(self, sheet: TermsSheet, choices: Choices) -> None:
        self._sheet = sheet
        given = ((sheet.term(path), entry) for path, entry in sheet.entries.items())
        self._given = {term: entry for term, entry in given if term not in terms.BOOKKEEPING}
        cells = (entry.cell for term, entry in self._given.items() if term.kind is not Kind.TEXT)
        self._reader = CellReader(cells, "", choices)

    def of(self, path: str, time_unit: str) -> Any:
        term = self._sheet.term(path)
        return self._read(term, time_unit).get(term) if term in self._given else None

    def fields(self, time_unit: str) -> dict[str, Any]:
        """The case's own terms, as the nested fields of a case file."""
        texts = {term: self._sheet.text(term.path) for term in self._given if term.kind is Kind.TEXT}
        is_as_saved = self._sheet.has_checksum_of([list(texts.values())])
        values: dict[Field, object] = {term: text for term, text in texts.items() if text.strip() or is_as_saved}
        for term in self._given.keys() - texts.keys():
            values |= self._read(term, time_unit)
        fields: dict[str, Any] = {}
        for term in (term for term in form_of(self._sheet.model).terms if term in values):
            part, _, name = term.key.rpartition(".")
            value = values[term]
            plain = to_lossless_json(value) if isinstance(value, Fraction) else value  # Faults quote 2.5, not 5/2.
            (fields.setdefault(part, {}) if part else fields)[name] = plain
        return fields

    def count(self) -> int:
        return sum(not is_blank(entry.cell) for entry in self._given.values())

    def name_a_unit(self) -> bool:
        cells = [entry.cell for term, entry in self._given.items() if term.kind is Kind.DURATION]
        return any(self._reader.brings_its_unit(cell) or measure_of(cell).unit for cell in cells)

    def _read(self, term: Field, time_unit: str) -> dict[Field, object]:
        cell = self._given[term].cell
        if is_blank(cell) or isinstance(cell, Broken):
            return {}
        if term.no_limit and cell_text(cell).strip().casefold() in NO_LIMIT | {term.no_limit}:
            return {term: None}
        try:
            return {term: self._value(term, cell, time_unit)}
        except ValueError as error:
            is_a_number = isinstance(cell, int | float) and not isinstance(cell, bool)
            cause = f"found {cell_text(cell)}, {error}" if is_a_number else cause_of(cell, error)
            self._sheet.fault(term.path, cause + (f', or "{term.no_limit}"' if term.no_limit else ""))
            return {}
        except UnsettledError:
            raise AmbiguousInputError(self._sheet.place(term.path), question_about(cell_text(cell))) from None

    def _value(self, term: Field, cell: Cell, time_unit: str) -> object:
        reader = self._reader
        if term.kind in (Kind.FLAG, Kind.CHOICE):
            return _chosen(term, cell_text(cell))
        if term.kind is Kind.HOURS:
            return cell_text(cell)
        if term.kind is Kind.DATE:
            return _date_and_time(cell, reader)
        measure = self._measure(term, self._given[term], time_unit)
        if measure.unit and time_unit and differ(measure.unit, time_unit):
            if not seconds_in(time_unit):
                raise ValueError(f"which is in {measure.unit} and cannot be turned into the case's {time_unit}")
            self._sheet.notes.append(f'"{term.title}" was converted from {measure.unit} to {time_unit}.')
        if term.kind is Kind.DURATION:
            return reader.duration(cell, time_unit or measure.unit, measure)
        value = reader.money(cell, self._sheet.text("currency")) if term.kind is Kind.MONEY else reader.number(cell)
        own, wanted = seconds_in(measure.unit), seconds_in(time_unit)
        return simplest(value * Fraction(wanted, own)) if own and wanted else value

    def _measure(self, term: Field, entry: Entry, time_unit: str) -> Measure:
        """The time unit in a value's format, beside it, in its label or in a caption."""
        beside = cell_text(entry.unit)
        if term.kind is not Kind.DURATION:
            texts = (getattr(entry.cell, "label", ""), beside, bracketed(entry.label))
            units = (canonical_unit(re.split(r"\bper |/", text)[-1]) for text in texts if "per {time}" in term.unit)
            return Measure(next(filter(None, units), ""))
        own = measure_of(entry.cell).over(split_title(entry.label)[1]).over(only_measure(beside))
        captions = [it.measure.unit for it in self._sheet.captions if it.is_sure and not (beside == time_unit != "")]
        return Measure(own.unit or next(iter(captions), ""), pattern=own.pattern)


def labels_of(term: Field) -> Mapping[Any, str]:
    return FLAG_LABELS if term.kind is Kind.FLAG else term.choices


def _chosen(term: Field, text: str) -> object:
    key = header_key(text.casefold())
    for value, label in labels_of(term).items():
        if _FLAG_WORDS.get(key, key) in (header_key(label), header_key(str(value))):
            return value
    raise ValueError(f"expected {' or '.join(map(quote, labels_of(term).values()))}")


def _date_and_time(cell: Cell, reader: CellReader) -> datetime:
    with suppress(ValueError):
        if isinstance(cell, str) and re.fullmatch(r"\d{4}-\d\d-\d\d [\d:.]+", cell):
            return datetime.fromisoformat(cell)
    with suppress(ValueError, OverflowError):
        stamp = moment if isinstance(moment := reader.moment(cell), Stamp) else date_of_number(moment)
        if stamp and isinstance(stamp.day, date):
            return datetime.combine(stamp.day, time()) + (stamp.clock or timedelta())
    raise ValueError("expected a date and time such as 2026-03-02 06:00")
