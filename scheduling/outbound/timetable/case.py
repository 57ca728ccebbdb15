"""The data of one case of timetabled shipping."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from scheduling.common.case import ORDER_ROWS, Case, Departures, OrderId, due_field, require_exact
from scheduling.common.records import Amount, Record
from scheduling.outbound.fields import Processing, VehicleCapacity, Weight


class TimetableOrder(Record):
    """An order is late, and its `weight` counts, if it departs after `due`. With no `due` it is never late."""

    id: OrderId
    processing: Processing
    weight: Weight = 1
    due: Annotated[Amount | None, due_field("It is late if it leaves after this; never late if empty")] = None


class TimetableCase(Case):
    """Every order ships at one of the `departures`, on vehicles that hold `capacity` orders (`None` is unlimited)."""

    model: Literal["timetable"] = "timetable"
    capacity: VehicleCapacity
    departures: Departures
    orders: Annotated[tuple[TimetableOrder, ...], ORDER_ROWS]

    @model_validator(mode="after")
    def _can_be_computed(self) -> Self:
        times, weights = [order.processing for order in self.orders], [order.weight for order in self.orders]
        require_exact("times", times, sum(times))
        require_exact("weights", weights, sum(weights))
        return self
