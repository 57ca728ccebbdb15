"""Reads an upload into the page's case: a whole case, its orders, its timetable, or both of those."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any, ClassVar

from scheduling.common.fields import value_at
from scheduling.dashboard.editor.uploads.reading import Reading, UploadRequest
from scheduling.dashboard.editor.uploads.sheet_kinds import read_parts
from scheduling.files.cases.case_file import holds_case, read_case
from scheduling.files.cases.form import form_of
from scheduling.files.sheets.opening import read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.tables.understood import Understood
from scheduling.files.timetables.reading import read_timetable, with_timetable
from scheduling.files.timetables.rules import is_rule
from scheduling.wording.names import joined, shorten
from scheduling.wording.units import count


class CaseReader:
    """`kinds` describes the two tables, for when the user has to say which one a file holds."""

    text_formats = "or a CSV"
    kinds: ClassVar[Mapping[str, str]] = {"orders": "Orders", "timetable": "Departures of the vehicles"}

    def read(self, request: UploadRequest[Any]) -> Reading[Any]:
        content, form = request.source.content, form_of(request.case.model)
        if holds_case(content):
            return _whole_case(request)
        if not is_workbook(content):
            text, _ = read_text(content, request.choices)
            if form.timetable and is_rule(text):
                return self.departures(replace(request, source=replace(request.source, content=text)))
            if reading := self.own_format(request, text):
                return reading
        if form.timetable is None:
            return self.orders(request)
        table = form.order_table(partial(value_at, request.case))
        return read_parts(request, table, self.orders, self.departures, self.kinds)

    def own_format(self, request: UploadRequest[Any], text: str) -> Reading[Any] | None:
        """The reading of text that is no table, if the model knows its format."""
        return None

    def departures(self, request: UploadRequest[Any]) -> Reading[Any]:
        imported = read_timetable(request.source.content, request.choices, request.case)
        headline = f"The timetable now has {count(len(imported.departures), 'departure')}."
        return Reading(with_timetable(request.case, imported), headline, (imported.understood,))

    def orders(self, request: UploadRequest[Any]) -> Reading[Any]:
        form = form_of(request.case.model)
        return self.on_current_terms(request, *form.with_orders(request.case, request.source.content, request.choices))

    def on_current_terms(self, request: UploadRequest[Any], case: Any, understood: list[Understood]) -> Reading[Any]:
        """The report on a `case` that has new orders. Its name and description were about the old ones."""
        return Reading(
            case.replace(name=name_from(request), description=""),
            f"The case now has its {count(len(case.orders), 'order')}.",
            tuple(understood),
            (f"{self.what_stays(request)} are as before: check that they suit these orders.",),
        )

    def what_stays(self, request: UploadRequest[Any]) -> str:
        form = form_of(request.case.model)
        if form.matrices:
            return "The values that the file does not hold"
        return "The terms and the timetable" if form.timetable and request.answered("kind") != "both" else "The terms"


def name_from(request: UploadRequest[Any]) -> str:
    return shorten(PurePath(request.source.name).stem.replace("_", " ").strip(), 100) or "Pasted orders"


def _whole_case(request: UploadRequest[Any]) -> Reading[Any]:
    """It may be of another model than the page's."""
    imported = read_case(request.source.content, request.choices)
    case = imported.case
    form = form_of(case.model)
    sizes = [count(len(rows), table.noun) for table in form.tables if (rows := form.rows(case, table))]
    return Reading(case, f"Opened the whole case, with {joined(sizes)}.", tuple(imported.understood))
