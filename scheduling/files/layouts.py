"""The inputs of each outbound model, described once for the tables, the workbook and the editor."""

from scheduling.common.case import Departure
from scheduling.common.fields import Kind
from scheduling.common.records import Record
from scheduling.files.cases.routing.layout import ROUTING
from scheduling.files.layout_types import Field, ModelLayout, TableLayout, example_case
from scheduling.interstage.case import Names, Order
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.rounds.case import RoundsCase, RoundsOrder
from scheduling.outbound.timetable.case import TimetableCase, TimetableOrder

__all__ = ["DEPARTURES", "INTERSTAGE", "LAYOUTS", "ORDERS", "TIMETABLE", "Field", "Kind", "ModelLayout", "TableLayout"]

INTERSTAGE = "interstage"
ORDERS, DEPARTURES = "orders", "departures"


def _orders(record: type[Record], *fields: Field, help: str = "") -> TableLayout:
    name = Field("id", "Order", Kind.ID, "A name or number of its own")
    work = ("p", "pj", "work", "duration", "time", "production", "make", "making", "run", "bearbeitungszeit")
    processing = Field(
        "processing", "Processing time", Kind.DURATION, "How long the machine works on it", work, is_work=True
    )
    return TableLayout(ORDERS, "Orders", "order", record, (name, processing, *fields), help)


_STAGE_NAMES = ("p", "t", "stage", "machine", "plant", "step", "operation", "op", "station", "maschine", "maquina")


def _plant_time(number: int, ordinal: str, stream: str, plant: str) -> Field:
    names = [f"{word} {number}" for word in _STAGE_NAMES] + [f"{ordinal} {word}" for word in _STAGE_NAMES[2:7]]
    synonyms = tuple(filter(None, (*names, f"time {number}", f"p{number}j", stream, plant)))
    meaning = f"the time at the {ordinal} plant"
    return Field(f"m{number}", f"M{number}", Kind.DURATION, "", synonyms, is_work=True, meaning=meaning)


def interstage_orders(names: Names | None = None) -> TableLayout:
    """With `names`, columns that are titled as the plants count too."""
    first = _plant_time(1, "first", "upstream", names.m1 if names else "")
    second = _plant_time(2, "second", "downstream", names.m2 if names else "")
    return TableLayout(ORDERS, "Orders", "order", Order, (Field("id", "Order", Kind.ID, ""), first, second))


_DUE_NAMES = (
    *("due date", "due by", "d", "dj", "promised", "promised date", "needed by", "required", "delivery", "termin"),
    *("liefertermin", "liefer", "fallig", "echeance"),
)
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
    example_case(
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
    example_case(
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
    example_case(
        RoundsCase,
        ("processing", "from_plant", "to_next", "weight", "due"),
        [(1, 2, 0.5, 1, 5), (1, 2, 3, 2, 6), (3, 1.5, 1, 1, 10), (1, 2, 0.5, 3, 12), (2, 2, None, 1, None)],
        capacity=3,
    ),
)

LAYOUTS = {layout.model: layout for layout in (_DEADLINES, _SHIPPING, _ROUNDS, ROUTING)}
