"""A plan from a table of any kind: a row for each order, or for each of its trips, in the sequence of production."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction

from scheduling.common.clock import seconds_in
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Kind
from scheduling.common.numbers import Number, Scale
from scheduling.common.records import quote
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.sheets.cells import Cell, Sheet, cell_text, is_blank
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.spellings.dates import DAY, Stamp
from scheduling.files.tables.calendar import WEEK, Calendar
from scheduling.files.tables.columns import Column, header_key
from scheduling.files.tables.durations import Units
from scheduling.files.tables.headers import find_layout
from scheduling.files.tables.moments import Moment, read_moments
from scheduling.files.tables.records import ID_COLUMN
from scheduling.files.tables.table import Table
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.reading import DEPARTURE
from scheduling.interstage.case import InterstageCase, has_sizes, load_unit, plan_times
from scheduling.interstage.draft import filled, made_at
from scheduling.interstage.loads import Draft, Load, Mode
from scheduling.wording.broken_rules import listed

_VEHICLE_NAMES = ("mode", "vehicle type", "transport", "transport mode", "service", "type", "kind", "fahrzeug")
_TRIP_NAMES = ("trip no", "trip id", "trip number", "shipment", "tour")
PLAN_COLUMNS = (
    replace(ID_COLUMN, required=True),
    Column("vehicle", Kind.TEXT, _VEHICLE_NAMES, required=False, meaning="the kind of vehicle"),
    replace(DEPARTURE, name="departure", synonyms=(*DEPARTURE.synonyms, "time")),
    Column("trip", Kind.TEXT, _TRIP_NAMES, required=False, meaning="the trip"),
    Column("load", Kind.TEXT, ("pallets", "units", "size"), required=False, meaning="the units", is_asked_for=False),
    Column(
        "position", Kind.TEXT, ("sequence", "seq", "pos", "rank"), required=False, meaning="the place in the sequence"
    ),
)
_ALMOST_A_MINUTE = timedelta(seconds=59)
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
    trip: str | None
    units: int


def read_plan(content: bytes | str, choices: Choices, case: InterstageCase) -> PlanImport:
    """A plan for the orders of `case`. A table that cannot be understood is refused; one that breaks rules is not."""
    calendar = Calendar(case.start, case.time_unit)
    table, moments = _departures(read_sheets(content, choices), choices, case, calendar)
    rows = _rows(table, case, moments)
    clock = _Clock(table, case, calendar, rows)
    groups: defaultdict[str | int, list[_Row]] = defaultdict(list)
    for row in rows:
        groups[row.trip or row.index].append(row)
    loads = [(_load(table, case, clock, group), group[0].trip) for group in groups.values()]
    for note in calendar.notes:
        table.note(note)
    joined = [load for load, trip in loads if trip] + _joined(table, case, [load for load, trip in loads if not trip])
    joined = _with_their_seconds(table, case, clock, joined) if clock.lacks_seconds else joined
    missing = [order.id for order in case.orders if order.id not in clock.made]
    gaps = [Problem("", f"there is no row for {listed(missing, 12)} of the case")] if missing else []
    try:
        understood = table.finish()
    except InvalidInputError as error:
        raise InvalidInputError([*error.problems, *gaps]) from None
    if gaps:
        raise InvalidInputError(gaps)
    return PlanImport(Draft(tuple(clock.made), tuple(joined)), understood)


def _departures(
    sheets: Sequence[Sheet], choices: Choices, case: InterstageCase, calendar: Calendar
) -> tuple[Table, list[Moment | None]]:
    """A spreadsheet saves 2026-03-02 again as 3/2/2026. Only one way round can such dates follow the start closely."""

    def read(choices: Choices) -> tuple[Table, list[Moment | None]]:
        table = Table(find_layout(sheets, PLAN_COLUMNS, choices, "plan"), PLAN_COLUMNS, choices)
        table.required.discard("departure")  # An express trip can leave its cell empty.
        return table, read_moments(table, "departure", Units(table, calendar.unit), calendar, continues_days=True)

    def is_near(moments: Sequence[Moment | None], start: date) -> bool:
        days = [it.day for it in moments if isinstance(it, Stamp) and isinstance(it.day, date)]
        return all(timedelta() <= day - start < 3 * WEEK for day in days)

    try:
        return read(choices)
    except AmbiguousInputError as error:
        if error.question.option != "dates" or case.start is None:
            raise
        readings = [read(choices.answer(error.question, order)) for order in error.question.answers]
        if len(near := [it for it in readings if is_near(it[1], case.start.date())]) != 1:
            raise
        near[0][0].note(f"Dates are read {near[0][0].choices.dates}, as only then do they follow the case's start.")
        return near[0]


def _rows(table: Table, case: InterstageCase, moments: Sequence[Moment | None]) -> list[_Row]:
    """The rows that name an order of the case, in the sequence of production."""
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

    def units_of(cell: Cell) -> int:
        if not isinstance(units := table.number(cell), int) or not units:
            raise ValueError("expected a whole number from 1")
        return units

    sizes = {order.id: order.size for order in case.orders}
    loads = table.read("load", units_of) if has_sizes(case) else [None] * len(table)
    cells = table.read("order", order_of), table.read("vehicle", mode_of), moments, table.texts("trip"), loads
    rows: list[_Row] = []
    parts: defaultdict[str, list[_Row]] = defaultdict(list)
    for index, (name, mode, moment, trip, units) in enumerate(zip(*cells, strict=True)):
        if name is not None and parts[name] and not units:
            cure = '; give the units of each part in a column "Load"' * (sizes[name] > 1)
            table.fault(index, "order", f"{quote(name)} is also in {table.rows_named(parts[name][0].index)}{cure}")
        elif name is not None:
            rows.append(_Row(index, name, mode, moment, trip and trip.strip(), units or sizes[name]))
            parts[name].append(rows[-1])
    for name, own in parts.items():
        if (units := sum(row.units for row in own)) != sizes[name]:
            cause = f"{quote(name)} has {sizes[name]:,} {load_unit(case)}, and its rows add up to {units:,}"
            table.fault(own[-1].index, "load", cause)
    places = table.read("position", table.number)
    if all(place is None for place in places):
        return rows
    for index, cell in enumerate(table.cells("position")):
        if is_blank(cell):
            table.fault(index, "position", "is empty; give every order its place in the sequence, or none")
    return sorted(rows, key=lambda row: places[row.index] or 0)


def _loosely(name: str) -> str:
    """Spreadsheets drop and add zeros, and people mind neither spaces nor capitals."""
    return " ".join(name.split()).casefold().lstrip("'0").removesuffix(".0")


class _Clock:
    """Turns cells into the case's times."""

    def __init__(self, table: Table, case: InterstageCase, calendar: Calendar, rows: Sequence[_Row]) -> None:
        self.table, self.calendar, self.made = table, calendar, made_at(case, dict.fromkeys(row.order for row in rows))
        self.timetable = {it.time for it in case.regular.departures} if case.regular else set()
        clocks = [row.moment.clock for row in rows if isinstance(row.moment, Stamp) and row.moment.clock]
        has_seconds = any(clock % timedelta(minutes=1) for clock in clocks)
        self.lacks_seconds = bool(clocks and seconds_in(calendar.unit)) and not has_seconds
        self.grid, self.has_a_start = Scale.of(plan_times(case)), case.start is not None
        self.rounding = Fraction(1, 2 * (seconds_in(case.time_unit) or 10**6))

    def time(self, row: _Row, ready: Number) -> Number | None:
        """A clock time with no day is the first such time from `ready` on."""
        if not isinstance(stamp := row.moment, Stamp):
            return stamp
        try:
            if not self.has_a_start and isinstance(stamp.day, date):
                raise InvalidInputError.at("", "is a date, but the case has no start; set one, or give plain numbers")
            if stamp.day is None and (stamp.clock or timedelta()) < DAY:
                self.table.note("A clock time with no day is taken as the first such time after the order is made.")
            # The seconds may have been cut off.
            return self._unrounded(self.calendar.place(stamp, max(0, ready - self.calendar.length(_ALMOST_A_MINUTE))))
        except InvalidInputError as error:
            self.table.fault(row.index, "departure", error.problems[0].cause)
            return None

    def in_timetable(self, time: Number | None) -> Number | None:
        """The departure that a time stands for."""
        return time if time is None or time in self.timetable else self.with_seconds(time, self.timetable)

    def with_seconds(self, time: Number, candidates: Iterable[Number]) -> Number | None:
        """The last of the candidates that a clock without seconds shows as this time, cut off or rounded."""
        if not self.lacks_seconds:
            return None
        minute = self.calendar.length(timedelta(minutes=1))
        return max((it for it in candidates if -minute <= 2 * (it - time) < 2 * minute), default=None)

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
                other = table.rows_named(values[0][0].index)
                table.fault(row.index, column, f"differs from {other}, which is also on trip {quote(row.trip)}")
    departs = times[0][1] if times else None
    mode = modes[0][1] if modes else _likely_mode(table, case, clock.in_timetable(departs))
    if mode == "regular" and departs is None and all(is_blank(table.cells("departure")[row.index]) for row in rows):
        table.fault(rows[0].index, "departure", "is empty; a regular vehicle needs its time in the timetable")
    cargo: Counter[str] = Counter()
    for row in rows:
        cargo[row.order] += row.units
    return Load(mode, departs, ()).carrying(cargo, has_units=has_sizes(case))


