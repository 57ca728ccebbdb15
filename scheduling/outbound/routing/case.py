"""The data of one case of the packaging plant."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, field_validator, model_validator

from scheduling.common.case import Case, OrderId, repeats, require_exact
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.common.fields import SPARSE, UNLIMITED, Field, Kind
from scheduling.common.numbers import LARGEST_VALUE, Number, show
from scheduling.common.records import Amount, Capacity, FrozenMap, Id, Record, quote
from scheduling.outbound.fields import TERMS

MOST_ROUTED_ORDERS = 200
MOST_MACHINES = MOST_VEHICLE_TYPES = 20
# The rows of the two matrices for an idle machine and for the way out.
START, PLANT = "start", "plant"


def _coordinate(value: float) -> float:
    if not abs(value) <= LARGEST_VALUE:  # NaN fails every comparison.
        raise ValueError(f"expected a number from -{LARGEST_VALUE:,} to {LARGEST_VALUE:,}")
    return value


_Coordinate = Annotated[float, AfterValidator(_coordinate)]
Amounts = Annotated[Mapping[Id, Amount], AfterValidator(FrozenMap)]
Times = Annotated[Mapping[Id, Amounts], AfterValidator(FrozenMap)]

Customer = Annotated[
    Id, Field("Customer", Kind.REFERENCE, "Where it goes", ("client", "destination", "ship to", "kunde"))
]
Quantity = Annotated[
    Capacity, Field("Quantity", Kind.COUNT, "Whole items", ("qty", "items", "pieces", "units", "menge"))
]
Pallets = Annotated[Amount, Field("Pallets", Kind.NUMBER, "The room that it takes on a vehicle", ("load", "paletten"))]
_RELEASE = Field("Free from", Kind.MOMENT, "When it can start; 0 if empty", ("available", "ready"))
_SETUP_PRICE = Field("Setup price", Kind.MONEY, "The price of one time unit of setup", ("setup cost",), section=TERMS)
_LONGEST_TRIP = Field(
    "Longest trip",
    Kind.DURATION,
    "The longest time from leaving the plant to the start of the last unloading",
    no_limit=UNLIMITED,
)


def id_field(title: str, *synonyms: str) -> Field:
    titles = (*(f"{title} {word}" for word in ("id", "name", "no")), *synonyms, "id", "name")
    return Field(title, Kind.ID, "A name or number of its own", titles)


class Machine(Record):
    """A machine is free from its `release` on."""

    id: Annotated[Id, id_field("Machine", "line")]
    release: Annotated[Amount, _RELEASE] = 0


class VehicleType(Record):
    """As many of these as needed. `capacity` is in pallets, and `direct_cost` is by customer."""

    id: Id
    capacity: Amount
    drop_cost: Amount = 0
    direct_cost: Amounts


class RoutingOrder(Record):
    """`unit_time` is the time for one item on each machine that can make it. Unloading starts inside `window`."""

    id: OrderId
    customer: Customer
    quantity: Quantity
    pallets: Pallets
    unit_time: Amounts
    window: tuple[Amount, Amount]

    @field_validator("window")
    @classmethod
    def _opens_first(cls, window: tuple[Number, Number]) -> tuple[Number, Number]:
        if window[0] > window[1]:
            raise ValueError(f"it opens at {show(window[0])}, after it closes at {show(window[1])}")
        return window


class RoutingCase(Case):
    """`setup[before][order]` and `travel[from][to]` are times, with the rows "start" and "plant" for the first step.

    Neither need be symmetric. `setup_cost` is the price of one unit of setup time, and `max_trip` the longest time
    from a departure to the start of the trip's last unloading (`None` is unlimited). `positions` only serve to draw.
    """

    _most_orders: ClassVar[int] = MOST_ROUTED_ORDERS

    model: Literal["routing"] = "routing"
    setup_cost: Annotated[Amount, _SETUP_PRICE]
    unloading: Annotated[Amount, Field("Unloading time", Kind.DURATION, "How long it takes to unload one order")] = 0
    max_trip: Annotated[Amount | None, _LONGEST_TRIP] = None
    machines: tuple[Machine, ...]
    customers: tuple[Id, ...]
    vehicles: tuple[VehicleType, ...]
    orders: tuple[RoutingOrder, ...]
    setup: Times
    travel: Times
    positions: Annotated[Mapping[Id, tuple[_Coordinate, _Coordinate]], AfterValidator(FrozenMap), SPARSE] = FrozenMap()

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if problems := list(_mismatches(self)):
            raise InvalidInputError(problems)
        times, count = all_times(self), len(self.orders)
        work = sum(order.quantity * max(order.unit_time.values()) for order in self.orders)
        require_exact("times", times, 1_000 * (work + (2 * count + 2) * max(times)))
        prices = all_prices(self)
        require_exact("prices", prices, 1_000 * count * (len(self.machines) + 2) * max(prices))
        loads = [*(order.pallets for order in self.orders), *(vehicle.capacity for vehicle in self.vehicles)]
        require_exact("pallets", loads, sum(loads))
        return self

    def setup_time(self, before: str | None, order: str) -> Number:
        """`before` is `None` for a machine's first order."""
        return self.setup[START if before is None else before][order]

    def travel_time(self, origin: str | None, customer: str) -> Number:
        """`origin` is `None` for the plant."""
        return 0 if origin == customer else self.travel[PLANT if origin is None else origin][customer]


