"""Finding a table in some sheets: which sheet, which row is its header, and which column is which."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, zip_longest

from scheduling.common.clock import canonical_unit
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.files.tables.choices import NO_COLUMN, AmbiguousInputError, Choices, Question
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, column_letter, is_blank

_ROWS_SEARCHED = 50
_COLUMNS_SEARCHED = 500
_BRACKETS = re.compile(r"[(\[{]([^)\]}]*)[)\]}]")
_FILLERS = {"time", "times", "processing", "process", "proc", "duration", "on", "at", "in", "of", "the"}
_STARTS_AS_A_VALUE = re.compile(r"[^\w\s]?\s?[.,]?\d[\d\s.,:/'+-]*([^\W\d]{1,7}\.?\s?[\d:]*){0,2}")


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. Earlier synonyms win. `meaning` names it in a question."""

    name: str
    synonyms: Sequence[str] = ()
    required: bool = True
    meaning: str = ""
    is_id: bool = False


@dataclass(frozen=True)
class Layout:
    """`header` is an index into the sheet's rows; with no header, `titles` is empty and it is the row above."""

    sheet: Sheet
    header: int
    titles: Sequence[str]
    positions: dict[str, int]
    header_rows: int = 1

    def title(self, position: int) -> str:
        named = self.titles[position] if position < len(self.titles) else ""
        return named or f"column {column_letter(position)}"

    @property
    def place(self) -> str:
        return f"sheet {quote(self.sheet.name)}" if self.sheet.name else ""


@lru_cache(maxsize=2_048)
def header_key(title: str) -> str:
    """A title without its case, accents, spacing, unit and filler words.

    >>> header_key(" Processing time on M-1 (h) "), header_key("Departure_Time"), header_key("Time")
    ('m1', 'departure', 'time')
    """
    words = _words(_BRACKETS.sub(" ", title))
    if len(words) > 1 and canonical_unit(words[-1]):
        words.pop()
    key = "".join(word for word in words if word not in _FILLERS)
    if key.isdigit() and len(words) > 1:  # "Processing time 1" is a title, and a bare "1" is not.
        return f"time{key}"
    return key or "".join(words[-1:]) or title.strip()


def header_unit(title: str) -> str | None:
    """The time unit in a title such as "m1 (min)" or "m1_hours"."""
    inside = _words(bracketed(title))
    return next(filter(None, map(canonical_unit, inside + _words(_BRACKETS.sub(" ", title))[1:][-1:])), None)


def bracketed(title: str) -> str:
    return " ".join(_BRACKETS.findall(title)).strip()


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300])).casefold()
    return re.findall(r"[^\W_]+", "".join(character for character in plain if not unicodedata.combining(character)))


def looks_like_a_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return len(cell) < 50 and bool(_STARTS_AS_A_VALUE.fullmatch(cell.strip()))
    return cell is not None and not isinstance(cell, bool)


def has_header(sheet: Sheet, columns: Sequence[Column]) -> bool:
    """Whether a sheet names every required column."""
    return _named_header(sheet, columns, Choices()) is not None


def find_layout(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices, title: str) -> Layout:
    sheet = _choose_sheet(sheets, columns, choices, title)
    named = _named_header(sheet, columns, choices)
    layout = Layout(sheet, *(named or _likely_header(sheet, columns)), {})
    if named and not choices.columns:
        layout = _with_units_row(layout)
    for column in columns:
        matches = _matches(layout, column, choices)
        if len(matches) > 1:
            raise _which_column(layout, column, matches, f"More than one column could be {_meaning(column)}.")
        if matches:
            layout.positions[column.name] = matches[0]
        elif (asked := choices.columns.get(column.name)) and (asked != NO_COLUMN or column.required):
            found = ", ".join(quote(layout.title(position)) for position in _filled_columns(layout)[:20])
            raise InvalidInputError.at(layout.place, f"there is no column {quote(asked)}; the table has {found}")
    if len(set(layout.positions.values())) < len(layout.positions):
        raise InvalidInputError.at(layout.place, "one column was chosen for two things; choose a column for each")
    for column in sorted(columns, key=lambda column: not column.required):
        if column.name not in layout.positions and column.name not in choices.columns:
            _ask_if_it_could_be_there(layout, column, all_named=named is not None and not choices.columns)
    return layout


def _choose_sheet(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices, title: str) -> Sheet:
    if choices.sheet is not None and sheets and sheets[0].name:
        chosen = [sheet for sheet in sheets if sheet.name.strip().casefold() == choices.sheet.strip().casefold()]
        if not chosen:
            found = ", ".join(quote(sheet.name) for sheet in sheets[:20])
            raise InvalidInputError.at("", f"there is no sheet {quote(choices.sheet)}; the workbook has {found}")
        return chosen[0]
    likely = [sheet for sheet in sheets if any(not is_blank(cell) for row in sheet.rows for cell in row)]
    if not likely:
        raise InvalidInputError.at("", "the file is empty")
    likely = [sheet for sheet in likely if _named_header(sheet, columns, choices)] or likely
    likely = [sheet for sheet in likely if not sheet.is_hidden] or likely
    likely = [sheet for sheet in likely if header_key(sheet.name) == header_key(title)] or likely
    if len(likely) > 1:
        answers = {sheet.name: sheet.name for sheet in likely}
        raise AmbiguousInputError("", Question("sheet", "More than one sheet could hold the table.", answers))
    return likely[0]


