"""From the files and options of a command to a case, with an account of what was understood."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime

from scheduling.common.errors import InvalidInputError
from scheduling.files.case_file import CaseImport, read_case
from scheduling.files.orders_table import OrdersImport, order_columns, read_orders, with_orders
from scheduling.files.reading import read_file
from scheduling.files.tables.choices import Choices
from scheduling.files.tables.table import Understood
from scheduling.files.timetable_rule import is_rule
from scheduling.files.timetable_table import read_timetable, with_timetable
from scheduling.files.workbook.reading import STAND_IN_ORDERS, Overrides
from scheduling.interstage.case import InterstageCase, Order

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

    def case(self, path: str, report: Report) -> InterstageCase:
        content = read_file(path, bytes)
        orders = None
        if self.orders_file is not None:
            # The orders are read in the case's unit, and a workbook's timetable rule depends on the orders.
            bare = self._read(path, content, STAND_IN_ORDERS).case
            orders = self._orders(self.orders_file, bare)
        imported = self._read(path, content, orders.orders if orders else None)
        report(path, imported.understood)
        case = imported.case
        if orders and self.orders_file:
            report(self.orders_file, [orders.understood])
            case = with_orders(case, orders)
        return case if self.timetable is None else self._with_timetable(case, self.timetable, report)

    def _read(self, path: str, content: bytes, orders: tuple[Order, ...] | None) -> CaseImport:
        choices = self.choices
        if self.orders_file is not None:
            choices = replace(choices, sheet=None)
        elif self.timetable is not None:
            choices = replace(choices, sheet=None if self.timetable_sheet is None else choices.sheet)
        with _naming(path):
            return read_case(content, choices, Overrides(orders, None if self.timetable is None else (), self.start))

    def _orders(self, path: str, case: InterstageCase) -> OrdersImport:
        content, wanted = self._content(path), {column.name for column in order_columns()}
        columns = {name: title for name, title in self.choices.columns.items() if name in wanted}
        with _naming(path):
            return read_orders(content, replace(self.choices, columns=columns), case.time_unit, case.names)

    def _content(self, path: str) -> bytes:
        """Kept for the next case, since a pipe can be read only once."""
        if path not in self._contents:
            self._contents[path] = read_file(path, bytes)
        return self._contents[path]

    def _with_timetable(self, case: InterstageCase, source: str, report: Report) -> InterstageCase:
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
