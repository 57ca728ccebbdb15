"""A table with named columns. Its cells are read a column at a time, and all faults are raised together."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import TypeVar

from scheduling.common.clock import canonical_unit, in_units, seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import LARGEST_VALUE, Number, exact, show, simplest
from scheduling.common.records import quote
from scheduling.files.tables import spellings
from scheduling.files.tables.choices import AmbiguousInputError, Choices, Question
from scheduling.files.tables.headers import Column, Layout, bracketed, find_layout, header_unit
from scheduling.files.tables.rows import cell_at, data_rows
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, is_blank
from scheduling.files.tables.spellings import UnsettledError, tidy

__all__ = ["MOST_ROWS", "Column", "Moment", "Table", "Understood", "find_table"]

# A number of time units, a clock time as the time since midnight, or a date and time.
Moment = Number | timedelta | datetime
_Value = TypeVar("_Value")

MOST_ROWS = 5_000
_DECIMALS_KEPT = 6
_NOTES_SHOWN = 12
_LONGEST_VALUE = 100
_EXCEL_EPOCH = datetime(1899, 12, 31)


@dataclass(frozen=True)
class Understood:
    """What a reader made of a table. `columns` maps each column's name to its title in the file."""

    sheet: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    count: int = 0
    totals: dict[str, Number] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        source = f" from the sheet {quote(self.sheet)}" if self.sheet else ""
        lines = [f"Read {self.count:,} row{'s' * (self.count != 1)}{source}."]
        if self.columns:
            lines.append(
                f"Columns: {', '.join(f'{name} from {quote(title)}' for name, title in self.columns.items())}."
            )
        if self.totals:
            lines.append(f"Totals: {', '.join(f'{name} {show(total)}' for name, total in self.totals.items())}.")
        return [*lines, *self.notes]


def find_table(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices, title: str = "") -> "Table":
    """The table with these columns. Among several sheets that have them, the one named `title` wins."""
    return Table(find_layout(sheets, columns, choices, title), columns, choices)


