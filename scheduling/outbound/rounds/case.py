"""The data of one case of delivery rounds."""

from typing import Literal, Self

from pydantic import model_validator

from scheduling.common.case import Case
from scheduling.common.records import Amount, Capacity, Id, Record, quote

Objective = Literal["total_delivery", "weighted_delivery", "weighted_tardiness", "weighted_late"]


class RoundsOrder(Record):
    """`from_plant` is the drive between the plant and the order's site, either way; `to_next` is that to the next
    order's site. With no `due` an order is never late.
    """

    id: Id
    processing: Amount
    from_plant: Amount
    to_next: Amount | None = None
    weight: Amount = 1
    due: Amount | None = None


class RoundsCase(Case):
    """Orders are made and delivered in the order given, by one vehicle that holds `capacity` (`None` is unlimited)."""

    model: Literal["rounds"] = "rounds"
    capacity: Capacity | None
    objective: Objective = "total_delivery"
    orders: tuple[RoundsOrder, ...]

    @model_validator(mode="after")
    def _each_drive_is_known(self) -> Self:
        if missing := [quote(order.id) for order in self.orders[:-1] if order.to_next is None]:
            raise ValueError(
                f'"to_next" is missing for the orders {", ".join(missing[:20])}; only the last may lack it'
            )
        return self
