"""Finding a table in some sheets: which sheet, which way round, which row is its header, and which column is which."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind
from scheduling.common.records import quote
from scheduling.files.choices import NO_COLUMN, AmbiguousInputError, Choices, Question
from scheduling.files.sheets.cells import Cell, Sheet, cell_at, is_blank, is_empty
from scheduling.files.spellings.measures import only_measure, split_title
from scheduling.files.tables.columns import (
    COLUMNS_SEARCHED,
    ROWS_SEARCHED,
    Column,
    Layout,
    header_key,
    looks_like_a_value,
    titles_of,
)
from scheduling.files.tables.date_columns import add_date_columns, content_of, stem_of, without_their_dates

_NO_CHOICES = Choices()


def has_header(sheet: Sheet, columns: Sequence[Column], choices: Choices = _NO_CHOICES) -> bool:
    """Whether a sheet names every required column, across the top or down the side."""
    return any(named_header(it, columns, choices) for it in (sheet, _turned_corner(sheet)))


def find_layout(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices, title: str) -> Layout:
    """Among several sheets that have these columns, the one named `title` wins."""
    own = {name for column in columns for name in (column.name, column.day)}
    choices = replace(choices, columns={name: asked for name, asked in choices.columns.items() if name in own})
    sheet = _right_way_round(_choose_sheet(sheets, columns, choices, title), columns, choices)
    named = named_header(sheet, columns, choices)
    layout = _with_units_row(named or _likely_header(sheet, columns, choices))
    for column in columns:
        asked = choices.columns.get(column.name)
        matches = _likeliest(layout, column, choices) if asked is None else layout.called(asked)
        if len(matches) > 1:
            raise layout.which(
                column.name, matches, f"More than one column could be {_meaning(column)}.", _none(column)
            )
        if matches:
            layout.positions[column.name] = matches[0]
        elif asked and (asked != NO_COLUMN or column.required):
            raise layout.no_such_column(asked)
    if len(set(layout.positions.values())) < len(layout.positions):
        raise InvalidInputError.at(layout.place, "one column was chosen for two things; choose a column for each")
    all_named = named is not None and not any(it.name in choices.columns and it.is_asked_for for it in columns)
    _ask_for_the_missing(layout, [column for column in columns if column.required], choices, all_named)
    add_date_columns(layout, columns, choices)
    _ask_for_the_missing(layout, [column for column in columns if not column.required], choices, all_named)
    return layout


def named_header(sheet: Sheet, columns: Sequence[Column], choices: Choices) -> Layout | None:
    """The row that names the most columns, every required one among them. A title above it can name as many."""
    best, most, has_data = None, 0, False
    for index, row in _top_rows(sheet):
        layout = Layout(sheet, index, titles_of(row))
        found = [column for column in columns if matches_of(layout, column, choices)]
        has_data = has_data or (best is not None and any(map(looks_like_a_value, row)))
        if len(found) >= max(1, most + has_data) and all(column in found for column in columns if column.required):
            is_a_row_of_units = best is not None and len(found) == most and _is_units_row(row)
            best, most, has_data = best if is_a_row_of_units else layout, len(found), False
    return best


def matches_of(layout: Layout, column: Column, choices: Choices) -> list[int]:
    """The columns with the best of the titles that fit. An id's earlier synonyms win."""
    if (asked := choices.columns.get(column.name)) is not None:
        return layout.titled(asked)
    taken = {title.casefold() for title in choices.columns.values()}
    titles = {at: title for at, title in enumerate(layout.titles) if title and title.casefold() not in taken}
    wanted = [header_key(name) for name in (column.name, *column.synonyms)]
    keys = {at: header_key(title) for at, title in titles.items()}
    tries = [(keys, group) for group in ([[key] for key in wanted] if column.is_id else (wanted[:1], wanted))]
    if column.kind is Kind.DURATION:
        tries.append(({at: header_key(split_title(title)[0]) for at, title in titles.items()}, wanted))
    elif column.kind is Kind.MOMENT:
        tries.append(({at: stem_of(title) for at, title in titles.items()}, wanted))
    return next(filter(None, ([at for at, key in keys.items() if key in group] for keys, group in tries)), [])


