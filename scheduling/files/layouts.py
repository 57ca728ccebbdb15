"""The inputs of each outbound model, described once for the tables, the workbook and the editor."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from scheduling.common.case import Case, Departure
from scheduling.common.records import Record
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.rounds.case import RoundsCase, RoundsOrder
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.timetable.case import TimetableCase, TimetableOrder

INTERSTAGE = "interstage"
ORDERS, DEPARTURES = "orders", "departures"


class Kind(Enum):
    """A duration is a length of time. A moment counts from the start, and may be given as a clock time or a date."""

    ID = auto()
    DURATION = auto()
    MOMENT = auto()
    MONEY = auto()
    NUMBER = auto()
    COUNT = auto()
    FLAG = auto()
    CHOICE = auto()


@dataclass(frozen=True)
class Field:
    """A term or a column, by its `name` in the case file.

    One that `is_optional` takes its record's default when empty. In one that `may_be_unlimited`, `None` is no limit.
    `choices` maps values to labels. A moment that `is_a_limit` runs to the end of a day given without a time, and a
    clock time is the first such time from the row's field named `after` on.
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


@dataclass(frozen=True)
class TableLayout:
    """The case's field `name` holds a `record` for each row. `noun` is what one row is called."""

    name: str
    title: str
    noun: str
    record: type[Record]
    fields: tuple[Field, ...]
    help: str = ""

    def default(self, column: Field) -> Any:
        """What an empty cell of an optional column stands for."""
        return self.record.model_fields[column.name].default


@dataclass(frozen=True)
class ModelLayout:
    """`example` is the small made-up case of the template. The first of the `tables` is that of the orders."""

    title: str
    terms: tuple[Field, ...]
    tables: tuple[TableLayout, ...]
    example: Case

    @property
    def model(self) -> str:
        return self.example.model

    @property
    def case_type(self) -> type[Case]:
        return type(self.example)

    def table(self, name: str) -> TableLayout | None:
        return next((table for table in self.tables if table.name == name), None)


def _orders(record: type[Record], *fields: Field, help: str = "") -> TableLayout:
    name = Field("id", "Order", Kind.ID, "A name or number of its own")
    work = ("p", "pj", "work", "duration", "time", "production", "make", "making", "run", "bearbeitungszeit")
    processing = Field("processing", "Processing time", Kind.DURATION, "How long the machine works on it", work)
    return TableLayout(ORDERS, "Orders", "order", record, (name, processing, *fields), help)


def _example(kind: type[Case], columns: tuple[str, ...], rows: list[tuple[object, ...]], **terms: object) -> Case:
    orders = [{"id": f"A-{number}", **dict(zip(columns, row, strict=True))} for number, row in enumerate(rows, 101)]
    fields: dict[str, Any] = {"name": "My case", "time_unit": "h", "orders": orders, **terms}
    return kind(**fields)


_DUE_NAMES = ("due date", "due by", "d", "dj", "promised", "promised date", "needed by", "termin", "liefertermin")
_CAPACITY = Field(
    "capacity", "Vehicle capacity", Kind.COUNT, "Orders on one vehicle", ("truck capacity",), may_be_unlimited=True
)
_WEIGHT = Field(
    "weight",
    "Weight",
    Kind.NUMBER,
    "How much the order matters; 1 if empty",
    ("w", "wj", "penalty", "importance", "late penalty", "gewichtung"),
    is_optional=True,
)


def _due(help: str) -> Field:
    return Field("due", "Due", Kind.MOMENT, help, (*_DUE_NAMES, "deadline"), is_optional=True, is_a_limit=True)


