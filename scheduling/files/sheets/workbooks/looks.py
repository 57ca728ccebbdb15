"""What a person sees of a sheet beyond its values, and the sheet that the two make together."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from scheduling.files.sheets.cells import Cell, MinutesAndSeconds, Position, Sheet, labelled

_BRACKETED = r"\[[^\]]*\]"
_PIECE = re.compile(rf'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|{_BRACKETED}|(?i:general)|.')


class Format(NamedTuple):
    """What a number format adds to a number, or that it shows a time without hours."""

    before: str = ""
    after: str = ""
    digits: int = 0
    is_minutes: bool = False


@lru_cache(maxsize=4_096)
def format_of(code: str) -> Format | None:
    """`None` for a format that changes nothing about how its cell is read.

    >>> format_of('#,##0.0 "min"').after, format_of('"WO-"000')[:3], format_of("0.00")
    (' min', ('WO-', '', 3), None)
    """
    texts, pattern = ["", ""], ""
    for piece in _PIECE.finditer(code):
        if piece[0] == ";":
            break
        if (literal := piece["quoted"] or piece["escaped"] or (piece[0] in " -/" and piece[0])) and literal != ":":
            texts[bool(re.search(r"[0#?]|general", pattern))] += literal
        elif not re.fullmatch(r"[_*].|\[(?![hms]+\]).*\]", piece[0]):
            pattern += literal or piece[0].lower()
    if re.fullmatch(r"\[?m+\]?:s+(\.0+)?", pattern):
        return Format(is_minutes=True)
    digits = len(pattern) if re.fullmatch("00+", pattern) else 0
    is_a_number = re.fullmatch(r"[0#?.,]+|general", pattern)
    return (
        Format(texts[0], texts[1], digits)
        if digits or (is_a_number and any(map(str.isalpha, "".join(texts))))
        else None
    )


@dataclass
class Looks:
    """`cells` replace values that python-calamine drops or gets wrong. A merge is its rows and its columns."""

    cells: dict[Position, Cell] = field(default_factory=dict)
    formats: dict[Position, Format] = field(default_factory=dict)
    merges: list[tuple[range, range]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    notes: tuple[str, ...] = ()

    def size(self, last_value: Position | None) -> tuple[int, int]:
        corners = [*self.cells, *filter(None, [last_value])]
        return max((row + 1 for row, _ in corners), default=0), max((column + 1 for _, column in corners), default=0)

    def sheet(self, name: str, values: Sequence[Sequence[Cell]], size: tuple[int, int], *, is_hidden: bool) -> Sheet:
        height, width = size
        rows = [[None if cell == "" else cell for cell in row] + [None] * (width - len(row)) for row in values]
        rows += [[None] * width for _ in range(height - len(rows))]
        for (row, column), cell in self.cells.items():
            rows[row][column] = cell
        for (row, column), shown in self.formats.items():
            if row < height and column < width:
                rows[row][column] = _formatted(rows[row][column], shown)
        return Sheet(
            name,
            rows,
            is_hidden=is_hidden,
            notes=self.notes,
            hidden_rows=_within(self.hidden_rows, height),
            hidden_columns=_within(self.hidden_columns, width),
            merged=self._merge(rows, width),
        )

    def _merge(self, rows: list[list[Cell]], width: int) -> dict[Position, Position]:
        """A covered cell can hold an old value that nobody sees."""
        merged = {
            (row, column): (down.start, across.start)
            for down, across in self.merges
            for row in range(down.start, min(down.stop, len(rows)))
            for column in range(across.start, min(across.stop, width))
            if (row, column) != (down.start, across.start)
        }
        for row, column in merged:
            rows[row][column] = None
        # Rows that only make the one above taller stay empty.
        has_own = {row for row in {row for row, _ in merged} if any(cell is not None for cell in rows[row])}
        for (row, column), (top, left) in merged.items():
            if row in has_own and (column == left or not isinstance(rows[top][left], str)):
                rows[row][column] = rows[top][left]
        return merged


def _formatted(cell: Cell, shown: Format) -> Cell:
    if shown.is_minutes and isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if shown.is_minutes and isinstance(cell, timedelta):
        return MinutesAndSeconds(cell.days, cell.seconds, cell.microseconds)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return labelled(float(cell), shown.before, shown.after, shown.digits)
    return cell


def _within(spans: Iterable[range], count: int) -> frozenset[int]:
    return frozenset(index for span in spans for index in range(span.start, min(span.stop, count)))
