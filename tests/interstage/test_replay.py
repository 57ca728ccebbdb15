import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, InvalidInputError, Plan, Trip, generate_case, replay, solve
from tests.interstage.exhaustive import cases


def scaled(case, factor):
    def times(record, *fields):
        return record.replace(**{name: getattr(record, name) * factor for name in fields})

    regular = case.regular and times(case.regular, "travel").replace(
        departures=[times(departure, "time") for departure in case.regular.departures]
    )
    express = case.express and times(case.express, "travel", "return_time")
    return case.replace(orders=[times(order, "m1", "m2") for order in case.orders], regular=regular, express=express)


def tight(later=(), express=None, m1=(10,)):
    """The orders share a vehicle that leaves just as the last is due to be made. Nothing else takes any time."""
    departures = [{"time": time} for time in (10, *later)]
    case = InterstageCase(
        orders=[{"id": str(index), "m1": time, "m2": 0} for index, time in enumerate(m1)],
        regular={"capacity": 3, "travel": 0, "cost": 5, "departures": departures},
        express=express and {"capacity": 1, "travel": 0, "return": 0, "cost": 7, "vehicles": None} | express,
    )
    ids = tuple(order.id for order in case.orders)
    return case, Plan(10, 5, ids, (Trip("regular", 10, ids),))


@settings(max_examples=100)
@given(cases(), st.sampled_from([1, Fraction(1, 10), Fraction(7, 3)]), st.sampled_from(["soonest", "timetable"]))
def test_with_no_variation_every_run_is_the_plan(case, factor, rescue):
    case = scaled(case, factor)
    for plan in solve(case, "coordinate").front:
        found = replay(case, plan, variation=0, runs=2, rescue=rescue)
        assert (set(found.makespans), set(found.costs)) == ({float(plan.makespan)}, {float(plan.cost)})
        assert found.miss_risk == found.late_risk == found.stranded_risk == 0

        varied = replay(case, plan, variation=0.5, runs=50, rescue=rescue)
        risks = [departure.risk for departure in varied.departures]
        assert max(risks, default=0) <= varied.miss_risk <= sum(risks) + 1e-9
        assert varied.stranded_risk <= (0 if case.express and case.express.vehicles != 0 else varied.miss_risk)
        assert np.mean(varied.costs > plan.cost) <= varied.miss_risk
        assert varied.makespans.min() >= 0.5 * sum(order.m1 for order in case.orders) - 1e-9


def test_a_plan_that_holds_a_vehicle_back_or_sends_trips_out_of_turn_is_reproduced():
    orders = [{"id": name, "m1": 1, "m2": 1} for name in "ab"]
    case = InterstageCase(orders=orders, express={"capacity": 1, "travel": 2, "return": 2, "cost": 1, "vehicles": 1})
    plan = Plan(Fraction(25, 2), 2, ("a", "b"), (Trip("express", 3, ("b",)), Trip("express", Fraction(17, 2), ("a",))))
    assert set(replay(case, plan, variation=0).makespans) == {12.5}


def test_the_risk_is_the_chance_of_overrunning_the_slack():
    found = replay(*tight(later=[20], m1=[Fraction(19, 2)]), variation=0.2, runs=20_000)
    (departure,) = found.departures
    assert (departure.time, departure.orders, departure.slack) == (10, 1, 0.5)
    assert departure.risk == found.miss_risk == pytest.approx((11.4 - 10) / 3.8, abs=0.01)
    assert set(zip(found.makespans, found.costs, strict=True)) == {(10, 5), (20, 10)}


def test_a_late_order_takes_what_arrives_first_unless_the_timetable_is_preferred():
    case, plan = tight(later=[20], express={"cost": 7})
    soonest = replay(case, plan)
    assert (set(soonest.costs), soonest.makespans.max()) == ({5, 12}, pytest.approx(11, abs=0.02))
    assert set(replay(case, plan, rescue="timetable").makespans) == {10, 20}
    assert set(replay(*tight(later=[20], express={"travel": 15})).makespans) == {10, 20}


def test_late_orders_share_a_vehicle_up_to_its_capacity():
    case, plan = tight(later=[20], m1=[10, 0, 0])
    assert set(replay(case, plan).costs) == {5, 10}
    two_places = case.regular.replace(capacity=2, departures=[{"time": 10, "vehicles": 2}, {"time": 20}, {"time": 30}])
    split = Plan(10, 10, plan.sequence, (Trip("regular", 10, ("0", "1")), Trip("regular", 10, ("2",))))
    found = replay(case.replace(regular=two_places), split)
    assert set(zip(found.makespans, found.costs, strict=True)) == {(10, 10), (30, 20)}


def test_a_free_place_on_a_planned_trip_costs_nothing():
    case, _ = tight(later=[20], m1=[10, 1])
    found = replay(case, Plan(20, 10, ("0", "1"), (Trip("regular", 10, ("0",)), Trip("regular", 20, ("1",)))))
    assert found.miss_risk > 0.4
    assert (set(found.makespans), set(found.costs)) == ({20}, {10})


def test_late_orders_wait_for_a_limited_fleet():
    one, many = (replay(*tight(express={"return": 100, "vehicles": count}, m1=[10, 0])) for count in (1, None))
    assert many.makespans.max() <= 11
    assert ((one.makespans > 100) == (many.makespans > 10)).all()


def test_with_no_vehicle_left_a_run_never_finishes():
    found = replay(*tight(express={"vehicles": 0}))
    assert found.stranded_risk == found.miss_risk == found.late_risk == pytest.approx(0.5, abs=0.05)
    assert (found.makespan_within(0.25), found.makespan_within(0.95)) == (10, math.inf)


def test_the_seed_decides_the_runs_also_across_batches():
    case = generate_case(1000, 1)
    plan = solve(case.replace(responsiveness=None), "manufacturer-dominates").plan
    first, again, other = (replay(case, plan, seed=seed, runs=1100).makespans for seed in (1, 1, 2))
    assert len(first) == 1100
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize(
    "wrong", [{"variation": 10}, {"variation": math.nan}, {"seed": -1}, {"runs": 0}, {"runs": 1.5}, {"rescue": "x"}]
)
def test_a_wrong_argument_is_named(wrong):
    with pytest.raises(InvalidInputError, match=f"^{next(iter(wrong))}: found "):
        replay(*tight(), **wrong)


def test_a_plan_of_another_case_is_refused(five_orders):
    with pytest.raises(InvalidInputError, match="plan: Order 0 is not in the case"):
        replay(five_orders, tight()[1])
