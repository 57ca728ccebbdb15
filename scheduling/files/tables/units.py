"""Where a table says what its times are counted in: in a title, a heading, a caption or a column of units."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind
from scheduling.common.records import quote
from scheduling.files.choices import Choices
from scheduling.files.sheets.cells import Cell, cell_at, cell_text, is_empty
from scheduling.files.spellings.measures import (
    PIECE,
    PIECES,
    Measure,
    caption_measure,
    only_measure,
    plain_text,
    split_title,
)
from scheduling.files.tables.columns import Column, Layout, header_key, is_sound_value, titles_of

QUANTITY, UNIT = "quantity", "unit"
_QUANTITY_NAMES = (
    *("qty", "quantity", "order qty", "order quantity", "planned qty", "planned quantity", "pieces", "pcs", "items"),
    *("units", "parts", "count", "lot size", "batch size", "menge", "stuck", "stuckzahl", "stk", "anzahl", "losgrosse"),
    *("quantite", "qte", "cantidad", "quantita", "aantal"),
)

_UNIT_TITLE = re.compile(r"(.*?)(?:units?|uom|um|unitmeasure|(?:zeit)?einheit|unite|unidad|unita|eenheid)")
_UNIT_OF_GOODS = re.compile(rf"(?:{PIECES}|kg|g|t|lbs?|l|m2|m3|pal|pallets?|box(?:es)?|sets?|[\d.,]+)\.?")
_NAMES_THE_WORK = re.compile(r"processing|production|durations?|dauer|run time|machine|work\b")


class Caption(NamedTuple):
    """Text outside the table that speaks of a unit."""

    text: str
    measure: Measure
    is_sure: bool


def stated_measure(layout: Layout, position: int) -> Measure:
    """What stands over one column: its title, its cell in a row of units, or a heading above it."""
    below = only_measure(layout.units[position]) if position < len(layout.units) else Measure()
    own = split_title(layout.titles[position])[1] if position < len(layout.titles) else Measure()
    if own.is_rate and re.search(r"[^\W\d]\d+ ?/", layout.title(position)) and not _quantity_columns(layout):
        own = Measure(own.unit)  # "M1 / min", as engineers write a unit.
    measure, is_sure = caption_measure(_headings(layout).get(position, ""))
    return below.over(own).over(measure if is_sure else Measure())


def captions(layout: Layout, footnotes: Iterable[str], column: Column) -> list[Caption]:
    """Those that can be about this column."""
    rows = list(layout.sheet.rows[: layout.header + (not layout.titles)])
    headings = _headings(layout)
    if headings:
        rows.pop()
    # Beside a table, or above one whose orders run across, a remark stands among the titles.
    asides = [title for at, title in enumerate(layout.titles) if title and at not in layout.filled]
    heading = headings.get(layout.positions[column.name], "")
    texts = [*(" ".join(filter(None, titles_of(row))) for row in rows), heading, *asides, *footnotes]
    found = [Caption(text, *caption_measure(text)) for text in texts if text]
    found += [it for it in [Caption(layout.sheet.name, *caption_measure(layout.sheet.name))] if it.is_sure]
    if column.kind is Kind.MOMENT:
        found = [it for it in found if not it.measure.per and not _NAMES_THE_WORK.search(plain_text(it.text))]
        found = [it for it in found if it.measure.pattern != "m:ss"]
    elif not column.is_work:
        found = [it for it in found if not it.measure.per]
    return [it for it in found if it.measure]


def unit_columns(layout: Layout, columns: Sequence[Column], choices: Choices) -> dict[str, int]:
    """For each column of times, the column that gives each row's unit, if there is one."""
    times = {it: layout.positions[it.name] for it in columns if it.is_time and it.name in layout.positions}
    found = layout.chosen(UNIT, choices) if times else []
    found = [position for position in layout.free() if _holds_units(layout, position)] if found is None else found
    named = {position: _UNIT_TITLE.fullmatch(header_key(layout.title(position))) for position in found}
    owners = {match[1]: position for position, match in named.items() if match and match[1]}
    keys = {column: header_key(layout.title(position)) for column, position in times.items()}
    shared = [position for position in found if position not in {owners.get(key) for key in keys.values()}]
    result = {}
    for column, position in times.items():
        to_the_right = [it for it in shared if it > position]
        is_for_all = len(found) == 1 and (column.kind is Kind.DURATION or found[0] < min(times.values()))
        if likely := [owners[keys[column]]] if keys[column] in owners else to_the_right or shared * is_for_all:
            result[column.name] = likely[0]
    return result


