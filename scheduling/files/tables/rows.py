"""Which rows under a header are data, and which are summaries, notes, hidden or the header again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from scheduling.common.fields import Kind
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Assumption, Choices, Question
from scheduling.files.sheets.cells import Broken, Cell, Sheet, cell_at, cell_text, is_blank, is_empty
from scheduling.files.spellings.measures import caption_measure
from scheduling.files.tables.columns import Column, Layout, is_sound_value, looks_like_a_value, titles_of
from scheduling.files.tables.summaries import Entry, find_summaries, word_in

# A row's index in its sheet, and its cells.
Row = tuple[int, Sequence[Cell]]

_SKIPS_SHOWN = 12


@dataclass
class Body:
    """The rows of data, the text of the notes among them, and what the user should know of the rest."""

    rows: list[Row] = field(default_factory=list)
    footnotes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)


def body_of(
    layout: Layout, columns: Sequence[Column], choices: Choices, amount_of: Callable[[Cell], float | None]
) -> Body:
    present = [column for column in columns if column.name in layout.positions]
    body, sheet = Body(), layout.sheet
    skipped = _without_notes(layout, present, body)
    entries = [_entry(layout, present, row, amount_of) for row in body.rows]
    summaries = find_summaries(entries, skips_doubts=choices.totals == "skip")
    if choices.totals == "keep":
        summaries = {it.index: summaries[it.index] for it in entries if it.index in summaries and not it.is_complete}
    for index, (holds, doubt) in sorted(summaries.items()):
        if doubt:
            answers = {"skip": "Skip it", "keep": "Keep it as data"}
            raise AmbiguousInputError(layout.place, Question("totals", f"{_named(sheet, index)} {doubt}.", answers))
        skipped[index] = f"holds {holds}"
    body.rows = [row for row in body.rows if row[0] not in summaries]
    body.notes = [f"{_named(sheet, index)} {why} and was skipped." for index, why in sorted(skipped.items())]
    if len(skipped) > _SKIPS_SHOWN:
        body.notes[_SKIPS_SHOWN:] = [f"{len(skipped) - _SKIPS_SHOWN:,} more such {sheet.row_word}s were skipped."]
    if hidden := [index for index, _ in body.rows if index in sheet.hidden_rows]:
        note, assumption = about_hidden(sheet, hidden, choices)
        body.notes.append(note)
        body.assumptions.append(assumption)
        body.rows = [row for row in body.rows if choices.hidden != "skip" or row[0] not in sheet.hidden_rows]
    return body


def about_hidden(sheet: Sheet, hidden: Sequence[int], choices: Choices) -> tuple[str, Assumption]:
    """A note that counts hidden rows of data, and the choice that leaves them out."""
    many, noun = len(hidden) > 1, sheet.row_word
    outcome = "left out" if choices.hidden == "skip" else "read too"
    note = (
        f"{len(hidden):,} hidden or filtered {noun}{'s were' if many else ' was'} {outcome} ({listed(sheet, hidden)})."
    )
    question = Question("hidden", "Should hidden rows count?", {"keep": "Read them too", "skip": "Leave them out"})
    return note, Assumption(question, choices.hidden or "keep")


def listed(sheet: Sheet, indexes: Sequence[int]) -> str:
    """Such as "rows 2, 5"."""
    names = ", ".join(sheet.row_name(index).split()[1] for index in indexes[:8])
    return f"{sheet.row_word}{'s' * (len(indexes) > 1)} {names}{', …' * (len(indexes) > 8)}"


def _named(sheet: Sheet, index: int) -> str:
    name = sheet.row_name(index)
    return name[0].upper() + name[1:]


def _without_notes(layout: Layout, columns: Sequence[Column], body: Body) -> dict[int, str]:
    """Fills the body with the rows that could be data, and says why each other one is not."""
    sheet, used = layout.sheet, list(layout.positions.values())
    values = [it for it in columns if it.required and not it.is_id] or [it for it in columns if not it.is_id]
    places = [layout.positions[column.name] for column in values if column.kind is not Kind.TEXT]
    is_named = any(column.kind is Kind.ID for column in columns)
    below = list(enumerate(sheet.rows))[layout.first_row :]
    rows = [(index, row) for index, row in below if not _is_a_leftover(layout, index, row, is_named)]
    last = max((at for at, row in rows if any(looks_like_a_value(cell_at(row, it)) for it in places)), default=None)
    skipped: dict[int, str] = {}
    previous, in_footer, titles = layout.first_row - 1, False, [title for title in layout.titles if title]
    for index, row in rows:
        filled = [text for text in titles_of(row) if text]
        has_values = any(not is_blank(cell_at(row, position)) for position in places)
        is_broken = any(isinstance(cell_at(row, position), Broken) for position in used)
        in_footer = in_footer or (last is not None and index > max(last, previous + 1) and bool(body.rows))
        previous = index
        spans_the_values = len(filled) == 1 and any(sheet.merged.get((index, it), (-1,))[0] == index for it in places)
        names_the_unit = last is not None and index > last and " " in filled[0] and caption_measure(filled[0])[0]
        is_a_remark = not has_values and (filled[0].startswith(("#", "```", "* ")) or bool(names_the_unit))
        if filled == titles:
            skipped[index] = "repeats the header"
        elif not is_broken and (in_footer or is_a_remark or (spans_the_values and not has_values)):
            skipped[index] = f"({quote(filled[0])}) is a note"
            body.footnotes.append(" ".join(filled))
        else:
            body.rows.append((index, row))
    return skipped


def _is_a_leftover(layout: Layout, index: int, row: Sequence[Cell], is_named: bool) -> bool:
    """Whether a row is empty, holds only errors in columns that are not used, or is part of the row above."""
    used = layout.positions.values()
    if is_empty([cell for at, cell in enumerate(row) if at in used or not isinstance(cell, Broken)]):
        return True
    return is_named and all(layout.sheet.merged.get((index, position), (index,))[0] < index for position in used)


def _entry(layout: Layout, columns: Sequence[Column], row: Row, amount_of: Callable[[Cell], float | None]) -> Entry:
    index, cells = row

    def cell(column: Column) -> Cell:
        return cell_at(cells, layout.positions[column.name])

    required = [it for it in columns if it.required and not it.is_id and it.kind is not Kind.TEXT]
    added = [it for it in required if it.adds_up] or [it for it in columns if it.adds_up]
    name = next((cell_text(cell(it)).strip() for it in columns if it.kind is Kind.ID), None)
    if name is None:  # Such a table has its labels where a value should be.
        name = next((text for it in required if isinstance(text := cell(it), str) and not is_sound_value(text)), None)
    texts = (text for text in cells[:50] if isinstance(text, str) and text.strip() != name and not text[:1].isdigit())
    details = [it for it in columns if it.required and not (it.adds_up or it.kind is Kind.ID)]
    return Entry(
        index,
        name,
        tuple(amount_of(cell(column)) for column in added),
        is_hidden=index in layout.sheet.hidden_rows,
        has_details=any(looks_like_a_value(cell(it)) if it in required else not is_blank(cell(it)) for it in details),
        is_complete=all(is_sound_value(cell(column)) for column in required),
        remark=max(filter(None, map(word_in, texts)), default=None),
    )
