"""The data of one case of timetabled shipping."""

from typing import Literal, Self

from pydantic import model_validator

from scheduling.common.case import Case, Departures, require_exact
from scheduling.common.records import Amount, Capacity, Id, Record


class TimetableOrder(Record):
    """An order is late, and its `weight` counts, if it departs after `due`. With no `due` it is never late."""

    id: Id
    processing: Amount
    weight: Amount = 1
    due: Amount | None = None


class TimetableCase(Case):
    """Every order ships at one of the `departures`, on vehicles that hold `capacity` orders (`None` is unlimited)."""

    model: Literal["timetable"] = "timetable"
    capacity: Capacity | None
    departures: Departures
    orders: tuple[TimetableOrder, ...]

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        times, weights = [order.processing for order in self.orders], [order.weight for order in self.orders]
        require_exact("times", times, sum(times))
        require_exact("weights", weights, sum(weights))
        return self
