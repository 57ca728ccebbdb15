"""How a hand-made plan stands against the front and against each scenario."""

from collections.abc import Sequence

from scheduling.interstage.case import InterstageCase, has_sizes, load_unit
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.plan import Plan, Point, point_of, units_on
from scheduling.interstage.results import Coordination, Outcome
from scheduling.interstage.timeline import terms_of
from scheduling.wording import deal, findings, names, units
from scheduling.wording.status import status_label

METHOD = """\
Both plants work through the orders in **one sequence**, and each order rides **one trip**, unless its load units are
split. It must be finished by its due date, if it has one. A trip cannot leave before its orders are made, or carry
more than its vehicle holds. A regular vehicle leaves at a time in the timetable. An
express vehicle leaves as soon as its orders are made and a vehicle is back, unless you give it a time.

A plan that breaks one of these rules is still drawn, with the orders concerned outlined in red, but it is not compared.
A plan that only misses the **delivery promise** can be run if both parties agree, as the joint plans can.

Each scenario's plan is the best **under that scenario's rules**. Yours is free of them, so it can beat a scenario. It
cannot beat a proven front.
"""


def figures(case: InterstageCase, plan: Point) -> str:
    return f"finishes {units.moment(case, plan.makespan)} and costs {units.money(case, plan.cost)}"


def against_front(case: InterstageCase, plan: Point, coordination: Coordination) -> str:
    """For a plan that can be run."""
    point = point_of(plan)
    better = [it for it in coordination.front if is_no_worse(it, point) and not is_no_worse(point, it)]
    if not better:
        if any(is_no_worse(bound, point) and bound != point for bound in coordination.lower_front or [Point(0, 0)]):
            return "No plan found so far beats it, but that is not proven."
        return "It is efficient: no plan is better for one party and as good for the other."
    fastest, cheapest = (deal.difference(case, it, point) for it in (better[0], better[-1]))
    if len(better) == 1:
        return f"One plan on the front beats it ({fastest})."
    return f"{len(better):,} plans on the front beat it, from the fastest ({fastest}) to the cheapest ({cheapest})."


def against_scenarios(case: InterstageCase, plan: Point | None, outcomes: Sequence[Outcome]) -> dict[str, list[str]]:
    """Rows by title, with a cell for each outcome. `plan` is `None` while it cannot be run."""
    points = [outcome.point for outcome in outcomes]
    rows = {
        names.FINISH_TIME: [units.finish(case, it.makespan) if it else "No plan" for it in points],
        names.TRANSPORT_COST: [units.money(case, it.cost) if it else "No plan" for it in points],
    }
    if plan:
        rows["Your plan"] = [_difference(case, plan, it) if it else "" for it in points]
    # A hand-made plan is free of a scenario's rules, so it can beat one that is proven optimal.
    return rows | {"Under its own rules": [status_label(it) for it in outcomes]}


def trip_label(case: InterstageCase, plan: Plan, index: int) -> str:
    trip = plan.trips[index]
    capacity = terms_of(case, trip.mode).capacity
    aboard, unit = sum(units_on(trip).values()), f" {load_unit(case)}" * has_sizes(case)
    load = (
        f"{aboard:,} of {capacity:,}{unit}"
        if capacity
        else f"{aboard:,}{unit}"
        if unit
        else units.count(aboard, "order")
    )
    return f"Trip {index + 1}: {trip.mode} at {units.instant(case, trip.departs)}, {load}"


def _difference(case: InterstageCase, plan: Point, other: Point) -> str:
    time, cost = findings.time_change(case, plan, other), findings.cost_change(case, plan, other)
    return ", ".join(filter(None, (time, cost and f"costs {cost}"))) or "the same"
