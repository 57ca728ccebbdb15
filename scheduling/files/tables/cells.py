"""From a cell to an exact value, by the conventions that the other cells of its table give away."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import TypeVar

from scheduling.common.clock import canonical_unit, in_units, seconds_in
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, show, simplest
from scheduling.common.records import quote
from scheduling.files.tables import spellings
from scheduling.files.tables.choices import Choices, Question
from scheduling.files.tables.sheets import Cell, cell_text
from scheduling.files.tables.spellings import UnsettledError, tidy

# A number of time units, a clock time as the time since midnight, or a date and time.
Moment = Number | timedelta | datetime
_Value = TypeVar("_Value")

_DECIMALS_KEPT = 6
_LONGEST_VALUE = 100
_EXCEL_EPOCH = datetime(1899, 12, 31)


class CellReader:
    """A wrong cell raises `ValueError` with what was expected, and an ambiguous one `UnsettledError`."""

    def __init__(self, cells: Iterable[Cell], delimiter: str, choices: Choices) -> None:
        self._delimiter, self._choices = delimiter, choices
        self._rounded: list[str] = []
        texts = {tidy(cell) for cell in cells if isinstance(cell, str) and len(cell) < _LONGEST_VALUE}
        self._mark = choices.decimal or _only(map(spellings.decimal_mark_of, texts))
        self._date_order = choices.dates or _only(map(spellings.date_order_of, texts))

    def number(self, cell: Cell) -> Number:
        return self._checked(self._plain_number(cell), cell)

    def duration(self, cell: Cell, unit: str, own_unit: str = "") -> Number:
        """A cell in `unit`. A plain number is in `own_unit`, if that is given."""
        own_unit = own_unit or unit
        seconds = self._seconds(cell, own_unit)
        if seconds is None:
            factor = Fraction(seconds_in(own_unit) or 1, seconds_in(unit) or 1)
            return self._checked(self._checked(self._plain_number(cell), cell) * factor, cell)
        if unit and not seconds_in(unit):
            raise ValueError(f"expected a plain number, as the length of the unit {quote(unit)} is not known")
        return self._checked(Fraction(seconds) / (seconds_in(unit or "h") or 1), cell)

    def moment(self, cell: Cell) -> Moment:
        if isinstance(cell, time):
            return spellings.since_midnight(cell)
        if isinstance(cell, date):
            return cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        if isinstance(cell, timedelta) and cell >= timedelta(0):
            return cell
        found = spellings.parse_moment(_short(cell), self._date_order) if isinstance(cell, str) else None
        return self.number(cell) if found is None else found

    def _plain_number(self, cell: Cell) -> Number:
        if not isinstance(cell, str):
            return exact(cell)
        text = spellings.without_currency(_short(cell))
        # Where cells are split at commas, a point is a decimal point unless the file shows otherwise.
        is_point = "," not in text and self._delimiter == ","
        own_mark = None if self._choices.decimal else spellings.decimal_mark_of(text)
        return spellings.parse_number(text, own_mark or self._mark or ("point" if is_point else None))

    def _seconds(self, cell: Cell, own_unit: str) -> Number | None:
        if isinstance(cell, datetime) and timedelta(0) <= cell - _EXCEL_EPOCH < timedelta(days=60):
            cell = cell - _EXCEL_EPOCH  # A spreadsheet shows 30:00 as a time, and stores a date in 1900.
        if isinstance(cell, time | timedelta):
            return in_units(spellings.since_midnight(cell) if isinstance(cell, time) else cell, "s")
        if not isinstance(cell, str):
            return None
        is_unclear = canonical_unit(own_unit) in ("min", "s")
        return spellings.parse_seconds(
            _short(cell), self._mark, self._choices.durations or (None if is_unclear else "h:mm")
        )

    def _rough_seconds(self, cell: Cell) -> Number | None:
        try:
            return self._seconds(cell, "h")
        except (ValueError, UnsettledError):
            return None

    def _rough_amount(self, cell: Cell) -> Number | None:
        """Good enough to recognise a total by."""
        if (seconds := self._rough_seconds(cell)) is not None:
            return Fraction(seconds) / 3_600
        try:
            return self._plain_number(cell)
        except ValueError:
            return None
        except UnsettledError:
            return spellings.parse_number(
                spellings.without_currency(_short(cell)), "comma" if "." in str(cell) else "point"
            )

    def _checked(self, number: Number, cell: Cell) -> Number:
        if not 0 <= number <= LARGEST_VALUE:
            raise ValueError(f"expected a number from 0 to {LARGEST_VALUE:,}")
        if _is_tidy(number):
            return simplest(number)
        near = Fraction(number).limit_denominator(3_600)
        if 3_600 % near.denominator or abs(near - number) * 10 ** (_DECIMALS_KEPT + 1) > 1:
            near = round(Fraction(number), _DECIMALS_KEPT)
        self._rounded.append(
            f"{cell_text(cell)} to {show(near) if 10**_DECIMALS_KEPT % near.denominator == 0 else near}"
        )
        return simplest(near)


def _is_tidy(number: Number) -> bool:
    """A simple fraction, or six decimals at most, or a whole number of tenths of a second in any unit."""
    parts = number.denominator
    return parts <= 1_000 or 10**_DECIMALS_KEPT % parts == 0 or 6_048_000 % parts == 0


def _short(cell: Cell) -> str:
    return tidy(cell_text(cell)[: 2 * _LONGEST_VALUE])


def _only(values: Iterable[_Value | None]) -> _Value | None:
    found = set(values) - {None}
    return found.pop() if len(found) == 1 else None


def question_about(text: str) -> Question:
    if spellings.looks_like_a_date(tidy(text)):
        answers = {"day-first": "Day, month, year", "month-first": "Month, day, year"}
        return Question("dates", f"{quote(text)} could have the day or the month first.", answers)
    if ":" in text:
        answers = {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"}
        return Question("durations", f"{quote(text)} could be hours and minutes, or minutes and seconds.", answers)
    as_whole, as_decimal = text.replace(",", "").replace(".", ""), text.replace(",", ".")
    point, comma = (as_whole, as_decimal) if "," in text else (as_decimal, as_whole)
    answers = {"point": f"Decimal point: it is {point}", "comma": f"Decimal comma: it is {comma}"}
    return Question("decimal", f"{quote(text)} can be read in two ways.", answers)
