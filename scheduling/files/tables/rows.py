"""Which rows under a header are data, and which are totals, notes or the header again."""

import math
import re
from collections.abc import Callable, Sequence

from scheduling.common.numbers import Number
from scheduling.common.records import quote
from scheduling.files.tables.choices import AmbiguousInputError, Choices, Question
from scheduling.files.tables.headers import Column, Layout, looks_like_a_value
from scheduling.files.tables.sheets import Cell, cell_text, is_blank

Row = tuple[int, Sequence[Cell]]

_TOTAL_WORDS = (
    r"(grand |sub ?-?|zwischen|gesamt)?(totals?|totale|totaal|sum|summe|gesamt|somme|suma|razem|итого|合計|合计)"
)
_TOTAL = re.compile(rf"\W*{_TOTAL_WORDS}\W*", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"\b{_TOTAL_WORDS}\b", re.IGNORECASE)


def cell_at(row: Sequence[Cell], position: int) -> Cell:
    return row[position] if position < len(row) else None


def data_rows(
    layout: Layout, columns: Sequence[Column], choices: Choices, amount_of: Callable[[Cell], Number | None]
) -> tuple[list[Row], list[str]]:
    """The rows of data with their numbers, and a note for each other row that is not empty."""
    values = [layout.positions[column.name] for column in columns if column.required and not column.is_id]
    ids = [layout.positions[column.name] for column in columns if column.is_id and column.name in layout.positions]
    below = list(enumerate(layout.sheet.rows, 1))[layout.header + 1 :]
    rows = [(number, row) for number, row in below if not all(map(is_blank, row))]
    last = max((n for n, row in rows if any(looks_like_a_value(cell_at(row, at)) for at in values)), default=0)
    kept: list[Row] = []
    notes: list[str] = []
    group_start, previous, in_footer = 0, layout.header + 1, False
    for number, row in rows:
        filled = [cell_text(cell).strip() for cell in row if not is_blank(cell)]
        has_values = any(not is_blank(cell_at(row, position)) for position in values)
        label = next((text for text in filled if _MENTIONS_TOTAL.search(text[:200])), None)
        in_footer = in_footer or (number > max(last, previous + 1) and bool(kept))
        previous = number
        is_unnamed_last = number == last and all(is_blank(cell_at(row, position)) for position in ids)
        if filled == [title for title in layout.titles if title]:
            notes.append(f"Row {number} repeats the header and was skipped.")
        elif in_footer or (
            not has_values and (filled[0].startswith(("#", "```")) or (label and _TOTAL.fullmatch(label)))
        ):
            notes.append(f"Row {number} ({quote(filled[0])}) is a note and was skipped.")
        elif (label or is_unnamed_last) and kept and choices.totals != "keep":
            adds_up = any(_adds_up(row, above, values, amount_of) for above in (kept[group_start:], kept))
            is_called_total = bool(label and _TOTAL.fullmatch(label) and number == last)
            is_marked = bool(label or ids)
            if not (adds_up and (is_marked or len(kept) > 2)) and not is_called_total:
                kept.append((number, row))
                continue
            if not (adds_up and is_marked) and choices.totals is None:
                raise _is_it_a_total(layout, number, adds_up)
            notes.append(f"Row {number} holds totals and was skipped.")
            group_start = len(kept)
        else:
            kept.append((number, row))
    return kept, notes


def _adds_up(
    row: Sequence[Cell], above: Sequence[Row], positions: Sequence[int], amount_of: Callable[[Cell], Number | None]
) -> bool:
    """Within 1%, as a sheet adds up values that it shows rounded. A cell left empty says nothing."""
    stated = {position: amount_of(cell_at(row, position)) for position in positions}
    sums = {at: sum(amount_of(cell_at(other, at)) or 0 for _, other in above) for at in positions if stated[at]}
    return bool(sums) and all(math.isclose(total, stated[at] or 0, rel_tol=0.01) for at, total in sums.items())


def _is_it_a_total(layout: Layout, number: int, adds_up: bool) -> AmbiguousInputError:
    text = (
        "adds up the rows above, but has no label"
        if adds_up
        else "is called a total, but does not add up the rows above"
    )
    answers = {"skip": "Skip it as a total", "keep": "Keep it as data"}
    return AmbiguousInputError(layout.place, Question("totals", f"Row {number} {text}.", answers))
