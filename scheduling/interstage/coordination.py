"""The scenario in which both parties plan together."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from scheduling.common.control import Control, Throttle
from scheduling.common.status import Status
from scheduling.interstage import reasons
from scheduling.interstage.deal.picks import against
from scheduling.interstage.earlier import Earlier
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import Method, front_search
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.solvers.front.frontier import (
    Box,
    Frontier,
    Goal,
    best_deal,
    both_ends_within,
    boxes_below,
    open_boxes,
    shortest_within,
    whole_front,
)
from scheduling.interstage.solvers.front.search import FrontSearch

# Checking the plans of a large front takes seconds, and most are soon replaced. Reports get this share of the time.
_SHARE_FOR_REPORTS = 0.1
# Near the limit every report is made, so that the last has little left to check. Its time is only an estimate.
_SAFETY_FACTOR, _SECONDS_BETWEEN_REPORTS = 1.5, 0.2
# The plans of another case bring no bounds, so even a brief search keeps time for its own.
_SHARE_FOR_EARLIER_PLANS = 0.4


class _Checking:
    """Turns a frontier into checked plans, and knows when there is time for that."""

    def __init__(self, control: Control, encoding: Encoding) -> None:
        self._control = control
        self._encoding = encoding
        self._throttle = Throttle(_SECONDS_BETWEEN_REPORTS)
        self._seconds, self._plans = 0.0, 0

    def front(self, frontier: Frontier) -> Coordination:
        began = self._control.elapsed
        self._plans += self._encoding.unchecked(frontier.plans)
        front = front_of(self._encoding, frontier)
        self._seconds += self._control.elapsed - began
        return replace(front, seconds=self._control.elapsed)

    def is_due(self, frontier: Frontier) -> bool:
        if not (frontier.plans and self._throttle.due()):
            return False
        needed = self._encoding.unchecked(frontier.plans) * self._seconds / max(1, self._plans)
        is_near_limit = self._control.remaining < _SAFETY_FACTOR * needed + _SECONDS_BETWEEN_REPORTS
        return is_near_limit or self._seconds <= _SHARE_FOR_REPORTS * self._control.elapsed


def front_of(encoding: Encoding, frontier: Frontier) -> Coordination:
    return Coordination(
        status=Status.FEASIBLE if open_boxes(frontier, whole_front) else Status.OPTIMAL,
        front=tuple(map(encoding.plan, frontier.plans)),
        lower_front=tuple(encoding.point(*box) for box in frontier.lower_front()),
        seconds=0,
    )


def coordinate(
    control: Control,
    encoding: Encoding,
    benchmark: Outcome,
    method: Method,
    earlier: Earlier[Coordination],
    report: Callable[[Coordination], None],
) -> Coordination:
    """Search for the whole front, and first for Mechanism 2 and for the best deal at the case's worth of time."""
    instance, checking = encoding.instance, _Checking(control, encoding)

    def infeasible() -> Coordination:
        reason = reasons.why_no_plan(control, encoding, Scenario.COORDINATE)
        return Coordination(status=Status.INFEASIBLE, seconds=control.elapsed, reason=reason)

    if not instance.has_sizes and reasons.seat_shortage(encoding, instance.by_m1):
        return infeasible()

    def result() -> Coordination:
        if not search.frontier.plans:
            return Coordination(status=Status.UNKNOWN, seconds=control.elapsed, reason=control.why_no_plan)
        return against(checking.front(search.frontier), benchmark)

    def on_change() -> None:
        if checking.is_due(search.frontier):
            report(result())

    search = front_search(control, instance, method, on_change)
    for known in earlier.same:
        _take_over(encoding, known, search.frontier)
    goals: list[Goal] = [whole_front]
    if encoding.case.time_value and benchmark.plan and method == "auto":
        worth = Fraction(encoding.case.time_value * encoding.time.value(1)) / encoding.money.value(1)
        goals.insert(0, best_deal(worth, instance.m2_shifts))
    if benchmark.plan and benchmark.point:
        search.frontier.add(encoding.solution(benchmark.plan))
        limit = Box(encoding.time.steps(benchmark.point.makespan), encoding.money.steps(benchmark.point.cost))
        goals.insert(0, both_ends_within(limit))
    if isinstance(search, FrontSearch):
        _try_sequences(control, encoding, earlier, search)
    search.run(*goals, on_goal=lambda: report(result()))
    if not search.frontier.plans and not open_boxes(search.frontier, whole_front):
        return infeasible()
    return result()


def _take_over(encoding: Encoding, known: Coordination, frontier: Frontier) -> None:
    """The inverse of `front_of`."""
    for plan in known.front:
        frontier.add(encoding.solution(plan))
    corners = [Box(encoding.time.steps(it.makespan), encoding.money.steps(it.cost)) for it in known.lower_front]
    for box in boxes_below(corners):
        frontier.rule_out(box)


def _try_sequences(control: Control, encoding: Encoding, earlier: Earlier[Coordination], search: FrontSearch) -> None:
    """Each sequence was made for so many trips, so it is tried only at what those cost now."""
    fleet, until = encoding.instance.fleet, control.elapsed + _SHARE_FOR_EARLIER_PLANS * control.remaining
    for plan, sequence in earlier.sequences(plan for other in earlier.others for plan in other.front):
        if control.elapsed >= until:
            return
        budget = sum(fleet.express_cost if trip.mode == "express" else fleet.regular_cost for trip in plan.trips)
        search.try_sequence(sequence, shortest_within(budget))
