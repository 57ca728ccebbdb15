"""From the files and options of a command to a case, with an account of what was understood."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import Record
from scheduling.files.cases.case_file import CaseImport, read_case
from scheduling.files.cases.interstage.flow_shops import read_orders
from scheduling.files.cases.routing.sheets import with_order_table
from scheduling.files.cases.workbook.reading import Overrides
from scheduling.files.choices import Choices
from scheduling.files.layouts import ORDERS
from scheduling.files.sheets.text_files import read_file
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.records import RowsImport, read_rows, with_rows
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.reading import read_timetable, with_timetable
from scheduling.files.timetables.rules import is_rule
from scheduling.interstage.case import InterstageCase
from scheduling.outbound.routing.case import RoutingCase

Report = Callable[[str, Iterable[Understood]], None]


@dataclass(frozen=True)
class Inputs:
    """What the options say about reading. `timetable` is a file's name or a rule."""

    choices: Choices
    orders_file: str | None = None
    timetable: str | None = None
    timetable_sheet: str | None = None
    start: datetime | None = None
    _contents: dict[str, bytes] = field(default_factory=dict, init=False)

    def case(self, path: str, report: Report, admit: Callable[[Case], None]) -> Case:
        """`admit` can refuse the case for its model, before any table is read for it."""
        content = read_file(path, bytes)
        orders = None
        if self.orders_file is not None:
            # The orders are read in the case's unit, and a workbook's timetable rule depends on the orders.
            bare = self._read(path, content, ()).case
            with _naming(path):
                admit(bare)
            orders = None if isinstance(bare, RoutingCase) else self._orders(self.orders_file, bare)
        imported = self._read(path, content, orders.rows if orders else None)
        with _naming(path):
            admit(imported.case)
        report(path, imported.understood)
        case = imported.case
        if orders and self.orders_file:
            report(self.orders_file, [orders.understood])
            case = with_rows(case, replace(orders, calendar=_joined(orders.calendar, case)))
        elif self.orders_file and isinstance(case, RoutingCase):
            table = self._content(self.orders_file)
            with _naming(self.orders_file):
                case, understood = with_order_table(case, table, self.choices)
            report(self.orders_file, understood)
        return case if self.timetable is None else self._with_timetable(case, self.timetable, report)

    def _read(self, path: str, content: bytes, orders: tuple[Record, ...] | None) -> CaseImport:
        choices = self.choices
        if self.orders_file is not None:
            choices = replace(choices, sheet=None)
        elif self.timetable is not None:
            choices = replace(choices, sheet=None if self.timetable_sheet is None else choices.sheet)
        with _naming(path):
            return read_case(content, choices, Overrides(orders, None if self.timetable is None else (), self.start))

    def _orders(self, path: str, case: Case) -> RowsImport:
        if not isinstance(case, InterstageCase):
            content, earliest = self._content(path), self._first_day(case)
            with _naming(path):
                imported = read_rows(content, self.choices, case, earliest)
                with_rows(case, imported)  # A fault of the orders as a whole is this file's too.
            return imported
        content = self._content(path)
        with _naming(path):
            found = read_orders(content, self.choices, case.time_unit, case.names)
        return RowsImport(ORDERS, found.orders, Calendar(case.start, found.time_unit), found.understood)

    def _first_day(self, case: Case) -> date | None:
        """The day on which the timetable alone would start a case that has no start."""
        if case.start is None and self.timetable is not None:
            with suppress(InvalidInputError):  # Its faults are told when it is read in earnest.
                start = self._with_timetable(case, self.timetable, lambda *_: None).start
                return start.date() if start else None
        return None

    def _content(self, path: str) -> bytes:
        """Kept for the next case, since a pipe can be read only once."""
        if path not in self._contents:
            self._contents[path] = read_file(path, bytes)
        return self._contents[path]

    def _with_timetable(self, case: Case, source: str, report: Report) -> Case:
        sheet = self.timetable_sheet or (self.choices.sheet if self.orders_file is None else None)
        is_file = os.path.exists(source) or not is_rule(source)
        content, place = (self._content(source), source) if is_file else (source, "--timetable")
        with _naming(place):
            imported = read_timetable(content, replace(self.choices, sheet=sheet), case)
            case = with_timetable(case, imported)
        report(place, [imported.understood])
        return case


def _joined(calendar: Calendar, case: Case) -> Calendar:
    """What the orders settled, unless the case, read again with them, has settled it."""
    return replace(calendar, start=calendar.start or case.start, unit=case.time_unit or calendar.unit)


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        raise error.within(source) from None
