"""Mechanism 2: which plans of the front the parties would pick, given a benchmark."""

from dataclasses import replace

from scheduling.common.status import Status
from scheduling.interstage.plan import Plan, Point, in_hours_like, point_of
from scheduling.interstage.results import Coordination, Mechanism2, Outcome


def mechanism2(coordination: Coordination, benchmark: Outcome | Plan) -> Mechanism2 | None:
    """Mechanism 2 on a solved front, against any benchmark; `None` when the benchmark has no plan.

    It solves nothing. Its status is optimal when the benchmark and both plans are proven, even if the rest of the
    front is not.
    """
    own: Plan | None
    limit: Point | None
    if isinstance(benchmark, Plan):
        own = in_hours_like(coordination.front[0], benchmark) if coordination.front else benchmark
        limit, is_final = point_of(own), True
    else:
        own, limit, is_final = benchmark.plan, benchmark.point, benchmark.status is Status.OPTIMAL
    if limit is None or own is None:
        return None
    # An unfinished front may lack a plan as good as the benchmark's own.
    accepted = [plan for plan in (*coordination.front, own) if is_no_worse(plan, limit)]
    fastest = min(accepted, key=lambda plan: (plan.makespan, plan.cost))
    cheapest = min(accepted, key=lambda plan: (plan.cost, plan.makespan))
    possible = [bound for bound in coordination.lower_front if is_no_worse(bound, limit)]
    reached = [point_of(plan) for plan in (fastest, cheapest)]
    is_proven = is_final and possible[:1] + possible[-1:] == reached
    return Mechanism2(
        status=Status.OPTIMAL if is_proven else Status.FEASIBLE,
        benchmark=limit,
        manufacturer_first=fastest,
        provider_first=cheapest,
    )


def against(coordination: Coordination, benchmark: Outcome | Plan) -> Coordination:
    """The same front with Mechanism 2 for this benchmark, or with the reason why there is none."""
    if not coordination.front:
        return coordination
    reason = None
    if isinstance(benchmark, Outcome) and benchmark.plan is None:
        reason = f"The parties have no benchmark to compare these plans with. {benchmark.reason}"
    return replace(coordination, mechanism2=mechanism2(coordination, benchmark), reason=reason)


def efficient(plans: list[Plan]) -> list[Plan]:
    """Those that no other beats, by rising makespan."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.makespan, plan.cost)):
        if not kept or plan.cost < kept[-1].cost:
            kept.append(plan)
    return kept


def is_no_worse(point: Point, other: Point) -> bool:
    """Whether neither party would rather have `other`."""
    return point.makespan <= other.makespan and point.cost <= other.cost
