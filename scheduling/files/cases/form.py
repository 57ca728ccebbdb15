"""A model's case as the terms and tables that files and the editor hold."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar

from scheduling.common.case import DEPARTURES, Case, Departure
from scheduling.common.fields import Field, Kind, Matrix, Rows, fields_of, tables_of, value_at, with_value
from scheduling.common.model import Model
from scheduling.common.numbers import Number
from scheduling.common.records import Record
from scheduling.files.choices import Choices
from scheduling.files.sheets.cells import Sheet
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.sheets.writing import Book
from scheduling.files.tables.calendar import Calendar
from scheduling.files.tables.records import RowsImport, rows_in, with_rows
from scheduling.files.tables.understood import Understood
from scheduling.models import MODELS, own_part

if TYPE_CHECKING:
    from scheduling.files.cases.workbook.reading import CaseReading

_RULE = Field(
    "Timetable rule",
    Kind.TEXT,
    "In place of the Timetable sheet, such as: every 8 hours from 06:00, 2 vehicles",
    ("rule", "departures", "regular departures", "regular timetable"),
    path="timetable",
    key="timetable",
)
RULE = _RULE.path
CaseT = TypeVar("CaseT", bound=Case)


class Form:
    """All follows from the fields that the case declares. A model that needs more has a `Form` of its own here."""

    matrices: tuple[Matrix, ...] = ()
    # Whether other orders can take the place of the case's before the rest is read.
    has_separate_orders = True

    def __init__(self, model: Model) -> None:
        self.model = model
        self.tables = tables_of(model.case_type)

    @property
    def orders(self) -> Rows:
        return self.tables[0]

    @property
    def timetable(self) -> Rows | None:
        return next((table for table in self.tables if table.record is Departure), None)

    @property
    def terms(self) -> tuple[Field, ...]:
        return fields_of(self.model.case_type)

    def term(self, path: str) -> Field:
        return next(term for term in self.terms if term.path == path)

    @property
    def sheet_terms(self) -> tuple[Field, ...]:
        """A workbook also takes terms from which others are worked out."""
        if self.timetable is None:
            return self.terms
        part = self.timetable.path.removesuffix(DEPARTURES)
        beside = [term for term in self.terms if term.path.startswith(part)][-1]
        return (*self.terms, replace(_RULE, section=beside.section))

    def rows(self, case: Case, table: Rows) -> Sequence[Record]:
        return value_at(case, table.path) or ()

    def with_tables(self, case: CaseT, rows: Mapping[Rows, Sequence[Record]]) -> CaseT:
        """The case with other values in the same rows."""
        for table, records in rows.items():
            case = with_value(case, table.path, records)
        return case

    def with_edited_rows(
        self, case: CaseT, table: Rows, rows: Sequence[Mapping[str, object]]
    ) -> tuple[CaseT, list[str]]:
        """The case with rows as they were typed, and a sentence for all that had to be filled in."""
        return with_value(case, table.path, rows), []

    def matrix_cells(self, case: Case, matrix: Matrix) -> tuple[Sequence[str], Mapping[str, Mapping[str, Number]]]:
        """The labels of the columns, and the values of each row."""
        raise NotImplementedError

    def with_matrix(self, case: CaseT, matrix: Matrix, cells: Mapping[str, Mapping[str, Number]]) -> CaseT:
        raise NotImplementedError

    def order_table(self, term_at: Callable[[str], object]) -> Rows:
        """Columns that are titled as a term says, such as a plant's name, count too."""
        fields = (
            replace(it, synonyms=(*it.synonyms, str(title)[:100]))
            if it.titled_by and (title := term_at(it.titled_by))
            else it
            for it in self.orders.fields
        )
        return replace(self.orders, fields=tuple(fields))

    def read_orders(
        self, case: Case, content: bytes | str, choices: Choices, earliest: date | None = None
    ) -> RowsImport:
        """The orders in a file's bytes or in pasted text, as times of this case.

        A start that has to be assumed is no later than `earliest`, the first date in the case's other tables.
        """
        table, calendar = self.order_table(partial(value_at, case)), Calendar(case.start, case.time_unit, earliest)
        counted = [it for it in table.fields if it.counted_in and getattr(case, it.counted_in)]
        wanted = {it.name for it in (*table.in_use(self.rows(case, table)), *counted)}
        return rows_in(read_sheets(content, choices), table, choices, calendar, wanted=wanted)

    def with_orders(
        self, case: CaseT, content: bytes | str, choices: Choices, earliest: date | None = None
    ) -> tuple[CaseT, list[Understood]]:
        imported = self.read_orders(case, content, choices, earliest)
        return with_rows(case, imported), [imported.understood]

    def read_sheets(self, reading: "CaseReading") -> None:
        """Fill in the fields that come from a workbook's sheets, but for the terms and the timetable."""
        reading.add_orders()

    def completed(self, case: Any, own_sheets: Sequence[Sheet]) -> Any:
        """The case that was read, with what its own sheets say of it as a whole."""
        return case

    def is_own_sheet(self, sheet: Sheet) -> bool:
        """Whether a sheet is one that `write_own_sheets` wrote, and so holds no table."""
        return False

    def write_own_sheets(self, book: Book, case: Any) -> None:
        pass

    def workbook_format(self, case: Any) -> int:
        """The lowest that can hold the case."""
        return 1

    def guide(self) -> list[str]:
        """What the template says besides what the fields do."""
        return []


@cache
def form_of(model: str) -> Form:
    kind: type[Form] = getattr(own_part("scheduling.files.cases", model), "FORM", Form)
    return kind(MODELS[model])
