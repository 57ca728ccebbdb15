"""A matrix from a sheet. Its rows and columns are known by their labels, and may stand in any order."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Kind, Matrix
from scheduling.common.numbers import Number, exact
from scheduling.common.records import quote
from scheduling.files.cases.routing.parts import Axes, Cells
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.sheets.cells import Broken, Cell, Sheet, cell_at, cell_text, is_blank
from scheduling.files.spellings.measures import Measure, caption_measure, split_title
from scheduling.files.spellings.numbers import UnsettledError
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.columns import titles_of
from scheduling.files.tables.durations import differ
from scheduling.files.tables.rounding import rounded
from scheduling.files.tables.understood import Understood
from scheduling.files.tables.values import CellReader, cause_of, measure_of, question_about
from scheduling.outbound.routing.case import PLANT, START

NO_VALUE = frozenset({"", "-", "\N{EN DASH}", "\N{EM DASH}", "x", "n/a", "none"})

_ALSO_CALLED = {START: ("idle", "initial", "first"), PLANT: ("depot", "factory")}
_SEARCHED = 50


def matcher(names: Iterable[str]) -> Callable[[Cell], str | None]:
    """Finds the name that a cell stands for. Case and spacing count only where they tell two names apart."""
    known = set(names)
    loose: dict[str, str | None] = {}
    for name in known:
        loose[_loose(name)] = None if _loose(name) in loose else name
    loose = {other: name for name in known for other in _ALSO_CALLED.get(name, ())} | loose
    return lambda cell: text if (text := cell_text(cell)) in known else loose.get(_loose(text))


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(quote, names[:10])) + ", …" * (len(names) > 10)


def matrix_in(
    sheet: Sheet,
    layout: Matrix,
    axes: Axes,
    choices: Choices,
    calendar: Calendar,
    currency: str,
    *,
    is_as_saved: bool,
) -> tuple[Cells, Understood]:
    grid = _Grid.of(sheet, axes, is_as_saved=is_as_saved)
    cells = {
        (side, top): cell_at(sheet.rows[grid.down[side]], at) for side in grid.down for top, at in grid.across.items()
    }
    reader, remarks = CellReader(cells.values(), "", choices), list[str]()
    convert: Callable[[Cell], Number] = exact if is_as_saved else partial(reader.money, currency=currency)
    if layout.kind is Kind.DURATION and not is_as_saved:
        convert = _duration_reader(grid, reader, list(cells.values()), calendar, remarks)
    values: dict[tuple[str, str], Number] = {}
    problems = [*grid.problems, *grid.missing(axes)]
    for (side, top), cell in cells.items():
        row, column = (top, side) if grid.is_turned else (side, top)
        place = f"{grid.place}, row {grid.down[side] + 1}, column {top[:60]}"
        try:
            # Nobody sets a machine up from an order to itself, so an error there does no harm.
            if not (_is_empty(cell) or (isinstance(cell, Broken) and axes.is_square and row == column)):
                values[row, column] = convert(cell)
            elif axes.needs(row, column):
                wanted = layout.cell.format(row=quote(row), column=quote(column))
                problems.append(Problem(place, f"is empty; give {wanted}"))
        except ValueError as error:
            problems.append(Problem(place, cause_of(cell, error)))
        except UnsettledError:
            raise AmbiguousInputError(place, question_about(cell_text(cell))) from None
    kept, note = ({"": list(values.values())}, "") if is_as_saved else rounded({"": list(values.values())})
    matrix: dict[str, dict[str, Number]] = {name: {} for name in (grid.across if grid.is_turned else grid.down)}
    for (row, column), value in zip(values, kept[""], strict=True):
        matrix[row][column] = value or 0
    for name in (name for name, row in matrix.items() if axes.is_sparse and not row and not problems):
        cause = f"{quote(name)} has no time; at least one machine must be able to make it"
        place = f"column {name}" if grid.is_turned else f"row {grid.down[name] + 1}"
        problems.append(Problem(f"{grid.place}, {place}", cause))
    if problems:
        raise InvalidInputError(problems)
    notes = [f"Passed over, as they name nothing in the case: {listed(grid.strays)}."] if grid.strays else []
    notes += ["Rows and columns stand the other way round, as their labels show."] * grid.is_turned
    return matrix, Understood(sheet.name, count=len(grid.down), notes=(*notes, *remarks, *filter(None, [note])))


@dataclass
class _Grid:
    """`down` and `across` give the index of each label's row and column. `strays` are the unknown labels."""

    sheet: Sheet
    header: int
    side: int
    is_turned: bool
    down: dict[str, int]
    across: dict[str, int]
    strays: list[str]
    problems: list[Problem]

    @classmethod
    def of(cls, sheet: Sheet, axes: Axes, *, is_as_saved: bool) -> "_Grid":
        header, side = (0, 0) if is_as_saved else _corner(sheet, matcher((*axes.rows, *axes.columns)))
        tops = list(enumerate(sheet.rows[header]))[side + 1 :]
        sides = [(index, cell_at(row, side)) for index, row in enumerate(sheet.rows) if index > header]
        rows, columns = matcher(axes.rows), matcher(axes.columns)
        upright, turned = (
            sum(bool(down(cell)) for _, cell in sides) + sum(bool(across(cell)) for _, cell in tops)
            for down, across in ((rows, columns), (columns, rows))
        )
        # From and to have the same labels, so a square matrix is never turned.
        grid = cls(sheet, header, side, turned > upright and not (axes.is_square or is_as_saved), {}, {}, [], [])
        grid._label(grid.down, sides, columns if grid.is_turned else rows, "row")
        grid._label(grid.across, tops, rows if grid.is_turned else columns, "column")
        return grid

    @property
    def place(self) -> str:
        return f"sheet {quote(self.sheet.name)}"

    def missing(self, axes: Axes) -> Iterator[Problem]:
        rows = [row for row in axes.rows if axes.is_sparse or any(axes.needs(row, it) for it in axes.columns)]
        columns = [it for it in axes.columns if axes.is_sparse or any(axes.needs(row, it) for row in axes.rows)]
        hint = f"; not known: {listed(self.strays)}" if self.strays else ""
        down, across = (columns, rows) if self.is_turned else (rows, columns)
        for kind, needed, found in (("row", down, self.down), ("column", across, self.across)):
            if absent := [name for name in needed if name not in found]:
                yield Problem(self.place, f"there is no {kind} for {listed(absent)}{hint}")

    def _label(
        self, found: dict[str, int], cells: Iterable[tuple[int, Cell]], match: Callable[[Cell], str | None], kind: str
    ) -> None:
        for index, cell in cells:
            if (name := match(cell)) is None:
                self.strays += [] if is_blank(cell) else [cell_text(cell)]
            elif found.setdefault(name, index) != index:
                place = f"{self.place}, row {(index if kind == 'row' else self.header) + 1}"
                self.problems.append(Problem(place, f"{quote(name)} labels more than one {kind}"))


