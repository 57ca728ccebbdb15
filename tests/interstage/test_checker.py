from dataclasses import replace

import pytest

from scheduling import Plan, Trip, check_plan

TRIPS = (
    Trip("express", 2, ("1",)),
    Trip("express", 12, ("3",)),
    Trip("express", 20, ("2",)),
    Trip("regular", 30, ("5", "4")),
)
PLAN = Plan(makespan=40, cost=31, sequence=("1", "3", "2", "5", "4"), trips=TRIPS)


def with_trip(index, **changes):
    return replace(PLAN, trips=(*TRIPS[:index], replace(TRIPS[index], **changes), *TRIPS[index + 1 :]))


def test_the_thesis_plan_passes(five_orders):
    assert check_plan(five_orders, PLAN, keep_promise=True, offer=PLAN) == []


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (replace(PLAN, sequence=("1", "3", "2", "5")), "Order 4 is in the sequence 0 times, not once."),
        (with_trip(0, orders=("1", "9")), "Order 9 is not in the case."),
        (with_trip(0, orders=("1", "3")), "Order 3 rides 2 times, not once."),
        (with_trip(3, mode="express"), "Trip 4 carries 2 orders, and the vehicle holds 1."),
        (replace(PLAN, trips=(*TRIPS, Trip("express", 50, ()))), "Trip 5 is empty."),
        (with_trip(3, departs=31), "At 31 the plan uses 1 regular vehicles, and the timetable has 0."),
        (with_trip(1, departs=11), "Order 3 leaves at 11, and is not made until 12."),
        (with_trip(0, departs=10), "Order 1 arrives at 15, and was promised by 14."),
        (replace(PLAN, makespan=39), "The plan states a makespan of 39, and ends at 40."),
        (replace(PLAN, cost=30), "The plan states a cost of 30, and its trips cost 31."),
    ],
)
def test_each_broken_rule_is_named(five_orders, plan, fault):
    assert fault in check_plan(five_orders, plan, keep_promise=True)


def test_an_express_vehicle_must_be_back(five_orders):
    case = five_orders.replace(express=five_orders.express.replace(vehicles=1))
    assert check_plan(case, PLAN) == ["No express vehicle is free at 20."]


def test_a_mode_must_be_on_offer(five_orders):
    assert check_plan(five_orders.replace(regular=None), PLAN) == [
        "Trip 4 is regular, and such vehicles are not on offer."
    ]


def test_an_answer_stays_within_the_offer(five_orders):
    offer = replace(PLAN, trips=TRIPS[1:])
    assert check_plan(five_orders, PLAN, offer=offer) == ["The plan uses more express trips than were offered."]