def _likeliest(layout: Layout, column: Column, choices: Choices) -> list[int]:
    matches = matches_of(layout, column, choices)
    if len(matches) > 1:
        matches = [position for position in matches if position not in layout.sheet.hidden_columns] or matches
    return without_their_dates(layout, matches) if column.day and len(matches) > 1 else matches


def _choose_sheet(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices, title: str) -> Sheet:
    if choices.sheet is not None and sheets and sheets[0].name:
        chosen = [sheet for sheet in sheets if sheet.name.strip().casefold() == choices.sheet.strip().casefold()]
        if not chosen:
            found = ", ".join(quote(sheet.name) for sheet in sheets[:20])
            raise InvalidInputError.at("", f"there is no sheet {quote(choices.sheet)}; the workbook has {found}")
        return chosen[0]
    likely = [sheet for sheet in sheets if not all(map(is_empty, sheet.rows))]
    if not likely:
        raise InvalidInputError.at("", "the file is empty")
    upright = [sheet for sheet in likely if named_header(sheet, columns, choices)]
    likely = upright or [sheet for sheet in likely if has_header(sheet, columns, choices)] or likely
    likely = [sheet for sheet in likely if not sheet.is_hidden] or likely
    likely = [sheet for sheet in likely if header_key(sheet.name) == header_key(title)] or likely
    if len(likely) > 1:
        answers = {sheet.name: sheet.name for sheet in likely}
        raise AmbiguousInputError("", Question("sheet", "More than one sheet could hold the table.", answers))
    return likely[0]


def _right_way_round(sheet: Sheet, columns: Sequence[Column], choices: Choices) -> Sheet:
    """Some people list their orders across the columns, with the titles down the side."""
    corner = _turned_corner(sheet)
    upright, turned = named_header(sheet, columns, choices), named_header(corner, columns, choices)
    if upright and turned and _is_a_row_of_values(upright) and not _is_a_row_of_values(turned):
        return sheet.turned()
    if upright and turned:  # Orders can be called P1 and P2, as columns can.
        is_open = _fit(turned, columns) > _fit(upright, columns)
    elif upright or turned:
        return sheet if upright else sheet.turned()
    else:
        is_open = _is_wide(sheet, columns)
    if is_open and choices.rows is None:
        answers = {"orders": "Down the rows", "machines": "Across the columns"}
        raise AmbiguousInputError("", Question("rows", "The entries could run down or across the table.", answers))
    return sheet.turned() if is_open and choices.rows == "machines" else sheet


def _turned_corner(sheet: Sheet) -> Sheet:
    """Enough of the turned sheet to find a header in."""
    return Sheet(sheet.name, [row[:ROWS_SEARCHED] for row in sheet.rows[:ROWS_SEARCHED]]).turned()


def _is_a_row_of_values(layout: Layout) -> bool:
    titles = [title for title in layout.titles if title]
    return len(titles) > 1 and all(map(looks_like_a_value, titles[1:]))


def _fit(layout: Layout, columns: Sequence[Column]) -> tuple[int, int]:
    """Higher for a header that has the columns' own names, and then few other titles."""
    keys = [header_key(title) for title in layout.titles if title]
    known = {at for column in columns for at in matches_of(layout, column, _NO_CHOICES)}
    return sum(column.name in keys for column in columns if column.required), min(0, len(known) + 1 - len(keys))


def _is_wide(sheet: Sheet, columns: Sequence[Column]) -> bool:
    """A few long rows of values, each after a word, under nothing or under numbered names."""
    rows = [[cell for cell in row if not is_blank(cell)] for _, row in _top_rows(sheet)]
    long = [row for row in rows if len(row) > len(rows) + 1]
    top, *others = long or [[]]
    is_numbered = all(any(map(str.isdigit, title)) or len(title) == 1 for title in titles_of(top[1:]))
    are_labelled = all(titles_of(row)[0].isalpha() or len(titles_of(row)[0]) > 6 for row in others)
    are_values = all(map(looks_like_a_value, (cell for row in others for cell in row[1:])))
    return len(others) >= sum(column.required for column in columns) and is_numbered and are_labelled and are_values


