"""From the files and options of a command to a case, with an account of what was understood."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import Record
from scheduling.files.cases.case_file import read_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.overrides import Overrides
from scheduling.files.cases.workbook.reading import CaseImport
from scheduling.files.choices import Choices
from scheduling.files.sheets.text_files import is_workbook, read_file
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.reading import read_timetable, with_timetable
from scheduling.files.timetables.rules import is_rule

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
        imported = self._read(path, content, None if self.orders_file is None else self._own_orders(content))
        with _naming(path):
            admit(imported.case)
        if self.orders_file is None:
            case = imported.case
            report(path, imported.understood)
        else:
            case, understood = self._with_orders(imported.case, self.orders_file)
            if is_workbook(content):  # Its timetable rule depends on the orders.
                imported = self._read(path, content, case.orders)
                case, understood = self._with_orders(imported.case, self.orders_file)
            report(path, imported.understood)
            report(self.orders_file, understood)
        return case if self.timetable is None else self._with_timetable(case, self.timetable, report)

    def _own_orders(self, content: bytes) -> tuple[Record, ...]:
        """They show which optional columns the case uses. It may lack them, as others take their place."""
        with suppress(InvalidInputError):
            return read_case(content, Choices(), Overrides(departures=())).case.orders
        return ()

    def _read(self, path: str, content: bytes, orders: tuple[Record, ...] | None) -> CaseImport:
        choices = self.choices
        if self.orders_file is not None:
            choices = replace(choices, sheet=None)
        elif self.timetable is not None:
            choices = replace(choices, sheet=None if self.timetable_sheet is None else choices.sheet)
        with _naming(path):
            return read_case(content, choices, Overrides(orders, None if self.timetable is None else (), self.start))

    def _with_orders(self, case: Case, path: str) -> tuple[Case, list[Understood]]:
        content, earliest = self._content(path), self._first_day(case)
        with _naming(path):
            return form_of(case.model).with_orders(case, content, self.choices, earliest)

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


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except InvalidInputError as error:
        raise error.within(source) from None
