"""The data of one case of delivery rounds."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from scheduling.common.case import Case, OrderId, due_field
from scheduling.common.fields import Field, Kind, Rows
from scheduling.common.records import Amount, Record, quote
from scheduling.outbound.fields import Processing, VehicleCapacity, Weight

Objective = Literal["total_delivery", "weighted_delivery", "weighted_tardiness", "weighted_late"]

_FROM_PLANT = Field(
    "From plant",
    Kind.DURATION,
    "The drive between the plant and the order's site, either way",
    ("drive from plant", "travel from plant", "from depot", "from factory", "to plant", "travel", "drive"),
)
_TO_NEXT = Field(
    "To next",
    Kind.DURATION,
    "The drive on to the next order's site; only the last order may lack it",
    ("drive to next", "travel to next", "to next site", "to next order", "to next customer", "next"),
)
_OBJECTIVE = Field(
    "Objective",
    Kind.CHOICE,
    "What the rounds keep as low as possible",
    ("goal",),
    choices={
        "total_delivery": "Total delivery time",
        "weighted_delivery": "Weighted delivery time",
        "weighted_tardiness": "Weighted lateness",
        "weighted_late": "Late weight",
    },
)
_ORDERS = Rows("Orders", "order", "Orders are made and delivered in the sequence of the rows.")


class RoundsOrder(Record):
    """`from_plant` is the drive between the plant and the order's site, either way; `to_next` is that to the next
    order's site. With no `due` an order is never late.
    """

    id: OrderId
    processing: Processing
    from_plant: Annotated[Amount, _FROM_PLANT]
    to_next: Annotated[Amount | None, _TO_NEXT] = None
    weight: Weight = 1
    due: Annotated[Amount | None, due_field("It is late if it reaches its site after this; never late if empty")] = None


class RoundsCase(Case):
    """Orders are made and delivered in the order given, by one vehicle that holds `capacity` (`None` is unlimited)."""

    model: Literal["rounds"] = "rounds"
    capacity: VehicleCapacity
    objective: Annotated[Objective, _OBJECTIVE] = "total_delivery"
    orders: Annotated[tuple[RoundsOrder, ...], _ORDERS]

    @model_validator(mode="after")
    def _each_drive_is_known(self) -> Self:
        if missing := [quote(order.id) for order in self.orders[:-1] if order.to_next is None]:
            raise ValueError(
                f'"to_next" is missing for the orders {", ".join(missing[:20])}; only the last may lack it'
            )
        return self
