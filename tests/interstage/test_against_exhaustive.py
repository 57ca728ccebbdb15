import re

import pytest
from hypothesis import given, settings

from scheduling import solve
from scheduling.interstage.checker import vehicles_used
from tests.interstage import exhaustive
from tests.interstage.exhaustive import cases

pytestmark = pytest.mark.usefixtures("compiled")


def smallest_promise_in(reason):
    found = re.search(r"the smallest promise that works is (\d+)", reason)
    return found and int(found[1])


@settings(max_examples=250)
@given(cases(most_orders=6))
def test_the_scenarios_on_johnsons_sequence(case):
    plans = list(exhaustive.plans_of(case, exhaustive.johnson(case)))
    before, after = solve(case, "manufacturer-dominates"), solve(case, "3pl-negotiates")
    if not (on_time := exhaustive.on_time(case, plans)):
        assert before.status == after.status == "infeasible"
        assert smallest_promise_in(before.reason) == min((plan.longest_wait for plan in plans), default=None)
        return
    assert before.status == after.status == "optimal"
    assert before.plan.sequence == after.plan.sequence == plans[0].sequence
    assert (before.cost, before.makespan) == min((plan.cost, plan.makespan) for plan in on_time)
    guaranteed = [(plan.cost, plan.makespan) for plan in plans if plan.makespan <= before.makespan]
    assert (after.cost, after.makespan) == min(guaranteed)


@settings(max_examples=250)
@given(cases())
def test_the_offer_and_the_answer(case):
    plans, progress = exhaustive.all_plans(case), []
    result = solve(case, "3pl-dominates", on_progress=progress.append)
    if not (on_time := exhaustive.on_time(case, plans)):
        assert result.status == "infeasible"
        assert smallest_promise_in(result.reason) == min((plan.longest_wait for plan in plans), default=None)
        return
    assert result.status == "optimal"
    assert result.cost == min(plan.cost for plan in on_time)
    offered = vehicles_used(result.offer)
    assert result.makespan == min(plan.makespan for plan in plans if not plan.vehicles - offered)
    assert all(earlier.bound.cost <= result.cost for earlier in progress)


@settings(max_examples=250)
@given(cases())
def test_the_front_and_mechanism_2(case):
    front, progress = exhaustive.front(exhaustive.all_plans(case)), []
    result = solve(case, "coordinate", on_progress=progress.append)
    assert result.status == ("optimal" if front else "infeasible")
    assert [(plan.makespan, plan.cost) for plan in result.front] == front
    assert [(bound.makespan, bound.cost) for bound in result.lower_front] == front
    for earlier in progress:
        for makespan, cost in front:
            assert any(bound.makespan <= makespan and bound.cost <= cost for bound in earlier.lower_front)
    benchmark = solve(case, "manufacturer-dominates")
    if benchmark.plan is None:
        assert result.mechanism2 is None
        assert result.reason
        return
    accepted = [point for point in front if point[0] <= benchmark.makespan and point[1] <= benchmark.cost]
    deal = result.mechanism2
    assert deal.status == "optimal"
    assert (deal.manufacturer_first.makespan, deal.manufacturer_first.cost) == accepted[0]
    assert (deal.provider_first.makespan, deal.provider_first.cost) == accepted[-1]
