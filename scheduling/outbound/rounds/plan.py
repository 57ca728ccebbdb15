"""A plan for a case of delivery rounds."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduling.common.numbers import Number


@dataclass(frozen=True)
class Delivery:
    """An order is made from `start` to `end`, reaches its site at `delivered`, and adds `cost` to the objective."""

    order: str
    start: Number
    end: Number
    delivered: Number
    cost: Number


@dataclass(frozen=True)
class Round:
    """The vehicle leaves the plant at `departs`, makes its deliveries in turn, and is there again at `back`."""

    departs: Number
    back: Number
    deliveries: tuple[Delivery, ...]


@dataclass(frozen=True)
class RoundsPlan:
    """The rounds by rising time. `objective` is the sum of the deliveries' costs."""

    objective: Number
    rounds: tuple[Round, ...]

    @property
    def deliveries(self) -> tuple[Delivery, ...]:
        """One for each order, in the order of the case."""
        return tuple(delivery for tour in self.rounds for delivery in tour.deliveries)

    @property
    def value(self) -> Number:
        return self.objective

    @property
    def figures(self) -> Mapping[str, Number]:
        return {"objective": self.objective}
