"""The columns that a reader wants, and where a sheet has them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice

from scheduling.common.clock import canonical_unit
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind
from scheduling.common.records import quote
from scheduling.files.choices import NO_COLUMN, AmbiguousInputError, Choices, Question
from scheduling.files.sheets.cells import Broken, Cell, Sheet, cell_at, cell_text, is_blank, is_empty
from scheduling.files.spellings.measures import BRACKETS, words_of
from scheduling.files.spellings.numbers import is_spelt_time, tidy

ROWS_SEARCHED = 50
COLUMNS_SEARCHED = 500

_FILLERS = {"time", "times", "processing", "process", "proc", "duration", "on", "at", "in", "of", "the"}
_STARTS_AS_A_VALUE = re.compile(r"[^\w\s]?\s?[.,]?\d[\d\s.,:/'+-]*([^\W\d]{1,7}\.?\s?[\d:]*){0,2}")


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. `meaning` names it in a question.

    A duration that `is_work` grows with an order's quantity. A moment's date may stand apart, in the column `day`.
    Where an optional column has no known title, a question follows only if it `is_asked_for`.
    """

    name: str
    kind: Kind
    synonyms: Sequence[str] = ()
    required: bool = True
    meaning: str = ""
    is_work: bool = False
    day: str = ""
    is_asked_for: bool = True

    @property
    def is_id(self) -> bool:
        return self.kind in (Kind.ID, Kind.REFERENCE)

    @property
    def is_time(self) -> bool:
        return self.kind in (Kind.DURATION, Kind.MOMENT)

    @property
    def adds_up(self) -> bool:
        return self.kind in (Kind.DURATION, Kind.MONEY, Kind.NUMBER, Kind.COUNT)


@dataclass(frozen=True)
class Layout:
    """`header` is an index into the sheet's rows; with no header, `titles` is empty and it is the row above.

    `units` are the cells of a row of units, if one stands below the header. `positions` are by the columns' names.
    """

    sheet: Sheet
    header: int
    titles: Sequence[str]
    units: Sequence[str] = ()
    positions: dict[str, int] = field(default_factory=dict)

    def title(self, position: int) -> str:
        named = self.titles[position] if position < len(self.titles) else ""
        return named or self.sheet.column_name(position)

    @property
    def place(self) -> str:
        return f"sheet {quote(self.sheet.name)}" if self.sheet.name else ""

    @property
    def first_row(self) -> int:
        return self.header + 1 + bool(self.units)

    @cached_property
    def sample(self) -> list[Sequence[Cell]]:
        """The first rows of the table, which show what its columns hold."""
        rows = (row for row in islice(self.sheet.rows, self.first_row, None) if not is_empty(row))
        return [row for row in islice(rows, ROWS_SEARCHED) if not self.titles or titles_of(row) != self.titles]

    def cells(self, position: int) -> list[Cell]:
        return [cell for row in self.sample if not is_blank(cell := cell_at(row, position))]

    @cached_property
    def filled(self) -> list[int]:
        rows = self.sample
        return sorted({at for row in rows for at, cell in enumerate(row[:COLUMNS_SEARCHED]) if not is_blank(cell)})

    def free(self) -> list[int]:
        return [position for position in self.filled if position not in self.positions.values()]

    def titled(self, asked: str) -> list[int]:
        return [position for position, title in enumerate(self.titles) if title.casefold() == asked.casefold()]

    def called(self, asked: str) -> list[int]:
        """The columns that a user means by a title or a letter."""
        if (found := self.titled(asked)) or asked == NO_COLUMN:
            return found
        letter = asked.upper().split()[-1:] if asked.upper().startswith(("COLUMN", "ROW")) else [asked.upper().strip()]
        return [position for position in self.filled if self.sheet.column_name(position).split()[1:] == letter]

    def chosen(self, name: str, choices: Choices) -> list[int] | None:
        """The column that the user chose for something optional, in a list; `None` if there is no such choice."""
        if (asked := choices.columns.get(name)) is None:
            return None
        if not (found := self.called(asked)) and asked != NO_COLUMN:
            raise self.no_such_column(asked)
        return found[:1]

    def no_such_column(self, asked: str) -> InvalidInputError:
        found = ", ".join(quote(self.title(position)) for position in self.filled[:20])
        return InvalidInputError.at(self.place, f"there is no column {quote(asked)}; the table has {found}")

    def which(self, name: str, positions: Sequence[int], text: str, none: str = "") -> AmbiguousInputError:
        """The question which of some columns is `name`. `none` labels the answer that none is."""
        answers = {}
        for position in positions:
            title = self.title(position)
            is_unique = len(self.titled(title)) == 1 and title != NO_COLUMN
            examples = ", ".join(cell_text(cell)[:20] for cell in self.cells(position)[:3])
            answers[title if is_unique else self.sheet.column_name(position)] = f"{title}: {examples}, …"
        if none:
            answers[NO_COLUMN] = none
        return AmbiguousInputError(self.place, Question("column", text, answers, name))


def titles_of(row: Sequence[Cell]) -> list[str]:
    return [" ".join(cell_text(cell).split()) for cell in row]


@lru_cache(maxsize=4_096)
def header_key(title: str) -> str:
    """A title without its case, accents, spacing, unit and filler words.

    >>> header_key(" Processing time on M-1 (h) "), header_key("Departure_Time"), header_key("Time")
    ('m1', 'departure', 'time')
    """
    words = words_of(BRACKETS.sub(" ", title))
    if len(words) > 1 and canonical_unit(words[-1]):
        words.pop()
    key = "".join(word for word in words if word not in _FILLERS)
    if key.isdigit() and len(words) > 1:  # "Processing time 1" is a title, and a bare "1" is not.
        return f"time{key}"
    return key or "".join(words[-1:]) or title.strip()


def looks_like_a_value(cell: Cell) -> bool:
    if isinstance(cell, str):
        return len(cell) < 50 and bool(_STARTS_AS_A_VALUE.fullmatch(cell.strip()) or is_spelt_time(tidy(cell)))
    return cell is not None and not isinstance(cell, bool)


def is_sound_value(cell: Cell) -> bool:
    return looks_like_a_value(cell) and not isinstance(cell, Broken)
