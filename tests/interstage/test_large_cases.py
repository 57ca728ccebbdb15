"""Relations between answers that must hold at sizes which no oracle reaches."""

import random

import numpy as np
import pytest

from scheduling import generate_case, solve
from scheduling.interstage.solvers.front import trip_memo
from scheduling.interstage.solvers.front.trip_path import new_path, start_at_root, toggle_placed
from tests.interstage.seeded_cases import families, proportional, seeded_case, uniform

pytestmark = pytest.mark.usefixtures("compiled")
# Enough for the first plans and bounds. What is asserted after it holds wherever a search stops.
SHORT_LIMIT = 0.08


def shuffled(case):
    return case.replace(orders=random.Random(0).sample(case.orders, len(case.orders)))


def relaxed_fleets(case):
    """Cases that allow every plan of this one, at no more cost and no later."""
    regular, express = case.regular, case.express
    more_vehicles = [departure.replace(vehicles=departure.vehicles + 1) for departure in regular.departures]
    for change in ({"capacity": regular.capacity + 1}, {"cost": regular.cost - 1}, {"departures": more_vehicles}):
        yield case.replace(regular=regular.replace(**change))
    yield case.replace(express=express.replace(capacity=express.capacity + 1))
    if express.vehicles:
        yield case.replace(express=express.replace(vehicles=express.vehicles + 1))
    yield case.replace(orders=[order.replace(m2=max(0, order.m2 - 1)) for order in case.orders])


def points(plans):
    return [(plan.makespan, plan.cost) for plan in plans]


def allows(bounds, plans):
    return all(any(it.makespan <= plan.makespan and it.cost <= plan.cost for it in bounds) for plan in plans)


@pytest.fixture(params=[(count, seed) for count in (50, 125, 200) for seed in (1, 2)], ids=str)
def provable(request):
    return generate_case(*request.param)


def proven(case, scenario):
    result = solve(case, scenario)
    assert result.status == "optimal"
    return result


def test_shuffling_changes_no_proven_answer(provable):
    other = shuffled(provable)
    assert points(proven(other, "coordinate").front) == points(proven(provable, "coordinate").front)
    assert proven(other, "3pl-dominates").cost == proven(provable, "3pl-dominates").cost


def test_relaxing_a_term_worsens_no_proven_answer(provable):
    front, offer = proven(provable, "coordinate").front, proven(provable, "3pl-dominates")
    for easier in relaxed_fleets(provable):
        assert allows(solve(easier, "coordinate", time_limit=SHORT_LIMIT).lower_front, front)
    for easier in (*relaxed_fleets(provable), provable.replace(responsiveness=provable.responsiveness + 10)):
        result = solve(easier, "3pl-dominates", time_limit=SHORT_LIMIT)
        assert result.status == "unknown" or result.bound.cost <= offer.cost


@pytest.mark.parametrize(
    ("shape", "fleet", "count"),
    [(proportional, "one travel time", 50), (families, "fast express", 60), (uniform, "two fast vans", 130)],
)
def test_no_bound_on_a_hard_case_excludes_a_plan_that_is_known(shape, fleet, count):
    case = seeded_case(shape, fleet, count)
    known = solve(case, "coordinate", time_limit=3 * SHORT_LIMIT).front
    assert known
    for easier in (shuffled(case), *relaxed_fleets(case)):
        result = solve(easier, "coordinate", time_limit=SHORT_LIMIT)
        assert result.status == "unknown" or allows(result.lower_front, known)


def test_the_memo_tells_sets_apart_even_when_they_share_a_row():
    count = 200
    memo = trip_memo.Memo(*(array[:1] for array in trip_memo.new_memo(count)))
    path, known = new_path(count), np.zeros(count, bool)
    start_at_root(path, budget=5, effort=0)
    trip_memo.remember_failure(memo, path, makespan=9)
    assert trip_memo.is_known_to_fail(memo, path, makespan=9)
    for order in range(count):
        toggle_placed(path, order)
        known[order] = trip_memo.is_known_to_fail(memo, path, makespan=9)
        toggle_placed(path, order)
    assert not known.any()
