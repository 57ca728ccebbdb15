"""The tables and matrices into which a routing case is taken apart."""

from dataclasses import replace

from scheduling.common.case import ORDER_ROWS
from scheduling.common.fields import Kind, Matrix, Rows
from scheduling.files.cases.routing.parts import OrderRow, PlaceRow, VehicleRow
from scheduling.outbound.routing.case import Machine

ORDERS = ORDER_ROWS.holding(OrderRow, "orders")
MACHINES = Rows("Machines", "machine", synonyms=("lines",)).holding(Machine, "machines")
_PLANT_ROW = 'The row "plant" holds the position of the plant.'
# A sheet may give degrees in place of X and Y.
PLACES = Rows("Customers", "customer", _PLANT_ROW, ("places", "sites", "locations")).holding(PlaceRow, "customers")
CUSTOMERS = replace(PLACES, fields=tuple(it for it in PLACES.fields if it.name not in ("latitude", "longitude")))
_TYPES = "Each is a type, of which there are as many as needed."
VEHICLES = Rows("Vehicles", "vehicle", _TYPES, ("vehicle types", "fleet", "trucks")).holding(VehicleRow, "vehicles")

UNIT_TIMES = Matrix(
    "unit_time",
    "Unit times",
    Kind.DURATION,
    ("orders", "machines"),
    "Order ↓ machine →",
    "the time for an item of {row} on {column}",
    "The time to make one item of the row's order on the column's machine. Empty: that machine cannot make it.",
    ("processing times",),
)
SETUPS = Matrix(
    "setup",
    "Setups",
    Kind.DURATION,
    ("orders", "orders"),
    "From ↓ to →",
    "the setup from {row} to {column}",
    "The time to change a machine from the row's order to the column's. The row \"start\" is for its first order.",
    ("changeovers", "changeover times"),
)
TRAVEL = Matrix(
    "travel",
    "Travel",
    Kind.DURATION,
    ("customers", "customers"),
    "From ↓ to →",
    "the travel time from {row} to {column}",
    "The time to drive from the row's place to the column's. Each direction has its own cell.",
    ("driving times", "drive times"),
)
DIRECT_PRICES = Matrix(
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
