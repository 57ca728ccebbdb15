"""The scenario in which both parties plan together."""

from collections.abc import Callable

from scheduling.common.control import Control, Throttle
from scheduling.common.status import Status
from scheduling.interstage import reasons
from scheduling.interstage.deal.picks import against
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import Method, front_search
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.solvers.front.frontier import Box, Goal, both_ends_within, open_boxes, whole_front


def coordinate(
    control: Control, encoding: Encoding, benchmark: Outcome, method: Method, report: Callable[[Coordination], None]
) -> Coordination:
    """Search for the whole front, and for Mechanism 2 first."""
    instance, throttle = encoding.instance, Throttle()

    def infeasible() -> Coordination:
        reason = reasons.why_no_plan(control, encoding, Scenario.COORDINATE)
        return Coordination(status=Status.INFEASIBLE, seconds=control.elapsed, reason=reason)

    if not instance.has_sizes and reasons.seat_shortage(encoding, instance.by_m1):
        return infeasible()

    def result() -> Coordination:
        frontier = search.frontier
        if not frontier.plans:
            reason = control.why_no_plan
            return Coordination(status=Status.UNKNOWN, seconds=control.elapsed, reason=reason)
        front = Coordination(
            status=Status.FEASIBLE if open_boxes(frontier, whole_front) else Status.OPTIMAL,
            front=tuple(map(encoding.plan, frontier.plans)),
            lower_front=tuple(encoding.point(*box) for box in frontier.lower_front()),
            seconds=control.elapsed,
        )
        return against(front, benchmark)

    def on_change() -> None:
        if search.frontier.plans and throttle.due():
            report(result())

    search = front_search(control, instance, method, on_change)
    goals: list[Goal] = [whole_front]
    if benchmark.plan and benchmark.point:
        search.frontier.add(encoding.solution(benchmark.plan))
        limit = Box(encoding.time.steps(benchmark.point.makespan), encoding.money.steps(benchmark.point.cost))
        goals.insert(0, both_ends_within(limit))
    search.run(*goals, on_goal=lambda: report(result()))
    if not search.frontier.plans and not open_boxes(search.frontier, whole_front):
        return infeasible()
    return result()
