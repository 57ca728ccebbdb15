"""The data of one interstage case."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

import pydantic
from pydantic import field_validator, model_validator

from scheduling.common.case import (
    Case,
    Departures,
    OrderId,
    Parties,
    repeats,
    require_exact,
)
from scheduling.common.fields import SPARSE, UNLIMITED, Field, Kind, Part, Rows
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Capacity, Count, Name, Record

MOST_PINS = 6
LONGEST_PIN_NAME = 60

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


_Capacity = Annotated[Capacity | None, Field("Capacity", Kind.COUNT, "Orders on one vehicle", (), UNLIMITED, "orders")]
_Travel = Annotated[Amount, Field("Travel time", Kind.DURATION, "From the first plant to the second")]
_Price = Annotated[Amount, Field("Trip price", Kind.MONEY, "The price of one trip, full or not", ("price",))]
_RETURN = Field("Return time", Kind.DURATION, "Back to the first plant. It only matters when the fleet is limited")
_WORTH = Field(
    "Worth of time",
    Kind.MONEY,
    "What finishing one time unit sooner is worth to the manufacturer (w). Optional.",
    ("w", "value of time"),
    unit="{money} per {time}",
    section="The agreement",
)
_PROMISE = Field(
    "Delivery promise",
    Kind.DURATION,
    "The longest from being made to reaching the second plant (responsiveness, T)",
    ("promise", "T"),
    no_limit="none",
)
_ORDERS = Rows("Orders", "order", "Each order is made at the first plant, carried, and finished at the second.")


class Order(Record):
    """An order, with its processing time at the first plant (`m1`) and at the second (`m2`)."""

    id: OrderId
    m1: Annotated[Amount, _plant_time(1, "first", "upstream", "make it")]
    m2: Annotated[Amount, _plant_time(2, "second", "downstream", "finish it")]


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
    variants that are saved with the case; they change no answer.
    """

    model: Literal["interstage"] = "interstage"
    names: Annotated[Names, Part("Names"), SPARSE] = Names()
    time_value: Annotated[Amount | None, _WORTH, SPARSE] = None
    responsiveness: Annotated[Amount | None, _PROMISE] = None
    regular: Annotated[Regular | None, Part("Regular transport", "Regular"), SPARSE] = None
    express: Annotated[Express | None, Part("Express transport", "Express"), SPARSE] = None
    orders: Annotated[tuple[Order, ...], _ORDERS]
    pins: Annotated[tuple[Pin, ...], SPARSE] = ()

    @field_validator("pins")
    @classmethod
    def _each_name_once(cls, pins: tuple[Pin, ...]) -> tuple[Pin, ...]:
        if len(pins) > MOST_PINS:
            raise ValueError(f"there are {len(pins):,} pins; the limit is {MOST_PINS}")
        if found := repeats([pin.name for pin in pins]):
            raise ValueError(f"{found}; each pin needs a name of its own")
        return pins

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        if self.regular is None and self.express is None:
            raise ValueError('no transport is on offer; give "regular", "express" or both')
        times, prices = plan_times(self), trip_prices(self)
        timetable = [departure.time for departure in self.regular.departures] if self.regular else []
        shuttle = self.express.travel + self.express.return_time if self.express and self.express.vehicles else 0
        horizon = sum(times) - sum(timetable) + max(timetable, default=0) + len(self.orders) * shuttle
        require_exact("times", times, horizon)
        require_exact("prices", prices, len(self.orders) * max(prices))
        return self


Pin.model_rebuild()  # a pin names the class of its case before that exists


def plan_times(case: InterstageCase) -> list[Number]:
    """Every time and duration of which a plan's times are sums."""
    times = [time for order in case.orders for time in (order.m1, order.m2)]
    if case.regular:
        times += [case.regular.travel, *(departure.time for departure in case.regular.departures)]
    if case.express:
        times += [case.express.travel, case.express.return_time]
    return times


def trip_prices(case: InterstageCase) -> list[Number]:
    return [mode.cost for mode in (case.regular, case.express) if mode]
