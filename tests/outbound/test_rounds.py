import random
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, check_plan, load_case, solve
from scheduling.common.control import Control
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.costs import COSTS
from scheduling.outbound.rounds.generator import generate
from scheduling.outbound.rounds.instance import Instance
from scheduling.outbound.rounds.labels import search
from scheduling.outbound.rounds.rules import leave_at_once, leave_full
from scheduling.outbound.rounds.solver import best_rounds

SAMPLES = Path(__file__).parents[2] / "sample_data/rounds"


@st.composite
def cases(draw):
    unit = draw(st.sampled_from([1, Fraction(1, 10), Fraction(10**7 + 1, 3)]))
    speck = draw(st.sampled_from([0, 0, Fraction(1, 10**18)]))  # Too fine for 64 bits.
    times = st.integers(0, 12).map(lambda it: it * unit)
    order = st.fixed_dictionaries(
        {
            "processing": times,
            "from_plant": times.map(lambda it: it + speck),
            "to_next": times,
            "weight": st.sampled_from([0, 1, 2, 7, Fraction(5, 2)]),
            "due": st.none() | st.integers(0, 70).map(lambda it: it * unit),
        }
    )
    orders = [{"id": str(i), **it} for i, it in enumerate(draw(st.lists(order, min_size=1, max_size=8)))]
    capacity, objective = draw(st.sampled_from([1, 2, 3, 4, None])), draw(st.sampled_from(sorted(COSTS)))
    return RoundsCase(orders=orders, capacity=capacity, objective=objective)


def least_cost(case, cost):
    """Try every way to cut the sequence into rounds."""
    totals = []
    for cuts in product([False, True], repeat=len(case.orders) - 1):
        made = clock = total = 0
        aboard = []
        for order, leaves in zip(case.orders, [*cuts, True], strict=True):
            made += order.processing
            aboard.append(order)
            if case.capacity and len(aboard) > case.capacity:
                break
            if leaves:
                clock = max(clock, made)
                for stop, drive in zip(aboard, [aboard[0].from_plant, *(it.to_next for it in aboard)], strict=False):
                    clock += drive
                    total += cost(stop, clock)
                clock += order.from_plant
                aboard = []
        else:
            totals.append(total)
    return min(totals)


@settings(max_examples=100)
@given(cases())
def test_matches_exhaustive_search(case):
    result = solve(case, "coordinate")
    best = least_cost(case, COSTS[case.objective])
    assert (result.status, result.plan.objective, result.bound) == ("optimal", best, best)
    assert check_plan(case, leave_full(case)) == check_plan(case, leave_at_once(case)) == []