class Table:
    """Each reading gives a value for each row: `None` where the cell is faulty, or empty in an optional column."""

    def __init__(self, layout: Layout, columns: Sequence[Column], choices: Choices) -> None:
        self._layout, self._choices = layout, choices
        self._required = {column.name for column in columns if column.required}
        self._faults: list[tuple[int, int, Problem]] = []
        self._totals: dict[str, Number] = {}
        self._rounded: list[str] = []
        positions = [
            at for column in columns if not column.is_id and (at := layout.positions.get(column.name)) is not None
        ]
        below = [row for row in layout.sheet.rows[layout.header + 1 :] if any(cell is not None for cell in row)]
        if len(below) > 2 * MOST_ROWS:
            raise self._too_long(len(below))
        cells = (cell_at(row, position) for row in below for position in positions)
        texts = {tidy(cell) for cell in cells if isinstance(cell, str) and len(cell) < _LONGEST_VALUE}
        self._mark = choices.decimal or _only(map(spellings.decimal_mark_of, texts))
        self._date_order = choices.dates or _only(map(spellings.date_order_of, texts))
        self._rows, skipped = data_rows(layout, columns, choices, self._rough_amount)
        if len(self._rows) > MOST_ROWS:
            raise self._too_long(len(self._rows))
        self._notes = [*layout.sheet.notes, *self._layout_notes(), *skipped[:_NOTES_SHOWN]]
        if len(skipped) > _NOTES_SHOWN:
            self.note(f"{len(skipped) - _NOTES_SHOWN:,} more such rows were skipped.")
        self._find_overlong_rows()

    def __len__(self) -> int:
        return len(self._rows)

    def has(self, name: str) -> bool:
        return name in self._layout.positions

    def row_number(self, index: int) -> int:
        return self._rows[index][0]

    def unit(self, name: str) -> str | None:
        """The time unit in a column's title."""
        return header_unit(self._title(name)) if self.has(name) else None

    def note(self, sentence: str) -> None:
        if sentence not in self._notes:
            self._notes.append(sentence)

    def fault(self, index: int, name: str, cause: str) -> None:
        position = self._layout.positions.get(name, -1)
        self._faults.append((index, position, Problem(self._place(index, name), cause)))

    def faulty_rows(self) -> set[int]:
        return {index for index, *_ in self._faults}

    def cells(self, name: str) -> list[Cell]:
        return [cell_at(row, self._layout.positions[name]) if self.has(name) else None for _, row in self._rows]

    def texts(self, name: str) -> list[str | None]:
        return self.read(name, cell_text)

    def numbers(self, name: str) -> list[Number | None]:
        """Amounts from 0 to the largest value."""
        return self._added_up(name, self.read(name, self.number))

    def durations(self, name: str, unit: str) -> list[Number | None]:
        """Amounts in `unit`, converted from the column's own unit or from a form such as 1:30."""
        own = self._choices.unit or self.unit(name) or unit
        if self.has(name) and not self.unit(name) and (unknown := bracketed(self._title(name))) and unknown != unit:
            self.note(f"{quote(unknown)} in a column's title is not a known unit, so nothing was converted for it.")
        if unit and (canonical_unit(own) or own) != (canonical_unit(unit) or unit):
            if not (seconds_in(own) and seconds_in(unit)):
                text = (
                    f"The column {quote(self._title(name))} is in {own}, which cannot be turned into the case's {unit}."
                )
                raise AmbiguousInputError(
                    self._layout.place, Question("unit", text, {unit: "Take the numbers as they are"})
                )
            self.note(f"{quote(self._title(name))} was converted from {own} to {unit}.")
        return self._added_up(name, self.read(name, lambda cell: self.duration(cell, unit or own, own)))

    def moments(self, name: str) -> list[Moment | None]:
        """Plain numbers are as written, in the column's own `unit`."""
        return self.read(name, self.moment)

    def read(self, name: str, convert: Callable[[Cell], _Value]) -> list[_Value | None]:
        """A column through any conversion, which raises `ValueError` with what it expected."""
        values: list[_Value | None] = []
        for index, cell in enumerate(self.cells(name)):
            values.append(None)
            if is_blank(cell):
                if name in self._required:
                    self.fault(index, name, "is empty")
                continue
            try:
                values[-1] = convert(cell)
            except ValueError as error:
                self.fault(index, name, f"found {quote(cell_text(cell))}, {error}")
            except UnsettledError:
                raise AmbiguousInputError(self._place(index, name), _question_about(cell_text(cell))) from None
        return values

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

    def has_clock_durations(self, name: str) -> bool:
        """Whether any cell is a duration that brings its own unit, such as 1:30 or 90 min."""
        return any(
            isinstance(cell, time | timedelta) or (isinstance(cell, str) and self._rough_seconds(cell) is not None)
            for cell in self.cells(name)
        )

    def finish(self) -> Understood:
        """Raise every fault found, by row and column, or say what was understood."""
        if self._faults:
            raise InvalidInputError(problem for *_, problem in sorted(self._faults, key=lambda fault: fault[:2]))
        if rounded := list(dict.fromkeys(self._rounded)):
            self.note(
                f"{len(rounded):,} value{'s were' if len(rounded) > 1 else ' was'} rounded, such as {rounded[0]}."
            )
        columns = {name: self._title(name) for name in self._layout.positions}
        return Understood(self._layout.sheet.name, columns, len(self), self._totals, tuple(self._notes))

    def _title(self, name: str) -> str:
        return self._layout.title(self._layout.positions[name])

    def _place(self, index: int, name: str = "") -> str:
        column = f"column {self._title(name).removeprefix('column ')[:60]}" if self.has(name) else ""
        return ", ".join(filter(None, (self._layout.place, f"row {self.row_number(index)}", column)))

    def _too_long(self, count: int) -> InvalidInputError:
        return InvalidInputError.at(self._layout.place, f"there are {count:,} rows; the limit is {MOST_ROWS:,}")

    def _layout_notes(self) -> Iterable[str]:
        layout = self._layout
        first_row = max(0, layout.header + 1 - (layout.header_rows if layout.titles else 0))
        if above := sum(not all(map(is_blank, row)) for row in layout.sheet.rows[:first_row]):
            yield f"{above} row{'s' * (above > 1)} above the table {'were' if above > 1 else 'was'} skipped."
        if unused := [
            quote(title) for at, title in enumerate(layout.titles) if title and at not in layout.positions.values()
        ]:
            yield f"Columns not used: {', '.join(unused[:_NOTES_SHOWN])}{', …' * (len(unused) > _NOTES_SHOWN)}."

    def _find_overlong_rows(self) -> None:
        """In a text file a stray delimiter, such as a decimal comma, shifts the cells after it."""
        width = len(self._layout.titles)
        for index, (_, row) in enumerate(self._rows if self._layout.sheet.delimiter and width else ()):
            if not all(map(is_blank, row[width:])):
                sign = quote(self._layout.sheet.delimiter)
                self.fault(
                    index, "", f"found {len(row)} cells, but the header has {width}; put a value with {sign} in quotes"
                )

    def _plain_number(self, cell: Cell) -> Number:
        if not isinstance(cell, str):
            return exact(cell)
        text = spellings.without_currency(_short(cell))
        # Where cells are split at commas, a point is a decimal point unless the file shows otherwise.
        is_point = "," not in text and self._layout.sheet.delimiter == ","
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

    def _added_up(self, name: str, values: list[Number | None]) -> list[Number | None]:
        if self.has(name):
            self._totals[name] = simplest(sum((value for value in values if value is not None), 0))
        return values


def _is_tidy(number: Number) -> bool:
    """A simple fraction, or six decimals at most, or a whole number of tenths of a second in any unit."""
    parts = number.denominator
    return parts <= 1_000 or 10**_DECIMALS_KEPT % parts == 0 or 6_048_000 % parts == 0


def _short(cell: Cell) -> str:
    return tidy(cell_text(cell)[: 2 * _LONGEST_VALUE])


def _only(values: Iterable[_Value | None]) -> _Value | None:
    found = set(values) - {None}
    return found.pop() if len(found) == 1 else None


def _question_about(text: str) -> Question:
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
