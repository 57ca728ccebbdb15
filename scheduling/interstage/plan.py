"""A plan: the sequence of the orders and the trips that carry them."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime
from scheduling.interstage.loads import Mode

PointT = TypeVar("PointT", bound="Point")


@dataclass(frozen=True)
class Trip:
    """One vehicle's trip from the first plant to the second, with the ids of the orders on board.

    In a case with sizes, `loads` are the units of each. An order that is split is listed on each of its trips.
    """

    mode: Mode
    departs: Number
    orders: tuple[str, ...]
    loads: tuple[int, ...] = ()


@dataclass(frozen=True)
class Point:
    """What the two parties care about: when the last order is finished, and what all trips cost."""

    makespan: Number
    cost: Number
    # The second plant's, so that a deal can be worked out from results alone.
    _open_time: OpenTime = field(default=ALWAYS, kw_only=True, repr=False, compare=False)

    @property
    def working_time(self) -> Number:
        """How long the second plant is open up to the makespan. The worth of time and percentages count this."""
        return self._open_time.worked(self.makespan)


@dataclass(frozen=True)
class Plan(Point):
    """The ids in the order in which both plants work on them, and the trips by rising departure."""

    sequence: tuple[str, ...]
    trips: tuple[Trip, ...]


def units_on(trip: Trip) -> dict[str, int]:
    """The load units of each order on board."""
    return dict(zip(trip.orders, trip.loads or (1,) * len(trip.orders), strict=True))


def point_of(plan: Point, *, makespan: Number | None = None, cost: Number | None = None) -> Point:
    """A plan's two figures, or others in the same working hours."""
    figures = plan.makespan if makespan is None else makespan, plan.cost if cost is None else cost
    return Point(*figures, _open_time=plan._open_time)


def in_hours_like(other: Point, point: PointT) -> PointT:
    """A plan that was built by hand carries no hours, so it borrows those of a solved one."""
    return point if point._open_time is other._open_time else replace(point, _open_time=other._open_time)


def skips_closed_time(point: Point) -> bool:
    """Whether its `working_time` is counted in hours that ever stop."""
    return not point._open_time.never_stops


def in_hours_of(case: InterstageCase, point: PointT) -> PointT:
    """Every plan and point that is made for a case passes through here."""
    return replace(point, _open_time=open_time(case, "m2"))
