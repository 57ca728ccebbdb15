"""A guaranteed finish time in place of the promise."""

from scheduling.charts.lessons import delivery_chart
from scheduling.common.numbers import share
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.timeline import timeline
from scheduling.teaching.lessons.lesson import (
    Estimate,
    Lesson,
    Needs,
    Results,
    Worked,
    all_proven,
    finishing,
    no_effect,
    plan_of,
)
from scheduling.teaching.lessons.promise import promise_of
from scheduling.wording import findings, units


def _needs(case: InterstageCase) -> Needs:
    promise_of(case)
    return {"before": (case, Scenario.MANUFACTURER_DOMINATES), "after": (case, Scenario.PROVIDER_NEGOTIATES)}


def _work(case: InterstageCase, results: Results) -> Worked:
    before, after, proven = plan_of(results["before"]), plan_of(results["after"]), all_proven(results)
    if after.cost >= before.cost or after.makespan > before.makespan:
        raise no_effect(proven, "a guaranteed finish time saves the 3PL nothing")
    promise = promise_of(case)
    deliveries = [order.arrives - order.m1_end for order in timeline(case, after)]
    slow = sum(delivery > promise for delivery in deliveries)
    return Worked(
        facts={
            "promise": units.duration(case, promise),
            "finish": finishing(case, before.makespan),
            "finish_after": finishing(case, after.makespan),
            "cost": units.money(case, before.cost),
            "trips_after": findings.trips_and_cost(case, after),
            "saving_share": units.percent(share(before.cost - after.cost, before.cost)),
            "slow": slow,
            "slowest": units.duration(case, max(deliveries)),
        },
        right=[0 if not slow else 1 if 2 * slow <= len(deliveries) else 2],
        estimate=Estimate("money", after.cost, before.cost),
        proven=proven,
        charts={"How long each order takes between the plants": lambda: delivery_chart(case, before, after)},
        schedules=[
            (before, "With the promise", findings.trips_and_cost(case, before)),
            (after, "With the guarantee", findings.trips_and_cost(case, after)),
        ],
    )


LESSON = Lesson("guarantee", "Guarantee", _needs, _work)
