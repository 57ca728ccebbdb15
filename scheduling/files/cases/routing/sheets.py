"""The tables and matrices of a routing case from the sheets of a workbook, or new orders for a case."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import Matrix, Rows
from scheduling.common.records import Record, quote
from scheduling.files.cases.routing import layout
from scheduling.files.cases.routing.matrices import listed, matcher, matrix_in
from scheduling.files.cases.routing.parts import Cells, OrderRow, Parts, PlaceRow
from scheduling.files.choices import Choices, collecting
from scheduling.files.sheets.cells import Sheet, is_blank
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.columns import header_key
from scheduling.files.tables.records import Check, rows_in, saved_rows
from scheduling.files.tables.understood import Understood
from scheduling.outbound.routing.case import MOST_MACHINES, MOST_ROUTED_ORDERS, PLANT, START, RoutingCase

_MOST_ROWS = {"orders": MOST_ROUTED_ORDERS, "customers": MOST_ROUTED_ORDERS + 1}


@dataclass
class PartsReader:
    """`problems` collects the faults of all sheets."""

    sheets: Sequence[Sheet]
    choices: Choices
    calendar: Calendar
    is_as_saved: Callable[[Sheet], bool] = lambda _: False
    problems: list[Problem] = field(default_factory=list)
    understood: list[Understood] = field(default_factory=list)
    currency: str = ""

    def parts(self, *, has_speed: bool) -> Parts:
        """With a speed, travel times may be missing. Matrices are read once the ids that label them are sound."""
        places = self._places() if self.sheet(layout.CUSTOMERS) else None
        orders = self.orders([place.id for place in places] if places else None)
        machines, vehicles = self._table(layout.MACHINES), self._table(layout.VEHICLES)
        if places is None:
            places = [PlaceRow(id=name) for name in dict.fromkeys(order.customer for order in orders)]
        parts = Parts(orders, machines, places, vehicles, {}, {}, {}, {})
        labels = {"unit_time": (orders, machines), "setup": (orders,), "travel": (orders, places)}
        matrices: dict[str, Any] = {
            it.name: self.matrix(it, parts, is_optional=has_speed and it is layout.TRAVEL)
            for it in layout.MATRICES
            if all(labels.get(it.name, (orders, places, vehicles)))
        }
        return replace(parts, **matrices)

    def sheet(self, wanted: Rows | Matrix) -> Sheet | None:
        keys = [header_key(name) for name in (wanted.title, wanted.name, *wanted.synonyms)]
        named = (sheet for key in keys for sheet in self.sheets if header_key(sheet.name) == key)
        return next((sheet for sheet in named if not all(is_blank(cell) for row in sheet.rows for cell in row)), None)

    def orders(self, customers: Sequence[str] | None, sheets: Sequence[Sheet] = ()) -> Sequence[Any]:
        match = matcher(name for name in customers or () if name != PLANT)

        def check(order: OrderRow) -> Record:
            if order.id == START:
                raise InvalidInputError.at("id", f'"{START}" names the first row of the setups; choose another id')
            if customers is not None and match(order.customer) is None:
                raise InvalidInputError.at("customer", f"{quote(order.customer)} is not one of the customers")
            return order.replace(customer=match(order.customer) or order.customer)

        self._expect_first_release()
        return self._table(layout.ORDERS, check, sheets)

    def matrix(self, wanted: Matrix, parts: Parts, *, is_optional: bool = False) -> Cells:
        axes = parts.axes(wanted.name)
        if is_optional:
            axes = replace(axes, spare=frozenset(axes.rows))
        with collecting(self.problems):
            if sheet := self.sheet(wanted):
                saved = self.is_as_saved(sheet)
                matrix, understood = matrix_in(
                    sheet, wanted, axes, self.choices, self.calendar, self.currency, is_as_saved=saved
                )
                self.understood.append(understood)
                return matrix
            if not is_optional:
                other = ', or give the term "Speed" and positions under "Customers"' * (wanted is layout.TRAVEL)
                raise InvalidInputError.at(f'sheet "{wanted.title}"', f"is missing or empty; see the template{other}")
        return {}

    def _places(self) -> Sequence[PlaceRow]:
        places, sheet = self._table(layout.PLACES), self.sheet(layout.PLACES)
        is_plant = matcher([PLANT])
        if sheet and not any(place.id == PLANT for place in places):
            plant = next((place.id for place in places if is_plant(place.id)), None)
            places = [place.replace(id=PLANT) if place.id == plant else place for place in places]
        if sheet and any(it.x is not None for it in places) and any(it.latitude is not None for it in places):
            cause = "give positions as X and Y, or as latitude and longitude, not both"
            self.problems.append(Problem(f"sheet {quote(sheet.name)}", cause))
        return sorted(places, key=lambda place: place.id != PLANT)

    def _expect_first_release(self) -> None:
        """A start that has to be assumed must suit the machines too."""
        if self.calendar.start is None and (sheet := self.sheet(layout.MACHINES)):
            calendar = Calendar(None, self.calendar.unit)
            with suppress(InvalidInputError):  # Its faults are told when it is read in earnest.
                rows_in([sheet], layout.MACHINES, replace(self.choices, sheet=None), calendar)
            self.calendar.earliest = calendar.earliest

    def _table(self, wanted: Rows, check: Check | None = None, sheets: Sequence[Sheet] = ()) -> Sequence[Any]:
        """`sheets` are searched where none has the table's name."""
        with collecting(self.problems):
            sheet = None if sheets and self.choices.sheet else self.sheet(wanted)
            if sheet is None and not sheets:
                columns = ", ".join(column.title for column in wanted.fields)
                raise InvalidInputError.at(f'sheet "{wanted.title}"', f"is missing or empty; it has {columns}")
            if sheet and self.is_as_saved(sheet):
                with suppress(InvalidInputError):  # Another sheet was edited; the table reader names the cells.
                    rows, understood = saved_rows(sheet, layout.CUSTOMERS if wanted is layout.PLACES else wanted)
                    rows = tuple(map(check, rows)) if check else rows
                    self.understood.append(understood)
                    return rows
            choices = replace(self.choices, sheet=None) if sheet else self.choices
            imported = rows_in([sheet] if sheet else sheets, wanted, choices, self.calendar, check, self.currency)
            self.calendar.notes.clear()  # The table's account has them.
            if len(imported.rows) > (most := _MOST_ROWS.get(wanted.name, MOST_MACHINES)):
                cause = f"there are {len(imported.rows):,} rows of {wanted.noun}s; the limit is {most}"
                raise InvalidInputError.at(f"sheet {quote(sheet.name)}" if sheet else "", cause)
            self.understood.append(imported.understood)
            return imported.rows
        return ()


