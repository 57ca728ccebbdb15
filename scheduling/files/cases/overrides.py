"""Parts of a case that come from elsewhere than its file."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from scheduling.common.case import DEPARTURES, ORDERS, Case, Departure
from scheduling.common.records import Record
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.form import Form, form_of


@dataclass(frozen=True)
class Overrides:
    """The file may then lack them. Empty `orders` are yet to come."""

    orders: tuple[Record, ...] | None = None
    departures: tuple[Departure, ...] | None = None
    start: datetime | None = None

    def started(self, case: Case) -> Case:
        """The case with this start. The parts from elsewhere already count from it."""
        given = [name for name in (ORDERS, DEPARTURES) if getattr(self, name) is not None]
        given = [name for name in given if form_of(case.model).has_separate_orders]
        own = {column: anchor for column, anchor in case.clock_times.items() if column.partition(".")[0] not in given}
        return with_start(case.replace(clock_times=own), self.start)[0]


def stand_in_orders(form: Form) -> tuple[Record, ...]:
    """In place of orders that are faulty or not yet read, so that the rest can be checked."""
    return form.model.example.orders[:1]


def timetabled_part(form: Form, fields: dict[str, Any]) -> Any:
    """Of the fields of a case file, those that hold the departures and the capacity. `None` if there are none."""
    part = form.timetable.path.rpartition(".")[0] if form.timetable else None
    return fields if part == "" else part and fields.get(part)