def _top_rows(sheet: Sheet) -> list[tuple[int, Sequence[Cell]]]:
    filled = ((index, row[:_COLUMNS_SEARCHED]) for index, row in enumerate(sheet.rows) if not all(map(is_blank, row)))
    return list(islice(filled, _ROWS_SEARCHED))


def _titles(row: Sequence[Cell]) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row]


def _named_header(sheet: Sheet, columns: Sequence[Column], choices: Choices) -> tuple[int, list[str]] | None:
    """The first of the rows that name the most columns, every required one among them."""
    best, most = None, 0
    for index, row in _top_rows(sheet):
        layout = Layout(sheet, index, _titles(row), {})
        found = [column for column in columns if _matches(layout, column, choices, by_letter=False)]
        if len(found) > most and all(column in found for column in columns if column.required):
            best, most = (index, list(layout.titles)), len(found)
    return best


def _with_units_row(layout: Layout) -> Layout:
    """Units in a row of their own count as part of the titles above them."""
    below = next(islice(layout.sheet.rows, layout.header + 1, None), ())
    units = [unit.strip("()[] ") for unit in _titles(below)]
    if any(map(looks_like_a_value, below)) or not any(map(canonical_unit, units[1:])):
        return layout
    pairs = zip_longest(layout.titles, units[: len(layout.titles)], fillvalue="")
    titles = [f"{title} ({unit})" if canonical_unit(unit) else title for title, unit in pairs]
    return Layout(layout.sheet, layout.header + 1, titles, {}, header_rows=2)


def _likely_header(sheet: Sheet, columns: Sequence[Column]) -> tuple[int, list[str]]:
    """A row that names some required column, or else the row above the first one with enough values."""
    required = [column for column in columns if column.required]
    for column in required:
        if partly_named := _named_header(sheet, [column], Choices()):
            return partly_named
    values_needed = len(required)
    above: tuple[int, Sequence[Cell]] | None = None
    for index, row in _top_rows(sheet):
        if sum(map(looks_like_a_value, row)) >= values_needed:
            if above and sum(not is_blank(cell) for cell in above[1]) >= values_needed:
                return above[0], _titles(above[1])
            return index - 1, []
        above = index, row
    return len(sheet.rows), []


def _matches(layout: Layout, column: Column, choices: Choices, by_letter: bool = True) -> list[int]:
    if (asked := choices.columns.get(column.name)) is not None:
        found = [position for position, title in enumerate(layout.titles) if title.casefold() == asked.casefold()]
        if found or not by_letter or asked == NO_COLUMN:
            return found
        letter = asked.upper().removeprefix("COLUMN").strip()
        return [position for position in _filled_columns(layout) if column_letter(position) == letter]
    taken = {title.casefold() for title in choices.columns.values()}
    keys = [header_key(title) if title and title.casefold() not in taken else None for title in layout.titles]
    wanted = [header_key(name) for name in (column.name, *column.synonyms)]
    for group in ([key] for key in wanted) if column.is_id else (wanted[:1], wanted):
        if found := [position for position, key in enumerate(keys) if key in group]:
            return found
    return []


def _body(layout: Layout) -> list[Sequence[Cell]]:
    rows = (row for row in islice(layout.sheet.rows, layout.header + 1, None) if not all(map(is_blank, row)))
    return list(islice(rows, _ROWS_SEARCHED))


def _cells(layout: Layout, position: int) -> list[Cell]:
    return [row[position] for row in _body(layout) if position < len(row) and not is_blank(row[position])]


def _filled_columns(layout: Layout) -> list[int]:
    rows = _body(layout)
    return sorted({index for row in rows for index, cell in enumerate(row[:_COLUMNS_SEARCHED]) if not is_blank(cell)})


def _ask_if_it_could_be_there(layout: Layout, column: Column, all_named: bool) -> None:
    free = [position for position in _filled_columns(layout) if position not in layout.positions.values()]
    if column.is_id:
        # Beside well-named columns, only one in the usual place for ids is worth a question.
        free = [position for position in free if not all_named or position < min(layout.positions.values())]
        free = [position for position in free if len(set(cells := _cells(layout, position))) == len(cells)]
    else:
        free = [position for position in free if any(map(looks_like_a_value, _cells(layout, position)))]
    if free and (column.required or column.is_id or not all_named):
        raise _which_column(layout, column, free, f"No column is named as {_meaning(column)}.")
    if column.required:
        found = ", ".join(quote(title) for title in layout.titles[:20] if title)
        first_row = " ".join(_titles(next(iter(_top_rows(layout.sheet)), (0, ()))[1]))
        cause = f"the header has {found}" if found else f"found {quote(first_row)}"
        raise InvalidInputError.at(layout.place, f'{cause}, expected a column "{column.name}" with {_meaning(column)}')


def _meaning(column: Column) -> str:
    return column.meaning or f"the {column.name}"


def _which_column(layout: Layout, column: Column, positions: list[int], text: str) -> AmbiguousInputError:
    answers = {}
    for position in positions:
        title = layout.title(position)
        is_unique = [other.casefold() for other in layout.titles].count(title.casefold()) == 1 and title != NO_COLUMN
        examples = ", ".join(cell_text(cell)[:20] for cell in _cells(layout, position)[:3])
        answers[title if is_unique else f"column {column_letter(position)}"] = f"{title}: {examples}, …"
    if not column.required:
        answers[NO_COLUMN] = "There is none"
    return AmbiguousInputError(layout.place, Question("column", text, answers, column.name))
