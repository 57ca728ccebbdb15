"""Each bound and each exact search on its own, on cases too large to list every plan of.

The judge is every permutation with the fixed-sequence DP, which test_against_exhaustive.py checks in turn.
"""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, solve
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers import position_model
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import ANY_COST, Line
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.front.sequence_search import search_sequences
from scheduling.interstage.solvers.front.trip_search import BRANCHING_RULES, FOUND, NONE_EXISTS, TripSearch
from scheduling.interstage.solvers.front.work_bound import least_cost
from scheduling.interstage.solvers.instance import NEVER
from scheduling.interstage.solvers.offer.bounds import OfferBounds
from tests.interstage import exhaustive
from tests.interstage.exhaustive import cases

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(float("inf"))


def cheapest_of_all_sequences(instance, makespan=NEVER, promise=NEVER):
    sequences = (np.array(sequence, np.int64) for sequence in permutations(range(instance.size)))
    floor = min(Line.of(instance, sequence, promise).cheapest(NO_LIMIT, makespan).floor for sequence in sequences)
    return min(floor, NEVER)


def tight_makespan(instance, slack):
    return Line.of(instance, instance.johnson).least_makespan + slack


def finish(search):
    try:
        while True:
            next(search)
    except StopIteration as end:
        return end.value


@st.composite
def periodic_cases(draw):
    """A dense timetable with a short promise, where the gaps between departures decide the offer."""
    case = draw(cases(most_orders=6).filter(lambda case: case.regular))
    period, vehicles = draw(st.integers(2, 10)), draw(st.integers(1, 2))
    times = range(period, sum(order.m1 for order in case.orders) + period + 1, period)
    regular = case.regular.replace(departures=[{"time": time, "vehicles": vehicles} for time in times])
    return InterstageCase(
        **{**dict(case), "regular": regular, "responsiveness": regular.travel + draw(st.integers(0, 9))}
    )


@settings(max_examples=120)
@given(cases(most_orders=6), st.integers(0, 12))
def test_no_bound_on_the_front_passes_the_optimum_and_the_sequence_search_meets_it(case, slack):
    instance = Encoding(case).instance
    makespan = tight_makespan(instance, slack)
    optimum = cheapest_of_all_sequences(instance, makespan)
    assert ideal_line(instance).cheapest(NO_LIMIT, makespan, beam=1).floor <= optimum
    assert ideal_line(instance).cheapest(NO_LIMIT, makespan).floor <= optimum
    if instance.fleet.express_capacity:
        assert least_cost(instance, makespan) <= optimum
    assert finish(search_sequences(NO_LIMIT, instance, Box(makespan, optimum - 1))) is None
    if optimum <= ANY_COST:
        assert finish(search_sequences(NO_LIMIT, instance, Box(makespan, optimum))).cost == optimum


@settings(max_examples=120)
@given(cases(most_orders=6), st.integers(0, 12), st.sampled_from(BRANCHING_RULES))
def test_the_search_over_trips_is_exact_from_either_end(case, slack, rule):
    instance = Encoding(case).instance
    instance = replace(instance, fleet=instance.fleet.simplified())
    makespan = tight_makespan(instance, slack)
    optimum = cheapest_of_all_sequences(instance, makespan)
    search = TripSearch(instance)
    assert search.run(NO_LIMIT, Box(makespan, optimum - 1), rule, NEVER)[0] == NONE_EXISTS
    if optimum <= ANY_COST:
        verdict, sequence = search.run(NO_LIMIT, Box(makespan, optimum), rule, NEVER)
        assert verdict == FOUND
        assert Line.of(instance, sequence).cheapest(NO_LIMIT, makespan).floor == optimum


@settings(max_examples=150)
@given(periodic_cases() | cases(most_orders=6))
def test_no_bound_on_the_offer_passes_the_optimum(case):
    encoding = Encoding(case)
    optimum = cheapest_of_all_sequences(encoding.instance, promise=encoding.promise)
    bounds = OfferBounds(NO_LIMIT, encoding.instance, encoding.promise)
    least = next(bounds.mixes(), None)
    assert (least.cost if least else NEVER) <= optimum


@settings(max_examples=60)
@given(cases(most_orders=5))
def test_the_position_model_finds_the_cheapest_offer(case):
    encoding = Encoding(case)
    problem = position_model.PositionModel(encoding.instance)
    problem.longest_wait(at_most=encoding.promise)
    optimum = cheapest_of_all_sequences(encoding.instance, promise=encoding.promise)
    assert problem.minimize(NO_LIMIT, problem.cost).floor == optimum


@pytest.mark.parametrize(("method", "simple"), [("milp", True), ("cp-sat", False)])
@settings(max_examples=30)
@given(data=st.data())
def test_the_general_solvers_give_the_exhaustive_front(method, simple, data):
    case = data.draw(cases(simple=simple))
    front = exhaustive.front(exhaustive.all_plans(case))
    result = solve(case, "coordinate", method=method)
    assert result.status == ("optimal" if front else "infeasible")
    assert [(plan.makespan, plan.cost) for plan in result.front] == front
