"""The front and the price of dominance."""

from scheduling.charts import front_chart
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import mechanism2
from scheduling.teaching.lessons.lesson import (
    Estimate,
    Lesson,
    Results,
    Worked,
    all_proven,
    benchmark_and_front,
    finishing,
    no_effect,
    plan_of,
    sign,
)
from scheduling.wording import units


def _work(case: InterstageCase, results: Results) -> Worked:
    before, together = plan_of(results["before"]), results["together"]
    picks = mechanism2(together, results["before"])
    if picks is None or picks.manufacturer_first == picks.provider_first:
        proven = picks is not None and picks.status is Status.OPTIMAL
        raise no_effect(proven, "both parties would pick the same plan, so it does not matter who picks")
    fast, cheap = picks.manufacturer_first, picks.provider_first
    return Worked(
        facts={
            "finish": finishing(case, before.makespan),
            "worked": units.duration(case, before.working_time),
            "cost": units.money(case, before.cost),
            "plans": units.count(len(together.front), "plan"),
            "fast_finish": finishing(case, fast.makespan),
            "fast_cost": units.money(case, fast.cost),
            "cheap_finish": finishing(case, cheap.makespan),
            "cheap_time": units.working_duration(case, cheap.working_time),
            "cheap_cost": units.money(case, cheap.cost),
            "time_lost": units.working_duration(case, cheap.working_time - fast.working_time),
            "money_lost": units.money(case, fast.cost - cheap.cost),
            "maker_price": units.percent(picks.manufacturer_price),
            "carrier_price": units.percent(picks.provider_price),
        },
        right=[1 + sign(picks.provider_price - picks.manufacturer_price)],
        estimate=Estimate("time", fast.working_time, before.working_time),
        proven=all_proven(results),
        charts={"The front: lower and further left is better": lambda: front_chart(case, together, mechanism2=picks)},
    )


LESSON = Lesson("front", "Front", benchmark_and_front, _work)
