from dataclasses import replace
from fractions import Fraction

import pytest

from scheduling import check_plan
from scheduling.files.cases.samples import samples
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan


@pytest.fixture
def example():
    return samples("routing")["two_orders"]


def with_order(case, row, **changes):
    return case.replace(
        orders=[order.replace(**changes) if at == row else order for at, order in enumerate(case.orders)]
    )


# The coordinated plan that the thesis prints for its example.
PARTS = (Part("m1", "1", 25, 0, 5, 30), Part("m1", "2", 10, 30, 33, 43), Part("m2", "2", 15, 0, 4, 34))
TRIP = Route("v1", 43, 1100, (Drop("1", 53, 53), Drop("2", 66, 66)))
PRINTED = RoutingPlan(1200, 1100, PARTS, (TRIP,))


def last_part(**changes):
    return replace(PRINTED, parts=(*PARTS[:2], replace(PARTS[2], **changes)))


def trip(**changes):
    return replace(PRINTED, routes=(replace(TRIP, **changes),))


def test_the_checker_accepts_a_plan_at_its_limits(example):
    assert check_plan(example, PRINTED) == []
    assert check_plan(with_order(example, 1, window=(66, 66)).replace(max_trip=23), PRINTED) == []
    assert check_plan(example, trip(drops=(TRIP.drops[0], Drop("2", 66, 70)))) == []


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (last_part(order="9"), "order 9, which does not exist"),
        (last_part(machine="m9"), "Machine m9 cannot make order 2"),
        (last_part(machine="m1"), "more than one part on machine m1"),
        (last_part(quantity=0, end=4), "at least 1"),
        (last_part(quantity=Fraction(1, 2), end=5), "a whole number"),
        (last_part(quantity=14, end=32), "25 items, and 24 are made"),
        (last_part(setup_start=1, start=5, end=35), "set up from 1, and the machine is free from 0"),
        (replace(PRINTED, parts=(PARTS[0], Part("m1", "2", 10, 29, 32, 42), PARTS[2])), "free from 30"),
        (last_part(start=3, end=33), "a setup of 3, and needs 4"),
        (last_part(end=33), "runs for 29, and its items take 30"),
        (trip(vehicle="v9"), "does not exist"),
        (trip(drops=(Drop("9", 53, 53),)), "does not exist"),
        (trip(drops=()), "is empty"),
        (trip(drops=TRIP.drops[:1]), "Order 2 is not delivered exactly once"),
        (replace(PRINTED, routes=(TRIP, TRIP)), "Order 1 is not delivered exactly once"),
        (trip(departs=42), "order 2 is not made until 43"),
        (trip(drops=(TRIP.drops[0], Drop("2", 65, 65))), "arrives at 65, not at 66"),
        (trip(drops=(TRIP.drops[0], Drop("2", 66, 65))), "before it arrives"),
        (trip(drops=(TRIP.drops[0], Drop("2", 66, 71))), "outside its window of 60 to 70"),
        (trip(cost=1000), "its price is 1,100"),
        (replace(PRINTED, setup_cost=900), "setup cost of 900"),
        (replace(PRINTED, transport_cost=900), "transport cost of 900"),
    ],
)
def test_the_checker_finds_a_fault_in_the_plan(example, plan, fault):
    assert fault in " ".join(check_plan(example, plan))


def test_the_checker_holds_a_plan_to_the_limits_of_its_case(example):
    late = [example.machines[0], example.machines[1].replace(release=1)]
    for case, fault in (
        (example.replace(machines=late), "the machine is free from 1"),
        (example.replace(max_trip=22), "takes 23, and the limit is 22"),
        (with_order(example, 0, pallets=11), "carries 21 pallets"),
        (with_order(example, 0, window=(54, 60)), "outside its window"),
        (with_order(example, 1, unit_time={"m1": 1}), "m2 cannot make order 2"),
    ):
        (found,) = check_plan(case, PRINTED)
        assert fault in found
