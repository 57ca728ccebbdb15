"""The data of one interstage case."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import pydantic
from pydantic import field_validator, model_validator

from scheduling.common.case import (
    ORDER_ROWS,
    Case,
    Departures,
    OrderId,
    Parties,
    due_field,
    repeats,
    require_exact,
)
from scheduling.common.errors import InvalidInputError
from scheduling.common.fields import SPARSE, UNLIMITED, Field, Kind, Part, fields_of, tables_of, value_at
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Capacity, Count, Name, Record, choice
from scheduling.interstage.deal.terms import DealTerms
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime
from scheduling.interstage.hours.working_hours import PLANTS, Plant, WorkingHours, as_numbers, open_time_of

MOST_UNITS = 100_000_000
MOST_LOADS = 50_000  # Full vehicles of the smaller kind that all orders make.
MOST_OPEN_PERIODS = 100_000  # Of one plant, up to the end of the slowest plan.
MOST_PINS = 6
LONGEST_PIN_NAME = 60
DEAL_FIELDS = ("time_value_source", "assumed", "deal")

_STAGES = ("p", "t", "stage", "machine", "plant", "step", "operation", "op", "station", "maschine", "maquina")


def _plant_time(number: int, ordinal: str, stream: str, help: str) -> Field:
    titles = [f"{word} {number}" for word in _STAGES] + [f"{ordinal} {word}" for word in _STAGES[2:7]]
    return Field(
        f"M{number}",
        Kind.DURATION,
        f"The time to {help} at the {ordinal} plant (M{number})",
        (*titles, f"time {number}", f"p{number}j", stream),
        is_work=True,
        titled_by=f"names.m{number}",
        meaning=f"the time at the {ordinal} plant",
    )


_Capacity = Annotated[
    Capacity | None, Field("Capacity", Kind.COUNT, "Orders or load units on one vehicle", (), UNLIMITED, "{load}")
]
_Travel = Annotated[Amount, Field("Travel time", Kind.DURATION, "From the first plant to the second")]
_Price = Annotated[Amount, Field("Trip price", Kind.MONEY, "The price of one trip, full or not", ("price",))]
_RETURN = Field("Return time", Kind.DURATION, "Back to the first plant. It only matters when the fleet is limited")
_SIZE = Field(
    "Size",
    Kind.COUNT,
    "The places that it takes on a vehicle, such as pallets; 1 if empty",
    (
        "pallets",
        "pallet",
        "pallet spaces",
        "no of pallets",
        "plts",
        "paletten",
        "palettes",
        "load",
        "load units",
        "units",
    ),
    meaning="each order's size",
    counted_in="load_unit",
    rounds_up=True,
)
_DUE = replace(due_field("The latest that it may finish at the second plant; optional"), meaning="the due dates")
_LOAD_UNIT = Field("Load unit", Kind.TEXT, "What sizes and capacities count, such as pallets or kg. Optional.")
_ORDERS = replace(
    ORDER_ROWS,
    help="Each order is made at the first plant, carried, and finished at the second.",
    unmodelled=(
        (r"release|earliest|available|ready|freigabe", "release dates"),
        (r"set ?-?up|change ?over|\brust", "setups"),
        (r"^(machine|line|work cent(er|re)|resource)s?( no| id| name)?$|parallel", "a choice among parallel machines"),
    ),
)
_WORTH = Field(
    "Worth of time",
    Kind.MONEY,
    "What finishing one time unit sooner is worth to the manufacturer (w). Optional.",
    ("w", "value of time"),
    unit="{money} per {time}",
    section="The agreement",
)
_SOURCE = Field("Source of the worth of time", Kind.TEXT, "A line on where that figure comes from. Optional.")
_PROMISE = Field(
    "Delivery promise",
    Kind.DURATION,
    "The longest from being made to reaching the second plant (responsiveness, T)",
    ("promise", "T"),
    no_limit="none",
)


class Order(Record):
    """An order, with its processing time at the first plant (`m1`) and at the second (`m2`).

    It takes `size` places on a vehicle, and must finish at the second plant by `due`.
    """

    id: OrderId
    m1: Annotated[Amount, _plant_time(1, "first", "upstream", "make it")]
    m2: Annotated[Amount, _plant_time(2, "second", "downstream", "finish it")]
    size: Annotated[Capacity, _SIZE, SPARSE] = 1
    due: Annotated[Amount | None, _DUE, SPARSE] = None


class Regular(Record):
    """Timetabled vehicles that make one trip each. `capacity=None` is unlimited."""

    capacity: _Capacity
    travel: _Travel
    cost: _Price
    departures: Departures


class Express(Record):
    """Vehicles that leave at any time and are free again after `travel + return_time`. `None` is unlimited."""

    capacity: _Capacity
    travel: _Travel
    return_time: Annotated[Amount, _RETURN] = pydantic.Field(alias="return")
    cost: _Price
    vehicles: Annotated[Count | None, Field("Vehicles", Kind.COUNT, "The fleet", ("fleet",), UNLIMITED, "vehicles")]


class Names(Parties):
    """What pages and charts call the two parties and the two plants."""

    m1: Annotated[Name, Field("First plant", Kind.TEXT, "Where orders are made (M1)", ("M1",))] = "M1"
    m2: Annotated[Name, Field("Second plant", Kind.TEXT, "Where orders are finished (M2)", ("M2",))] = "M2"


class Pin(Record):
    """A whole case, kept under a name inside another so that the two can be compared. It has no pins of its own."""

    name: Name
    case: "InterstageCase"

    @field_validator("name")
    @classmethod
    def _one_short_line(cls, name: str) -> str:
        name = " ".join(name.split())
        if not 0 < len(name) <= LONGEST_PIN_NAME:
            raise ValueError(f"expected a name of 1 to {LONGEST_PIN_NAME} characters")
        return name

    @field_validator("case", mode="before")
    @classmethod
    def _not_nested(cls, case: object) -> object:
        if case.get("pins") if isinstance(case, Mapping) else getattr(case, "pins", None):
            raise ValueError("a pinned case cannot have pins of its own; list them all in the outer case")
        return case


class InterstageCase(Case):
    """Orders, the vehicles on offer and the delivery promise. A mode that is `None` is not on offer.

    `responsiveness` (T) is the longest that an order may take from leaving the first plant to reaching the
    second. `time_value` (w) is the money that one unit of makespan is worth to the manufacturer. `pins` are
    variants that are saved with the case; they change no answer. `load_unit` names what sizes and capacities count.

    `deal` holds what the parties have agreed. `assumed` lists the terms that nobody has given or confirmed, by paths
    such as "regular.cost".
    """

    _inessential: ClassVar = (*Case._inessential, "time_value", *DEAL_FIELDS, "pins")

    model: Literal["interstage"] = "interstage"
    names: Annotated[Names, Part("Names"), SPARSE] = Names()
    load_unit: Annotated[Name, _LOAD_UNIT, SPARSE] = ""
    working_hours: Annotated[WorkingHours, Part("Working hours"), SPARSE] = WorkingHours()
    time_value: Annotated[Amount | None, _WORTH, SPARSE] = None
    time_value_source: Annotated[Name, _SOURCE, SPARSE] = ""
    responsiveness: Annotated[Amount | None, _PROMISE] = None
    regular: Annotated[Regular | None, Part("Regular transport", "Regular"), SPARSE] = None
    express: Annotated[Express | None, Part("Express transport", "Express"), SPARSE] = None
    assumed: Annotated[tuple[Name, ...], SPARSE] = ()
    orders: Annotated[tuple[Order, ...], _ORDERS]
    deal: Annotated[DealTerms, Part("The deal"), SPARSE] = DealTerms()
    pins: Annotated[tuple[Pin, ...], SPARSE] = ()

    @field_validator("pins")
    @classmethod
    def _each_name_once(cls, pins: tuple[Pin, ...]) -> tuple[Pin, ...]:
        if len(pins) > MOST_PINS:
            raise ValueError(f"there are {len(pins):,} pins; the limit is {MOST_PINS}")
        if found := repeats([pin.name for pin in pins]):
            raise ValueError(f"{found}; each pin needs a name of its own")
        return pins

    @field_validator("assumed")
    @classmethod
    def _known_terms(cls, paths: tuple[str, ...]) -> tuple[str, ...]:
        known = (*(it.path for it in fields_of(cls)), *(it.path for it in tables_of(cls)))
        for path in paths:
            choice("assumed", path, known)
        return tuple(path for path in known if path in paths)

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed, for a what-if.

        A term that changes is no longer `assumed`, and a new worth of time loses the old one's source, unless
        `changes` set those too.
        """
        case, outdated = super().replace(**changes), dict[str, object]()
        if "assumed" not in changes:
            outdated["assumed"] = tuple(it for it in self.assumed if value_at(case, it) == value_at(self, it))
        if "time_value_source" not in changes and case.time_value != self.time_value:
            outdated["time_value_source"] = ""
        return case.model_copy(update=outdated)

    def essentials(self) -> Self:
        """Hours on the clock count from the start, and the reason why there is no plan names clock times."""
        return super().essentials().model_copy(update={"start": self.start})

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        if self.regular is None and self.express is None:
            raise ValueError('no transport is on offer; give "regular", "express" or both')
        for plant in PLANTS:
            try:
                open_time(self, plant)
            except (ValueError, OverflowError, InvalidInputError) as error:
                cause = str(error) if isinstance(error, ValueError) else "its dates lie too far from the start"
                raise InvalidInputError.at(f"working_hours, {plant}", cause) from None
        _require_few_loads(self)
        end, prices = latest_end(self), trip_prices(self)
        for plant in (it for it in PLANTS if open_time(self, it).count_periods(end) > MOST_OPEN_PERIODS):
            cause = f"a plan could span more than {MOST_OPEN_PERIODS:,} open periods; give a longer cycle or more hours"
            raise InvalidInputError.at(f"working_hours, {plant}", cause)
        require_exact("times", plan_times(self), end)
        require_exact("prices", prices, most_trips(self) * max(prices))
        return self


