"""A plan: the sequence of the orders and the trips that carry them."""

from dataclasses import dataclass
from typing import Literal

from scheduling.common.numbers import Number

Mode = Literal["regular", "express"]


@dataclass(frozen=True)
class Trip:
    """One vehicle's trip from the first plant to the second, with the ids of the orders on board."""

    mode: Mode
    departs: Number
    orders: tuple[str, ...]


@dataclass(frozen=True)
class Point:
    """What the two parties care about: when the last order is finished, and what all trips cost."""

    makespan: Number
    cost: Number


@dataclass(frozen=True)
class Plan(Point):
    """The ids in the order in which both plants work on them, and the trips by rising departure."""

    sequence: tuple[str, ...]
    trips: tuple[Trip, ...]
