"""A plan for a case of timetabled shipping."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduling.common.numbers import Number


@dataclass(frozen=True)
class Job:
    """The work on one order, and the index of the shipment that takes it."""

    order: str
    start: Number
    end: Number
    shipment: int
    late: bool


@dataclass(frozen=True)
class Shipment:
    """A departure of the timetable that is used, and how many of its vehicles leave."""

    departs: Number
    vehicles: int


@dataclass(frozen=True)
class TimetablePlan:
    """The machine's work by rising start, and the shipments by rising time."""

    late_weight: Number
    jobs: tuple[Job, ...]
    shipments: tuple[Shipment, ...]

    @property
    def vehicles(self) -> int:
        return sum(shipment.vehicles for shipment in self.shipments)

    @property
    def value(self) -> Number:
        return self.late_weight

    @property
    def figures(self) -> Mapping[str, Number]:
        return {"late_weight": self.late_weight, "vehicles": self.vehicles}
