"""A plan for a case with deadlines."""

from collections.abc import Mapping
from dataclasses import dataclass

from scheduling.common.numbers import Number


@dataclass(frozen=True)
class Piece:
    """A stretch of work on one order, and the index of the trip that takes it. `share` is its part of the order."""

    order: str
    start: Number
    end: Number
    trip: int
    share: Number


@dataclass(frozen=True)
class DeadlinesPlan:
    """The machine's work by rising start, and when each trip departs, rising too."""

    cost: Number
    pieces: tuple[Piece, ...]
    departures: tuple[Number, ...]

    @property
    def value(self) -> int:
        return len(self.departures)

    @property
    def figures(self) -> Mapping[str, Number]:
        return {"trips": self.value, "cost": self.cost}