@settings(max_examples=40)
@given(cases())
def test_any_rising_cost_matches_exhaustive_search(case):
    def cost(order, time):
        return order.weight * time**2 + 50 * (time // 10) - 100

    result = best_rounds(case, cost)
    assert (result.status, result.plan.objective) == ("optimal", least_cost(case, cost))


def least_cost_by_return(case):
    """The least cost of the first so many orders for every time at which the vehicle can be back. None is dropped."""
    orders, cost = case.orders, COSTS[case.objective]
    least = [{0: 0}, *({} for _ in orders)]
    for end in range(1, len(orders) + 1):
        made = sum(order.processing for order in orders[:end])
        for first in range(max(0, end - case.capacity), end):
            drives = [orders[first].from_plant, *(order.to_next for order in orders[first : end - 1])]
            for back, total in least[first].items():
                clock = max(back, made)
                for order, drive in zip(orders[first:end], drives, strict=True):
                    clock += drive
                    total += cost(order, clock)
                clock += orders[end - 1].from_plant
                least[end][clock] = min(total, least[end].get(clock, total))
    return min(least[-1].values())


@pytest.mark.parametrize("objective", COSTS)
def test_twenty_orders_match_a_dp_that_drops_nothing(objective):
    for draw in map(random.Random, range(20)):
        pace = draw.choice([4, 8, 12])
        ranges = {"processing": pace, "from_plant": 9, "to_next": 6, "weight": 5}
        orders = [
            {"id": str(at), "due": at * pace // 2 + draw.randint(5, 30)}
            | {field: draw.randint(0, most) for field, most in ranges.items()}
            for at in range(20)
        ]
        case = RoundsCase(orders=orders, capacity=draw.randint(2, 5), objective=objective)
        result, best = solve(case, "coordinate"), least_cost_by_return(case)
        assert (result.status, result.plan.objective) == ("optimal", best)
        # The solver's narrow first pass mostly has the optimum already, which would hide a wrong cut in a later one.
        instance = Instance(case)
        found = search(instance, instance.steps(best) + 1, 10**6, Control(60), lambda: None)
        assert instance.value(found.bound) == best


@pytest.mark.parametrize("objective", COSTS)
def test_a_narrow_pass_keeps_a_true_bound(objective):
    for count, seed in product((4, 30), range(10)):
        case = generate(count, seed, objective=objective, pace=0.8)
        instance = Instance(case)
        found = search(instance, 10**12, 1, Control(60), lambda: None)
        assert instance.value(found.bound) <= solve(case, "coordinate").plan.objective


@pytest.fixture
def four_orders():
    return load_case(SAMPLES / "four_orders.json")


def test_four_orders_by_hand(four_orders):
    plan = solve(four_orders, "coordinate").plan
    assert [(it.departs, it.back) for it in plan.rounds] == [(3, 14), (14, 20), (24, 32)]
    assert [it.delivered for it in plan.deliveries] == [8, 9, 17, 28]
    assert [it.delivered for it in leave_full(four_orders).deliveries] == [17, 18, 24, 31]
    assert [it.delivered for it in leave_at_once(four_orders).deliveries] == [7, 17, 23, 30]


@pytest.mark.parametrize(
    ("objective", "value"),
    [("total_delivery", 62), ("weighted_delivery", 124), ("weighted_tardiness", 54), ("weighted_late", 4)],
)
def test_objectives_by_hand(four_orders, objective, value):
    orders = [order.replace(weight=2, due=9) for order in four_orders.orders]
    assert solve(four_orders.replace(orders=orders, objective=objective), "coordinate").plan.objective == value


def test_a_cost_may_be_a_float_but_must_be_a_number_that_never_falls(four_orders):
    assert best_rounds(four_orders, lambda _, time: time * 0.5).plan.objective == 31
    with pytest.raises(InvalidInputError, match="must never fall"):
        best_rounds(four_orders, lambda _, time: -time)
    with pytest.raises(InvalidInputError, match=r'order "A".*finite number'):
        best_rounds(four_orders, lambda *_: float("nan"))


def test_stop_leaves_a_plan_and_a_true_bound():
    case, stop = generate(60, 1), threading.Event()
    result = solve(case, "coordinate", stop=stop, on_progress=lambda _: stop.set())
    assert result.status == "feasible"
    assert result.bound <= solve(case, "coordinate").plan.objective <= result.plan.objective


def test_checker_names_each_fault(four_orders):
    plan = solve(four_orders, "coordinate").plan
    first, second, third = plan.rounds

    def with_c(**changes):
        return replace(
            plan, rounds=(first, replace(second, deliveries=(replace(*second.deliveries, **changes),)), third)
        )

    broken = {
        "each order once": replace(plan, rounds=(second, first, third)),
        "add up to 62": replace(plan, objective=61),
        "before the vehicle is back": replace(plan, rounds=(first, replace(second, departs=13), third)),
        'before order "D" is made': replace(plan, rounds=(first, second, replace(third, departs=23))),
        "is back at 32": replace(plan, rounds=(first, second, replace(third, back=31))),
        "is empty": replace(plan, rounds=(*plan.rounds, replace(third, deliveries=()))),
        "before the machine is free": with_c(start=2, end=11),
        "takes 9": with_c(end=11),
        "arrives at 17": with_c(delivered=16),
        "costs 17": with_c(cost=0),
    }
    for fault, wrong in broken.items():
        assert fault in " ".join(check_plan(four_orders, wrong))
    assert "holds 1" in check_plan(four_orders.replace(capacity=1), plan)[0]


def test_the_opening_sample_beats_both_rules():
    case = load_case(SAMPLES / "catering_van.json")
    assert 0 < solve(case, "coordinate").plan.objective < min(leave_full(case).objective, leave_at_once(case).objective)
