"""The two scenarios in the manufacturer's sequence, and the outcome of any that ends in a single plan."""

from collections.abc import Callable

from scheduling.common.control import Control
from scheduling.common.status import Status
from scheduling.interstage import reasons
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Outcome, Scenario
from scheduling.interstage.solvers.delivery.fixed_sequence import Ranked, cheapest_then_shortest
from scheduling.interstage.solvers.delivery.line import Line

Report = Callable[[Outcome], None]

_SHARE_FOR_THE_BENCHMARK = 0.6


def manufacturer_dominates(control: Control, encoding: Encoding, report: Report) -> Outcome:
    scenario, instance = Scenario.MANUFACTURER_DOMINATES, encoding.instance

    def outcome(ranked: Ranked) -> Outcome:
        plan = encoding.plan(ranked.best, keep_promise=True) if ranked.best else None
        return outcome_of(control, scenario, plan, encoding.point(ranked.least_makespan, ranked.least_cost))

    # The due dates' order has its turn only once Johnson's is proven to have no plan.
    for sequence in encoding.manufacturer_sequences:
        line = Line.of(instance, sequence, encoding.promise)
        ranked = cheapest_then_shortest(control, line, lambda ranked: report(outcome(ranked)))
        if not ranked.is_infeasible:
            return outcome(ranked)
    return infeasible(control, scenario, reasons.why_no_plan(control, encoding, scenario))


def provider_negotiates(control: Control, encoding: Encoding, report: Report) -> Outcome:
    scenario, instance = Scenario.PROVIDER_NEGOTIATES, encoding.instance
    with control.part(_SHARE_FOR_THE_BENCHMARK) as part:
        before = manufacturer_dominates(part, encoding, lambda _: None)
    if before.plan is None:
        reason = (
            f"There is no finish time to guarantee, as the manufacturer's own scenario has no plan. {before.reason}"
        )
        return Outcome(scenario=scenario, status=before.status, seconds=control.elapsed, reason=reason)
    start = encoding.solution(before.plan)
    line = Line.of(instance, start.sequence)

    def outcome(ranked: Ranked) -> Outcome:
        # With an unproven guarantee the true one could be looser, and then no floor on the cost is known.
        least_cost = ranked.least_cost if before.status is Status.OPTIMAL else 0
        bound = encoding.point(ranked.least_makespan, least_cost)
        return outcome_of(control, scenario, encoding.plan(ranked.best or start), bound)

    return outcome(cheapest_then_shortest(control, line, lambda ranked: report(outcome(ranked)), start.makespan, start))


def outcome_of(
    control: Control, scenario: Scenario, plan: Plan | None, bound: Point | None, offer: Plan | None = None
) -> Outcome:
    if plan is None:
        reason = control.why_no_plan
        return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=control.elapsed, reason=reason)
    is_proven = bound == Point(plan.makespan, (offer or plan).cost)
    status = Status.OPTIMAL if is_proven else Status.FEASIBLE
    return Outcome(scenario=scenario, status=status, seconds=control.elapsed, plan=plan, offer=offer, bound=bound)


def infeasible(control: Control, scenario: Scenario, reason: str) -> Outcome:
    return Outcome(scenario=scenario, status=Status.INFEASIBLE, seconds=control.elapsed, reason=reason)