def _likely_mode(table: Table, case: InterstageCase, timetabled: Number | None) -> Mode:
    if case.regular is None or case.express is None:
        return "regular" if case.regular else "express"
    table.note("Where no vehicle is named, a time in the timetable is taken as regular and any other as express.")
    return "express" if timetabled is None else "regular"


def _joined(table: Table, case: InterstageCase, singles: list[Load]) -> list[Load]:
    """Orders that name no trip share a vehicle if they leave together, as far as it holds them."""
    together: defaultdict[Load, Counter[str]] = defaultdict(Counter)
    loads = []
    for load in singles:
        if load.departs is None:
            loads += filled(case, load, load.cargo)
        else:
            together[Load(load.mode, load.departs, ())].update(load.cargo)
    for empty, cargo in together.items():
        loads += filled(case, empty, cargo)
        if cargo.total() > 1:
            table.note("Where no trip is named, orders that leave together fill as few vehicles as hold them.")
    return loads


def _with_their_seconds(table: Table, case: InterstageCase, clock: _Clock, loads: Sequence[Load]) -> list[Load]:
    """A trip leaves at a time in the timetable, when its orders are made, or when a vehicle is back."""
    mended, returns = list(loads), list[Number]()
    ready = [max(clock.made[name] for name in load.orders) for load in loads]
    for index in sorted(range(len(loads)), key=lambda at: (loads[at].departs or 0, ready[at])):
        if (load := loads[index]).departs is None:
            continue
        if load.mode == "regular":
            time = clock.in_timetable(load.departs)
        else:
            fleet = (case.express and case.express.vehicles) or len(loads)
            earliest = max(ready[index], returns[-fleet] if len(returns) >= fleet else 0)
            time = clock.with_seconds(load.departs, [earliest])
            round_trip = case.express.travel + case.express.return_time if case.express else 0
            returns.append((load.departs if time is None else time) + round_trip)
        mended[index] = load if time is None else replace(load, departs=time)
    if mended != list(loads):
        table.note("The departures have no seconds. These were taken from the timetable and from when a trip is ready.")
    return mended