def _top_rows(sheet: Sheet) -> list[tuple[int, Sequence[Cell]]]:
    filled = ((index, row[:COLUMNS_SEARCHED]) for index, row in enumerate(sheet.rows) if not is_empty(row))
    return list(islice(filled, ROWS_SEARCHED))


def _is_units_row(row: Sequence[Cell]) -> bool:
    """An order in the first column can be called "H"."""
    texts = [text for text in titles_of(row) if text]
    is_named = any(map(only_measure, titles_of(row[1:]) if len(texts) > 1 else texts))
    return is_named and not any(map(looks_like_a_value, row))


def _with_units_row(layout: Layout) -> Layout:
    below = next(islice(layout.sheet.rows, layout.header + 1, None), ())
    return replace(layout, units=titles_of(below)) if layout.titles and _is_units_row(below) else layout


def _likely_header(sheet: Sheet, columns: Sequence[Column], choices: Choices) -> Layout:
    """A row that names some required column, or else the row above the first one with enough values."""
    required = [column for column in columns if column.required]
    for column in required:
        if partly_named := named_header(sheet, [column], choices):
            return partly_named
    values_needed = len(required)
    above: tuple[int, Sequence[Cell]] | None = None
    for index, row in _top_rows(sheet):
        if sum(map(looks_like_a_value, row)) >= values_needed:
            if above and sum(not is_blank(cell) for cell in above[1]) >= values_needed:
                return Layout(sheet, above[0], titles_of(above[1]))
            return Layout(sheet, index - 1, [])
        is_under_titles = above and above[0] == index - 1 and sum(not is_blank(cell) for cell in above[1]) > 1
        above = above if is_under_titles and _is_units_row(row) else (index, row)
    return Layout(sheet, len(sheet.rows), [])


def _ask_for_the_missing(layout: Layout, columns: Sequence[Column], choices: Choices, all_named: bool) -> None:
    for column in columns:
        if column.is_asked_for and column.name not in layout.positions and column.name not in choices.columns:
            _ask_if_it_could_be_there(layout, column, all_named)


def _ask_if_it_could_be_there(layout: Layout, column: Column, all_named: bool) -> None:
    free = layout.free()
    if column.is_id:
        # Beside well-named columns, only one in the usual place for ids is worth a question.
        free = [position for position in free if not all_named or position < min(layout.positions.values())]
        free = [position for position in free if len(set(cells := layout.cells(position))) == len(cells)]
        if (
            all_named and len(free) == 1 and not cell_at(layout.titles, free[0])
        ):  # The corner of a table is often empty.
            layout.positions[column.name] = free[0]
            return
    else:
        free = [position for position in free if any(map(looks_like_a_value, layout.cells(position)))]
        if column.kind is Kind.DURATION:
            free = [position for position in free if not all(map(_is_a_day, layout.cells(position)))]
    if free and (column.required or column.is_id or not all_named):
        raise layout.which(column.name, free, f"No column is named as {_meaning(column)}.", _none(column))
    if column.required:
        found = ", ".join(quote(title) for title in layout.titles[:20] if title)
        first_row = " ".join(titles_of(next(iter(_top_rows(layout.sheet)), (0, ()))[1]))
        cause = f"the header has {found}" if found else f"found {quote(first_row)}"
        raise InvalidInputError.at(layout.place, f'{cause}, expected a column "{column.name}" with {_meaning(column)}')


def _is_a_day(cell: Cell) -> bool:
    return isinstance(cell, date) and content_of(cell) != "clock"


def _meaning(column: Column) -> str:
    return column.meaning or f"the {column.name}"


def _none(column: Column) -> str:
    return "" if column.required else "There is none"
