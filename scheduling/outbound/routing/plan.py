"""A plan for the packaging plant."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduling.common.numbers import Number, simplest


@dataclass(frozen=True)
class Part:
    """So many items of an order on one machine. Its setup runs from `setup_start` to `start`."""

    machine: str
    order: str
    quantity: int
    setup_start: Number
    start: Number
    end: Number


@dataclass(frozen=True)
class Drop:
    """The vehicle `arrives` for an order, waits for the window if it must, and then `unloads`."""

    order: str
    arrives: Number
    unloads: Number


@dataclass(frozen=True)
class Route:
    """One trip, on a vehicle of the type with the id `vehicle`."""

    vehicle: str
    departs: Number
    cost: Number
    drops: tuple[Drop, ...]


@dataclass(frozen=True)
class RoutingPlan:
    """The parts by machine and then by time, and the routes by rising departure."""

    setup_cost: Number
    transport_cost: Number
    parts: tuple[Part, ...]
    routes: tuple[Route, ...]

    @property
    def value(self) -> Number:
        return simplest(self.setup_cost + self.transport_cost)

    @property
    def figures(self) -> Mapping[str, Number]:
        return {"setup_cost": self.setup_cost, "transport_cost": self.transport_cost, "total": self.value}
