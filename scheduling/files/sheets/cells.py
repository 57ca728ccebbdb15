"""Sheets of cells that keep what the user sees. The process that opens workbooks imports this, so it stays light."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from itertools import zip_longest

MOST_CELLS = 2_000_000

# As Excel, LibreOffice and Google Sheets show them, also in other languages. #### is a column that was too narrow.
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d_]{2,12}(?:/0)?[!?]|#(?:N/[ABD]|N\.[AV]\.?|NV|N/D!|I/T|SAKNAS|Н/Д|GETTING_DATA)|#{3,}|Err:\d{3}"  # noqa: RUF001
)


@dataclass(frozen=True)
class Broken:
    """A cell that shows an error, or whose formula was never calculated."""

    shown: str
    address: str

    @property
    def cause(self) -> str:
        if self.shown.startswith("="):
            return (
                f"cell {self.address} holds a formula ({self.shown[:40]}) that was never calculated; "
                "recalculate the file in a spreadsheet and save it, or type the value"
            )
        return f"cell {self.address} shows the error {self.shown[:40]}; mend its formula, or type the value"


class Labelled(float):
    """A number whose format adds to it: 120 shown as "120 min", or 7 as "WO-007". `label` is the added text."""

    shown: str
    label: str


class MinutesAndSeconds(timedelta):
    """A time whose format shows no hours."""


Cell = str | int | float | bool | datetime | date | time | timedelta | Broken | None
Position = tuple[int, int]


@dataclass(frozen=True)
class Sheet:
    """`rows[0]` is row 1, and an empty cell is `None`. A text file is one sheet with no name and a `delimiter`.

    `merged` leads from each covered cell to the first of its merge. A merged value stands in each of its rows, and a
    number in each of its columns too. A sheet that `is_turned` has the file's columns as its rows.
    """

    name: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    is_hidden: bool = False
    notes: tuple[str, ...] = ()
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: Mapping[Position, Position] = field(default_factory=dict)
    is_turned: bool = False

    def turned(self) -> "Sheet":
        rows = [list(column) for column in zip_longest(*self.rows)]
        merged = {(across, down): (left, top) for (down, across), (top, left) in self.merged.items()}
        for (down, across), (top, left) in merged.items():
            rows[down][across] = rows[top][left] if across == left else rows[down][across]
        hidden_rows, hidden_columns = self.hidden_columns, self.hidden_rows
        return replace(
            self, rows=rows, hidden_rows=hidden_rows, hidden_columns=hidden_columns, merged=merged, is_turned=True
        )

    @property
    def row_word(self) -> str:
        return "column" if self.is_turned else "row"

    def row_name(self, index: int) -> str:
        """What the user calls the row with this index."""
        return f"column {column_letter(index)}" if self.is_turned else f"row {index + 1}"

    def column_name(self, position: int) -> str:
        return f"row {position + 1}" if self.is_turned else f"column {column_letter(position)}"

    @property
    def is_plain(self) -> bool:
        """Whether the values are all that there is to see."""
        is_dressed = any(isinstance(cell, Labelled | Broken) for row in self.rows for cell in row)
        return not (is_dressed or self.hidden_rows or self.merged)


def labelled(value: float, before: str, after: str, digits: int) -> float:
    """A number as a format shows it: between two texts, and filled with zeros to so many digits."""
    cell = Labelled(value)
    cell.shown, cell.label = f"{before}{cell_text(value).zfill(digits)}{after}".strip(), f"{before} {after}".strip()
    return value if cell.shown == cell_text(value) else cell


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text)) and (text.isupper() or text.startswith(("Err:", "###")))


def cell_at(row: Sequence[Cell], position: int) -> Cell:
    return row[position] if position < len(row) else None


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_empty(row: Sequence[Cell]) -> bool:
    return all(map(is_blank, row))


def cell_text(cell: Cell) -> str:
    """A cell as a spreadsheet would show it."""
    if isinstance(cell, Broken | Labelled):
        return cell.shown
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
    return "" if cell is None else str(cell)


def address_of(row: int, column: int) -> str:
    """
    >>> address_of(2, 1)
    'B3'
    """
    return f"{column_letter(column)}{row + 1}"


def column_letter(index: int) -> str:
    """
    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