Pin.model_rebuild()  # a pin names the class of its case before that exists


def confirmed(case: InterstageCase, *paths: str) -> InterstageCase:
    """The case with these terms no longer marked as assumed."""
    return case.model_copy(update={"assumed": tuple(it for it in case.assumed if it not in paths)})


def open_time(case: InterstageCase, plant: Plant) -> OpenTime:
    hours = getattr(case.working_hours, plant)
    return ALWAYS if hours is None else open_time_of(hours, case.start, case.time_unit)


def has_hours(case: InterstageCase) -> bool:
    return case.working_hours.m1 is not None or case.working_hours.m2 is not None


def deal_fields_in_use(case: InterstageCase) -> set[str]:
    return {name for name in DEAL_FIELDS if getattr(case, name) != InterstageCase.model_fields[name].default}


def has_sizes(case: InterstageCase) -> bool:
    return bool(case.load_unit) or any(order.size != 1 for order in case.orders)


def load_unit(case: InterstageCase) -> str:
    """What a vehicle's places are counted in."""
    return case.load_unit or ("units" if has_sizes(case) else "orders")


def has_due_dates(case: InterstageCase) -> bool:
    return any(order.due is not None for order in case.orders)


def most_trips(case: InterstageCase) -> int:
    """No sensible plan has more: each order on its own, in the smaller vehicles."""
    smallest = min(mode.capacity or MOST_UNITS for mode in (case.regular, case.express) if mode)
    return sum(-(-order.size // smallest) for order in case.orders)


def latest_end(case: InterstageCase) -> Number:
    """No sensible plan ends later."""
    modes, express = [mode for mode in (case.regular, case.express) if mode], case.express
    made = open_time(case, "m1").first(sum(order.m1 for order in case.orders))
    last = max((departure.time for departure in case.regular.departures), default=0) if case.regular else 0
    turns = most_trips(case) * (express.travel + express.return_time) if express and express.vehicles else 0
    arrived = max(made, last) + turns + max(mode.travel for mode in modes)
    return open_time(case, "m2").span(arrived, sum(order.m2 for order in case.orders))[1]


def _require_few_loads(case: InterstageCase) -> None:
    if (units := sum(order.size for order in case.orders)) > MOST_UNITS:
        raise InvalidInputError.at("orders", f"the sizes add up to {units:,}; the limit is {MOST_UNITS:,}")
    if (trips := most_trips(case)) > MOST_LOADS:
        cause = f"the orders could take {trips:,} trips, and the limit is {MOST_LOADS:,}"
        raise InvalidInputError.at("orders", f"{cause}; do sizes and capacities count the same unit?")


def plan_times(case: InterstageCase) -> list[Number]:
    """Every time and duration of which a plan's times are sums."""
    times = [time for order in case.orders for time in (order.m1, order.m2)]
    if case.regular:
        times += [case.regular.travel, *(departure.time for departure in case.regular.departures)]
    if case.express:
        times += [case.express.travel, case.express.return_time]
    for hours in filter(None, (case.working_hours.m1, case.working_hours.m2)):
        cycle = as_numbers(hours, case.start, case.time_unit)
        times += [cycle.every, *(time for period in (*cycle.open, *cycle.closed) for time in period)]
    return times


def trip_prices(case: InterstageCase) -> list[Number]:
    return [mode.cost for mode in (case.regular, case.express) if mode]
