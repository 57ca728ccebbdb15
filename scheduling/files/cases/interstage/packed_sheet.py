"""A sheet that keeps named values whole, as JSON, each with a line that says what it is."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.records import quote
from scheduling.files.sheets.cells import Sheet, cell_at, cell_text, is_blank
from scheduling.files.sheets.writing import AS_TYPED, CELL, MUTED, Book, lines_needed

_WIDTHS = (30, 70, 40)
_PIECE = 8_000  # A large value runs on over rows with no name.


@dataclass(frozen=True)
class PackedSheet:
    """It is known by its last title, so that a user's own sheet of the same `name` is left alone."""

    name: str
    titles: tuple[str, str, str]
    damaged: str

    def write(self, book: Book, entries: Iterable[tuple[str, str, object]]) -> None:
        sheet = book.sheet(self.name)
        sheet.header(self.titles, _WIDTHS, ["left"] * 3)
        words = {**CELL, **AS_TYPED, "align": "left", "text_wrap": True}
        styles = [words, words, {**CELL, "align": "fill", "indent": 0, "font_color": MUTED}]
        for name, meaning, value in entries:
            text = json.dumps(value, separators=(",", ":"))
            lines = max(lines_needed(name, _WIDTHS[0] - 2), lines_needed(meaning, _WIDTHS[1] - 2))
            sheet.line([name, meaning, text[:_PIECE]], styles, lines)
            for start in range(_PIECE, len(text), _PIECE):
                sheet.line([None, None, text[start : start + _PIECE]], styles)

    def is_like(self, sheet: Sheet) -> bool:
        return self._header(sheet) is not None

    def read(self, sheets: Sequence[Sheet], take: Callable[[str, Any], None]) -> None:
        """Hand each name and value to `take`, and raise all faults together."""
        problems: list[Problem] = []
        for sheet in sheets:
            for row, name, text in self._entries(sheet):
                place = f"sheet {quote(sheet.name)}, row {row}"
                try:
                    take(name, json.loads(text, parse_float=Decimal))
                except InvalidInputError as error:
                    problems += error.within(place).problems
                except (ValueError, ArithmeticError, RecursionError):
                    problems.append(Problem(place, self.damaged))
        if problems:
            raise InvalidInputError(problems)

    def _header(self, sheet: Sheet) -> tuple[int, int, int] | None:
        """The header's row number, and the columns of the name and of the value."""
        first, _, last = self.titles
        for number, row in enumerate(sheet.rows[:20], 1):
            if last in row:
                return number, row.index(first) if first in row else 0, row.index(last)
        return None

    def _entries(self, sheet: Sheet) -> list[tuple[int, str, str]]:
        if (header := self._header(sheet)) is None:
            return []
        top, name_column, value_column = header
        entries: list[tuple[int, str, list[str]]] = []
        for number, row in enumerate(sheet.rows[top:], top + 1):
            name, piece = cell_at(row, name_column), cell_text(cell_at(row, value_column))
            if not is_blank(name) or (piece and not entries):
                entries.append((number, cell_text(name), []))
            if piece:
                entries[-1][2].append(piece)
        return [(number, name, "".join(pieces)) for number, name, pieces in entries]
