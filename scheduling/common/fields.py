"""The inputs of a case, each declared once beside its type. Files, tables and the editor are all driven by that.

due: Annotated[Amount | None, Field("Due", Kind.MOMENT, "When it must be done"), SPARSE] = None
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache, reduce
from typing import Any, TypeVar, get_args

from pydantic.fields import FieldInfo

from scheduling.common.records import Record

RecordT = TypeVar("RecordT", bound=Record)
_Declared = TypeVar("_Declared")

UNLIMITED = "unlimited"


class Kind(Enum):
    """A duration is a length of time. A moment counts from the start, and may be given as a clock time or a date."""

    ID = auto()
    REFERENCE = auto()  # The id of a row in another table.
    TEXT = auto()
    COORDINATE = auto()
    DURATION = auto()
    MOMENT = auto()
    DATE = auto()
    HOURS = auto()  # When a plant works.
    MONEY = auto()
    NUMBER = auto()
    COUNT = auto()
    FLAG = auto()
    CHOICE = auto()


class _Sparse:
    """Marks what files leave out for as long as it has its default, so that earlier releases can still read them."""


SPARSE = _Sparse()


@dataclass(frozen=True)
class Field:
    """A term or a column. A title that was ever released must stay readable: rename it by adding a synonym.

    `no_limit` is the word for `None`, where that means no limit. `unit` may hold the case's {time}, {money} or {load}.
    `choices` maps values to labels, and `section` heads a term and those after it.

    A moment that `is_a_limit` runs to the end of a day given without a time, and a clock time is the first such time
    from the row's field named `after` on. A duration that `is_work` grows with the order's quantity. A column that is
    `titled_by` a term, such as a plant's name, may go by that. `meaning` names a column in a question.

    A table's sparse column is only offered, unless the user names it, the case's rows fill it, or the case has the
    term that it is `counted_in`. A count that `rounds_up` takes 2.4 as 3.
    """

    title: str
    kind: Kind
    help: str = ""
    synonyms: tuple[str, ...] = ()
    no_limit: str = ""
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    section: str = ""
    is_a_limit: bool = False
    after: str = ""
    is_work: bool = False
    titled_by: str = ""
    meaning: str = ""
    counted_in: str = ""
    rounds_up: bool = False
    # The rest follows from where it is declared. `path` leads to it in a case, and `key` in a case file.
    path: str = ""
    key: str = ""
    is_optional: bool = False
    is_sparse: bool = False
    default: Any = None

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    def unit_in(self, time_unit: str, currency: str, load_unit: str = "") -> str:
        unit = self.unit or _UNITS.get(self.kind, "")
        return unit.format(time=time_unit, money=currency, load=load_unit or "orders")


_UNITS = {Kind.DURATION: "{time}", Kind.MOMENT: "{time}", Kind.MONEY: "{money}"}


@dataclass(frozen=True)
class Part:
    """A record inside a case, whose fields are terms. Their titles start with the `prefix`."""

    section: str
    prefix: str = ""


@dataclass(frozen=True)
class Rows:
    """A table of records. `noun` is what one row is called; the last three follow from where it is declared.

    `unmodelled` pairs a pattern for titles with what such columns hold, where the model has no place for it.
    """

    title: str
    noun: str
    help: str = ""
    synonyms: tuple[str, ...] = ()
    unmodelled: tuple[tuple[str, str], ...] = ()
    path: str = ""
    record: type[Record] = Record
    fields: tuple[Field, ...] = ()

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    def holding(self, record: type[Record], path: str) -> "Rows":
        return replace(self, path=path, record=record, fields=fields_of(record))

    def in_use(self, records: Sequence[Record]) -> tuple[Field, ...]:
        """The columns, without the sparse ones that no row fills."""
        return tuple(
            it for it in self.fields if not it.is_sparse or any(getattr(row, it.name) != it.default for row in records)
        )


@dataclass(frozen=True)
class Matrix:
    """Labelled by the ids of two `tables`: down, then across. `cell` names a value by its {row} and {column}."""

    name: str
    title: str
    kind: Kind
    tables: tuple[str, str]
    corner: str
    cell: str
    help: str
    synonyms: tuple[str, ...] = ()


@cache
def fields_of(record: type[Record]) -> tuple[Field, ...]:
    """The columns of a row, or the terms of a case with those of its parts."""
    return tuple(_fields(record))


@cache
def tables_of(record: type[Record]) -> tuple[Rows, ...]:
    """Those of a case and of its parts, with the orders first."""
    tables = []
    for name, about in record.model_fields.items():
        if rows := _declared(about, Rows):
            tables.append(rows.holding(_record_in(about), name))
        elif _declared(about, Part):
            tables += [replace(it, path=f"{name}.{it.path}") for it in tables_of(_record_in(about))]
    return tuple(sorted(tables, key=lambda table: table.name != "orders"))


def is_sparse(about: FieldInfo) -> bool:
    return _declared(about, _Sparse) is not None


def value_at(record: Record, path: str) -> Any:
    """The field at a path such as "express.cost"; `None` in a part that is left out."""
    return reduce(lambda part, name: part and getattr(part, name), path.split("."), record)


def with_value(record: RecordT, path: str, value: object) -> RecordT:
    """A validated copy with another value at `path`. A part that is left out stays so."""
    name, _, rest = path.partition(".")
    if not rest:
        return record.replace(**{name: value})
    part = getattr(record, name)
    return record if part is None else record.replace(**{name: with_value(part, rest, value)})


def _fields(record: type[Record]) -> Iterator[Field]:
    section = ""
    for name, about in record.model_fields.items():
        key = about.alias or name
        if own := _declared(about, Field):
            default, section = None if about.is_required() else about.default, own.section or section
            found = replace(own, path=name, key=key, section=section, default=default)
            yield replace(found, is_optional=not about.is_required(), is_sparse=is_sparse(about))
        elif part := _declared(about, Part):
            for inner in fields_of(_record_in(about)):
                title, *synonyms = (_prefixed(part.prefix, it) for it in (inner.title, *inner.synonyms))
                placed = replace(inner, path=f"{name}.{inner.path}", key=f"{key}.{inner.key}", section=part.section)
                yield replace(placed, title=title, synonyms=tuple(synonyms))


def _prefixed(prefix: str, title: str) -> str:
    return f"{prefix} {title[0].lower()}{title[1:]}" if prefix else title


def _declared(about: FieldInfo, kind: type[_Declared]) -> _Declared | None:
    return next((it for it in about.metadata if isinstance(it, kind)), None)


def _record_in(about: FieldInfo) -> type[Record]:
    kinds = (about.annotation, *get_args(about.annotation))
    return next(kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Record))