def with_order_table(case: RoutingCase, content: bytes | str, choices: Choices) -> tuple[RoutingCase, list[Understood]]:
    """The case with a table's orders. Their unit times and setups are on sheets beside it, or else the case's own."""
    sheets = read_sheets(content, choices)
    reader = PartsReader(sheets, choices, Calendar(case.start, case.time_unit))
    parts = replace(Parts.of(case), orders=reader.orders(case.customers, sheets))
    ids, known = parts.ids("orders"), {order.id for order in case.orders}
    lacking = [it for it in (layout.UNIT_TIMES, layout.SETUPS) if not reader.sheet(it)]
    if lacking and (new := [name for name in ids if name not in known]):
        needed = " and ".join(f'"{it.title}"' for it in lacking)
        cause = (
            f"the case has no {' or '.join(it.title.lower() for it in lacking)} for {listed(new)}; bring new orders "
            f'in a workbook that has {needed} beside "Orders", as in the routing template'
        )
        raise InvalidInputError.at("", cause)
    for wanted in (layout.UNIT_TIMES, layout.SETUPS) if ids else ():
        kept = parts.axes(wanted.name).cut(getattr(parts, wanted.name))
        changes: dict[str, Any] = {wanted.name: kept if wanted in lacking else reader.matrix(wanted, parts)}
        parts = replace(parts, **changes)
    if reader.problems:
        raise InvalidInputError(reader.problems)
    return case.replace(**parts.fields(), **reader.calendar.fields(case.clock_times)), reader.understood
