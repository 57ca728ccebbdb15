"""What is known about the Pareto front: the best plans so far, and the regions that are proven to hold none."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from scheduling.common.control import Control
from scheduling.interstage.solvers.delivery.line import ANY_COST
from scheduling.interstage.solvers.instance import NEVER, Solution
from scheduling.interstage.solvers.shifts import Shifts, last_time, worked_by


class Box(NamedTuple):
    """All outcomes with at most this makespan and at most this cost."""

    makespan: int
    cost: int

    def holds(self, other: "Box | Solution") -> bool:
        return other.makespan <= self.makespan and other.cost <= self.cost


class Frontier:
    """`plans` are the efficient plans so far, by rising makespan."""

    def __init__(self) -> None:
        self.plans: list[Solution] = []
        self._empty = [Box(-1, ANY_COST), Box(NEVER, -1)]

    def add(self, plan: Solution) -> None:
        box = Box(plan.makespan, plan.cost)
        if not any(map(box.holds, self.plans)):
            kept = [other for other in self.plans if other.makespan < plan.makespan or other.cost < plan.cost]
            self.plans = sorted([*kept, plan], key=lambda other: other.makespan)

    def rule_out(self, box: Box) -> None:
        if not self.is_empty(box):
            self._empty = sorted([*(other for other in self._empty if not box.holds(other)), box])

    def rule_out_below(self, control: Control, least_cost: Callable[[int, int], int], horizon: int) -> None:
        """Take every step of a floor on the cost. It is asked with a makespan and a budget, above which it may be lax.

        No plan need end after `horizon`, so a budget that is too small there is too small for any makespan.
        """
        budget = ANY_COST
        while (low := self.least_makespan(budget)) <= horizon and not control.stopped:
            if (cost := least_cost(low, budget)) <= budget:
                self.rule_out(Box(low, cost - 1))
                budget = cost - 1
                continue
            high = min((plan.makespan for plan in self.plans if plan.cost <= budget), default=horizon + 1)
            first = low + 1 + bisect_left(range(low + 1, high), True, key=lambda it: least_cost(it, budget) <= budget)
            self.rule_out(Box(first - 1 if first <= horizon else NEVER, budget))

    def is_empty(self, box: Box) -> bool:
        return any(other.holds(box) for other in self._empty)

    def within(self, box: Box) -> list[Solution]:
        return [plan for plan in self.plans if box.holds(plan)]

    def least_makespan(self, budget: int) -> int:
        """A proven floor on the makespan of plans within a budget."""
        return 1 + max(box.makespan for box in self._empty if box.cost >= budget)

    def lower_front(self) -> list[Box]:
        """The best outcomes that are not ruled out, by rising makespan."""
        return [Box(faster.makespan + 1, cheaper.cost + 1) for faster, cheaper in pairwise(self._empty)]


# A goal names the boxes that must be empty for an answer to be proven, most urgent first.
Goal = Callable[[Frontier], list[Box]]


def boxes_below(front: Sequence[Box | Solution]) -> list[Box]:
    """They hold all outcomes that no point of a front, given by rising makespan, matches or beats."""
    makespans = [*(point.makespan - 1 for point in front), NEVER]
    costs = [ANY_COST, *(point.cost - 1 for point in front)]
    return list(map(Box, makespans, costs))


def whole_front(frontier: Frontier) -> list[Box]:
    return boxes_below(frontier.plans)


def shortest_within(budget: int) -> Goal:
    def boxes(frontier: Frontier) -> list[Box]:
        affordable = frontier.within(Box(NEVER, budget))
        return [Box(affordable[0].makespan - 1 if affordable else NEVER, budget)]

    return boxes


def both_ends_within(benchmark: Box) -> Goal:
    """Mechanism 2: the fastest and the cheapest efficient plan that are no worse than the benchmark."""

    def boxes(frontier: Frontier) -> list[Box]:
        accepted = frontier.within(benchmark)
        if not accepted:
            return [benchmark]
        fastest, cheapest = accepted[0], accepted[-1]
        return [
            Box(fastest.makespan - 1, benchmark.cost),
            Box(benchmark.makespan, cheapest.cost - 1),
            Box(fastest.makespan, fastest.cost - 1),
            Box(cheapest.makespan - 1, cheapest.cost),
        ]

    return boxes


def best_deal(worth: Fraction, m2_shifts: Shifts) -> Goal:
    """The least sum of the cost and of M2's working time, at so much money a step. Its boxes follow the bounds."""

    def boxes(frontier: Frontier) -> list[Box]:
        if not frontier.plans:
            return [Box(NEVER, ANY_COST)]
        least = min(worth * int(worked_by(m2_shifts, plan.makespan)) + plan.cost for plan in frontier.plans)
        longest = {it.cost: min(NEVER, math.ceil((least - it.cost) / worth) - 1) for it in frontier.lower_front()}
        return [Box(int(last_time(m2_shifts, time)), cost) for cost, time in longest.items() if time >= 0]

    return boxes


def open_boxes(frontier: Frontier, goal: Goal) -> list[Box]:
    return [box for box in goal(frontier) if not frontier.is_empty(box)]
