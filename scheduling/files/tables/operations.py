"""Tables with a row for each operation of an order, as ERP systems export them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Kind
from scheduling.common.numbers import Number
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Assumption, Choices, Question
from scheduling.files.sheets.cells import Cell, Sheet, cell_at, cell_text, is_blank
from scheduling.files.spellings.measures import plain_text, split_title
from scheduling.files.tables.columns import Column, Layout, header_key, is_sound_value
from scheduling.files.tables.headers import find_layout, matches_of, named_header
from scheduling.files.tables.table import MOST_ROWS, Table

_STEP_NAMES = ("operation", "op", "step", "stage", "vorgang", "arbeitsgang", "avo", "sequence", "seq")
_PLACE_NAMES = ("work center", "work centre", "wc", "machine", "resource", "plant", "site", "station", "department")
_OPERATION = Column(
    "operation",
    Kind.TEXT,
    (
        *(f"{name} {word}" for name in _STEP_NAMES for word in ("", "no", "nr", "number", "name", "description", "id")),
        *_PLACE_NAMES,
        *("process", "activity", "task", "arbeitsplatz", "maschine", "werk", "poste", "operacion"),
    ),
)
DURATION = Column(
    "duration",
    Kind.DURATION,
    ("time", "hours", "minutes", "run", "work", "standard", "std", "planned", "zeit", "dauer", "duree", "tiempo"),
    meaning="each operation's time",
    is_work=True,
)
OPERATION_COLUMNS = (_OPERATION, DURATION)
_MOST_OPERATIONS = 40
_AND = "+"


@dataclass(frozen=True)
class _Found:
    """`step` is the column of the operations' names, and `number` that of their places in the routing."""

    layout: Layout
    step: int
    number: int | None


def holds_operations(sheet: Sheet, columns: Sequence[Column]) -> bool:
    return _find(sheet, columns, Choices()) is not None


def operations_table(sheets: Sequence[Sheet], columns: Sequence[Column], choices: Choices) -> Table | None:
    """The table with one column for all the work, if a sheet is of this kind and none has a row for each order."""
    named = [it for it in sheets if (choices.sheet or it.name).strip().casefold() == it.name.strip().casefold()]
    found = {sheet.name: it for sheet in named or sheets[:1] if (it := _find(sheet, columns, choices))}
    if not found or any(named_header(it, columns, choices) for it in named if it.name not in found):
        return None
    if len(found) > 1:
        question = Question("sheet", "More than one sheet could hold the table.", {name: name for name in found})
        raise AmbiguousInputError("", question)
    (it,) = found.values()
    measured = [it.layout.title(at) for at in it.layout.free() if split_title(it.layout.title(at))[1]]
    known = [name for column in columns if column.is_work for name in (column.name, *column.synonyms)]
    duration = replace(DURATION, synonyms=(*DURATION.synonyms, *known, *(measured if len(measured) == 1 else ())))
    own = [*(column for column in columns if not column.is_work), duration]
    layout = find_layout([it.layout.sheet], own, replace(choices, sheet=None), "")
    layout.positions[_OPERATION.name] = it.step
    if it.number is not None and it.number not in layout.positions.values():
        layout.positions["step"] = it.number
    table = Table(layout, [*own, _OPERATION], choices, 4 * MOST_ROWS)
    table.required &= {DURATION.name, _OPERATION.name}  # What is about the whole order may stand in one of its rows.
    return table


def rows_by_order(table: Table, id_column: str) -> dict[str, list[int]]:
    """An empty id continues the order above."""
    orders: dict[str, list[int]] = {}
    name = None
    for index, own in enumerate(table.texts(id_column)):
        if (name := own or name) is None:
            table.fault(index, id_column, "is empty; each order needs an id")
        else:
            orders.setdefault(name, []).append(index)
    return orders


def work_by_order(
    table: Table, orders: dict[str, list[int]], times: Sequence[Number | None], columns: Sequence[Column]
) -> dict[str, list[Number | None]]:
    """For each column of work, each order's time: the sum of its rows with that column's operations."""
    names = [name and " ".join(name.split()) for name in table.texts(_OPERATION.name)]
    spelt = {_loosely(name): name for name in reversed(names) if name}
    steps = [name and spelt[_loosely(name)] for name in names]
    work: dict[str, list[Number | None]] = {}
    chosen = _assigned(table, *_routing(table, orders, steps), columns)
    for column, own in chosen.items():
        work[column] = []
        for name, rows in orders.items():
            parts = [times[index] for index in rows if steps[index] in own]
            if not parts and all(steps[index] for index in rows):
                wanted = " or ".join(map(quote, own))
                table.fault(
                    rows[0], _OPERATION.name, f"{quote(name)} has no row for {wanted}; add one, with 0 if need be"
                )
            work[column].append(None if None in parts else sum(filter(None, parts)))
    if any(count > 1 for rows in orders.values() for count in Counter(steps[index] for index in rows).values()):
        table.note("Where an order has several rows for one operation, their times were added up.")
    return work


