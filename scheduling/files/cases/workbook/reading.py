"""A whole case from the sheets of one workbook, with the faults of all of them raised together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from scheduling.common.case import Case, Departure
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.numbers import exact
from scheduling.common.records import Record, quote
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.interstage.flow_shops import orders_in
from scheduling.files.cases.interstage.pins_sheet import holds_pins, pins_in
from scheduling.files.cases.routing.distances import flattened, with_travel
from scheduling.files.cases.routing.parts import Parts
from scheduling.files.cases.routing.sheets import PartsReader
from scheduling.files.cases.workbook import terms
from scheduling.files.cases.workbook.terms_sheet import TermsSheet, find_terms
from scheduling.files.choices import Choices, collecting
from scheduling.files.layouts import DEPARTURES, INTERSTAGE, LAYOUTS, ORDERS, TableLayout, interstage_orders
from scheduling.files.sheets.cells import Sheet, cell_text, is_blank
from scheduling.files.tables.calendar import Calendar, Workload
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.headers import has_header
from scheduling.files.tables.records import columns_of, rows_in, saved_rows
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.reading import TIMETABLE_COLUMNS, TimetableImport, timetable_in, timetable_of_rule
from scheduling.interstage.case import InterstageCase, Names, Order
from scheduling.outbound.routing.case import RoutingCase

_TIMETABLE_NAMES = ("timetable", "departures", "schedule", "fahrplan", "horaires")


@dataclass(frozen=True)
class CaseImport:
    """A case, with an account of each sheet that it was read from."""

    case: Case
    understood: list[Understood] = field(default_factory=list)


@dataclass(frozen=True)
class Overrides:
    """Parts of a case that come from elsewhere, and that its file may then lack. Empty `orders` are yet to come.

    A routing case keeps its own orders, since its matrices are labelled by them.
    """

    orders: tuple[Record, ...] | None = None
    departures: tuple[Departure, ...] | None = None
    start: datetime | None = None

    def started(self, case: Case) -> Case:
        """The case with this start. The parts from elsewhere already count from it."""
        given = [name for name in (ORDERS, DEPARTURES) if getattr(self, name) is not None]
        given = [name for name in given if not isinstance(case, RoutingCase)]
        own = {column: anchor for column, anchor in case.clock_times.items() if column.partition(".")[0] not in given}
        return with_start(case.replace(clock_times=own), self.start)[0]


def stand_in_orders(model: str) -> tuple[Record, ...]:
    """In place of orders that are faulty or not yet read, so that the rest can be checked."""
    return (Order(id="1", m1=0, m2=0),) if model == INTERSTAGE else getattr(LAYOUTS[model].example, ORDERS)[:1]


def case_in(sheets: Sequence[Sheet], choices: Choices, overrides: Overrides) -> CaseImport:
    if (sheet := find_terms(sheets)) is None:
        found = ", ".join(quote(sheet.name) for sheet in sheets[:20])
        cause = f'the workbook has {found}, and no sheet "Terms" with the vehicles and prices; start from the template'
        raise InvalidInputError.at("", f"{cause}, or bring it as the orders of another case")
    tables = [other for other in sheets if other is not sheet.sheet and not holds_pins(other)]
    return _Reading(sheet, tables, list(filter(holds_pins, sheets)), choices).case(overrides)


@dataclass
class _Reading:
    terms: TermsSheet
    sheets: Sequence[Sheet]
    pin_sheets: Sequence[Sheet]
    choices: Choices
    problems: list[Problem] = field(default_factory=list)
    understood: list[Understood] = field(default_factory=list)

    def case(self, overrides: Overrides) -> CaseImport:
        self.terms.read_labels()
        unit = self.terms.text(terms.TIME_UNIT)
        layout = LAYOUTS.get(self.terms.model)
        orders = overrides.orders or stand_in_orders(self.terms.model)
        if overrides.orders is None and layout is None:
            with collecting(self.problems):
                orders, unit = self._orders(unit)
        assumed = not unit and self.terms.has_clock_durations()
        unit = "h" if assumed else unit
        fields, account = self.terms.fields(self.choices, unit)
        notes = ("The case has no time unit, so all its times are assumed to be in h.",) if assumed else ()
        self.understood.insert(0, replace(account, notes=(*account.notes, *notes)))
        fields.pop(terms.RULE.path, None)
        own_start = fields.get("start")
        fields |= {"orders": orders, "time_unit": unit, "start": overrides.start or own_start, "clock_times": {}}
        if layout and isinstance(layout.example, RoutingCase):
            if overrides.orders is not None:  # These choices are about the other orders' table.
                own = {column.name for column in columns_of(layout.tables[0])}
                columns = {name: title for name, title in self.choices.columns.items() if name not in own}
                self.choices = replace(self.choices, columns=columns, unit=None)
            self._add_routing(fields, layout.example)
        elif overrides.orders is None and layout:
            with collecting(self.problems):
                self._add_rows(fields, layout.tables[0])
        has_timetable = layout is None or layout.table(DEPARTURES) is not None
        if layout and has_timetable:
            fields[DEPARTURES] = overrides.departures or ()
        elif "regular" in fields or self.terms.text(terms.RULE).strip():
            fields.setdefault("regular", {})[DEPARTURES] = overrides.departures or ()
        if has_timetable and overrides.departures is None:
            with collecting(self.problems):
                self._add_timetable(fields, fields if layout else fields.get("regular"))
        if layout is None:
            with collecting(self.problems):
                fields["pins"] = pins_in(self.pin_sheets)
        return CaseImport(self._on_the_clock(self._validated(fields), own_start, overrides), self.understood)

    def _on_the_clock(self, case: Case, own_start: datetime | None, overrides: Overrides) -> Case:
        """Clock times are saved as numbers, which count from the workbook's own start."""
        saved, read = self.terms.clock_times(), case.clock_times
        numbers = {column: anchor for column, anchor in saved.items() if column not in read}
        if not numbers:
            return case
        case = case.replace(clock_times=numbers, start=own_start if overrides.start else case.start)
        case = overrides.started(case) if overrides.start else case
        return case.replace(clock_times={**case.clock_times, **read})

    def _validated(self, fields: dict[str, Any]) -> Case:
        layout = LAYOUTS.get(self.terms.model)
        try:
            case = (layout.case_type if layout else InterstageCase)(**fields)
        except InvalidInputError as error:
            others = [problem for problem in error.problems if not self.terms.take(problem)]
            if layout is None and not fields.keys() & {"regular", "express"}:
                cause = "no transport is on offer; fill in the regular terms, the express terms or both"
                others = [] if self.terms.problems else [Problem(f"sheet {quote(self.terms.sheet.name)}", cause)]
            raise InvalidInputError([*self.terms.problems, *self.problems, *others]) from None
        if problems := [*self.terms.problems, *self.problems]:
            raise InvalidInputError(problems)
        return case

    def _named(self, *names: str) -> list[Sheet]:
        return [sheet for name in names for sheet in self.sheets if header_key(sheet.name) == name][:1]

    def _saved_orders(self) -> Sheet | None:
        named = [] if self.choices.sheet else self._named(ORDERS)
        return named[0] if named and self.terms.is_as_saved(named[0]) else None

    def _order_sheets(self, columns: str) -> list[Sheet]:
        named = [] if self.choices.sheet else self._named(ORDERS)
        sheets = named or [sheet for sheet in self.sheets if sheet not in self._named(*_TIMETABLE_NAMES)]
        if not any(map(_filled_rows, sheets)):
            raise InvalidInputError.at("", f'there are no orders; list them on a sheet "Orders" under {columns}')
        return sheets

    def _add_rows(self, fields: dict[str, Any], layout: TableLayout) -> None:
        if saved := self._saved_orders():
            fields[layout.name], understood = saved_rows(saved, layout)
            self.understood.append(understood)
            return
        sheets = self._order_sheets(", ".join(column.title for column in layout.fields))
        calendar, timetable = Calendar(fields["start"], fields["time_unit"]), Calendar(None, fields["time_unit"])
        if calendar.start is None and (named := self._named(*_TIMETABLE_NAMES)):
            with suppress(InvalidInputError):  # Its faults are told when it is read in earnest.
                self._listed(named[0], timetable)
        imported = rows_in(sheets, layout, self.choices, replace(calendar, earliest=timetable.earliest))
        fields |= {layout.name: imported.rows, **imported.calendar.fields(fields["clock_times"])}
        self.understood.append(imported.understood)

    def _add_routing(self, fields: dict[str, Any], stand_in: RoutingCase) -> None:
        calendar, speed = Calendar(fields["start"], fields["time_unit"]), fields.pop(terms.SPEED.path, None)
        reader = PartsReader(self.sheets, self.choices, calendar, self.terms.is_as_saved, self.problems)
        reader.currency = fields.get("currency", "")
        parts = reader.parts(has_speed=bool(self.terms.text(terms.SPEED).strip()))
        self.understood += reader.understood
        if speed is not None and not self.problems:
            try:
                parts, sentence = with_travel(parts, exact(speed), calendar.unit)
                self._note(sentence)
            except InvalidInputError as error:
                self.terms.fault(terms.SPEED, error.problems[0].cause)
        if self.problems or self.terms.problems:  # The terms are still to be checked.
            parts = Parts.of(stand_in)
        fields |= replace(parts, customers=flattened(parts.customers)).fields()
        fields |= calendar.fields({})

    def _orders(self, unit: str) -> tuple[tuple[Record, ...], str]:
        if saved := self._saved_orders():
            orders, understood = saved_rows(saved, interstage_orders())
            self.understood.append(understood)
            return orders, unit
        sheets = self._order_sheets("Order, M1 and M2")
        plants = Names(m1=self.terms.text(terms.FIRST_PLANT)[:100], m2=self.terms.text(terms.SECOND_PLANT)[:100])
        imported = orders_in(sheets, self.choices, unit, plants)
        self.understood.append(imported.understood)
        return imported.orders, imported.time_unit

    def _add_timetable(self, fields: dict[str, Any], vehicles: dict[str, Any] | None) -> None:
        """`vehicles` is the part of the fields that holds the capacity and the departures."""
        sheet, rule = self._timetable_sheet(), self.terms.text(terms.RULE).strip()
        is_filled = sheet is not None and _filled_rows(sheet) > has_header(sheet, TIMETABLE_COLUMNS)
        calendar = Calendar(fields["start"], fields["time_unit"])
        if vehicles is None:
            if sheet and is_filled:
                self._note(f"The regular terms are empty, so the sheet {quote(sheet.name)} is not used.")
            return
        if sheet and is_filled and rule:
            self.terms.fault(terms.RULE, f"the sheet {quote(sheet.name)} has departures too; empty one of the two")
        if sheet and is_filled:
            imported = self._listed(sheet, calendar)
        elif rule:
            capacity = vehicles.get("capacity")
            workload = Workload.of(fields["orders"], capacity if isinstance(capacity, int) and capacity > 0 else None)
            try:
                imported = timetable_of_rule(rule, calendar, workload)
            except InvalidInputError as error:
                self.terms.fault(terms.RULE, error.problems[0].cause)
                return
        elif sheet:
            self._note(f"The timetable is empty, so no {'regular ' * ('regular' in fields)}vehicle leaves.")
            return
        else:
            self.terms.fault(terms.RULE, 'is missing; give a rule, or list the departures on a sheet "Timetable"')
            return
        vehicles[DEPARTURES] = imported.departures
        fields |= imported.calendar.fields(fields["clock_times"])
        self.understood.append(imported.understood)

    def _timetable_sheet(self) -> Sheet | None:
        if named := self._named(*_TIMETABLE_NAMES):
            return named[0]
        if self.terms.text(terms.CHECKSUM):  # Its other sheets are results, in which vehicles leave too.
            return None
        used = {account.sheet for account in self.understood}
        likely = [sheet for sheet in self.sheets if sheet.name not in used and has_header(sheet, TIMETABLE_COLUMNS)]
        if len(likely) > 1:
            names = ", ".join(quote(sheet.name) for sheet in likely[:20])
            raise InvalidInputError.at("", f'each of {names} could be the timetable; name the right one "Timetable"')
        return likely[0] if likely else None

    def _listed(self, sheet: Sheet, calendar: Calendar) -> TimetableImport:
        if not self.terms.is_as_saved(sheet):
            return timetable_in([sheet], replace(self.choices, sheet=None), calendar)
        header, *rows = sheet.rows
        departures = tuple(
            Departure(time=exact(time), vehicles=None if count == terms.UNLIMITED else int(exact(count)))
            for time, count in rows
        )
        columns = dict(zip(("time", "vehicles"), map(cell_text, header), strict=True))
        understood = Understood(sheet.name, columns, len(rows), notes=(calendar.span(departures),))
        return TimetableImport(departures, calendar, understood)

    def _note(self, sentence: str) -> None:
        self.understood[0] = replace(self.understood[0], notes=(*self.understood[0].notes, sentence))


def _filled_rows(sheet: Sheet) -> int:
    return sum(not all(map(is_blank, row)) for row in sheet.rows)