TIMETABLE = TableLayout(
    DEPARTURES,
    "Timetable",
    "departure",
    Departure,
    (
        Field("time", "Departure", Kind.MOMENT, "When the vehicles leave"),
        Field("vehicles", "Vehicles", Kind.COUNT, "How many can leave then", is_optional=True, may_be_unlimited=True),
    ),
)
_DEADLINES = ModelLayout(
    "Deadlines",
    (
        _CAPACITY,
        Field("trip_cost", "Trip price", Kind.MONEY, "The price of one trip, full or not", ("price",), True),
        Field("split_production", "Work may be interrupted", Kind.FLAG, "An order may be made in pieces", (), True),
        Field(
            "split_delivery",
            "Parts may ship apart",
            Kind.FLAG,
            "The pieces of an order may take different trips. It counts only if work may be interrupted.",
            is_optional=True,
        ),
    ),
    (
        _orders(
            DeadlineOrder,
            Field(
                "release",
                "Release",
                Kind.MOMENT,
                "The earliest that work can start; 0 if empty",
                ("release date", "released", "r", "rj", "ready", "available", "earliest", "earliest start", "freigabe"),
                is_optional=True,
            ),
            Field(
                "deadline",
                "Deadline",
                Kind.MOMENT,
                "The latest that it may leave on a trip",
                ("due", *_DUE_NAMES, "latest", "ship by", "frist"),
                is_a_limit=True,
                after="release",
            ),
        ),
    ),
    _example(
        DeadlinesCase,
        ("processing", "release", "deadline"),
        [(3, 0, 6), (2, 0, 16), (1.5, 2, 8), (4, 5, 18), (2, 10, 15)],
        capacity=3,
        trip_cost=120,
        currency="€",
    ),
)
_SHIPPING = ModelLayout(
    "Timetabled shipping",
    (_CAPACITY,),
    (
        _orders(TimetableOrder, _WEIGHT, _due("It is late if it leaves after this; never late if empty")),
        TIMETABLE,
    ),
    _example(
        TimetableCase,
        ("processing", "weight", "due"),
        [(3, 2, 8), (4, 1, 8), (2.5, 3, 8), (5, 1, 16), (2, 1, 24)],
        capacity=3,
        departures=[{"time": time} for time in (8, 16, 24)],
    ),
)
_ROUNDS = ModelLayout(
    "Delivery rounds",
    (
        _CAPACITY,
        Field(
            "objective",
            "Objective",
            Kind.CHOICE,
            "What the rounds keep as low as possible",
            ("goal",),
            is_optional=True,
            choices={
                "total_delivery": "Total delivery time",
                "weighted_delivery": "Weighted delivery time",
                "weighted_tardiness": "Weighted lateness",
                "weighted_late": "Late weight",
            },
        ),
    ),
    (
        _orders(
            RoundsOrder,
            Field(
                "from_plant",
                "From plant",
                Kind.DURATION,
                "The drive between the plant and the order's site, either way",
                ("drive from plant", "travel from plant", "from depot", "from factory", "to plant", "travel", "drive"),
            ),
            Field(
                "to_next",
                "To next",
                Kind.DURATION,
                "The drive on to the next order's site; only the last order may lack it",
                ("drive to next", "travel to next", "to next site", "to next order", "to next customer", "next"),
                is_optional=True,
            ),
            _WEIGHT,
            _due("It is late if it reaches its site after this; never late if empty"),
            help="Orders are made and delivered in the sequence of the rows.",
        ),
    ),
    _example(
        RoundsCase,
        ("processing", "from_plant", "to_next", "weight", "due"),
        [(1, 2, 0.5, 1, 5), (1, 2, 3, 2, 6), (3, 1.5, 1, 1, 10), (1, 2, 0.5, 3, 12), (2, 2, None, 1, None)],
        capacity=3,
    ),
)

_ROUTING = ModelLayout(
    "Packaging plant",
    (
        Field("setup_cost", "Setup price", Kind.MONEY, "The price of one time unit of setup", ("setup cost",)),
        Field("unloading", "Unloading time", Kind.DURATION, "How long it takes to unload one order", (), True),
        Field(
            "max_trip",
            "Longest trip",
            Kind.DURATION,
            "The longest time from leaving the plant to the start of the last unloading",
            is_optional=True,
            may_be_unlimited=True,
        ),
    ),
    (),
    _example(
        RoutingCase,
        ("customer", "quantity", "pallets", "unit_time", "window"),
        [
            ("Dairy", 40, 6, {"Press 1": 0.1, "Press 2": 0.15}, (8, 16)),
            ("Bakery", 30, 4, {"Press 1": 0.1}, (10, 18)),
            ("Dairy", 50, 8, {"Press 1": 0.12, "Press 2": 0.1}, (12, 24)),
        ],
        currency="€",
        setup_cost=80,
        unloading=0.25,
        max_trip=8,
        machines=[{"id": "Press 1"}, {"id": "Press 2", "release": 2}],
        customers=["Dairy", "Bakery"],
        vehicles=[
            {"id": "Van", "capacity": 10, "drop_cost": 20, "direct_cost": {"Dairy": 120, "Bakery": 150}},
            {"id": "Truck", "capacity": 24, "drop_cost": 35, "direct_cost": {"Dairy": 210, "Bakery": 260}},
        ],
        setup={
            "start": {"A-101": 0.5, "A-102": 1, "A-103": 0.5},
            "A-101": {"A-102": 1.5, "A-103": 0.25},
            "A-102": {"A-101": 1, "A-103": 1},
            "A-103": {"A-101": 0.5, "A-102": 2},
        },
        travel={"plant": {"Dairy": 1.5, "Bakery": 2}, "Dairy": {"Bakery": 1}, "Bakery": {"Dairy": 1.25}},
    ),
)

LAYOUTS = {layout.model: layout for layout in (_DEADLINES, _SHIPPING, _ROUNDS, _ROUTING)}
