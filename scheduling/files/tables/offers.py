"""Columns that a table may have had before the model knew them. They are used once the user or the case says so."""

import re

from scheduling.common.fields import Field, Rows
from scheduling.common.records import quote
from scheduling.files.choices import NO_COLUMN, Assumption, Choices, Question
from scheduling.files.spellings.measures import bracketed, plain_text
from scheduling.files.tables.columns import Column, Layout, header_key, looks_like_a_value
from scheduling.files.tables.date_columns import without_their_dates
from scheduling.files.tables.headers import matches_of
from scheduling.files.tables.table import Table


def offered_columns(layout: Layout, column: Column) -> list[int]:
    """Those whose title fits and that hold values: a "Size" can also be S, M or L."""
    matches = matches_of(layout, column, Choices())
    matches = without_their_dates(layout, matches) if column.day and len(matches) > 1 else matches
    keys = [header_key(title) for title in (column.name, *column.synonyms)]
    found = [
        it for it in matches if any(map(looks_like_a_value, layout.cells(it))) or (column.day and layout.cells(it))
    ]
    return sorted(found, key=lambda it: keys.index(key) if (key := header_key(layout.title(it))) in keys else len(keys))


def offer(table: Table, column: Column, *, is_taken: bool) -> None:
    """Say that a column is used or could be, with the choice that changes it."""
    layout = table.layout
    found = [it for it in offered_columns(layout, column) if it in (layout.positions.get(column.name), *layout.free())]
    if not found or column.name in table.choices.columns:
        return
    titles = [
        layout.title(it) if len(layout.titled(layout.title(it))) == 1 else layout.sheet.column_name(it) for it in found
    ]
    answers = {title: "Yes" if len(titles) == 1 else f"Yes, {title}" for title in titles} | {NO_COLUMN: "No"}
    named = quote(layout.title(found[0])) if len(found) == 1 else "a column"
    question = Question("column", f"Use {named} for {column.meaning}?", answers, column.name)
    sentence = "" if is_taken else f"{quote(layout.title(found[0]))} could give {column.meaning}, but is not used."
    table.note(sentence, Assumption(question, titles[0] if is_taken else NO_COLUMN))


def note_unmodelled(table: Table, rows: Rows) -> None:
    for pattern, holds in rows.unmodelled:
        for title in (table.layout.title(it) for it in table.layout.free()):
            if re.search(pattern, plain_text(title)):
                table.note(f"{quote(title)} looks like {holds}, which this model does not have. It is not used.")


def unit_in_title(title: str, column: Field) -> str:
    """What a column of counts is counted in: "pallets" for "Pallets", and "kg" for "Load (kg)"."""
    word = bracketed(title) or title
    is_general = header_key(word) in (header_key(column.title), "load") or word.startswith(("column ", "row "))
    return "units" if is_general else re.sub(r"^(no\.?|number) of ", "", word.casefold())[:40]
