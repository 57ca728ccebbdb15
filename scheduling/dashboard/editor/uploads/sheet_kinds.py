"""Tells whether the sheets of an upload hold orders, a timetable or both, and has each read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from scheduling.common.case import Case
from scheduling.common.fields import Rows
from scheduling.dashboard.editor.uploads.reading import Reader, Reading, UploadRequest
from scheduling.files.sheets.cells import Cell, Sheet
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.tables.columns import looks_like_a_value
from scheduling.files.tables.date_columns import content_of
from scheduling.files.tables.headers import has_header
from scheduling.files.tables.records import ID_COLUMN, holds_rows
from scheduling.files.timetables.reading import TIMETABLE_COLUMNS

CaseT = TypeVar("CaseT", bound=Case)


def read_parts(
    request: UploadRequest[CaseT],
    orders_table: Rows,
    read_orders: Reader[CaseT],
    read_departures: Reader[CaseT],
    kinds: Mapping[str, str],
) -> Reading[CaseT]:
    """`kinds` describes "orders" and "timetable", for when the user has to say which it is."""
    sheets = read_sheets(request.source.content, request.choices)
    of_orders = [sheet for sheet in sheets if _holds_orders(sheet, orders_table)]
    if not of_orders and any(map(_is_timetable, sheets)):
        # Orders under titles of the user's own must not be passed over for a timetable that is recognised.
        of_orders = [sheet for sheet in sheets if not _is_timetable(sheet) and _most_values_in_a_row(sheet) >= 2]
    others = [sheet for sheet in sheets if sheet not in of_orders]
    kind = _kind(request, of_orders, others, kinds)
    if kind != "both":
        return read_orders(request) if kind == "orders" else read_departures(request)
    orders = read_orders(_without(request, others))
    timetable = read_departures(replace(_without(request, of_orders), case=orders.case))
    return Reading(
        timetable.case,
        "Its orders and its timetable replace the earlier ones.",
        orders.understood + timetable.understood,
        orders.cautions + timetable.cautions,
        orders.follow_ups + timetable.follow_ups,
    )


def _holds_orders(sheet: Sheet, orders: Rows) -> bool:
    """A column "Time" could be processing or departures. Beside the names of orders, it is processing."""
    has_names = has_header(sheet, [replace(ID_COLUMN, required=True)])
    return holds_rows(sheet, orders) and (has_names or not _is_timetable(sheet))


def _without(request: UploadRequest[CaseT], sheets: Sequence[Sheet]) -> UploadRequest[CaseT]:
    """The request without a choice among these sheets, which was made for the workbook's other table."""
    chosen = {("sheet", sheet.name) for sheet in sheets}
    answers = (answer for answer in request.answers if (answer.question.option, answer.value) not in chosen)
    return replace(request, answers=tuple(answers))


def _kind(
    request: UploadRequest[CaseT], of_orders: Sequence[Sheet], others: Sequence[Sheet], kinds: Mapping[str, str]
) -> str:
    """What the headers say that the sheets hold. Where they leave any doubt, the user says."""
    has_orders, has_timetable = bool(of_orders), any(map(_is_timetable, others))
    if has_orders and has_timetable:
        parts = {"both": "Both", "orders": "Only the orders", "timetable": "Only the timetable"}
        return request.ask("kind", "The workbook holds orders and a timetable. Which do you want?", parts)
    if has_timetable:
        return "timetable"
    if has_orders or not any(looks_like_a_value(cell) for sheet in others for row in sheet.rows for cell in row):
        return "orders"  # With no value at all there is nothing to ask: the reader says what a table needs.
    return request.ask("kind", "What does this table hold?", kinds)


def _is_timetable(sheet: Sheet) -> bool:
    """A column such as "Date" or "Time" could also stand beside orders, so other numbers must be the vehicles."""
    time, vehicles = TIMETABLE_COLUMNS
    if has_header(sheet, [time, replace(vehicles, required=True)]):
        return True
    return has_header(sheet, [time]) and _most_values_in_a_row(sheet, with_dates=False) < 2


def _most_values_in_a_row(sheet: Sheet, *, with_dates: bool = True) -> int:
    def counts(cell: Cell) -> bool:
        return looks_like_a_value(cell) and (with_dates or content_of(cell) not in ("date", "weekday"))

    return max((sum(map(counts, row)) for row in sheet.rows[:200]), default=0)
