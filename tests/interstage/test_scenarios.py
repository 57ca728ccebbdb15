import os
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

from scheduling import InterstageCase, InvalidInputError, Scenario, check_plan, generate_case, mechanism2, solve
from scheduling.interstage.solvers.front.search import FrontSearch
from scheduling.interstage.solvers.offer.search import OfferSearch

pytestmark = pytest.mark.usefixtures("compiled")


def points(plans):
    return [(plan.makespan, plan.cost) for plan in plans]


def hard_case():
    """With m2 close to m1 the front of 60 orders stays unproven for a long time."""
    case = generate_case(60, seed=5)
    return case.replace(orders=[order.replace(m2=order.m1 + row % 7) for row, order in enumerate(case.orders)])


def test_the_thesis_example(five_orders):
    *single, together = (solve(five_orders, scenario) for scenario in Scenario)
    assert points(single) == [(40, 31), (43, 20), (40, 27)]
    assert points(together.front) == [(37, 31), (38, 24), (43, 20)]
    deal = together.mechanism2
    assert points([deal.manufacturer_first, deal.provider_first]) == [(37, 31), (38, 24)]
    assert (deal.manufacturer_price, deal.provider_price) == (1 / 38, 7 / 31)
    assert {(result.status, result.gap) for result in (*single, together)} == {("optimal", 0)}


def test_mechanism_2_against_the_3pl(five_orders):
    deal = solve(five_orders, "coordinate", benchmark="3pl-dominates").mechanism2
    assert points([deal.benchmark, deal.manufacturer_first, deal.provider_first]) == [(43, 20)] * 3
    assert deal == mechanism2(solve(five_orders, "coordinate"), solve(five_orders, "3pl-dominates"))


def test_a_fast_trip_may_carry_orders_from_both_sides_of_a_slow_one():
    case = InterstageCase(
        orders=[{"id": name, "m1": 8, "m2": 3} for name in "ABC"],
        regular={"capacity": 1, "travel": 13, "cost": 3, "departures": [{"time": 22}]},
        express={"capacity": 2, "travel": 3, "return": 9, "cost": 13, "vehicles": None},
        responsiveness=19,
    )
    plan = solve(case, "manufacturer-dominates").plan
    assert [(trip.mode, trip.orders) for trip in plan.trips] == [("regular", ("B",)), ("express", ("A", "C"))]


def test_decimals_are_exact():
    case = InterstageCase(
        orders=[{"id": "A", "m1": 0.1, "m2": 1}, {"id": "B", "m1": 0.2, "m2": "2/3"}],
        regular={"capacity": 2, "travel": 0.7, "cost": 0.1, "departures": [{"time": 0.3}]},
        responsiveness=0.9,
    )
    assert points([solve(case, "manufacturer-dominates")]) == [(Fraction(8, 3), Fraction(1, 10))]
    assert solve(case.replace(responsiveness=0.8999), "manufacturer-dominates").status == "infeasible"


def test_a_broken_promise_names_the_order_and_the_cure(five_orders):
    case = five_orders.replace(express=None)
    result = solve(case, "manufacturer-dominates")
    assert result.status == "infeasible"
    assert "Order 1 is ready at 2, the next vehicle that can take it arrives at 20" in result.reason
    assert "the smallest promise that works is 18" in result.reason
    assert solve(case.replace(responsiveness=18), "manufacturer-dominates").status == "optimal"
    together = solve(case, "coordinate")
    assert (together.status, together.mechanism2) == ("optimal", None)
    assert result.reason in together.reason


@pytest.mark.parametrize("scenario", Scenario)
def test_too_few_seats_names_the_vehicles_to_add(five_orders, scenario):
    result = solve(five_orders.replace(express=None, regular=five_orders.regular.replace(capacity=1)), scenario)
    assert result.status == "infeasible"
    assert "add 3 regular vehicles at 30 or later" in result.reason


def test_stop_keeps_the_best_front_and_an_honest_bound():
    case, stop = hard_case(), threading.Event()
    result = solve(case, "coordinate", time_limit=600, stop=stop, on_progress=lambda _: stop.set())
    assert result.status == "feasible"
    assert result.gap > 0
    assert not any(check_plan(case, plan) for plan in result.front)


@pytest.mark.parametrize("method", ["auto", "milp", "cp-sat"])
def test_the_time_limit_ends_every_method_with_a_plan(method):
    result = solve(hard_case(), "coordinate", time_limit=0.5, method=method)
    assert result.status == "feasible"
    assert result.mechanism2.manufacturer_first.cost <= result.mechanism2.benchmark.cost


@pytest.mark.parametrize("scenario", Scenario)
def test_no_time_proves_nothing(scenario):
    result = solve(hard_case(), scenario, time_limit=0)
    assert result.status in ("unknown", "feasible")
    assert result.status == "feasible" or "time limit" in result.reason


@pytest.mark.parametrize("plant", ["m1", "m2"])
def test_equal_times_on_one_plant_need_no_search(plant, monkeypatch):
    monkeypatch.delattr(FrontSearch, "_attack")
    case = generate_case(60, seed=2)
    case = case.replace(orders=[order.replace(**{plant: 50}) for order in case.orders])
    assert solve(case, "coordinate").status == "optimal"


@pytest.mark.parametrize("capacity", [1, 2, 3])
@pytest.mark.parametrize("window", [0, 15, 40, 70])
def test_small_express_vehicles_need_no_search_for_the_offer(capacity, window, monkeypatch):
    monkeypatch.delattr(OfferSearch, "_anneal_round")
    case = generate_case(80, seed=window)
    express = case.express.replace(capacity=capacity)
    result = solve(case.replace(regular=None, express=express, responsiveness=express.travel + window), "3pl-dominates")
    assert result.bound.cost == result.cost


def test_plain_python_gives_the_plans_of_the_compiled_code():
    program = """
import sys
from scheduling import Scenario, generate_case, solve
from scheduling.common import kernel
if sys.argv[1] == "compiled":
    kernel.warm_up(wait=True)
else:
    kernel.warm_up = lambda: None
for seed in range(6):
    case = generate_case(10, seed)
    if seed % 2:
        case = case.replace(express=case.express.replace(vehicles=2, travel=case.express.travel // 2))
    for scenario in Scenario:
        result = solve(case, scenario, time_limit=120)
        print(result.status, result.front if scenario == "coordinate" else result.plan)
"""
    environment = {**os.environ, "PYTHONWARNINGS": "error::RuntimeWarning"}
    plain, compiled = (
        subprocess.run(
            [sys.executable, "-c", program, form], capture_output=True, text=True, check=True, env=environment
        )
        for form in ("plain", "compiled")
    )
    assert plain.stdout.count("optimal") > 18
    assert plain.stdout == compiled.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scenario": "best"}, 'scenario: found "best", expected one of manufacturer-dominates'),
        ({"benchmark": "coordinate"}, 'benchmark: found "coordinate"'),
        ({"time_limit": -1}, "time limit: found -1"),
        ({"method": "milp"}, 'method: "milp" needs unlimited express vehicles'),
    ],
)
def test_wrong_options_are_named(five_orders, arguments, message):
    case = five_orders.replace(express=five_orders.express.replace(vehicles=2))
    with pytest.raises(InvalidInputError, match=message):
        solve(case, **{"scenario": "coordinate", **arguments})
