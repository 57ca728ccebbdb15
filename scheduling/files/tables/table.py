"""A table with named columns. Its cells are read a column at a time, and all faults are raised together."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import time, timedelta
from typing import TypeVar

from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import Number, show, simplest
from scheduling.common.records import quote
from scheduling.files.tables.cells import CellReader, Moment, question_about
from scheduling.files.tables.choices import AmbiguousInputError, Choices, Question
from scheduling.files.tables.headers import Column, Layout, bracketed, find_layout, header_unit
from scheduling.files.tables.rows import cell_at, data_rows
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, is_blank
from scheduling.files.tables.spellings import UnsettledError

__all__ = ["MOST_ROWS", "Column", "Moment", "Table", "Understood", "find_table"]

_Value = TypeVar("_Value")

MOST_ROWS = 5_000
_NOTES_SHOWN = 12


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


class Table(CellReader):
    """Each reading gives a value for each row: `None` where the cell is faulty, or empty in an optional column."""

    def __init__(self, layout: Layout, columns: Sequence[Column], choices: Choices) -> None:
        self._layout = layout
        self._required = {column.name for column in columns if column.required}
        self._faults: list[tuple[int, int, Problem]] = []
        self._totals: dict[str, Number] = {}
        positions = [
            at for column in columns if not column.is_id and (at := layout.positions.get(column.name)) is not None
        ]
        below = [row for row in layout.sheet.rows[layout.header + 1 :] if any(cell is not None for cell in row)]
        if len(below) > 2 * MOST_ROWS:
            raise self._too_long(len(below))
        cells = (cell_at(row, position) for row in below for position in positions)
        super().__init__(cells, layout.sheet.delimiter, choices)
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
                raise AmbiguousInputError(self._place(index, name), question_about(cell_text(cell))) from None
        return values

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

    def _added_up(self, name: str, values: list[Number | None]) -> list[Number | None]:
        if self.has(name):
            self._totals[name] = simplest(sum((value for value in values if value is not None), 0))
        return values
