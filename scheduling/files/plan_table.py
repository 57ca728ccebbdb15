"""A plan from a table of any kind: a row for each order, in the sequence of production."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import Number, Scale
from scheduling.common.records import quote
from scheduling.files.orders_table import order_columns
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.headers import find_layout, header_key
from scheduling.files.tables.sheets import Cell, Sheet, cell_text, is_blank, read_sheets
from scheduling.files.tables.table import Column, Moment, Table, Understood
from scheduling.files.timetable import DAY, Calendar
from scheduling.files.timetable_table import TIMETABLE_COLUMNS, days_of, on_its_day, without_epoch, without_totals
from scheduling.interstage.case import InterstageCase, plan_times
from scheduling.interstage.draft import Draft, Load, made_at
from scheduling.interstage.plan import Mode
from scheduling.interstage.timeline import terms_of
from scheduling.wording.broken_rules import listed

_TIME, _, _DATE = TIMETABLE_COLUMNS
_VEHICLE_NAMES = ("mode", "vehicle type", "transport", "transport mode", "service", "type", "kind", "fahrzeug")
PLAN_COLUMNS = (
    replace(order_columns()[0], required=True),
    Column("vehicle", _VEHICLE_NAMES, required=False, meaning="the kind of vehicle"),
    replace(_TIME, name="departure", synonyms=(*_TIME.synonyms, "time")),
    Column("trip", ("trip no", "trip id", "trip number", "shipment", "tour"), required=False, meaning="the trip"),
    Column("position", ("sequence", "seq", "pos", "rank"), required=False, meaning="the place in the sequence"),
    _DATE,
)
_MODES: dict[str, Mode] = {
    **dict.fromkeys(("regular", "reg", "r", "timetabled", "scheduled", "standard"), "regular"),
    **dict.fromkeys(("express", "exp", "e", "x"), "express"),
}


@dataclass(frozen=True)
class PlanImport:
    draft: Draft
    understood: Understood


@dataclass(frozen=True)
class _Row:
    index: int
    order: str
    mode: Mode | None
    moment: Moment | None
    day: datetime | int | None
    trip: str | None


class _PlanTable(Table):
    """The column of departures must be there, but an express trip can leave its cell empty."""

    def __init__(self, sheets: Sequence[Sheet], choices: Choices) -> None:
        super().__init__(find_layout(sheets, PLAN_COLUMNS, choices, "plan"), PLAN_COLUMNS, choices)
        self._required.discard("departure")


def read_plan(content: bytes | str, choices: Choices, case: InterstageCase) -> PlanImport:
    """A plan for the orders of `case`. A table that cannot be understood is refused; one that breaks rules is not."""
    wanted = {column.name for column in PLAN_COLUMNS}
    chosen = {name: title for name, title in choices.columns.items() if name in wanted}
    choices = replace(choices, columns=chosen, totals="keep")  # Times do not add up to a total.
    table = _PlanTable([without_totals(sheet) for sheet in read_sheets(content, choices)], choices)
    rows = _rows(table, case)
    clock = _Clock(table, case, made_at(case, (row.order for row in rows)), choices.unit or table.unit("departure"))
    groups: defaultdict[str | int, list[_Row]] = defaultdict(list)
    for row in rows:
        groups[row.trip or row.index].append(row)
    loads = [(_load(table, case, clock, group), group[0].trip) for group in groups.values()]
    for note in clock.calendar.notes:
        table.note(note)
    joined = [load for load, trip in loads if trip] + _joined(table, case, [load for load, trip in loads if not trip])
    missing = [order.id for order in case.orders if order.id not in clock.made]
    gaps = [Problem("", f"there is no row for {listed(missing, 12)} of the case")] if missing else []
    try:
        understood = table.finish()
    except InvalidInputError as error:
        raise InvalidInputError([*error.problems, *gaps]) from None
    if gaps:
        raise InvalidInputError(gaps)
    return PlanImport(Draft(tuple(row.order for row in rows), tuple(joined)), understood)


def _rows(table: Table, case: InterstageCase) -> list[_Row]:
    """The rows that name an order of the case for the first time, in the sequence of production."""
    known = {order.id for order in case.orders}
    alike: defaultdict[str, list[str]] = defaultdict(list)
    for order in case.orders:
        alike[_loosely(order.id)].append(order.id)

    def order_of(cell: Cell) -> str:
        text = cell_text(cell)
        found = [it for it in (text, text.removeprefix("'")) if it in known][:1] or alike[_loosely(text)]
        if len(found) != 1:
            raise ValueError(f"expected an order of the case, such as {quote((found or [case.orders[0].id])[0])}")
        return found[0]

    def mode_of(cell: Cell) -> Mode:
        words = {_MODES.get(header_key(word)) for word in cell_text(cell).split()[:5]} - {None}
        if len(words) != 1 or (mode := words.pop()) is None:
            raise ValueError('expected "regular" or "express"')
        if (case.regular if mode == "regular" else case.express) is None:
            raise ValueError(f"but the case has no {mode} vehicles")
        return mode

    cells = table.read("vehicle", mode_of), table.moments("departure"), days_of(table), table.texts("trip")
    rows: dict[str, _Row] = {}
    for index, (name, mode, moment, day, trip) in enumerate(zip(table.read("order", order_of), *cells, strict=True)):
        if name in rows:
            table.fault(index, "order", f"{quote(name)} is also in row {table.row_number(rows[name].index)}")
        elif name is not None:
            rows[name] = _Row(index, name, mode, without_epoch(moment), day, trip and trip.strip())
    places = table.read("position", table.number)
    if all(place is None for place in places):
        return list(rows.values())
    for index, cell in enumerate(table.cells("position")):
        if is_blank(cell):
            table.fault(index, "position", "is empty; give every order its place in the sequence, or none")
    return sorted(rows.values(), key=lambda row: places[row.index] or 0)


def _loosely(name: str) -> str:
    """Spreadsheets drop and add zeros, and people mind neither spaces nor capitals."""
    return " ".join(name.split()).casefold().lstrip("'0").removesuffix(".0")


class _Clock:
    """Turns cells into the case's times."""

    def __init__(self, table: Table, case: InterstageCase, made: dict[str, Number], unit: str | None) -> None:
        self.table, self.made, self.unit = table, made, unit
        self.calendar, self.grid = Calendar(case.start, case.time_unit), Scale.of(plan_times(case))
        self.rounding = Fraction(1, 2 * (seconds_in(case.time_unit) or 10**6))

    def time(self, row: _Row, ready: Number) -> Number | None:
        """A clock time with no day is the first such time from `ready` on."""
        moment = row.moment
        try:
            if not isinstance(moment, datetime | timedelta):
                return self.calendar.convert(moment, self.unit) if moment is not None and self.unit else moment
            if self.calendar.start is None and any(isinstance(it, datetime) for it in (moment, row.day)):
                raise InvalidInputError.at("", "is a date, but the case has no start; set one, or give plain numbers")
            if isinstance(moment, timedelta) and row.day is None and moment < DAY:
                self.table.note("A clock time with no day is taken as the first such time after the order is made.")
                return self._unrounded(self.calendar.at_clock(moment, ready))
            return self._unrounded(on_its_day(moment, row.day, self.calendar))
        except InvalidInputError as error:
            self.table.fault(row.index, "departure", error.problems[0].cause)
            return None

    def _unrounded(self, time: Number) -> Number:
        """Clock times are written to the second, and a case's own times can be finer."""
        nearest = self.grid.value(round(time / self.grid.step))
        return nearest if abs(Fraction(nearest - time)) <= self.rounding else time


