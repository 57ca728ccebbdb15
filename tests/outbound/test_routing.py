import math
from collections import Counter
from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, solve
from scheduling.common.control import Control
from scheduling.files.cases.samples import samples
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.cp_models import Attempt, least_setup_cost
from scheduling.outbound.routing.generator import generate_case
from scheduling.outbound.routing.instance import Instance
from scheduling.outbound.routing.routes import TripList
from scheduling.outbound.routing.search import Search
from tests.outbound.routing_exhaustive import (
    cases,
    cheapest_trips,
    every_trip,
    least_setups_by_subsets,
    least_total,
    productions,
)

pytestmark = pytest.mark.usefixtures("compiled")


def completions(case, plan):
    return tuple(max(part.end for part in plan.parts if part.order == order.id) for order in case.orders)


def assert_solved_exactly(case, step):
    made, transport, seen = productions(case), cheapest_trips(case, step), []
    least = least_total(made, transport)
    joint = solve(case, "coordinate", on_progress=seen.append)
    if least == math.inf:
        assert (joint.status, joint.plan) == ("infeasible", None)
        assert joint.reason
    else:
        assert (joint.status, joint.plan.value, joint.bound) == ("optimal", least, least)
        assert all(result.bound <= least <= result.plan.value for result in seen)

    deadlines = [order.window[1] - case.travel["plant"][order.customer] for order in case.orders]
    on_time = [(setups, ends) for setups, ends in made if all(map(lambda end, due: end <= due, ends, deadlines))]
    best = min(((setups, sum(ends)) for setups, ends in on_time), default=None)
    totals = [setups + transport(ends) for setups, ends in on_time if (setups, sum(ends)) == best]
    seen.clear()
    apart = solve(case, "separate", on_progress=seen.append)
    if apart.plan is None:
        assert (apart.status, max(totals, default=math.inf)) == ("infeasible", math.inf)
        assert apart.reason
    else:
        ends = completions(case, apart.plan)
        assert (apart.plan.setup_cost, ends) in on_time
        assert (apart.status, apart.plan.setup_cost, sum(ends)) == ("optimal", *best)
        assert apart.plan.transport_cost == transport(ends)
        assert all(result.bound <= apart.plan.value for result in (*seen, apart))


@settings(max_examples=40)
@given(cases())
def test_both_scenarios_match_exhaustive_search(drawn):
    assert_solved_exactly(*drawn)


@settings(max_examples=15)
@given(cases(), st.sampled_from([0, 0.003]))
def test_a_search_cut_short_claims_nothing_false(drawn, limit):
    case, step = drawn
    least = least_total(productions(case), cheapest_trips(case, step))
    result = solve(case, "coordinate", time_limit=limit)
    if result.plan:
        assert result.bound <= least <= result.plan.value
        assert result.status == "feasible" or result.plan.value == least
    else:
        assert result.status == "unknown" or least == math.inf


@pytest.mark.parametrize("seed", range(3))
def test_coordinating_is_no_worse_where_only_the_separate_search_finds_a_plan_and_late(monkeypatch, seed):
    """The limit is never reached. Production fails with less time than it had alone, and so do the joint searches."""
    case, allowed, produce = tangled_case(5, 2, seed), [], Search._produce

    def produce_at_the_last_moment(search, control, deadlines):
        allowed.append(control.remaining)
        return produce(search, control, deadlines) if allowed[-1] > 0.99 * allowed[0] else Attempt(None, 0)

    monkeypatch.setattr(Search, "_produce", produce_at_the_last_moment)
    for joint_search in ("_alternate", "_solve_full_model"):
        monkeypatch.setattr(Search, joint_search, lambda *_: None)
    apart, joint = (solve(case, scenario, time_limit=1e6) for scenario in ("separate", "coordinate"))
    assert joint.status != "unknown"
    assert joint.plan.value <= apart.plan.value


