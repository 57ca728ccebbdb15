"""A table with named columns. Its cells are read a column at a time, and all faults are raised together."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Assumption, Choices
from scheduling.files.sheets.cells import Broken, Cell, cell_at, cell_text, is_blank, is_empty
from scheduling.files.spellings.numbers import UnsettledError
from scheduling.files.tables.columns import Column, Layout
from scheduling.files.tables.rows import body_of, listed
from scheduling.files.tables.understood import Understood
from scheduling.files.tables.values import CellReader, cause_of, question_about

_Value = TypeVar("_Value")

MOST_ROWS = 5_000
_TITLES_SHOWN = 12


class Table(CellReader):
    """Each reading gives a value for each row: `None` where the cell is faulty, or empty in an optional column."""

    def __init__(self, layout: Layout, columns: Sequence[Column], choices: Choices, most_rows: int = MOST_ROWS) -> None:
        self.layout, self.columns = layout, {column.name: column for column in columns}
        self.required = {column.name for column in columns if column.required}
        self._faults: dict[tuple[int, int], Problem] = {}
        below = [row for row in layout.sheet.rows[layout.first_row :] if any(cell is not None for cell in row)]
        if len(below) > 2 * most_rows:
            raise self._too_long(len(below), most_rows)
        ids = {column.name for column in columns if column.is_id}
        positions = [position for name, position in layout.positions.items() if name not in ids]
        super().__init__((cell_at(row, at) for row in below for at in positions), layout.sheet.delimiter, choices)
        body = body_of(layout, columns, choices, self.rough_amount)
        if len(body.rows) > most_rows:
            raise self._too_long(len(body.rows), most_rows)
        self._rows, self._notes, self._assumptions = body.rows, body.notes, body.assumptions
        self.footnotes = body.footnotes
        self._find_overlong_rows()

    def __len__(self) -> int:
        return len(self._rows)

    def has(self, name: str) -> bool:
        return name in self.layout.positions

    def title(self, name: str) -> str:
        return self.layout.title(self.layout.positions[name])

    def rows_named(self, *indexes: int) -> str:
        """Such as "row 3", as the file counts."""
        return listed(self.layout.sheet, [self._rows[index][0] for index in indexes])

    def note(self, sentence: str, assumption: Assumption | None = None) -> None:
        if sentence and sentence not in self._notes:
            self._notes.append(sentence)
        if assumption and assumption not in self._assumptions:
            self._assumptions.append(assumption)

    def fault(self, index: int, name: str, cause: str) -> None:
        """A cell has one fault: any later one follows from the first."""
        position = self.layout.positions.get(name, -1)
        self._faults.setdefault((index, position), Problem(self.place(index, name), cause))

    def faulty_rows(self) -> set[int]:
        return {index for index, _ in self._faults}

    def cells(self, name: str) -> list[Cell]:
        position = self.layout.positions.get(name)
        return [None if position is None else cell_at(row, position) for _, row in self._rows]

    def texts(self, name: str) -> list[str | None]:
        return self.read(name, cell_text)

    def read(self, name: str, convert: Callable[[Cell], _Value]) -> list[_Value | None]:
        """A column through any conversion, which raises `ValueError` with what it expected."""
        return [self.value(index, name, convert) for index in range(len(self))]

    def value(self, index: int, name: str, convert: Callable[[Cell], _Value]) -> _Value | None:
        cell = cell_at(self._rows[index][1], self.layout.positions[name]) if self.has(name) else None
        if is_blank(cell) or isinstance(cell, Broken):
            if isinstance(cell, Broken) or name in self.required:
                self.fault(index, name, cell.cause if isinstance(cell, Broken) else "is empty")
            return None
        try:
            return convert(cell)
        except ValueError as error:
            self.fault(index, name, cause_of(cell, error))
            return None
        except UnsettledError:
            raise AmbiguousInputError(self.place(index, name), question_about(cell_text(cell))) from None

    def finish(self) -> Understood:
        """Raise every fault found, by row and column, or say what was understood."""
        if self._faults:
            raise InvalidInputError(problem for _, problem in sorted(self._faults.items()))
        layout = self.layout
        columns = {name: self.title(name) for name in layout.positions}
        notes = (*layout.sheet.notes, *self._layout_notes(), *self._notes)
        return Understood(layout.sheet.name, columns, len(self), {}, notes, tuple(self._assumptions))

    def place(self, index: int, name: str = "") -> str:
        sheet = self.layout.sheet
        noun = "row" if sheet.is_turned else "column"
        column = f"{noun} {self.title(name).removeprefix(f'{noun} ')[:60]}" if self.has(name) else ""
        return ", ".join(filter(None, (self.layout.place, self.rows_named(index), column)))

    def _too_long(self, count: int, most: int) -> InvalidInputError:
        return InvalidInputError.at(self.layout.place, f"there are {count:,} rows; the limit is {most:,}")

    def _layout_notes(self) -> Iterator[str]:
        layout, sheet, used = self.layout, self.layout.sheet, self.layout.positions.values()
        if sheet.is_turned:
            yield "The titles stand down the side, so each column was read as a row."
        elif above := sum(not is_empty(row) for row in sheet.rows[: layout.header + (not layout.titles)]):
            yield f"{above} row{'s' * (above > 1)} above the table {'were' if above > 1 else 'was'} skipped."
        if unused := [quote(title) for at, title in enumerate(layout.titles) if title and at not in used]:
            yield f"Columns not used: {', '.join(unused[:_TITLES_SHOWN])}{', …' * (len(unused) > _TITLES_SHOWN)}."
        if hidden := [quote(layout.title(position)) for position in used if position in sheet.hidden_columns]:
            yield f"Hidden, but read: {', '.join(hidden)}."
        if merged := sum((index, position) in sheet.merged for index, _ in self._rows for position in used):
            yield f"Merged cells gave their value to {merged:,} more cell{'s' * (merged > 1)}."

    def _find_overlong_rows(self) -> None:
        """In a text file a stray delimiter, such as a decimal comma, shifts the cells after it."""
        sheet, width = self.layout.sheet, len(self.layout.titles)
        for index, (_, row) in enumerate(self._rows if sheet.delimiter and width else ()):
            if not is_empty(row[width:]):
                cure = f"put a value with {quote(sheet.delimiter)} in quotes"
                self.fault(index, "", f"found {len(row)} cells, but the header has {width}; {cure}")
