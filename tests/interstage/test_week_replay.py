"""Replays with working hours, sizes and due dates."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, Plan, Trip, check_plan, replay
from scheduling.interstage.draft import filled, plan_of
from scheduling.interstage.loads import Draft, Load
from scheduling.interstage.timeline import timeline
from scheduling.teaching.plan_edits import loaded, naive
from tests.interstage.exhaustive import cases

DAY_SHIFT = {"every": 24, "open": [[6, 14]]}
EXPRESS = {"capacity": 2, "travel": 0, "return": 0, "cost": 7, "vehicles": None}
HOURS = st.sampled_from(
    [
        None,
        DAY_SHIFT,
        {"every": 7, "open": [[0, 2], [2.5, 4]], "closed": [[6, 15]]},
        {"every": 5, "open": [[4, Fraction(19, 3)]]},
    ]
)


@st.composite
def planned_weeks(draw):
    case = draw(cases())
    orders = [order.replace(size=draw(st.integers(1, 5))) for order in case.orders]
    case = case.replace(orders=orders, working_hours={"m1": draw(HOURS), "m2": draw(HOURS)})
    draft = naive(case)
    if case.express and draw(st.booleans()):
        draft = loaded(draft, [draw(st.sampled_from(draft.sequence))], Load("express", None, ()), most=1)
    assume(not check_plan(case, plan := plan_of(case, draft)))
    return case, plan


@settings(max_examples=80)
@given(planned_weeks(), st.sampled_from(["soonest", "timetable"]))
def test_with_no_delay_every_order_finishes_as_planned(planned, rescue):
    case, plan = planned
    ends = {row.id: row.m2_end for row in timeline(case, plan)}
    tight = case.replace(orders=[order.replace(due=ends[order.id]) for order in case.orders])
    found = replay(tight, plan, variation=0, runs=2, rescue=rescue)
    assert (set(found.makespans), set(found.costs)) == ({float(plan.makespan)}, {float(plan.cost)})
    assert (found.miss_risk, found.due_risk, len(found.due_dates)) == (0, 0, len(ends))

    varied = replay(tight, plan, variation=0.5, runs=30, rescue=rescue)
    assert varied.due_dates[-1].risk == varied.late_risk
    assert max(it.risk for it in varied.due_dates) <= varied.due_risk <= sum(it.risk for it in varied.due_dates) + 1e-9


def test_a_small_delay_at_closing_time_costs_the_night_and_the_due_date():
    orders = [{"id": "A", "m1": 0, "m2": 1, "due": 10}, {"id": "B", "m1": 0, "m2": 6.5, "due": 20}]
    case = InterstageCase(orders=orders, express=EXPRESS, working_hours={"m2": DAY_SHIFT})
    found = replay(case, plan_of(case, naive(case)), variation=0.2, runs=20_000)
    assert not ((found.makespans > 14) & (found.makespans <= 30)).any()
    assert [(it.order, it.slack) for it in found.due_dates] == [("A", 3), ("B", 0.5)]
    assert [it.risk for it in found.due_dates] == [0, pytest.approx((1.3 - 0.5) / 2.6, abs=0.01)]
    assert found.due_risk == np.mean(found.makespans > 30)


@pytest.mark.parametrize(
    ("later", "express", "rescued"),
    [
        ([(20, 1), (30, None)], None, (30, 10 + 3 * 5)),
        ([(20, 2)], None, (np.inf, 10 + 2 * 5)),
        ([(20, 1)], EXPRESS | {"travel": 25}, (35, 10 + 5 + 2 * 7)),
        ([], EXPRESS | {"return": 100, "vehicles": 2}, (110, 10 + 3 * 7)),
    ],
)
def test_the_units_that_are_left_behind_take_as_many_vehicles_as_they_need(later, express, rescued):
    timetable = [{"time": time, "vehicles": count} for time, count in ((10, 3), *later)]
    case = InterstageCase(
        orders=[{"id": "A", "m1": 10, "m2": 0, "size": 5}],
        regular={"capacity": 2, "travel": 0, "cost": 5, "departures": timetable},
        express=express,
    )
    plan = plan_of(case, Draft(("A",), tuple(filled(case, Load("regular", 10, ()), {"A": 5}))))
    found = replay(case, plan, variation=0.001)
    assert set(zip(found.makespans.round(), found.costs - 5, strict=True)) == {(10, 10), rescued}


def test_a_split_order_can_miss_its_first_departure_alone():
    case = InterstageCase(
        orders=[{"id": "A", "m1": 8, "m2": 0, "size": 3}],
        working_hours={"m1": DAY_SHIFT},
        regular={"capacity": 3, "travel": 0, "cost": 5, "departures": [{"time": 20}, {"time": 34}]},
    )
    found = replay(case, Plan(34, 10, ("A",), (Trip("regular", 20, ("A",), (2,)), Trip("regular", 34, ("A",), (1,)))))
    assert [(it.slack, round(it.risk, 1)) for it in found.departures] == [(0, 0.5), (4, 0)]
    assert (set(found.makespans), set(found.costs)) == ({34}, {10})
