from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import (
    Coordination,
    InvalidInputError,
    Outcome,
    Plan,
    Point,
    Scenario,
    Status,
    best_plans,
    check_plan,
    compensation,
    compromises,
    mechanism2,
    share_savings,
    solve,
)
from scheduling.interstage.deal.savings import assumed_time_value
from tests.interstage import exhaustive

worths = st.fractions(0, 12, max_denominator=6)
powers = st.fractions(0, 1, max_denominator=10)
points = st.tuples(st.integers(0, 14), st.integers(0, 14))
clouds = st.lists(points, min_size=1, max_size=12)


def plan(makespan, cost):
    return Plan(makespan, cost, (), ())


def pair(point):
    return point.makespan, point.cost


def efficient(cloud):
    return tuple(plan(*point) for point in exhaustive.front([Point(*point) for point in cloud]))


def together(*cloud, lower=None):
    status = Status.FEASIBLE if lower else Status.OPTIMAL
    return Coordination(status=status, seconds=0, front=efficient(cloud), lower_front=efficient(lower or cloud))


def outcome(makespan, cost, status=Status.OPTIMAL):
    return Outcome(scenario=Scenario.MANUFACTURER_DOMINATES, status=status, seconds=0, plan=plan(makespan, cost))


@pytest.mark.usefixtures("compiled")
@settings(max_examples=80)
@given(exhaustive.cases(), st.sampled_from(["manufacturer-dominates", "3pl-dominates"]), worths, powers)
def test_the_deal_saves_the_most_of_all_plans_and_hurts_nobody(case, scenario, worth, power):
    before = solve(case, scenario)
    deal = share_savings(solve(case, "coordinate"), before, worth, power=power)
    if before.plan is None:
        assert deal is None
        return
    savings = [worth * (before.makespan - it.makespan) + before.cost - it.cost for it in exhaustive.all_plans(case)]
    assert (deal.status, deal.saving) == ("optimal", max(savings))
    assert check_plan(case, deal.plan) == []
    for payment in (deal.payment_min, deal.nash_payment, deal.payment_max):
        assert worth * deal.plan.makespan - payment <= worth * before.makespan
        assert deal.plan.cost + payment <= before.cost
    assert deal.surplus.gains(deal.nash_payment) == (power * deal.saving, (1 - power) * deal.saving)
    assert deal.surplus.gains(deal.payment_min - 1)[0] == deal.surplus.gains(deal.payment_max + 1)[1] == -1


@given(clouds, st.integers(1, 12), points, worths)
def test_an_unfinished_front_gives_a_floor_and_a_ceiling(cloud, found, before, worth):
    truth = share_savings(together(*cloud, before), plan(*before), worth)
    deal = share_savings(together(*cloud[:found], lower=[*cloud, before]), plan(*before), worth)
    assert 0 <= deal.saving <= truth.saving <= deal.saving_bound
    assert (deal.status == "optimal") == (deal.saving == truth.saving)
    assert deal.payment_min <= deal.nash_payment <= deal.payment_max


@given(clouds, worths)
def test_the_ranges_cover_every_worth_with_its_best_plan(cloud, worth):
    ranges = best_plans(together(*cloud))
    assert (ranges[0].low, ranges[-1].high) == (0, None)
    assert all(first.low < first.high == second.low for first, second in pairwise(ranges))
    for it in ranges:
        high = it.low + 100 if it.high is None else it.high
        for rate in (it.low, high, min(max(worth, it.low), high)):
            assert rate * it.plan.makespan + it.plan.cost == min(rate * time + cost for time, cost in cloud)


@given(clouds, points, powers)
def test_compromises_are_best_by_their_rules_and_hurt_nobody(cloud, before, power):
    fair = compromises(together(*cloud, before), plan(*before), power=power)

    def gains(it):
        return before[0] - it.makespan, before[1] - it.cost

    options = [gains(it) for it in efficient([*cloud, before]) if min(gains(it)) >= 0]
    assert {gains(fair.nash), gains(fair.kalai_smorodinsky)} <= set(options)
    assert fair.status == "optimal"
    product = {it: it[0] ** power.numerator * it[1] ** (power.denominator - power.numerator) for it in options}
    most_time, most_money = map(max, zip(*options, strict=True))
    smaller = {it: min(it[0] * most_money, it[1] * most_time) for it in options}
    for scores, chosen in (
        (product, (fair.nash, *fair.nash_ties)),
        (smaller, (fair.kalai_smorodinsky, *fair.kalai_smorodinsky_ties)),
    ):
        assert set(map(gains, chosen)) == {it for it in options if scores[it] == max(scores.values())}


@given(clouds, points, worths)
def test_compensation_covers_the_delay_and_no_more_than_the_saving(cloud, before, worth):
    picks = mechanism2(together(*cloud, before), outcome(*before))
    fast, cheap, move = picks.manufacturer_first, picks.provider_first, compensation(picks, worth)
    if pair(fast) == pair(cheap):
        assert move is None
        return
    assert worth * cheap.makespan - move.payment_min == worth * fast.makespan
    assert cheap.cost + move.payment_max == fast.cost
    assert (move.payment_min <= move.payment_max) == (worth <= move.break_even)


def test_ties_go_to_a_plan_that_needs_no_payment_then_to_the_soonest():
    line = together((1, 9), (4, 6), (5, 5), (9, 1))
    assert pair(share_savings(line, plan(6, 6), 1).plan) == (4, 6)
    today = Plan(5, 5, ("today",), ())
    assert share_savings(line, today, 1).plan is today


def test_the_two_rules_can_differ_and_ties_are_settled():
    fair = compromises(together((0, 10), (1, 6), (5, 5), (10, 0)), plan(10, 10))
    assert (pair(fair.nash), pair(fair.kalai_smorodinsky)) == ((1, 6), (5, 5))
    ends = together((0, 10), (10, 0))
    assert [pair(compromises(ends, plan(10, 10), power=it).nash) for it in (0.4, 0.5)] == [(10, 0), (0, 10)]


def test_nothing_is_proven_against_an_open_benchmark_or_an_open_part_of_the_front():
    unproven = outcome(9, 9, Status.FEASIBLE)
    assert share_savings(together((1, 1)), unproven, 1).status == "feasible"
    assert compromises(together((1, 1)), unproven).status == "feasible"
    assert compromises(together((2, 2), lower=[(1, 2)]), plan(9, 9)).status == "feasible"
    assert compromises(together((2, 2), lower=[(2, 2), (10, 1)]), plan(9, 9)).status == "optimal"


def test_the_3pl_is_measured_against_its_whole_offer():
    before = replace(outcome(5, 4, Status.FEASIBLE), offer=plan(7, 6))
    assert share_savings(together((5, 4)), before, 1).saving == 2


def test_floats_are_read_as_the_decimals_they_show():
    assert share_savings(together((0, 5)), plan(3, 5), 0.1, power=0.7).nash_payment == Fraction(-9, 100)


@pytest.mark.parametrize("wrong", [-1, float("nan"), float("inf"), "much", None, True])
def test_wrong_terms_are_named(wrong):
    with pytest.raises(InvalidInputError, match="time_value: found"):
        share_savings(together((1, 1)), plan(2, 2), wrong)
    with pytest.raises(InvalidInputError, match=r"power: found .* from 0 to 1"):
        compromises(together((1, 1)), plan(2, 2), power=wrong)


@given(exhaustive.cases())
def test_every_case_has_an_assumed_worth_of_time(case):
    assert case.replace(time_value=assumed_time_value(case)).time_value > 0
