"""The inputs of the packaging plant, described once for the workbook and the editor."""

from dataclasses import replace

from scheduling.common.fields import Kind
from scheduling.files.cases.routing.parts import OrderRow, PlaceRow, VehicleRow
from scheduling.files.layout_types import Field, MatrixLayout, ModelLayout, TableLayout, example_case
from scheduling.outbound.routing.case import Machine, RoutingCase


def _id(title: str, *synonyms: str) -> Field:
    names = (*(f"{title} {word}" for word in ("id", "name", "no")), *synonyms, "id", "name")
    return Field("id", title, Kind.ID, "A name or number of its own", names)


def _coordinate(title: str, help: str, *synonyms: str) -> Field:
    return Field(title.lower(), title, Kind.COORDINATE, help, synonyms, is_optional=True)


ORDERS = TableLayout(
    "orders",
    "Orders",
    "order",
    OrderRow,
    (
        _id("Order"),
        Field("customer", "Customer", Kind.REFERENCE, "Where it goes", ("client", "destination", "ship to", "kunde")),
        Field("quantity", "Quantity", Kind.COUNT, "Whole items", ("qty", "items", "pieces", "units", "menge")),
        Field("pallets", "Pallets", Kind.NUMBER, "The room that it takes on a vehicle", ("load", "paletten")),
        Field(
            "opens",
            "Window opens",
            Kind.MOMENT,
            "The earliest that unloading may start; 0 if empty",
            ("window start", "window from", "earliest", "earliest delivery", "from"),
            is_optional=True,
        ),
        Field(
            "closes",
            "Window closes",
            Kind.MOMENT,
            "The latest that unloading may start",
            ("window end", "window to", "latest", "latest delivery", "to", "until", "deadline", "due", "due date"),
            is_a_limit=True,
            after="opens",
        ),
    ),
)
MACHINES = TableLayout(
    "machines",
    "Machines",
    "machine",
    Machine,
    (
        _id("Machine", "line"),
        Field("release", "Free from", Kind.MOMENT, "When it can start; 0 if empty", ("available", "ready"), True),
    ),
    synonyms=("lines",),
)
CUSTOMERS = TableLayout(
    "customers",
    "Customers",
    "customer",
    PlaceRow,
    (
        _id("Customer", "place", "site", "location"),
        _coordinate("X", "Its position to the east, in any unit of distance; optional", "east"),
        _coordinate("Y", "Its position to the north; optional", "north"),
    ),
    'The row "plant" holds the position of the plant.',
    ("places", "sites", "locations"),
)
# A sheet may give degrees in place of X and Y.
PLACES = replace(
    CUSTOMERS,
    fields=(*CUSTOMERS.fields, _coordinate("Latitude", "", "lat"), _coordinate("Longitude", "", "lon", "lng", "long")),
)
VEHICLES = TableLayout(
    "vehicles",
    "Vehicles",
    "vehicle",
    VehicleRow,
    (
        _id("Vehicle", "vehicle type", "type"),
        Field("capacity", "Capacity", Kind.NUMBER, "Pallets on one trip", ("pallets",)),
        Field("drop_cost", "Drop price", Kind.MONEY, "Added for each change of customer; 0 if empty", ("drop",), True),
    ),
    "Each is a type, of which there are as many as needed.",
    ("vehicle types", "fleet", "trucks"),
)

UNIT_TIMES = MatrixLayout(
    "unit_time",
    "Unit times",
    Kind.DURATION,
    ("orders", "machines"),
    "Order ↓ machine →",
    "the time for an item of {row} on {column}",
    "The time to make one item of the row's order on the column's machine. Empty: that machine cannot make it.",
    ("processing times",),
)
SETUPS = MatrixLayout(
    "setup",
    "Setups",
    Kind.DURATION,
    ("orders", "orders"),
    "From ↓ to →",
    "the setup from {row} to {column}",
    "The time to change a machine from the row's order to the column's. The row \"start\" is for its first order.",
    ("changeovers", "changeover times"),
)
TRAVEL = MatrixLayout(
    "travel",
    "Travel",
    Kind.DURATION,
    ("customers", "customers"),
    "From ↓ to →",
    "the travel time from {row} to {column}",
    "The time to drive from the row's place to the column's. Each direction has its own cell.",
    ("driving times", "drive times"),
)
DIRECT_PRICES = MatrixLayout(
    "direct_cost",
    "Direct prices",
    Kind.MONEY,
    ("customers", "vehicles"),
    "Customer ↓ vehicle →",
    "the price to {row} by {column}",
    "The price of a trip to the row's customer alone, on the column's vehicle.",
    ("direct costs", "prices", "rates"),
)
MATRICES = (UNIT_TIMES, SETUPS, TRAVEL, DIRECT_PRICES)

ROUTING = ModelLayout(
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
    (ORDERS, MACHINES, CUSTOMERS, VEHICLES),
    example_case(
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
        positions={"plant": (0, 0), "Dairy": (80, 30), "Bakery": (115, -20)},
    ),
    MATRICES,
)