def tangled_case(count, machines, seed):
    """Orders of one item, so that none splits. Windows overlap, and detours pay in both matrices."""
    draw, ids, customers = Random(seed), [f"O{number}" for number in range(count)], list("ABCD")
    names, horizon = [f"M{number}" for number in range(machines)], 12 + 5 * count // machines

    def matrix(first, keys):
        return {a: {b: draw.choice([1, 1, 2, 3, 6]) for b in keys if b != a} for a in (first, *keys)}

    def order(name):
        closes = draw.randint(horizon * 3 // 5, horizon)
        fields = {"id": name, "customer": draw.choice(customers), "quantity": 1, "pallets": draw.randint(1, 3)}
        unit_time = {machine: draw.randint(1, 4) for machine in names}
        return {**fields, "unit_time": unit_time, "window": (max(0, closes - draw.choice([2, 6, 15])), closes)}

    prices = [{customer: draw.randint(2, 5) * size for customer in customers} for size in (2, 3)]
    return RoutingCase(
        setup_cost=2,
        unloading=1,
        max_trip=draw.randint(8, 14),
        machines=[{"id": name} for name in names],
        customers=customers,
        vehicles=[
            {"id": str(capacity), "capacity": capacity, "drop_cost": 1, "direct_cost": price}
            for capacity, price in zip((4, 8), prices, strict=True)
        ],
        orders=[order(name) for name in ids],
        setup=matrix("start", ids) | {"start": {name: draw.choice([0, 0, 5]) for name in ids}},
        travel=matrix("plant", customers),
    )


@pytest.mark.parametrize("seed", range(6))
def test_nine_orders_lose_no_trip_that_could_be_needed(seed):
    case = tangled_case(9, 2, seed)
    instance = Instance(case)
    listed = TripList(Control(60), instance)
    best = {(frozenset(it.orders), it.latest, instance.money.value(it.cost)) for it in listed.trips}
    every = {trip for trip in every_trip(case, 1) if trip[1] >= max(instance.earliest[row] for row in trip[0])}
    assert best <= every
    for rows, latest, price in every:
        assert any(rows == same and later >= latest and less <= price for same, later, less in best)
    floor = listed.cheapest(Control(60), instance.earliest).floor
    assert instance.money.value(floor) == cheapest_trips(case, 1)(instance.earliest)


@pytest.mark.parametrize("seed", range(2))
def test_the_setups_of_nine_orders_match_a_dp_over_subsets(seed):
    case = tangled_case(9, 2, seed)
    first, second = (least_setups_by_subsets(case, machine) for machine in case.machines)
    ids = frozenset(order.id for order in case.orders)
    least = case.setup_cost * min(setups + second.get(ids - made, math.inf) for made, setups in first.items())
    result, instance = solve(case, "separate"), Instance(case)
    assert (result.status, result.plan.setup_cost) == ("optimal", least)
    assert instance.money.value(least_setup_cost(Control(60), instance)) <= least


@pytest.mark.parametrize("seed", range(4))
def test_seven_orders_coordinate_as_well_as_every_sequence(seed):
    case = tangled_case(7, 1, seed)
    result = solve(case, "coordinate")
    assert (result.status, result.plan.value) == ("optimal", least_total(productions(case), cheapest_trips(case, 1)))


def one_machine(windows, travel, **changes):
    """Orders that take no time to make, each for the customer that its id starts with."""
    customers = list(travel["plant"])
    return RoutingCase(
        setup_cost=1,
        machines=[{"id": "M"}],
        customers=customers,
        vehicles=[{"id": "V", "capacity": 9, "drop_cost": 1, "direct_cost": dict.fromkeys(customers, 10)}],
        orders=[
            {"id": name, "customer": name[0], "quantity": 1, "pallets": 1, "unit_time": {"M": 0}, "window": window}
            for name, window in windows.items()
        ],
        setup={before: {name: 0 for name in windows if name != before} for before in ("start", *windows)},
        travel=travel,
        **changes,
    )


def test_a_trip_may_return_to_a_customer_and_pays_for_it():
    travel = {"plant": {"A": 1, "B": 1}, "A": {"B": 1}, "B": {"A": 1}}
    case = one_machine({"A1": (1, 1), "B1": (2, 2), "A2": (3, 3)}, travel)
    for scenario in ("separate", "coordinate"):
        (route,) = solve(case, scenario).plan.routes
        assert ([drop.order for drop in route.drops], route.cost) == (["A1", "B1", "A2"], 12)


def test_a_detour_can_be_the_only_way_made_by():
    travel = {"plant": {"A": 1, "B": 9}, "A": {"B": 1}, "B": {"A": 9}}
    case = one_machine({"A1": (0, 5), "B1": (0, 5)}, travel, max_trip=3)
    assert solve(case, "coordinate").plan.value == 11
    assert solve(case, "separate").status == "infeasible"


@pytest.fixture
def example():
    return samples("routing")["two_orders"]


def test_the_example_of_the_thesis(example):
    assert solve(example, "separate").plan.figures == {"setup_cost": 900, "transport_cost": 1750, "total": 2650}
    assert solve(example, "coordinate").plan.figures == {"setup_cost": 1100, "transport_cost": 1100, "total": 2200}


def test_the_opening_sample_spends_more_on_setups_to_save_more_on_trips():
    case = next(iter(samples("routing").values()))
    apart, joint = (solve(case, scenario).plan for scenario in ("separate", "coordinate"))
    assert 0 < joint.setup_cost - apart.setup_cost < apart.transport_cost - joint.transport_cost


@pytest.mark.parametrize("scenario", ["separate", "coordinate"])
@pytest.mark.parametrize(
    ("changes", "limit", "named"),
    [({"pallets": 21}, 30, "21"), ({"window": (0, 16)}, 30, "16"), ({}, 14, "14")],
    ids=["too many pallets", "too early", "too far"],
)
def test_the_reason_names_the_order_and_the_limit(example, scenario, changes, limit, named):
    setup = {"start": {"1": 5, "Trays": 4}, "1": {"Trays": 3}, "Trays": {"1": 3}}
    orders = [example.orders[0], example.orders[1].replace(id="Trays", **changes)]
    result = solve(example.replace(orders=orders, setup=setup, max_trip=limit), scenario)
    assert result.status == "infeasible"
    assert "Trays" in result.reason
    assert named in result.reason


def test_generated_cases_follow_the_thesis():
    case = generate_case(12, 3, machines=5, max_trip=45, window=10)
    assert case == generate_case(12, 3, machines=5, max_trip=45, window=10)
    assert case.orders != generate_case(12, 4, machines=5, max_trip=45, window=10).orders
    assert (len(case.orders), len(case.machines), case.max_trip) == (12, 5, 45)
    assert all(5 <= order.window[1] - order.window[0] <= 10 for order in case.orders)
    assert all(order.quantity <= 10 * order.pallets <= 2 * order.quantity for order in case.orders)
    setups = [time for row in case.setup.values() for time in row.values()]
    assert 2 * min(setups) > max(setups)
    assert Counter(time < 20 for time in case.travel["plant"].values()) == {True: 6, False: 6}
    assert all(case.travel[a][b] == case.travel[b][a] for a, b in combinations(case.customers, 2))
    with pytest.raises(InvalidInputError, match="1 to 200"):
        generate_case(201, 1)
