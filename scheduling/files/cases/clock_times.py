"""Moving a case's start. What was given as a clock time stays at that clock time."""

from collections.abc import Sequence
from datetime import datetime
from typing import TypeVar

from scheduling.common.case import DEPARTURES, Anchor, Case
from scheduling.common.clock import in_units, seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Rows
from scheduling.common.numbers import Number
from scheduling.common.records import Record, quote
from scheduling.files.cases.form import form_of
from scheduling.files.spellings.dates import DAY
from scheduling.wording.units import count

CaseT = TypeVar("CaseT", bound=Case)

_A_MONDAY = datetime(2024, 1, 1)  # A case with no start begins on a Monday at 00:00.


def with_start(case: CaseT, start: datetime | None) -> tuple[CaseT, str]:
    """The case with another start, and a sentence on the departures that then lie before it."""
    form = form_of(case.model)
    moved = {table: _moved(case, start, table, form.rows(case, table)) for table in form.tables}
    gone = sum(len(form.rows(case, table)) - len(rows) for table, rows in moved.items())
    note = (
        f"{count(gone, 'departure')} now {'lie' if gone > 1 else 'lies'} before the start, and can no longer be used."
    )
    started = form.with_tables(case, moved).replace(start=start)
    if marks := getattr(case, "assumed", ()):  # A timetable that only moves along is no more the user's than it was.
        started = started.replace(assumed=tuple(it for it in marks if it != "start" or start == case.start))
    return started, note * bool(gone)


def _moved(case: Case, start: datetime | None, table: Rows, rows: Sequence[Record]) -> Sequence[Record]:
    anchors = {it: case.clock_times.get(f"{table.name}.{it.name}") for it in table.fields}
    delays = {column: _delay(case, start, anchor) for column, anchor in anchors.items() if anchor}
    if not any(delays.values()):
        return rows
    moved = []
    for row in rows:
        times = {it: value - delay for it, delay in delays.items() if (value := getattr(row, it.name)) is not None}
        if passed := [column for column, value in times.items() if value < 0 and column.is_a_limit]:
            cause = f"it is after the “{passed[0].title}” of {table.noun} {quote(dict(row)['id'])}; change that first"
            raise InvalidInputError.at("start", cause)
        if table.name != DEPARTURES:  # What is there from the start stays so.
            times = {it: max(0, value) for it, value in times.items() if it.is_a_limit or getattr(row, it.name)}
        if min(times.values(), default=0) >= 0:
            moved.append(row.replace(**{column.name: value for column, value in times.items()}))
    return moved


def _delay(case: Case, start: datetime | None, anchor: Anchor) -> Number:
    """How much later the new start is. Times of day go along to another day, and weekdays to the nearest week."""
    if not seconds_in(case.time_unit) or (anchor == "date" and not (case.start and start)):
        return 0
    before, after = case.start or _A_MONDAY, start or _A_MONDAY
    days = (after.date() - before.date()).days
    kept_days = {"date": days, "week": (days + 3) % 7 - 3, "day": 0}[anchor]
    return in_units(after - before + (kept_days - days) * DAY, case.time_unit)
