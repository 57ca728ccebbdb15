"""A routing case in files: flat tables, and matrices that are labelled by their ids."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, cast

from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Field, Kind, Matrix, Rows
from scheduling.common.model import Model
from scheduling.common.records import Record
from scheduling.files.cases.form import Form
from scheduling.files.cases.routing import edits, layout
from scheduling.files.cases.routing.distances import flattened, with_travel
from scheduling.files.cases.routing.parts import Cells, Parts
from scheduling.files.cases.routing.sheets import PartsReader, with_order_table
from scheduling.files.cases.workbook.reading import CaseReading
from scheduling.files.choices import Choices
from scheduling.files.tables.records import columns_of
from scheduling.files.tables.understood import Understood
from scheduling.outbound.fields import TERMS
from scheduling.outbound.routing.case import RoutingCase

_SPEED = Field(
    "Speed",
    Kind.NUMBER,
    "Optional. Empty cells under Travel then come from the positions under Customers, rounded up to whole minutes.",
    ("travel speed", "average speed"),
    unit="per hour",
    section=TERMS,
    path="speed",
    key="speed",
)


class _RoutingForm(Form):
    matrices = layout.MATRICES
    has_separate_orders = False  # The matrices are labelled by them.

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.tables = (layout.ORDERS, layout.MACHINES, layout.CUSTOMERS, layout.VEHICLES)

    @property
    def sheet_terms(self) -> tuple[Field, ...]:
        return (*self.terms, _SPEED)

    def rows(self, case: Any, table: Rows) -> Sequence[Record]:
        rows: Sequence[Record] = getattr(Parts.of(case), table.name)
        return rows

    def with_tables(self, case: Any, rows: Mapping[Rows, Sequence[Record]]) -> Any:
        changes: dict[str, Any] = {table.name: records for table, records in rows.items()}
        return case.replace(**replace(Parts.of(case), **changes).fields())

    def with_edited_rows(self, case: Any, table: Rows, rows: Sequence[Mapping[str, object]]) -> tuple[Any, list[str]]:
        return edits.with_table(case, table, rows)

    def matrix_cells(self, case: Any, matrix: Matrix) -> tuple[Sequence[str], Cells]:
        parts = Parts.of(case)
        axes = parts.axes(matrix.name)
        return axes.columns, {name: {} for name in axes.rows} | axes.cut(getattr(parts, matrix.name))

    def with_matrix(self, case: Any, matrix: Matrix, cells: Cells) -> Any:
        return edits.with_matrix(case, matrix, cells)

    def with_orders(
        self, case: Any, content: bytes | str, choices: Choices, earliest: date | None = None
    ) -> tuple[Any, list[Understood]]:
        return with_order_table(case, content, choices)

    def read_sheets(self, reading: CaseReading) -> None:
        terms, choices, calendar = reading.terms, reading.choices, reading.calendar
        if reading.overrides.orders is not None:  # These choices are about the other orders' table.
            own = {column.name for column in columns_of(self.orders)}
            columns = {name: title for name, title in choices.columns.items() if name not in own}
            choices = replace(choices, columns=columns, unit=None)
        reader = PartsReader(reading.sheets, choices, calendar, terms.is_as_saved, reading.problems)
        reader.currency = terms.text("currency")
        parts = reader.parts(has_speed=bool(terms.text(_SPEED.path).strip()))
        reading.understood += reader.understood
        if (speed := reading.values.of(_SPEED.path, calendar.unit)) is not None and not reading.problems:
            try:
                parts, sentence = with_travel(parts, speed, calendar.unit)
                reading.notes.append(sentence)
            except InvalidInputError as error:
                terms.fault(_SPEED.path, error.problems[0].cause)
        if reading.problems or terms.problems:  # The terms are still to be checked.
            parts = Parts.of(cast(RoutingCase, self.model.example))
        reading.fields |= replace(parts, customers=flattened(parts.customers)).fields()

    def guide(self) -> list[str]:
        return [
            "The rows and columns of these four sheets are known by their labels, and may stand in any order.",
            "For travel times from positions, empty the Travel sheet and give a Speed under Terms. With the headings "
            "Latitude and Longitude in place of X and Y, the speed is in km per hour.",
        ]


FORM = _RoutingForm
