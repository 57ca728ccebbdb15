"""Weeks that can be checked by hand, and one that is too large to list."""

import random
import threading
from fractions import Fraction

import pytest

from scheduling import InterstageCase, solve
from scheduling.common.case import moment_text
from scheduling.common.errors import InvalidInputError
from scheduling.interstage import cures

pytestmark = pytest.mark.usefixtures("compiled")


def with_vans(orders, capacity=None, **terms):
    express = {"capacity": capacity, "travel": 1, "return": 1, "cost": 10, "vehicles": None}
    return InterstageCase(orders=[{"id": name, **order} for name, order in orders.items()], express=express, **terms)


@pytest.fixture
def late_on_tuesday():
    """A is made on Monday from 8 to 14. It arrives at 15, and its three hours end on Tuesday at 10."""
    hours = dict.fromkeys(("m1", "m2"), "Mon-Fri 08:00-16:00")
    orders = {"A": {"m1": 6, "m2": 3, "due": 32.5}, "B": {"m1": 7, "m2": 1}}
    return with_vans(orders, start="2026-03-02T00:00:00", time_unit="h", working_hours=hours)


@pytest.mark.parametrize("scenario", ["manufacturer-dominates", "3pl-dominates", "3pl-negotiates", "coordinate"])
def test_the_reason_names_the_order_the_clock_times_and_the_cure(late_on_tuesday, scenario):
    result = solve(late_on_tuesday, scenario)
    assert result.status == "infeasible"
    assert "order A is finished at Tue 10:00 and is due at Tue 08:30" in result.reason
    assert "least extension of all due dates that works is 1.5 h" in result.reason


def test_the_cures_of_a_missed_due_date(late_on_tuesday):
    cure = cures.least_extension(late_on_tuesday)
    assert (cure.amount, cure.is_least) == (Fraction(3, 2), True)
    assert [order.due for order in cure.case.orders] == [34, None]
    assert cures.least_promise(late_on_tuesday) is None
    assert cures.least_extension(late_on_tuesday, time_limit=0) is None
    plan = solve(cures.without_due_dates(late_on_tuesday), "coordinate").front[0]
    assert cures.late_orders(late_on_tuesday, plan) == [("A", Fraction(65, 2), 34)]
    assert cures.late_orders(cure.case, plan) == []


def test_a_moment_past_the_first_week_has_its_date(late_on_tuesday):
    assert moment_text(late_on_tuesday, 86.5) == "Thu 14:30"
    assert moment_text(late_on_tuesday, 168) == "Mon 9 Mar 00:00"
    assert moment_text(late_on_tuesday.replace(working_hours={}, start=None), 86) == "86 h"


def test_due_dates_within_one_step_of_time_still_order_the_sequence():
    orders = {"A": {"m1": 2, "m2": 9}, "B": {"m1": 2, "m2": 2, "due": 8.7}, "C": {"m1": 3, "m2": 1, "due": 8.2}}
    assert solve(with_vans(orders), "manufacturer-dominates").plan.sequence == ("C", "B", "A")


@pytest.mark.parametrize("sizes", [(2, 2), (2, 2, 1, 1), (1_700, 1_900, 1_100, 1_300)])
def test_orders_ride_whole_where_that_costs_nothing(sizes):
    orders = {str(number): {"m1": 0, "m2": 1, "size": size} for number, size in enumerate(sizes)}
    plan = solve(with_vans(orders, capacity=3 if sizes[0] == 2 else 3_000), "manufacturer-dominates").plan
    assert plan.cost == 20
    assert sorted(load for trip in plan.trips for load in trip.loads) == sorted(sizes)


def test_an_order_of_millions_of_units_is_split_over_its_trips():
    result = solve(with_vans({"A": {"m1": 1, "m2": 1, "size": 90_000_001}}, capacity=30_000_000), "coordinate")
    assert result.status == "optimal"
    assert sorted(trip.loads for trip in result.front[0].trips) == [(1,), *[(30_000_000,)] * 3]


@pytest.mark.parametrize("method", ["milp", "cp-sat"])
def test_the_general_solvers_refuse_a_week(late_on_tuesday, method):
    with pytest.raises(InvalidInputError, match="does not plan with working hours, sizes or due dates"):
        solve(late_on_tuesday, "coordinate", method=method)


def test_annealing_finds_the_full_loads_hidden_in_a_large_case():
    """Ten loads of three orders, each of exactly 100 on M1, with a truck every 100 that may leave no order behind."""
    draw, orders = random.Random(1), []
    for _ in range(10):
        first, second = draw.randint(20, 40), draw.randint(20, 40)
        orders += [
            {"m1": m1, "m2": 1, "size": size} for size, m1 in enumerate((first, second, 100 - first - second), 1)
        ]
    draw.shuffle(orders)
    departures = [{"time": time, "vehicles": 1} for time in range(100, 1_001, 100)]
    case = InterstageCase(
        orders=[{"id": str(number), **order} for number, order in enumerate(orders)],
        regular={"capacity": 6, "travel": 1, "cost": 10, "departures": departures},
        responsiveness=82,
    )
    assert solve(case, "manufacturer-dominates").status == "infeasible"
    stop = threading.Event()
    assert solve(case, "3pl-dominates", time_limit=60, stop=stop, on_progress=lambda _: stop.set()).cost == 100
