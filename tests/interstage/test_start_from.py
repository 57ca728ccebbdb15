import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from scheduling import InvalidInputError, Scenario, Status, check_plan, single_changes, solve, sweep
from scheduling.files.cases.samples import samples
from scheduling.interstage.deal.picks import is_no_worse
from scheduling.interstage.model import INTERSTAGE
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.offer.search import OfferSearch
from scheduling.interstage.what_if import passes
from scheduling.interstage.what_if.terms import TERMS
from tests.interstage.seeded_cases import FLEETS, proportional, seeded_case, uniform

pytestmark = pytest.mark.usefixtures("compiled")

OVER_SEQUENCES = ["coordinate", "3pl-dominates"]


def points(result):
    return [(plan.makespan, plan.cost) for plan in result.front]


def unfinished(case, scenario):
    """The result after a few reports."""
    stop, reports = threading.Event(), []
    return solve(
        case,
        scenario,
        time_limit=60,
        stop=stop,
        on_progress=lambda it: reports.append(it) or (reports[3:] and stop.set()),
    )


@pytest.mark.parametrize("fleet", FLEETS)
def test_an_earlier_case_changes_no_proven_figure(fleet):
    """In both directions, so that the earlier plans are invalid in one and the earlier bounds in the other."""
    case = seeded_case(proportional, fleet, 5)
    cases = [case, case.replace(orders=case.orders[1:])]
    cases += [term.apply(case, term.span(case)[1]) for term in TERMS.values() if term.applies(case)]
    for scenario in OVER_SEQUENCES:
        fresh = [solve(it, scenario) for it in cases]
        for index in range(1, len(cases)):
            for now, before in ((index, 0), (0, index)):
                found = solve(cases[now], scenario, start_from=[fresh[before]])
                assert found.status == fresh[now].status
                if scenario == "coordinate":
                    assert points(found) == points(fresh[now])
                else:
                    assert found.point == fresh[now].point


@pytest.fixture(params=["plain", "week"])
def hard(request):
    return seeded_case(proportional, "two fast vans", 60) if request.param == "plain" else samples()["furniture_week"]


def test_a_front_goes_on_from_its_plans_and_bounds_whatever_the_promise(hard):
    before = unfinished(hard, "coordinate")
    after = solve(hard.replace(name="Other", responsiveness=None), "coordinate", time_limit=0, start_from=[before])
    assert all(any(is_no_worse(new, old) for new in after.front) for old in before.front)
    assert after.lower_front == before.lower_front


def test_an_offer_goes_on_from_its_plan_and_bounds(hard):
    before = solve(hard, "3pl-dominates", time_limit=1)
    after = solve(hard, "3pl-dominates", time_limit=0, start_from=[before])
    assert (after.point, after.bound) == (before.point, before.bound)
    assert not check_plan(hard, after.offer, keep_promise=True) + check_plan(hard, after.plan, offer=after.offer)


def test_another_price_starts_from_the_sequences_but_not_from_the_bounds(monkeypatch):
    case = seeded_case(proportional, "one travel time", 9)
    before = solve(case, "coordinate")
    monkeypatch.setattr(FrontSearch, "run", lambda *_, **__: None)
    dearer = case.replace(
        regular=case.regular.replace(cost=2 * case.regular.cost),
        express=case.express.replace(cost=2 * case.express.cost),
    )
    after = solve(dearer, "coordinate", start_from=[before])
    assert points(after) == [(makespan, 2 * cost) for makespan, cost in points(before)]
    assert points(solve(dearer, "coordinate")) != points(after)
    assert [point.cost for point in after.lower_front] == [0]


def test_a_longer_promise_starts_from_the_offer_before(monkeypatch):
    case = seeded_case(uniform, "one travel time", 12)
    before = solve(case, "3pl-dominates")
    monkeypatch.setattr(OfferSearch, "run", lambda _: None)
    after = solve(case.replace(responsiveness=case.responsiveness + 1), "3pl-dominates", start_from=[before])
    assert after.cost <= before.cost
    assert after.bound.cost == 0


@pytest.mark.parametrize("wrong", [None, ["front"], "coordinate"])
def test_only_results_are_taken(five_orders, wrong):
    with pytest.raises(InvalidInputError, match="start_from: expected a list of results"):
        solve(five_orders, "coordinate", start_from=wrong)


@pytest.fixture
def searches(monkeypatch):
    """Fronts stay 0.5% off, or 5% at an express price of 9. This lists each one's price, limit and earlier results."""
    calls = []

    def never_proven(case, scenario, *, time_limit, start_from, **_):
        found = solve(case, scenario)
        if scenario is not Scenario.COORDINATE:
            return found
        price = case.express.cost
        calls.append((price, time_limit, [it._problem.express.cost for it in start_from]))
        lower = (replace(it, cost=it.cost * Fraction(950 if price == 9 else 995, 1000)) for it in found.lower_front)
        return replace(found, status=Status.FEASIBLE, lower_front=tuple(lower))

    monkeypatch.setattr(passes, "solve", never_proven)
    return calls


def test_every_value_gets_a_brief_search_before_any_gets_a_long_one(five_orders, searches):
    complete_after = []
    sweep(
        five_orders,
        "express-price",
        [7, 8, 9],
        on_progress=lambda it: len(it.trials) == 3 and complete_after.append(len(searches)),
    )
    assert complete_after[0] == 3
    assert [price for price, _, _ in searches] == [7, 8, 9, 9, 7, 8, 9, 7, 8]
    assert [limit for _, limit, _ in searches] == pytest.approx([0.2] * 3 + [1] * 3 + [10] * 3)
    assert [earlier for _, _, earlier in searches[:6]] == [[], [7], [8], [9, 8], [7, 8], [8, 7, 9]]


def test_a_first_look_that_finds_nothing_is_taken_again(five_orders, monkeypatch):
    def slow(case, scenario, *, time_limit, **_):
        return solve(case, scenario) if time_limit > 0.3 else INTERSTAGE.unsolved(scenario, time_limit, "No time.")

    monkeypatch.setattr(passes, "solve", slow)
    reports = []
    sweep(five_orders, "express-price", [7, 8, 9], on_progress=reports.append)
    assert reports[0].trials[0].is_proven


def test_only_values_outside_the_gap_get_the_time_limit(five_orders, searches):
    sweep(five_orders, "express-price", [5, 6, 7, 8, 9], gap=0.01)
    assert [(price, limit) for price, limit, _ in searches[5:]] == [(9, 1), (5, 1), (6, 1), (9, 10)]


def test_single_changes_start_from_today_and_today_learns_from_them(five_orders, searches):
    single_changes(five_orders, time_limit=1)
    fronts = len(searches) // 2
    assert [earlier for _, _, earlier in searches[:fronts]] == [[]] + [[7]] * (fronts - 1)
    assert len(searches[fronts][2]) == fronts


def test_a_sweep_of_the_promise_searches_for_one_front(five_orders, searches):
    found = sweep(five_orders, "promise", [4, 12, 18], scenarios=["coordinate"])
    assert len(searches) == 3
    picks = [trial.results["coordinate"].mechanism2 for trial in found.trials]
    assert [it and it.benchmark.cost for it in picks] == [None, 31, 20]


def test_a_sweep_solves_nothing_again_that_it_is_given(five_orders, monkeypatch):
    before = sweep(five_orders, "express-price", [5, 7, 9])
    monkeypatch.setattr(passes, "solve", None)
    given = [result for trial in before.trials for result in trial.results.values()]
    assert sweep(five_orders, "express-price", [7, 9], start_from=given).trials == before.trials[1:]
