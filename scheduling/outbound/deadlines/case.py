"""The data of one case with release dates and deadlines."""

from typing import Literal, Self

from pydantic import StrictBool, model_validator

from scheduling.common.case import Case, require_exact
from scheduling.common.numbers import Number
from scheduling.common.records import Amount, Capacity, Id, Record


class DeadlineOrder(Record):
    """An order can start at its `release`, and must leave on a trip by its `deadline`."""

    id: Id
    processing: Amount
    release: Amount = 0
    deadline: Amount


class DeadlinesCase(Case):
    """Vehicles are unlimited in number and hold `capacity` orders (`None` is unlimited).

    With `split_production` an order may be interrupted. With `split_delivery` as well, its parts may take different
    trips, each using its share of one place.
    """

    model: Literal["deadlines"] = "deadlines"
    capacity: Capacity | None
    trip_cost: Amount = 1
    split_production: StrictBool = False
    split_delivery: StrictBool = False
    orders: tuple[DeadlineOrder, ...]

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        times = all_times(self)
        require_exact("times", times, max(times) + sum(order.processing for order in self.orders))
        return self


def all_times(case: DeadlinesCase) -> list[Number]:
    return [time for order in case.orders for time in (order.processing, order.release, order.deadline)]