def _corner(sheet: Sheet, match: Callable[[Cell], str | None]) -> tuple[int, int]:
    """The row of the labels across the top, and the column of those down the side."""
    known = [
        (index, at)
        for index, row in enumerate(sheet.rows[:_SEARCHED])
        for at, cell in enumerate(row[:_SEARCHED])
        if match(cell)
    ]
    side = min((at for _, at in known), default=0)
    if (header := next((index for index, at in known if at > side), None)) is None:
        cause = "expected the case's ids as labels, across the top and down the first column; see the template"
        raise InvalidInputError.at(f"sheet {quote(sheet.name)}", cause)
    return header, side


def _duration_reader(
    grid: _Grid, reader: CellReader, cells: Sequence[Cell], calendar: Calendar, notes: list[str]
) -> Callable[[Cell], Number]:
    """The corner cell or a title can name the unit. The labels cannot: a customer may well be called "Four Days"."""
    rows = grid.sheet.rows
    captions = [caption_measure(" ".join(titles_of(row))) for row in rows[: grid.header]]
    stated = split_title(f"times {cell_text(cell_at(rows[grid.header], grid.side))}")[1]
    stated = stated.over(next((measure for measure, is_sure in captions if measure and is_sure), Measure()))
    stated = replace(stated, unit=reader.choices.unit or stated.unit)
    units = list(dict.fromkeys(filter(None, (measure_of(cell).over(stated).unit for cell in cells))))
    if not calendar.unit and (units or any(map(reader.brings_its_unit, cells))):
        calendar.unit = units[0] if units else "h"
        notes.append(f"The case named no time unit, so all of its times are now in {calendar.unit}.")
    for own in (unit for unit in units if differ(unit, calendar.unit)):
        if not (seconds_in(own) and seconds_in(calendar.unit)):
            cause = f"the times are in {own}, which cannot be turned into the case's {calendar.unit}"
            raise InvalidInputError.at(f"{grid.place}, row {grid.header + 1}", cause)
        notes.append(f"The times were converted from {own} to {calendar.unit}.")
    notes += ["The rates were turned into the time for one item."] * stated.is_rate
    return lambda cell: reader.duration(cell, calendar.unit, measure_of(cell).over(stated))


def _is_empty(cell: Cell) -> bool:
    return cell_text(cell).strip().casefold() in NO_VALUE


def _loose(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
