"""Sorts the edits of a table into those that the case can take, and those that must wait."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial
from itertools import zip_longest
from typing import Any, NamedTuple

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.records import quote
from scheduling.dashboard.widgets import typed

GridRow = dict[str, str | None]
Write = Callable[[Any, list[dict[str, Any]]], Case]

# Each try validates the whole case. After a paste with more wrong rows than this can find, some right ones wait too.
_MOST_TRIES = 60


@dataclass(frozen=True)
class GridColumn:
    """`parse` reads a typed cell. A column with `derive` is no field: it shows what follows from a row."""

    field: str
    label: str
    help: str
    default: str | None = None
    parse: typed.Parser | None = None
    show: Callable[[Any], str] = typed.shown
    derive: Callable[[GridRow], str | None] | None = None
    takes_default: bool = False  # Whether an empty cell is left to the record's default, and not read as `None`.
    is_label: bool = False  # It names a row of a matrix, whose rows can be neither added nor removed.
    clock_key: str = ""  # That of a column of moments in the case's `clock_times`.


class GridLine(NamedTuple):
    """A row as the table shows it and as the case has it. A removed row lacks the one, a new row the other."""

    shown: GridRow | None
    taken: GridRow | None


def with_edits(lines: Sequence[GridLine], rows: Sequence[GridRow]) -> list[GridLine]:
    """The lines of a table that now shows `rows`."""
    before = [line for line in lines if line.shown is not None]
    old, new = ([tuple(row.values()) for row in side if row] for side in ([it.shown for it in before], rows))
    edited = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        pairs = zip_longest(rows[new_start:new_end], (line.taken for line in before[start:end]))
        edited += [GridLine(shown, taken) for shown, taken in pairs if shown or taken]
    return edited + [line for line in lines if line.shown is None]


def carried_over(lines: Sequence[GridLine], rows: Sequence[GridRow]) -> list[GridLine]:
    """The waiting edits of `lines`, on the `rows` of a case that was changed in another way."""
    fresh = [GridLine(row, row) for row in rows]
    places = {_name(row): place for place, row in enumerate(rows)}
    known = [(shown, taken) for shown, taken in lines if taken]
    for old_place, (shown, taken) in enumerate(known):
        place = places.get(_name(taken), old_place if len(known) == len(rows) else None)
        if place is not None and shown != taken:
            cells = {field: text for field, text in (shown or {}).items() if text != taken[field]}
            fresh[place] = GridLine(
                shown and {it: cells.get(it, text) for it, text in rows[place].items()}, rows[place]
            )
    return fresh + [line for line in lines if not line.taken]


def _name(row: GridRow) -> str | None:
    return next(iter(row.values()))


class Sifted(NamedTuple):
    """`case` has all that could be taken. Without `problems`, that is everything."""

    case: Case
    lines: list[GridLine]
    problems: list[Problem]


def sift(case: Case, lines: Sequence[GridLine], columns: Sequence[GridColumn], write: Write) -> Sifted:
    """A wrong cell keeps the value that the case has, and a new row waits until it is whole."""
    prices = [it.field for it in columns if it.parse is typed.money]
    priced = typed.with_currency(case, [(line.shown or {}).get(field) for line in lines for field in prices])
    for column in (column for column in columns if column.clock_key):
        cells = (((shown or {}).get(column.field), (taken or {}).get(column.field)) for shown, taken in lines)
        priced = typed.with_anchor(priced, column.clock_key, [new for new, old in cells if new != old])
    table = _Table(case, priced, columns, write, [line.taken for line in lines])
    meant = {place: line.shown for place, line in enumerate(lines) if line.shown and not table.is_blank(line.shown)}
    problems: list[Problem] = []
    readable: dict[int, GridRow] = {}
    changes: dict[int, GridRow | None] = {}
    for number, (place, row) in enumerate(meant.items(), 1):
        wrong, taken = dict(table.unreadable_cells(row, number)), lines[place].taken
        problems += wrong.values()
        readable[place] = row | {field: (taken or {}).get(field) for field in wrong}
        if readable[place] != taken and (taken or not wrong):
            changes[place] = readable[place]
    removals: dict[int, GridRow | None] = {
        place: None for place, it in enumerate(lines) if it.taken and place not in meant
    }
    if not table.take(changes | removals):
        # Rows are removed together or not at all: clearing a table must not leave the case with a last row.
        table.take(removals)
        table.take_some(changes)
    if problems or table.taken != [meant.get(place) for place in range(len(lines))]:
        places = {problem.place for problem in problems}
        problems += [it for it in table.refusals(list(readable.values())) if it.place not in places]
    sifted = [
        GridLine(line.shown, taken) for line, taken in zip(lines, table.taken, strict=True) if line.shown or taken
    ]
    return Sifted(table.result(), sifted, problems)


@dataclass
class _Table:
    """The rows that are `taken` so far. They are written to `priced`, which is `case` with what they settle."""

    case: Case
    priced: Case
    columns: Sequence[GridColumn]
    write: Write
    taken: list[GridRow | None]
    tries: int = 0
    is_changed: bool = False

    def is_blank(self, row: GridRow) -> bool:
        return all(row[column.field] in (None, column.default) for column in self.columns)

    def unreadable_cells(self, row: GridRow, number: int) -> Iterator[tuple[str, Problem]]:
        named = f" (id {quote(row['id'])})" if row.get("id") else ""
        for column in self.columns:
            if column.parse and (text := row[column.field]):
                try:
                    typed.read(f"Row {number}{named}, {column.label}", text, partial(column.parse, self.priced))
                except InvalidInputError as error:
                    yield column.field, error.problems[0]

    def take(self, changes: Mapping[int, GridRow | None]) -> bool:
        """All of the changes, or none."""
        rows = [changes.get(place, row) for place, row in enumerate(self.taken)]
        if rows != self.taken:
            self.tries += 1
            if self.tries > _MOST_TRIES or self.refusals(rows):
                return False
            self.taken, self.is_changed = rows, True
        return True

    def take_some(self, changes: Mapping[int, GridRow | None]) -> None:
        """Halve the changes until each part is taken, or is a single cell or a new row."""
        if self.tries >= _MOST_TRIES or self.take(changes):
            return
        items = list(changes.items())
        if len(items) > 1:
            self.take_some(dict(items[: len(items) // 2]))
            self.take_some(dict(items[len(items) // 2 :]))
            return
        place, row = items[0]
        for field, text in (row or {}).items():
            if taken := self.taken[place]:
                self.take({place: taken | {field: text}})

    def refusals(self, rows: Sequence[GridRow | None]) -> list[Problem]:
        try:
            self._written(rows)
        except InvalidInputError as error:
            return list(error.problems)
        return []

    def result(self) -> Case:
        return self._written(self.taken) if self.is_changed else self.case

    def _written(self, rows: Sequence[GridRow | None]) -> Case:
        return self.write(self.priced, [self._values(row) for row in rows if row])

    def _values(self, row: GridRow) -> dict[str, Any]:
        cells = ((column, row[column.field]) for column in self.columns)
        return {
            column.field: typed.read(column.label, text, partial(column.parse, self.priced))
            if column.parse and text
            else text
            for column, text in cells
            if text or not column.takes_default
        }
