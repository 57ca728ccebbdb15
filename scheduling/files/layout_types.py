"""What the layout of an outbound model is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from scheduling.common.case import Case
from scheduling.common.fields import Kind
from scheduling.common.records import Record


@dataclass(frozen=True)
class Field:
    """A term or a column, by its `name` in the case file.

    One that `is_optional` takes its record's default when empty. In one that `may_be_unlimited`, `None` is no limit.
    `choices` maps values to labels. A moment that `is_a_limit` runs to the end of a day given without a time, and a
    clock time is the first such time from the row's field named `after` on. A duration that `is_work` grows with the
    order's quantity. `meaning` names a column in a question.
    """

    name: str
    title: str
    kind: Kind
    help: str
    synonyms: tuple[str, ...] = ()
    is_optional: bool = False
    may_be_unlimited: bool = False
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    is_a_limit: bool = False
    after: str = ""
    is_work: bool = False
    meaning: str = ""


@dataclass(frozen=True)
class TableLayout:
    """The case's field `name` holds a `record` for each row. `noun` is what one row is called."""

    name: str
    title: str
    noun: str
    record: type[Record]
    fields: tuple[Field, ...]
    help: str = ""
    synonyms: tuple[str, ...] = ()

    def default(self, column: Field) -> Any:
        """What an empty cell of an optional column stands for."""
        return self.record.model_fields[column.name].default


@dataclass(frozen=True)
class MatrixLayout:
    """Labelled by the ids of two `tables`: down, then across. `cell` names a value by its {row} and {column}."""

    name: str
    title: str
    kind: Kind
    tables: tuple[str, str]
    corner: str
    cell: str
    help: str
    synonyms: tuple[str, ...] = ()


@dataclass(frozen=True)
class ModelLayout:
    """`example` is the small made-up case of the template. The first of the `tables` is that of the orders."""

    title: str
    terms: tuple[Field, ...]
    tables: tuple[TableLayout, ...]
    example: Case
    matrices: tuple[MatrixLayout, ...] = ()

    @property
    def model(self) -> str:
        return self.example.model

    @property
    def case_type(self) -> type[Case]:
        return type(self.example)

    def table(self, name: str) -> TableLayout | None:
        return next((table for table in self.tables if table.name == name), None)


def example_case(kind: type[Case], columns: tuple[str, ...], rows: list[tuple[object, ...]], **terms: object) -> Case:
    orders = [{"id": f"A-{number}", **dict(zip(columns, row, strict=True))} for number, row in enumerate(rows, 101)]
    fields: dict[str, Any] = {"name": "My case", "time_unit": "h", "orders": orders, **terms}
    return kind(**fields)
