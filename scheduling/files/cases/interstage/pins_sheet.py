"""The sheet of pinned variants. Each is kept whole, so that editing the other sheets leaves it as it was pinned."""

import json
from collections.abc import Sequence
from decimal import Decimal

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.records import quote
from scheduling.files.sheets.cells import Sheet, cell_at, cell_text, is_blank
from scheduling.files.sheets.writing import AS_TYPED, CELL, MUTED, Book, lines_needed
from scheduling.interstage.case import InterstageCase, Pin
from scheduling.wording.differences import summary

# A sheet is known by its last title, so that a user's own sheet called "Pins" is left alone.
_TITLES = ("Pin", "How it differed when saved", "Pinned case (do not edit)")
_WIDTHS = (30, 70, 40)
_PIECE = 8_000  # A large case runs on over rows with no name.
_DAMAGED = "the pinned case was edited or cut short; delete this pin's rows, or use the workbook as it was saved"


def write_pins(book: Book, case: InterstageCase) -> None:
    sheet = book.sheet("Pins")
    sheet.header(_TITLES, _WIDTHS, ["left"] * 3)
    words = {**CELL, **AS_TYPED, "align": "left", "text_wrap": True}
    styles = [words, words, {**CELL, "align": "fill", "indent": 0, "font_color": MUTED}]
    for pin in case.pins:
        text = json.dumps(pin.case.model_dump(mode="json", exclude={"pins"}), separators=(",", ":"))
        differs = summary(pin.case, case)
        lines = max(lines_needed(pin.name, _WIDTHS[0] - 2), lines_needed(differs, _WIDTHS[1] - 2))
        sheet.line([pin.name, differs, text[:_PIECE]], styles, lines)
        for start in range(_PIECE, len(text), _PIECE):
            sheet.line([None, None, text[start : start + _PIECE]], styles)


def holds_pins(sheet: Sheet) -> bool:
    return _header(sheet) is not None


def pins_in(sheets: Sequence[Sheet]) -> tuple[Pin, ...]:
    pins = []
    problems: list[Problem] = []
    for sheet in sheets:
        for row, name, text in _entries(sheet):
            place = f"sheet {quote(sheet.name)}, row {row}"
            try:
                pins.append(Pin(name=name, case=json.loads(text, parse_float=Decimal)))
            except InvalidInputError as error:
                problems += error.within(place).problems
            except (ValueError, ArithmeticError, RecursionError):
                problems.append(Problem(place, _DAMAGED))
    if problems:
        raise InvalidInputError(problems)
    return tuple(pins)


def _header(sheet: Sheet) -> tuple[int, int, int] | None:
    """The header's row number, and the columns of the name and of the case."""
    for number, row in enumerate(sheet.rows[:20], 1):
        if _TITLES[-1] in row:
            return number, row.index(_TITLES[0]) if _TITLES[0] in row else 0, row.index(_TITLES[-1])
    return None


def _entries(sheet: Sheet) -> list[tuple[int, str, str]]:
    if (header := _header(sheet)) is None:
        return []
    top, name_column, case_column = header
    entries: list[tuple[int, str, list[str]]] = []
    for number, row in enumerate(sheet.rows[top:], top + 1):
        name, piece = cell_at(row, name_column), cell_text(cell_at(row, case_column))
        if not is_blank(name) or (piece and not entries):
            entries.append((number, cell_text(name), []))
        if piece:
            entries[-1][2].append(piece)
    return [(number, name, "".join(pieces)) for number, name, pieces in entries]
