"""Moments that stand in two columns, a date and a clock time. The two are told apart by what they hold."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import Literal

from scheduling.common.fields import Kind
from scheduling.common.records import quote
from scheduling.files.choices import Choices
from scheduling.files.sheets.cells import Cell, cell_text
from scheduling.files.spellings.dates import date_of_number, parse_stamp
from scheduling.files.spellings.measures import BRACKETS, words_of
from scheduling.files.spellings.numbers import UnsettledError, tidy
from scheduling.files.tables.columns import Column, Layout, header_key

Content = Literal["date", "weekday", "clock", "date and clock", "number"]

_DAY_WORD = re.compile(r"date|day|weekday|dow|dt|datum|tag|wochentag|jour|fecha|dia|data|giorno|dag|dato")
_CLOCK_WORD = re.compile(r"time|clock|hour|at|by|uhr|uhrzeit|zeit|heure|hora|ora|tijd|tid|godzina")
_COMPOUND_ENDING = re.compile(r"(?<=\w{4})s?(?:datum|tag|zeit)$")
_ANOTHER_EVENT = re.compile(
    r"\b(?:order(?:ed)?|creat|print|valid|arriv|enter|entry|chang|updat|modif|invoice|book|receiv|export|erstell|gultig)"
)


def stem_of(title: str) -> str:
    """A title's key without its words for a date or a time.

    >>> stem_of("Due date"), stem_of("Due time"), stem_of("Abfahrtsdatum"), stem_of("Date")
    ('due', 'due', 'abfahrt', '')
    """
    words = words_of(BRACKETS.sub(" ", title))
    own = (
        word for word in words if not _DAY_WORD.fullmatch(word) and (word == "by" or not _CLOCK_WORD.fullmatch(word))
    )
    return header_key(" ".join(_COMPOUND_ENDING.sub("", word) for word in own))


def without_their_dates(layout: Layout, matches: Sequence[int]) -> list[int]:
    """Of the columns that fit a moment, those that are not just the date of another."""
    days = [position for position in matches if _holds_days(layout, position)]
    others = [position for position in matches if position not in days]
    stems = {stem_of(layout.title(position)) for position in others}
    days = [position for position in days if not (stems & {"", stem_of(layout.title(position))})]
    return sorted(others + days)


def add_date_columns(layout: Layout, columns: Sequence[Column], choices: Choices) -> None:
    """Give each moment the column of its dates, or that of its clock times if it holds the dates itself."""
    moments = [column for column in columns if column.day and column.name in layout.positions]
    # With nothing else that is a time, any column of dates or clock times is about this moment.
    is_alone = not any(column.kind is Kind.DURATION for column in columns) and len(moments) == 1
    stems = {stem_of(layout.title(layout.positions[column.name])) for column in moments} - {""}
    for column in moments:
        position = layout.positions[column.name]
        if (days := layout.chosen(column.day, choices)) is not None:
            if days == [position]:
                raise layout.which(column.name, layout.free(), "The date and the time need a column each.")
        elif not _holds_days(layout, position):
            days = _dates_of(layout, column, stems, is_alone, is_the_only_moment=len(moments) == 1)
        elif not (is_alone and column.name in choices.columns) and (
            clocks := _clock_times_of(layout, column, is_alone)
        ):
            layout.positions[column.name], days = clocks[0], [position]
        if days:
            layout.positions[column.day] = days[0]


def _dates_of(
    layout: Layout, column: Column, stems: set[str], is_alone: bool, *, is_the_only_moment: bool
) -> list[int]:
    position = layout.positions[column.name]
    title, content = layout.title(position), _content(layout, position)
    if content not in ("clock", "number", None):
        return []
    days = [it for it in layout.free() if _holds_days(layout, it) or _is_titled(layout, it, _DAY_WORD)]
    days = [it for it in days if stem_of(layout.title(it)) not in stems - {stem_of(title)}]
    own = [it for it in days if stem_of(layout.title(it)) == stem_of(title) != ""]
    plain = [it for it in days if not stem_of(layout.title(it))] if is_alone else []
    if not (own or plain) and content != "clock" and not (is_alone and _could_be_clock_times(layout, position)):
        return []
    # One date for all rows, such as that of printing, tells no two days apart.
    others = [it for it in days if not _is_another_event(layout, it) or len(set(layout.cells(it))) > 1]
    expected = [it for it in others if not _is_another_event(layout, it)]
    likely = own + plain + [it for it in expected if is_alone and it not in own + plain and _holds_days(layout, it)]
    likely = likely or expected or others
    likely = [it for it in likely if _content(layout, it) in ("date", "date and clock")] or likely
    likely = [it for it in likely if it in own] or likely
    is_sure = own or (is_the_only_moment and not any(_is_another_event(layout, it) for it in likely))
    if len(likely) > 1 or (likely and not is_sure):
        text = f"{quote(title)} holds times without a date, and another column could hold their dates."
        raise layout.which(column.day, likely, text, "There are no dates for them")
    return likely


def _clock_times_of(layout: Layout, column: Column, is_alone: bool) -> list[int]:
    position = layout.positions[column.name]
    title = layout.title(position)
    clocks = [it for it in layout.free() if _content(layout, it) == "clock" or _could_be_clock_times(layout, it)]
    titled = [it for it in clocks if _is_titled(layout, it, _CLOCK_WORD)]
    own = [it for it in clocks if stem_of(layout.title(it)) == stem_of(title) != ""]
    beside = [it for it in titled if not stem_of(layout.title(it)) and (it == position + 1 or is_alone)]
    if len(likely := own or beside) == 1:
        return likely
    if likely := likely or [it for it in clocks if is_alone and _content(layout, it) == "clock"]:
        text = f"{quote(title)} holds dates, and another column could hold their clock times."
        raise layout.which(column.name, [*likely, position], text)
    return []


def _is_titled(layout: Layout, position: int, word: re.Pattern[str]) -> bool:
    title = layout.title(position)
    return any(word.fullmatch(it) for it in words_of(BRACKETS.sub(" ", title))) or (
        word is _DAY_WORD and header_key(title).endswith("datum")
    )


def _is_another_event(layout: Layout, position: int) -> bool:
    return bool(_ANOTHER_EVENT.search(" ".join(words_of(layout.title(position)))))


def _holds_days(layout: Layout, position: int) -> bool:
    content = _content(layout, position)
    if content != "number" or not _is_titled(layout, position, _DAY_WORD):
        return content in ("date", "weekday")
    texts = [cell_text(cell) for cell in layout.cells(position)]
    return any(text.isdecimal() and date_of_number(int(text[:20])) for text in texts)


def _could_be_clock_times(layout: Layout, position: int) -> bool:
    texts = [cell_text(cell).strip() for cell in layout.cells(position)]
    return bool(texts) and all(re.fullmatch(r"([01]?\d|2[0-4])[0-5]\d|0", text) for text in texts)


def _content(layout: Layout, position: int) -> Content | None:
    """What most cells hold. A spreadsheet stores midnight as a bare date, so one date with hours decides."""
    cells = layout.cells(position)
    counts = Counter(filter(None, map(content_of, cells)))
    if 2 * counts.total() < len(cells) or not counts:
        return None
    return "date and clock" if counts["date and clock"] else counts.most_common(1)[0][0]


def content_of(cell: Cell) -> Content | None:
    if isinstance(cell, time | timedelta):
        return "clock"
    if isinstance(cell, date):
        is_timed = isinstance(cell, datetime) and cell.time() != time()
        return "clock" if cell.year <= 1900 else "date and clock" if is_timed else "date"
    text = tidy(cell_text(cell)[:100])
    if re.fullmatch(r"\d+([.,]\d+)?", text):
        return "number"
    try:
        stamp = parse_stamp(text, None)
    except UnsettledError:
        stamp = parse_stamp(text, "day-first")
    except ValueError:
        return None
    if stamp is None or stamp.day is None:
        return stamp and "clock"
    return "date and clock" if stamp.clock else "date" if isinstance(stamp.day, date) else "weekday"
