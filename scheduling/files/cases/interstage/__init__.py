"""What interstage cases add to files: pinned variants, the kept deal, and orders from flow-shop benchmarks."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from scheduling.common.case import Case
from scheduling.common.fields import Rows
from scheduling.common.records import Record
from scheduling.files.cases.form import Form
from scheduling.files.cases.interstage.flow_shops import flow_shop_orders
from scheduling.files.cases.interstage.kept_sheet import KEPT, with_kept, write_kept
from scheduling.files.cases.interstage.pins_sheet import PINS, pins_in, write_pins
from scheduling.files.cases.workbook.reading import CaseReading
from scheduling.files.choices import Choices, collecting
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.opening import read_text
from scheduling.files.sheets.text_files import is_workbook
from scheduling.files.sheets.writing import Book
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.flowshop import parse_flow_shops
from scheduling.files.tables.records import RowsImport
from scheduling.interstage.case import InterstageCase, deal_fields_in_use


class _InterstageForm(Form):
    def read_orders(
        self, case: Case, content: bytes | str, choices: Choices, earliest: date | None = None
    ) -> RowsImport:
        if not is_workbook(content) and (shops := parse_flow_shops(read_text(content, choices)[0], choices)):
            return flow_shop_orders(shops, choices, Calendar(case.start, case.time_unit))[0]
        return super().read_orders(case, content, choices, earliest)

    def with_tables(self, case: Any, rows: Mapping[Rows, Sequence[Record]]) -> Any:
        """A timetable that only moves with the start is still assumed."""
        return super().with_tables(case, rows).replace(assumed=case.assumed)

    def read_sheets(self, reading: CaseReading) -> None:
        super().read_sheets(reading)
        with collecting(reading.problems):
            reading.fields["pins"] = pins_in(reading.own_sheets)

    def completed(self, case: InterstageCase, own_sheets: Sequence[Sheet]) -> InterstageCase:
        return with_kept(case, own_sheets)

    def is_own_sheet(self, sheet: Sheet) -> bool:
        return PINS.is_like(sheet) or KEPT.is_like(sheet)

    def write_own_sheets(self, book: Book, case: InterstageCase) -> None:
        if case.pins:
            write_pins(book, case)
        write_kept(book, case)

    def workbook_format(self, case: InterstageCase) -> int:
        if any(map(deal_fields_in_use, (case, *(pin.case for pin in case.pins)))):
            return 4
        return 2 if case.pins else 1

    def guide(self) -> list[str]:
        return ["If regular or express transport is not on offer, leave all its terms empty."]


FORM = _InterstageForm
