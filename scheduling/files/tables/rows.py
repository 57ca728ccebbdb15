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
    sums = [[0.0] * len(values)]  # Of the first 0, 1, 2, ... rows kept.
    group_start, previous, in_footer = 0, layout.header + 1, False
    for number, row in rows:
        filled = [cell_text(cell).strip() for cell in row if not is_blank(cell)]
        has_values = any(not is_blank(cell_at(row, position)) for position in values)
        label = next((text for text in filled if _MENTIONS_TOTAL.search(text[:200])), "")
        is_called_total = bool(_TOTAL.fullmatch(label[:200]))
        in_footer = in_footer or (number > max(last, previous + 1) and bool(kept))
        previous = number
        if filled == [title for title in layout.titles if title]:
            notes.append(f"Row {number} repeats the header and was skipped.")
            continue
        if in_footer or (not has_values and (filled[0].startswith(("#", "```")) or is_called_total)):
            notes.append(f"Row {number} ({quote(filled[0])}) is a note and was skipped.")
            continue
        amounts = [float(amount_of(cell_at(row, position)) or 0) for position in values]
        is_unnamed_last = number == last and all(is_blank(cell_at(row, position)) for position in ids)
        if (label or is_unnamed_last) and kept and choices.totals != "keep":
            # The weaker the sign of a total, the more rows it takes to rule out a coincidence.
            least_rows = 1 if is_called_total else 2 if label or ids else 3
            starts = [start for start in (0, group_start) if len(kept) - start >= least_rows]
            adds_up = any(_adds_up(amounts, sums[start], sums[-1]) for start in starts)
            if adds_up or (is_called_total and number == last):
                if not (adds_up and (label or ids)) and choices.totals is None:
                    raise _is_it_a_total(layout, number, adds_up)
                notes.append(f"Row {number} holds totals and was skipped.")
                group_start = len(kept)
                continue
        kept.append((number, row))
        sums.append([total + amount for total, amount in zip(sums[-1], amounts, strict=True)])
    return kept, notes


def _adds_up(stated: list[float], sums_before: list[float], sums: list[float]) -> bool:
    """Within 1%, as a sheet adds up values that it shows rounded. A cell left empty says nothing."""
    triples = zip(stated, sums_before, sums, strict=True)
    return any(stated) and all(math.isclose(value, end - start, rel_tol=0.01) for value, start, end in triples if value)


def _is_it_a_total(layout: Layout, number: int, adds_up: bool) -> AmbiguousInputError:
    text = (
        "adds up the rows above, but has no label"
        if adds_up
        else "is called a total, but does not add up the rows above"
    )
    answers = {"skip": "Skip it as a total", "keep": "Keep it as data"}
    return AmbiguousInputError(layout.place, Question("totals", f"Row {number} {text}.", answers))
