"""Answers, bounds and exact searches at sizes where they prune, judged by the DP over subsets.

Every plan has passed the checker, so what is left to show is that nothing better exists. A whole solve often finds the
optimum before a wrong rule could hide it, so each search must also find it alone.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings

from scheduling import solve
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import ANY_COST, Line
from scheduling.interstage.solvers.front import work_bound
from scheduling.interstage.solvers.front.frontier import Box, best_deal
from scheduling.interstage.solvers.front.knapsack_walk import KnapsackWalk
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.front.sequence_search import search_sequences
from scheduling.interstage.solvers.front.trip_search import BRANCHING_RULES, FOUND, NONE_EXISTS, TripSearch
from scheduling.interstage.solvers.instance import NEVER
from scheduling.interstage.solvers.offer.bounds import OfferBounds
from tests.interstage import exhaustive, subsets
from tests.interstage.seeded_cases import FLEETS, SHAPES, families, proportional, seeded_case, uniform
from tests.interstage.test_solver_parts import finish

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(inf)
# Each order more takes the DP about three times as long.
CASES = [
    *product(SHAPES, FLEETS, [7]),
    (uniform, "one travel time", 8),
    (families, "fast express", 8),
    (proportional, "regular alone", 10),
    (uniform, "express alone", 10),
]


@pytest.fixture(scope="module", params=CASES, ids=lambda case: f"{case[0].__name__}, {case[1]}, {case[2]}")
def case(request):
    return seeded_case(*request.param)


@pytest.fixture(scope="module")
def coordination(case):
    return solve(case, "coordinate")


@pytest.fixture(scope="module")
def least_cost(case):
    return cache(lambda **limits: subsets.least_cost(case, **limits))


@settings(max_examples=80)
@given(exhaustive.cases())
def test_the_dp_over_subsets_agrees_with_the_exhaustive_search(case):
    plans = exhaustive.all_plans(case)
    for makespan in {inf, *(point[0] - less for point in exhaustive.front(plans) for less in (0, 1))}:
        costs = [plan.cost for plan in plans if plan.makespan <= makespan]
        assert subsets.least_cost(case, makespan=makespan) == min(costs, default=inf)
    costs = [plan.cost for plan in exhaustive.on_time(case, plans)]
    promise = inf if case.responsiveness is None else case.responsiveness
    assert subsets.least_cost(case, promise=promise) == min(costs, default=inf)


def test_the_front_and_mechanism_2(case, coordination, least_cost):
    front = [(plan.makespan, plan.cost) for plan in coordination.front]
    assert coordination.status == "optimal"
    just_faster = [*(makespan - 1 for makespan, _ in front), inf]
    assert [least_cost(makespan=limit) for limit in just_faster] == [inf, *(cost for _, cost in front)]
    benchmark, deal = solve(case, "manufacturer-dominates").plan, coordination.mechanism2
    assert (deal is None) == (benchmark is None)
    if deal:
        accepted = [point for point in front if point[0] <= benchmark.makespan and point[1] <= benchmark.cost]
        picks = [(plan.makespan, plan.cost) for plan in (deal.manufacturer_first, deal.provider_first)]
        assert (deal.status, picks) == ("optimal", [accepted[0], accepted[-1]])


@pytest.mark.parametrize("worth", [Fraction(1, 20), Fraction(2, 3)])
def test_the_search_for_the_best_deal_alone(case, coordination, worth):
    encoding = Encoding(case)
    with Control(20) as control:
        search = FrontSearch(control, encoding.instance)
        search.run(best_deal(worth / encoding.money.value(1), encoding.instance.m2_shifts))
    for points in (search.frontier.plans, search.frontier.lower_front()):
        sums = [worth * point.makespan + encoding.money.value(point.cost) for point in points]
        assert min(sums) == min(worth * plan.makespan + plan.cost for plan in coordination.front)


def test_each_bound_and_each_search_allows_every_point_of_the_front(case, coordination):
    encoding = Encoding(case)
    instance, trips = encoding.instance, TripSearch(encoding.instance)
    for plan in coordination.front:
        point = Box(encoding.time.steps(plan.makespan), encoding.money.steps(plan.cost))
        assert ideal_line(instance).cheapest(NO_LIMIT, point.makespan, beam=1).floor <= point.cost
        assert not case.express or work_bound.least_cost(instance, point.makespan) <= point.cost
        assert KnapsackWalk(NO_LIMIT, instance).least_cost(point.makespan, ANY_COST) <= point.cost
        assert finish(search_sequences(NO_LIMIT, instance, point))
        for rule in BRANCHING_RULES:
            # The failures just beside the point fill the memo with entries that must not apply to it.
            for beside in (Box(point.makespan - 1, point.cost), Box(point.makespan, point.cost - 1)):
                assert trips.run(NO_LIMIT, beside, rule, NEVER)[0] == NONE_EXISTS or not instance.fleet.is_simple
            assert trips.run(NO_LIMIT, point, rule, NEVER)[0] == FOUND


@pytest.mark.parametrize("fleet", FLEETS)
def test_the_deliveries_of_a_fixed_sequence_with_and_without_the_table(fleet):
    for shape, (seed, slack) in product(SHAPES, enumerate((250, 90, 250, 30))):
        case = seeded_case(shape, fleet, 20, seed)
        encoding = Encoding(case)
        line = Line.of(encoding.instance, np.arange(len(case.orders)))
        makespan = line.least_makespan + slack
        optimum = subsets.least_cost(case, encoding.time.value(makespan), keep_sequence=True)
        for with_table in (True, False):
            best, floor = line.cheapest(NO_LIMIT, makespan, with_table=with_table)
            assert (encoding.money.value(best.cost) if best else inf) == optimum
            assert floor == (best.cost if best else NEVER)
            assert line.cheapest(NO_LIMIT, makespan, beam=1, with_table=with_table).floor <= floor


def test_the_offer_and_its_bounds(case, least_cost):
    optimum, result = least_cost(promise=case.responsiveness), solve(case, "3pl-dominates")
    if optimum == inf:
        assert result.status == "infeasible"
        return
    assert (result.status, result.cost) == ("optimal", optimum)
    encoding = Encoding(case)
    bounds = OfferBounds(NO_LIMIT, encoding.instance, encoding.promise)
    modes = [trip.mode for trip in result.offer.trips]
    assert bounds.could_carry(modes.count("regular"), modes.count("express"))
    assert subsets.least_cost(offered(case, result.offer), makespan=result.makespan - 1) > modes.count("express")


def offered(case, offer):
    """The case with only the offer's regular vehicles, in which the cost counts the express trips."""
    times = [trip.departs for trip in offer.trips if trip.mode == "regular"]
    departures = [{"time": time, "vehicles": times.count(time)} for time in set(times)]
    regular = case.regular.replace(cost=0, departures=departures) if times else None
    return case.replace(regular=regular, express=case.express and case.express.replace(cost=1))
