"""From a cell to an exact value, by the conventions that the other cells of its table give away."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import TypeVar

from scheduling.common.clock import canonical_unit, in_units, seconds_in
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, simplest
from scheduling.common.records import quote
from scheduling.files.choices import Choices, Question
from scheduling.files.sheets.cells import Broken, Cell, Labelled, MinutesAndSeconds, cell_text
from scheduling.files.spellings import dates, numbers
from scheduling.files.spellings.dates import DAY, Stamp, since_midnight
from scheduling.files.spellings.measures import Measure, only_measure
from scheduling.files.spellings.money import same_currency, split_money
from scheduling.files.spellings.numbers import UnsettledError, tidy

_Value = TypeVar("_Value")

_LONGEST_VALUE = 100
_EXCEL_EPOCH = datetime(1899, 12, 31)
_NO_MEASURE = Measure()


class CellReader:
    """A wrong cell raises `ValueError` with what was expected, and an ambiguous one `UnsettledError`."""

    def __init__(self, cells: Iterable[Cell], delimiter: str, choices: Choices) -> None:
        self._delimiter, self.choices = delimiter, choices
        texts = {tidy(cell) for cell in cells if isinstance(cell, str) and len(cell) < _LONGEST_VALUE}
        self._mark = choices.decimal or _only(map(numbers.decimal_mark_of, texts))
        self._date_order = choices.dates or _only(map(dates.date_order_of, texts))

    def number(self, cell: Cell) -> Number:
        return _in_range(self._plain_number(cell))

    def money(self, cell: Cell, currency: str) -> Number:
        """An amount in the case's `currency`, if it has one."""
        named = split_money(cell_text(cell), currency)
        if named.currency and currency and not same_currency(named.currency, currency):
            raise ValueError(f"but the case is in {currency}, and money is not converted")
        return self.number(named.number if isinstance(cell, str) else cell)

    def duration(self, cell: Cell, unit: str, measure: Measure = _NO_MEASURE) -> Number:
        """A cell in `unit`. `measure` is what the table says of it; a rate gives the time for one piece."""
        own_unit = measure.unit or unit
        if not measure.is_rate and (seconds := self._seconds(cell, measure, own_unit)) is not None:
            if unit and not seconds_in(unit):
                raise ValueError(f"expected a plain number, as the length of the unit {quote(unit)} is not known")
            return _in_range(Fraction(seconds) / (seconds_in(unit or "h") or 1) / measure.count)
        number = self.number(cell)
        if measure.is_rate and not number:
            raise ValueError("expected a rate above 0")
        factor = Fraction(seconds_in(own_unit) or 1, seconds_in(unit) or 1)
        return _in_range(factor * measure.count / number if measure.is_rate else number * factor / measure.count)

    def moment(self, cell: Cell) -> Number | Stamp:
        """A plain number stays one. A spreadsheet stores midnight as a bare date."""
        if (length := _stored_length(cell)) is not None and length >= timedelta(0):
            return Stamp(None, length)
        if isinstance(cell, datetime):
            return Stamp(cell.date(), timedelta(seconds=round(since_midnight(cell.time()).total_seconds(), 3)) or None)
        if isinstance(cell, date):
            return Stamp(cell, None)
        found = dates.parse_stamp(_short(cell), self._date_order) if isinstance(cell, str) else None
        number = self._plain_number(cell) if found is None else 0
        # Only a date in digits, such as 202603041500, can be this large.
        return found or (number > LARGEST_VALUE and dates.date_of_number(number)) or _in_range(number)

    def brings_its_unit(self, cell: Cell) -> bool:
        """Whether this is a duration such as 1:30 or 90 min."""
        return self._rough_seconds(cell) is not None

    def rough_amount(self, cell: Cell) -> float | None:
        """Good enough to recognise a total by."""
        if (seconds := self._rough_seconds(cell)) is not None:
            return float(seconds) / 3_600
        with suppress(ValueError):
            try:
                return float(self._plain_number(cell))
            except UnsettledError:
                mark: numbers.DecimalMark = "comma" if "." in str(cell) else "point"
                return float(numbers.parse_number(split_money(_short(cell)).number, mark))
        return None

    def _plain_number(self, cell: Cell) -> Number:
        if not isinstance(cell, str):
            return exact(cell)
        text = split_money(_short(cell)).number
        # Where cells are split at commas, a point is a decimal point unless the file shows otherwise.
        is_point = "," not in text and self._delimiter == ","
        own_mark = None if self.choices.decimal else numbers.decimal_mark_of(text)
        return numbers.parse_number(text, own_mark or self._mark or ("point" if is_point else None))

    def _seconds(self, cell: Cell, measure: Measure, own_unit: str) -> Number | None:
        if (length := _stored_length(cell)) is not None:
            # A spreadsheet takes a typed 2:30 for hours and minutes, whatever the column's title says.
            was_mistaken = measure.pattern == "m:ss" and not isinstance(cell, MinutesAndSeconds)
            seconds = in_units(length, "s")
            return Fraction(seconds, 60) if was_mistaken and seconds % 60 == 0 else seconds
        if measure.pattern == "hhmm" and (digits := cell_text(cell)).isdecimal():
            return numbers.parse_seconds(f"{digits[:-2] or 0}:{digits[-2:]:0>2}", None, "h:mm")
        if not isinstance(cell, str):
            return None
        is_unclear = canonical_unit(own_unit) in ("min", "s") or (measure.per and not measure.unit)
        stated = measure.pattern if measure.pattern in ("h:mm", "m:ss") else None
        colon = self.choices.durations or stated or (None if is_unclear else "h:mm")
        return numbers.parse_seconds(_short(cell), self._mark, colon)

    def _rough_seconds(self, cell: Cell) -> Number | None:
        try:
            return self._seconds(cell, _NO_MEASURE, "h")
        except (ValueError, UnsettledError):
            return None