def all_times(case: RoutingCase) -> list[Number]:
    times = [case.unloading, case.max_trip or 0, *(machine.release for machine in case.machines)]
    times += [time for order in case.orders for time in (*order.window, *order.unit_time.values())]
    return times + [time for matrix in (case.setup, case.travel) for row in matrix.values() for time in row.values()]


def all_prices(case: RoutingCase) -> list[Number]:
    prices = [price for vehicle in case.vehicles for price in (vehicle.drop_cost, *vehicle.direct_cost.values())]
    return prices + [case.setup_cost * time for row in case.setup.values() for time in row.values()]


def _mismatches(case: RoutingCase) -> Iterator[Problem]:
    machines, orders = [machine.id for machine in case.machines], [order.id for order in case.orders]
    lists = (
        ("machines", machines, MOST_MACHINES),
        ("vehicles", [vehicle.id for vehicle in case.vehicles], MOST_VEHICLE_TYPES),
        ("customers", list(case.customers), MOST_ROUTED_ORDERS),
    )
    for place, ids, most in lists:
        if not 0 < len(ids) <= most:
            yield Problem(place, f"there are {len(ids):,}; a case needs 1 to {most}")
        elif found := repeats(ids):
            yield Problem(place, f"{found}; each needs an id of its own")
    for place, ids, reserved in (("orders", orders, START), ("customers", list(case.customers), PLANT)):
        if reserved in ids:
            yield Problem(place, f'the id "{reserved}" names a row of a matrix; choose another')
    for row, order in enumerate(case.orders, 1):
        place = f"orders, row {row} (id {quote(order.id)})"
        if order.customer not in case.customers:
            yield Problem(f"{place}, customer", f"{quote(order.customer)} is not one of the customers")
        if not order.unit_time:
            yield Problem(f"{place}, unit_time", "is empty; at least one machine must be able to make the order")
        yield from _keys(f"{place}, unit_time", order.unit_time, (), machines, "machines")
    yield from _keys("positions", case.positions, (), [PLANT, *case.customers], "customers")
    served = [customer for customer in case.customers if any(order.customer == customer for order in case.orders)]
    for row, vehicle in enumerate(case.vehicles, 1):
        place = f"vehicles, row {row} (id {quote(vehicle.id)}), direct_cost"
        yield from _keys(place, vehicle.direct_cost, served, case.customers, "customers")
    for place, first, needed, known, kind in (
        ("setup", START, orders, orders, "orders"),
        ("travel", PLANT, served, case.customers, "customers"),
    ):
        matrix = getattr(case, place)
        yield from _keys(place, matrix, (), [first, *known], kind)
        for name in dict.fromkeys((first, *needed, *matrix)):
            wanted = [other for other in needed if other != name] if name == first or name in needed else []
            yield from _keys(f"{place}, from {quote(name)}", matrix.get(name, {}), wanted, known, kind)


def _keys(
    place: str, given: Iterable[str], needed: Iterable[str], known: Iterable[str], kind: str
) -> Iterator[Problem]:
    present, allowed = set(given), set(known)
    if unknown := [quote(name) for name in given if name not in allowed]:
        yield Problem(place, f"not among the {kind}: {', '.join(unknown[:10])}")
    if missing := [quote(name) for name in needed if name not in present]:
        yield Problem(place, f"a value is missing for {', '.join(missing[:10])}{', …' * (len(missing) > 10)}")
