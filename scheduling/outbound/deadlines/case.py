"""The data of one case with release dates and deadlines."""

from typing import Annotated, Literal, Self

from pydantic import StrictBool, model_validator

from scheduling.common.case import ORDER_ROWS, Case, OrderId, due_field, require_exact
from scheduling.common.fields import Field, Kind
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Record
from scheduling.outbound.fields import Processing, VehicleCapacity

_RELEASE = Field(
    "Release",
    Kind.MOMENT,
    "The earliest that work can start; 0 if empty",
    ("release date", "released", "r", "rj", "ready", "available", "earliest", "earliest start", "freigabe"),
)
_DEADLINE = Field(
    "Deadline",
    Kind.MOMENT,
    "The latest that it may leave on a trip",
    ("due", *due_field("").synonyms, "latest", "ship by", "frist"),
    is_a_limit=True,
    after="release",
)
_SPLIT_PRODUCTION = Field("Work may be interrupted", Kind.FLAG, "An order may be made in pieces")
_SPLIT_DELIVERY = Field(
    "Parts may ship apart",
    Kind.FLAG,
    "The pieces of an order may take different trips. It counts only if work may be interrupted.",
)


class DeadlineOrder(Record):
    """An order can start at its `release`, and must leave on a trip by its `deadline`."""

    id: OrderId
    processing: Processing
    release: Annotated[Amount, _RELEASE] = 0
    deadline: Annotated[Amount, _DEADLINE]


class DeadlinesCase(Case):
    """Vehicles are unlimited in number and hold `capacity` orders (`None` is unlimited).

    With `split_production` an order may be interrupted. With `split_delivery` as well, its parts may take different
    trips, each using its share of one place.
    """

    model: Literal["deadlines"] = "deadlines"
    capacity: VehicleCapacity
    trip_cost: Annotated[Amount, Field("Trip price", Kind.MONEY, "The price of one trip, full or not", ("price",))] = 1
    split_production: Annotated[StrictBool, _SPLIT_PRODUCTION] = False
    split_delivery: Annotated[StrictBool, _SPLIT_DELIVERY] = False
    orders: Annotated[tuple[DeadlineOrder, ...], ORDER_ROWS]

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        times = all_times(self)
        require_exact("times", times, max(times) + sum(order.processing for order in self.orders))
        return self


def all_times(case: DeadlinesCase) -> list[Number]:
    return [time for order in case.orders for time in (order.processing, order.release, order.deadline)]
