"""What a solve returns."""

from dataclasses import dataclass, field
from enum import StrEnum

from scheduling.common.numbers import Number, share
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Point, point_of


class Scenario(StrEnum):
    """Who decides. The values are the names that the command takes."""

    MANUFACTURER_DOMINATES = "manufacturer-dominates"
    PROVIDER_DOMINATES = "3pl-dominates"
    PROVIDER_NEGOTIATES = "3pl-negotiates"
    COORDINATE = "coordinate"


@dataclass(frozen=True, kw_only=True)
class _Solved:
    # What the plans and bounds hold for, so that a later search knows whether it may take them over.
    _problem: InterstageCase | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class Outcome(_Solved):
    """The result of one of the three scenarios that end in a single plan.

    The cost is minimised first, then the makespan. `bound.cost` is a proven floor on the cost, and
    `bound.makespan` one on the makespan at the plan's cost (when the 3PL dominates: within its `offer`).
    """

    scenario: Scenario
    status: Status
    seconds: float
    plan: Plan | None = None
    offer: Plan | None = None
    bound: Point | None = None
    reason: str | None = None

    @property
    def makespan(self) -> Number | None:
        return self.plan.makespan if self.plan else None

    @property
    def cost(self) -> Number | None:
        """What the 3PL pays. When it dominates that is its whole offer, used or not."""
        paid = self.offer or self.plan
        return paid.cost if paid else None

    @property
    def point(self) -> Point | None:
        return point_of(self.plan, cost=self.cost) if self.plan else None

    @property
    def gap(self) -> float | None:
        """The largest share by which the cost or the makespan could still fall."""
        return _gap(self.point, self.bound) if self.point and self.bound else None


@dataclass(frozen=True, kw_only=True)
class Mechanism2:
    """The two plans that the parties would pick among those no worse than the benchmark for either."""

    status: Status
    benchmark: Point
    manufacturer_first: Plan
    provider_first: Plan

    @property
    def manufacturer_price(self) -> float:
        """The manufacturer's price of dominance, (C5 - C4) / C5: what it loses when the 3PL picks."""
        slow, fast = self.provider_first.working_time, self.manufacturer_first.working_time
        return share(slow - fast, slow)

    @property
    def provider_price(self) -> float:
        """The 3PL's price of dominance, (TC4 - TC5) / TC4: what it loses when the manufacturer picks."""
        return share(self.manufacturer_first.cost - self.provider_first.cost, self.manufacturer_first.cost)


@dataclass(frozen=True, kw_only=True)
class Coordination(_Solved):
    """The result of coordinating: the efficient plans by rising makespan, and Mechanism 2 on them.

    No plan beats `lower_front`: each is matched or beaten by one of its points. The two fronts are equal when the
    status is optimal. `reason` says why `front` is empty, or else why `mechanism2` is `None`.
    """

    status: Status
    seconds: float
    front: tuple[Plan, ...] = ()
    lower_front: tuple[Point, ...] = ()
    mechanism2: Mechanism2 | None = None
    reason: str | None = None

    @property
    def scenario(self) -> Scenario:
        return Scenario.COORDINATE

    @property
    def gap(self) -> float | None:
        """The least share such that any possible plan has one in `front` within it, in makespan and in cost."""
        if not self.front:
            return None
        return max(min(_gap(plan, bound) for plan in self.front) for bound in self.lower_front)


def _gap(point: Point, bound: Point) -> float:
    time, least = point.working_time, point_of(point, makespan=bound.makespan).working_time
    return max(0.0, share(time - least, time), share(point.cost - bound.cost, point.cost))