def _find(sheet: Sheet, columns: Sequence[Column], choices: Choices) -> _Found | None:
    """Such a table repeats its ids, and has a column that tells the rows of one order apart."""
    work = [column for column in columns if column.is_work]
    ids = [replace(column, required=True) for column in columns if column.kind is Kind.ID]
    is_wide = work and named_header(sheet, work, choices)
    if not work or (is_wide and len(work) > 1) or not (layout := named_header(sheet, ids, choices)):
        return None
    layout.positions[ids[0].name] = position = matches_of(layout, ids[0], choices)[0]
    groups = _groups(layout, position)
    if not _most([len(rows) > 1 for rows in groups]):
        return None
    titled = set(matches_of(layout, replace(_OPERATION, name="-"), Choices()))
    free = layout.chosen(_OPERATION.name, choices)
    if free is None:
        words = [at for at in layout.free() if not any(map(is_sound_value, layout.cells(at)))]
        free = [at for at in layout.free() if at in titled or (at in words and not is_wide)]
    varying = [at for at in free if _most([len({cell_at(row, at) for row in rows}) > 1 for rows in groups])]
    if not varying:
        return None
    numbers = [at for at in sorted(titled) if all(map(is_sound_value, layout.cells(at)))]
    step = min(varying, key=lambda at: (len(set(layout.cells(at))), at not in titled, at in numbers))
    return _Found(layout, step, next(iter(numbers), None))


def _most(facts: Sequence[bool]) -> bool:
    """One of the orders may be a total."""
    return 2 * sum(facts) >= max(1, len(facts) - 1)


def _groups(layout: Layout, position: int) -> list[list[Sequence[Cell]]]:
    """The rows of some orders. A table that is sorted by operation has them far apart."""
    groups: dict[str, list[Sequence[Cell]]] = {}
    name = ""
    for row in layout.sheet.rows[layout.first_row : layout.first_row + 8 * MOST_ROWS]:
        if sum(not is_blank(cell) for cell in row) > 1:
            name = cell_text(cell_at(row, position)).strip() or name
            groups.setdefault(name, []).append(row)
    return list(groups.values())[:50]


def _routing(table: Table, orders: dict[str, list[int]], steps: Sequence[str | None]) -> tuple[list[str], bool]:
    """The operations in the sequence of their numbers or else of the rows, and whether all orders agree on it."""
    numbers = [table.rough_amount(cell) for cell in table.cells("step" if table.has("step") else _OPERATION.name)]
    routings = [
        [step for step, _ in groupby(steps[index] for index in sorted(rows, key=lambda it: numbers[it] or 0)) if step]
        for rows in orders.values()
    ]
    known = list(dict.fromkeys(step for routing in sorted(routings, key=len, reverse=True) for step in routing))
    if len(known) > _MOST_OPERATIONS:
        cause = f"there are {len(known):,} operations; add a column that says at which plant each is done"
        raise InvalidInputError.at(table.layout.place, cause)
    return known, all(routing == [step for step in known if step in routing] for routing in routings)


def _assigned(table: Table, known: list[str], is_agreed: bool, columns: Sequence[Column]) -> dict[str, list[str]]:
    """The operations of each column: as the user chose, as their names say, or else in their sequence."""
    chosen: dict[str, list[str]] = {}
    for column in columns:
        if (asked := table.choices.columns.get(column.name)) is not None:
            chosen[column.name] = _operations_called(table, asked, known)
    for column in columns:
        keys = {header_key(name) for name in (column.name, *column.synonyms)}
        named = [step for step in known if header_key(step) in keys and not any(step in it for it in chosen.values())]
        if len(named) == 1 and len(columns) > 1:
            chosen.setdefault(column.name, named)
    for at, column in enumerate(unassigned := [column for column in columns if column.name not in chosen]):
        left = [step for step in known if not any(step in own for own in chosen.values())]
        needed = len(unassigned) - at
        if len(left) < needed:
            raise InvalidInputError.at(table.layout.place, f"no operation is left for {column.meaning}")
        answers = {name: name for name in _ways_to_choose(left, needed, is_agreed)}
        question = Question("column", f"Which operation gives {column.meaning}?", answers, column.name)
        if len(left) > needed or (needed > 1 and not is_agreed):
            raise AmbiguousInputError(table.layout.place, question)
        chosen[column.name] = left[:1]
        table.note("", Assumption(question, left[0]) if needed > 1 else None)
    used = [step for own in chosen.values() for step in own]
    if len(set(used)) < len(used):
        raise InvalidInputError.at(table.layout.place, "one operation was chosen for two things; choose one for each")
    taken = ", ".join(f"{it.name} from {' and '.join(map(quote, chosen[it.name]))}" for it in columns)
    table.note(f"Each order has a row for each operation. Taken: {taken}.")
    if unused := [quote(step) for step in known if step not in used]:
        table.note(f"Operations not used: {', '.join(unused)}.")
    return chosen


def _ways_to_choose(left: Sequence[str], needed: int, is_agreed: bool) -> Iterator[str]:
    """Each on its own, or the first few together."""
    yield from left
    if is_agreed or needed == 1:
        yield from (_AND.join(left[:count]) for count in range(2, len(left) - needed + 2))


def _operations_called(table: Table, asked: str, known: Sequence[str]) -> list[str]:
    spelt = {step.casefold(): step for step in known}
    parts = [asked] if asked.casefold() in spelt else asked.split(_AND)
    if unknown := [part for part in parts if part.strip().casefold() not in spelt]:
        cause = f"there is no operation {quote(unknown[0])}; the table has {', '.join(map(quote, known[:20]))}"
        raise InvalidInputError.at(table.layout.place, cause)
    return [spelt[part.strip().casefold()] for part in parts]


def _loosely(name: str) -> str:
    return plain_text(name).rstrip(".")
