"""A routing case taken apart into flat tables and labelled matrices, as sheets and editors hold it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import model_validator

from scheduling.common.case import OrderId
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import Field, Kind
from scheduling.common.numbers import Number, show
from scheduling.common.records import Amount, Id, Record
from scheduling.outbound.routing.case import PLANT, START, Customer, Machine, Pallets, Quantity, RoutingCase, id_field

Cells = Mapping[str, Mapping[str, Number]]

_OPENS = Field(
    "Window opens",
    Kind.MOMENT,
    "The earliest that unloading may start; 0 if empty",
    ("window start", "window from", "earliest", "earliest delivery", "from"),
)
_CLOSES = Field(
    "Window closes",
    Kind.MOMENT,
    "The latest that unloading may start",
    ("window end", "window to", "latest", "latest delivery", "to", "until", "deadline", "due", "due date"),
    is_a_limit=True,
    after="opens",
)
_DROP_PRICE = Field("Drop price", Kind.MONEY, "Added for each change of customer; 0 if empty", ("drop",))
_X = Field("X", Kind.COORDINATE, "Its position to the east, in any unit of distance; optional", ("east",))


class OrderRow(Record):
    id: OrderId
    customer: Customer
    quantity: Quantity
    pallets: Pallets
    opens: Annotated[Amount, _OPENS] = 0
    closes: Annotated[Amount, _CLOSES]

    @model_validator(mode="after")
    def _opens_first(self) -> Self:
        if self.opens > self.closes:
            raise InvalidInputError.at("closes", f"is {show(self.closes)}, before it opens at {show(self.opens)}")
        return self


class VehicleRow(Record):
    id: Annotated[Id, id_field("Vehicle", "vehicle type", "type")]
    capacity: Annotated[Amount, Field("Capacity", Kind.NUMBER, "Pallets on one trip", ("pallets",))]
    drop_cost: Annotated[Amount, _DROP_PRICE] = 0


class PlaceRow(Record):
    """A customer or the plant."""

    id: Annotated[Id, id_field("Customer", "place", "site", "location")]
    x: Annotated[float | None, _X] = None
    y: Annotated[float | None, Field("Y", Kind.COORDINATE, "Its position to the north; optional", ("north",))] = None
    latitude: Annotated[float | None, Field("Latitude", Kind.COORDINATE, "", ("lat",))] = None
    longitude: Annotated[float | None, Field("Longitude", Kind.COORDINATE, "", ("lon", "lng", "long"))] = None

    @model_validator(mode="after")
    def _is_somewhere(self) -> Self:
        for pair in (("x", "y"), ("latitude", "longitude")):
            if len(empty := [name for name in pair if getattr(self, name) is None]) == 1:
                raise InvalidInputError.at(empty[0], f"is empty; a position needs both {' and '.join(pair)}")
        for name, most in (("latitude", 90), ("longitude", 180)):
            if abs(degrees := getattr(self, name) or 0) > most:
                raise InvalidInputError.at(name, f"found {show(degrees)}, expected degrees from -{most} to {most}")
        return self


@dataclass(frozen=True)
class Axes:
    """The labels of a matrix. Between any two that are not `spare`, a value is needed unless it `is_sparse`."""

    rows: Sequence[str]
    columns: Sequence[str]
    spare: frozenset[str] = frozenset()
    is_square: bool = False
    is_sparse: bool = False

    def needs(self, row: str, column: str) -> bool:
        if self.is_square:
            return row != column and row not in self.spare and column not in self.spare
        return not self.is_sparse and row not in self.spare

    def cut(self, matrix: Cells) -> dict[str, dict[str, Number]]:
        """A copy with only these rows and columns."""
        rows = (row for row in self.rows if row in matrix)
        return {row: {it: matrix[row][it] for it in self.columns if it in matrix[row]} for row in rows}


@dataclass(frozen=True)
class Parts:
    """Unlike a case, these need not fit together. `customers` has a row for the plant too."""

    orders: Sequence[OrderRow]
    machines: Sequence[Machine]
    customers: Sequence[PlaceRow]
    vehicles: Sequence[VehicleRow]
    unit_time: Cells
    setup: Cells
    travel: Cells
    direct_cost: Cells

    @classmethod
    def of(cls, case: RoutingCase) -> "Parts":
        places = ((name, case.positions.get(name, (None, None))) for name in (PLANT, *case.customers))
        return cls(
            tuple(
                OrderRow(
                    id=order.id,
                    customer=order.customer,
                    quantity=order.quantity,
                    pallets=order.pallets,
                    opens=order.window[0],
                    closes=order.window[1],
                )
                for order in case.orders
            ),
            case.machines,
            tuple(PlaceRow(id=name, x=x, y=y) for name, (x, y) in places),
            tuple(VehicleRow(id=it.id, capacity=it.capacity, drop_cost=it.drop_cost) for it in case.vehicles),
            {order.id: order.unit_time for order in case.orders},
            case.setup,
            case.travel,
            {
                name: {it.id: it.direct_cost[name] for it in case.vehicles if name in it.direct_cost}
                for name in case.customers
            },
        )

    def ids(self, table: str) -> list[str]:
        return [row.id for row in getattr(self, table) if (table, row.id) != ("customers", PLANT)]

    def axes(self, matrix: str) -> Axes:
        orders, customers = self.ids("orders"), self.ids("customers")
        idle = frozenset(customers) - {order.customer for order in self.orders}
        return {
            "unit_time": Axes(orders, self.ids("machines"), is_sparse=True),
            "setup": Axes([START, *orders], orders, is_square=True),
            "travel": Axes([PLANT, *customers], customers, idle, is_square=True),
            "direct_cost": Axes(customers, self.ids("vehicles"), idle),
        }[matrix]

    def fields(self) -> dict[str, Any]:
        """The fields of the case that these stand for."""
        orders = [
            {name: value for name, value in order if name not in ("opens", "closes")}
            | {"unit_time": self.unit_time.get(order.id, {}), "window": (order.opens, order.closes)}
            for order in self.orders
        ]
        vehicles = [
            dict(it) | {"direct_cost": {name: row[it.id] for name, row in self.direct_cost.items() if it.id in row}}
            for it in self.vehicles
        ]
        return {
            "orders": orders,
            "machines": self.machines,
            "customers": self.ids("customers"),
            "vehicles": vehicles,
            "setup": self.setup,
            "travel": self.travel,
            "positions": {place.id: (place.x, place.y) for place in self.customers if place.x is not None},
        }
