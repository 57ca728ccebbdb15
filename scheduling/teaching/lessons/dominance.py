"""What a dominant party gains."""

from scheduling.charts import outcome_map
from scheduling.common.numbers import share
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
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
    sign,
)
from scheduling.wording import findings, units


def _needs(case: InterstageCase) -> Needs:
    return {"maker": (case, Scenario.MANUFACTURER_DOMINATES), "carrier": (case, Scenario.PROVIDER_DOMINATES)}


def _work(case: InterstageCase, results: Results) -> Worked:
    before, answer, proven = plan_of(results["maker"]), plan_of(results["carrier"]), all_proven(results)
    after, offer = results["carrier"].point, results["carrier"].offer
    if after.cost >= before.cost:
        raise no_effect(proven, "the 3PL saves nothing by moving first")
    delay = sign(answer.makespan - before.makespan)
    return Worked(
        facts={
            "finish": finishing(case, before.makespan),
            "trips_before": findings.trips_and_cost(case, before),
            "trips_after": findings.trips_and_cost(case, offer),
            "cost": units.money(case, before.cost),
            "saving": units.money(case, before.cost - after.cost),
            "saving_share": units.percent(share(before.cost - after.cost, before.cost)),
            "delay": delay,
            "time_change": findings.time_change(case, after, before),
            "time_share": units.percent(abs(findings.time_saved_share(case, after, before))),
        },
        right=[1 + delay],
        estimate=Estimate("money", after.cost, before.cost),
        proven=proven,
        charts={"The two outcomes: lower and further left is better": lambda: outcome_map(case, results.values())},
        schedules=[
            (before, "Manufacturer dominates", findings.trips_and_cost(case, before)),
            (answer, "3PL dominates", findings.trips_and_cost(case, offer)),
        ],
    )


LESSON = Lesson("dominance", "Power", _needs, _work)