def _load(table: Table, case: InterstageCase, clock: _Clock, rows: list[_Row]) -> Load:
    """The rows of one trip. It is enough that one of them names the vehicle and the time, as merged cells do."""
    ready = max(clock.made[row.order] for row in rows)
    modes = [(row, row.mode) for row in rows if row.mode]
    times = [(row, time) for row in rows if (time := clock.time(row, ready)) is not None]
    for column, values in (("vehicle", modes), ("departure", times)):
        for row, value in values:
            if value != values[0][1]:
                other = table.row_number(values[0][0].index)
                table.fault(row.index, column, f"differs from row {other}, which is also on trip {quote(row.trip)}")
    departs = times[0][1] if times else None
    mode = modes[0][1] if modes else _likely_mode(table, case, departs)
    if mode == "regular" and departs is None and all(is_blank(table.cells("departure")[row.index]) for row in rows):
        table.fault(rows[0].index, "departure", "is empty; a regular vehicle needs its time in the timetable")
    return Load(mode, departs, tuple(row.order for row in rows))


def _likely_mode(table: Table, case: InterstageCase, departs: Number | None) -> Mode:
    if case.regular is None or case.express is None:
        return "regular" if case.regular else "express"
    table.note("Where no vehicle is named, a time in the timetable is taken as regular and any other as express.")
    return "regular" if any(it.time == departs for it in case.regular.departures) else "express"


def _joined(table: Table, case: InterstageCase, singles: list[Load]) -> list[Load]:
    """Orders that name no trip share a vehicle if they leave together, as far as it holds them."""
    together: defaultdict[tuple[Mode, Number], list[str]] = defaultdict(list)
    loads = [load for load in singles if load.departs is None]
    for load in singles:
        if load.departs is not None:
            together[load.mode, load.departs] += load.orders
    for (mode, departs), orders in together.items():
        size = terms_of(case, mode).capacity or len(orders)
        loads += [Load(mode, departs, tuple(orders[at : at + size])) for at in range(0, len(orders), size)]
        if len(orders) > 1:
            table.note("Where no trip is named, orders that leave together fill as few vehicles as hold them.")
    return loads
