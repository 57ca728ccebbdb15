"""Sharing the savings."""

from scheduling.charts import waterfall_chart
from scheduling.charts.payments import payment_band
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import share_savings, time_value_of
from scheduling.interstage.plan import Plan
from scheduling.teaching.lessons.lesson import (
    Estimate,
    Lesson,
    Results,
    Worked,
    benchmark_and_front,
    finishing,
    no_effect,
    plan_of,
)
from scheduling.wording import deal, units

_MOST_OPTIONS = 5


def _work(case: InterstageCase, results: Results) -> Worked:
    before, front = plan_of(results["before"]), results["together"].front
    worth = time_value_of(case)
    best = share_savings(results["together"], results["before"], worth)
    proven = best is not None and best.status is Status.OPTIMAL
    if best is None or best.saving <= 0:
        raise no_effect(proven, "planning together saves nothing, so there is nothing to share")
    if len(front) < 2:
        raise no_effect(results["together"].status is Status.OPTIMAL, "one plan is both the fastest and the cheapest")

    def saving(plan: Plan) -> Number:
        return worth * (before.working_time - plan.working_time) + before.cost - plan.cost

    likely = [best.plan, front[0], front[-1], *sorted(front, key=saving, reverse=True)]
    offered = sorted(list(dict.fromkeys(likely))[:_MOST_OPTIONS], key=lambda plan: plan.makespan)
    surplus, payment = best.surplus, best.nash_payment
    return Worked(
        facts={
            "finish": finishing(case, before.makespan),
            "cost": units.money(case, before.cost),
            "rate": deal.rate(case, worth),
            "assumed": case.time_value is None,
            "offered": [
                {"change": deal.difference(case, plan, before), "saving": units.money(case, saving(plan))}
                for plan in offered
            ],
            "change": deal.change(case, best),
            "saving": units.money(case, best.saving),
            "maker_gain": units.money(case, surplus.manufacturer_gain),
            "carrier_gain": units.money(case, surplus.provider_gain),
            "payment": deal.payment(case, payment),
            "each": units.money(case, surplus.gains(payment)[0]),
            "payment_range": deal.payment_range(case, surplus),
        },
        right=[place for place, plan in enumerate(offered) if saving(plan) == best.saving],
        estimate=Estimate("money", surplus.gains(payment)[0], 0),
        proven=proven,
        charts={
            "Each party's way from no deal to the deal": lambda: waterfall_chart(case, surplus),
            "The payments that both accept, and the fair one": lambda: payment_band(case, surplus, payment),
        },
    )


LESSON = Lesson("sharing", "Savings", benchmark_and_front, _work)