def other_units(layout: Layout) -> list[int]:
    """Columns that are titled as units and are not used. Pieces and kilograms are plainly about something else."""
    titled = (it for it in layout.free() if _is_titled_unit(layout, it) and header_key(layout.title(it)) != "units")
    return [it for it in titled if not _UNIT_OF_GOODS.fullmatch(plain_text(cell_text(layout.cells(it)[0])))]


def quantity_column(layout: Layout, name: str, measure: Measure, choices: Choices) -> int | None:
    """The column by which the times for each piece in the column `name` are multiplied. `None` if the user says so."""
    if (chosen := layout.chosen(QUANTITY, choices)) is not None and (chosen or not measure.is_rate):
        return chosen[0] if chosen else None
    taken = {position for other, position in layout.positions.items() if not other.endswith(QUANTITY)}
    free = [it for it in sorted({*layout.filled, *range(len(layout.titles))}) if it not in taken]
    numbers = [it for it in free if any(map(is_sound_value, layout.cells(it)))]
    if measure.per == PIECE:
        likely = [it for it in _quantity_columns(layout) if it in free]
    else:
        thing = re.compile(rf"\b{re.escape(measure.per.rstrip('s'))}(e?s)?\b")
        likely = [it for it in numbers if thing.search(plain_text(layout.title(it)))]
    if len(likely) == 1:
        return likely[0]
    title = layout.title(layout.positions[name])
    holds = "a rate" if measure.is_rate else f"the time for each {measure.per}"
    if measure.is_rate and not numbers:
        raise InvalidInputError.at(layout.place, f"{quote(title)} holds a rate; add a column with each quantity")
    text = f"{quote(title)} holds {holds}, so it needs the column with each order's quantity."
    raise layout.which(QUANTITY, likely or numbers, text, "" if measure.is_rate else "The times are for whole orders")


def _quantity_columns(layout: Layout) -> list[int]:
    wanted = {header_key(title) for title in _QUANTITY_NAMES}
    return [position for position, title in enumerate(layout.titles) if title and header_key(title) in wanted]


def _headings(layout: Layout) -> dict[int, str]:
    """The text right above each title, where that row is about some columns and not about the whole table."""
    index, sheet = layout.header - 1, layout.sheet
    if not layout.titles or index < 0 or is_empty(row := sheet.rows[index]):
        return {}
    # A title that is merged down into the header is no heading.
    starts = {at: text for at, text in enumerate(titles_of(row)) if text and text != cell_at(layout.titles, at)}
    if not starts or min(starts) <= min(layout.filled, default=0):
        return {}
    merged = {at: left for (down, at), (_, left) in sheet.merged.items() if down == index}
    found, start = {}, None
    for position in range(len(layout.titles)):
        if position in starts:
            start = position
        elif start in merged.values() and merged.get(position) != start:
            start = None
        if start is not None:
            found[position] = starts[start]
    return found


def _holds_units(layout: Layout, position: int) -> bool:
    """Single letters can be sizes or classes, so they need a title that says unit."""
    cells: list[Cell] = layout.cells(position)
    texts = [cell_text(cell).strip() for cell in cells if isinstance(cell, str)]
    units = [text for text in texts if only_measure(text).unit]
    if _is_titled_unit(layout, position):
        is_of_time = re.search("time|zeit|temps|duration", plain_text(layout.title(position)))
        return bool(units or (is_of_time and not any(map(is_sound_value, cells)))) or not (
            texts or any(map(is_sound_value, cells))
        )
    return 2 * len(units) > len(cells) and any(len(text) > 1 or text == "h" for text in units)


def _is_titled_unit(layout: Layout, position: int) -> bool:
    return bool(_UNIT_TITLE.fullmatch(header_key(layout.title(position))))