def measure_of(cell: Cell) -> Measure:
    """What a cell's number format says."""
    return only_measure(cell.label) if isinstance(cell, Labelled) else _NO_MEASURE


def cause_of(cell: Cell, error: ValueError) -> str:
    return cell.cause if isinstance(cell, Broken) else f"found {quote(cell_text(cell))}, {error}"


def question_about(text: str) -> Question:
    if dates.looks_like_a_date(tidy(text)):
        answers = {"day-first": "Day, month, year", "month-first": "Month, day, year"}
        return Question("dates", f"{quote(text)} could have the day or the month first.", answers)
    if ":" in text:
        answers = {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}
        return Question("durations", f"{quote(text)} could be hours and minutes, or minutes and seconds.", answers)
    as_whole, as_decimal = text.replace(",", "").replace(".", ""), text.replace(",", ".")
    point, comma = (as_whole, as_decimal) if "," in text else (as_decimal, as_whole)
    answers = {"point": f"Decimal point: it is {point}", "comma": f"Decimal comma: it is {comma}"}
    return Question("decimal", f"{quote(text)} can be read in two ways.", answers)


def _stored_length(cell: Cell) -> timedelta | None:
    """A spreadsheet shows 30:00 as a time, and can store a date in 1900."""
    if isinstance(cell, time | timedelta):
        return since_midnight(cell) if isinstance(cell, time) else cell
    if isinstance(cell, date):
        length = (cell if isinstance(cell, datetime) else datetime.combine(cell, time())) - _EXCEL_EPOCH
        return length if timedelta(0) <= length < 60 * DAY else None
    return None


def _in_range(number: Number) -> Number:
    if not 0 <= number <= LARGEST_VALUE:
        raise ValueError(f"expected a number from 0 to {LARGEST_VALUE:,}")
    return simplest(number)


def _short(cell: Cell) -> str:
    return tidy(cell_text(cell)[: 2 * _LONGEST_VALUE])


def _only(values: Iterable[_Value | None]) -> _Value | None:
    found = set(values) - {None}
    return found.pop() if len(found) == 1 else None
