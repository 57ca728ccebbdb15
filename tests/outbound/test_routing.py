import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InvalidInputError, check_plan, solve
from scheduling.common.control import Control
from scheduling.files.cases.samples import samples
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.cp_models import least_setup_cost
from scheduling.outbound.routing.generator import generate_case
from scheduling.outbound.routing.instance import Instance
from scheduling.outbound.routing.plan import Drop, Part, Route, RoutingPlan
from scheduling.outbound.routing.routes import TripList
from scheduling.outbound.routing.search import Search

pytestmark = pytest.mark.usefixtures("compiled")


@st.composite
def cases(draw, most=4):
    """A case, and the step of its times. Neither matrix is symmetric or obeys the triangle inequality."""
    random = draw(st.randoms(use_true_random=True))
    pick, between = random.choice, random.randint
    step, cent, slot = (pick([1, 1, Fraction(1, 10), Fraction(1, 3)]) for _ in range(3))
    ids = [f"O{number}" for number in range(pick([most, most, most - 1, *range(1, most + 1)]))]
    machines = [f"M{number}" for number in range(pick([1, 2, 2, 2, 3 if len(ids) < 4 else 2]))]
    customers = [f"C{number}" for number in range(pick([1, 2, 2, 3, 3]))]
    horizon = 10 + 11 * len(ids) // len(machines)

    def matrix(first, names, times):
        return {a: {b: step * pick(times) for b in names if b != a} for a in (first, *names)}

    def order(name):
        closes = between(horizon * 3 // 5, horizon)
        return {
            "id": name,
            "customer": pick(customers),
            "quantity": between(1, 5 if len(ids) + len(machines) < 6 else 3),
            "pallets": slot * pick([0, 1, 1, 2, 3]),
            "unit_time": {m: step * pick([0, 2, 3, 3, 4, 4, 5]) for m in machines if random.random() < 0.9}
            or {pick(machines): step},
            "window": (step * max(0, closes - pick([0, 3, 6, 12, 20, 40])), step * closes),
        }

    def vehicle(name):
        prices = {customer: cent * between(0, 60) for customer in customers}
        return {
            "id": name,
            "capacity": slot * between(2, 12),
            "drop_cost": cent * pick([0, 1, 4]),
            "direct_cost": prices,
        }

    return RoutingCase(
        setup_cost=cent / Fraction(step) * pick([0, 1, 1, 3]),
        unloading=step * pick([0, 1, 1, 2]),
        max_trip=pick([None, step * between(3, 9), step * between(7, 14)]),
        machines=[{"id": machine, "release": step * pick([0, 0, 1, 4])} for machine in machines],
        customers=customers,
        vehicles=[vehicle(f"V{number}") for number in range(between(1, 2))],
        orders=[order(name) for name in ids],
        setup=matrix("start", ids, [0, 1, 1, 2, 6]),
        travel=matrix("plant", customers, [0, 1, 1, 2, 3, 8]),
    ), step


def productions(case):
    """The setup cost and the orders' completion times of every way to make them."""
    splits = [
        [
            dict(zip(order.unit_time, items, strict=True))
            for items in product(range(order.quantity + 1), repeat=len(order.unit_time))
            if sum(items) == order.quantity
        ]
        for order in case.orders
    ]

    @cache
    def runs(machine, items):
        found = []
        for sequence in permutations(at for at, count in enumerate(items) if count):
            time, setups, before, ends = machine.release, 0, "start", [0] * len(items)
            for at in sequence:
                order = case.orders[at]
                setups += case.setup[before][order.id]
                ends[at] = time = time + case.setup[before][order.id] + items[at] * order.unit_time[machine.id]
                before = order.id
            found.append((setups, ends))
        return found

    found = set()
    for split in product(*splits):
        for chosen in product(*(runs(m, tuple(items.get(m.id, 0) for items in split)) for m in case.machines)):
            setups, ends = zip(*chosen, strict=True)
            found.add((case.setup_cost * sum(setups), tuple(map(max, zip(*ends, strict=True)))))
    return found


def is_on_time(case, trip, departs):
    time, place = departs - case.unloading, "plant"
    for order in trip:
        travel = 0 if place == order.customer else case.travel[place][order.customer]
        time, place = max(time + case.unloading + travel, order.window[0]), order.customer
        if time > order.window[1]:
            return False
    return case.max_trip is None or time - departs <= case.max_trip


def every_trip(case, step, start=()):
    """The orders, the latest departure in steps and the price of every sequence of stops that begins with `start`."""
    for rows in ((*start, row) for row in range(len(case.orders)) if row not in start):
        trip = [case.orders[row] for row in rows]
        changes = sum(a.customer != b.customer for a, b in pairwise(trip))
        prices = [
            max(vehicle.direct_cost[order.customer] for order in trip) + changes * vehicle.drop_cost
            for vehicle in case.vehicles
            if vehicle.capacity >= sum(order.pallets for order in trip)
        ]
        ticks = range(int(min(order.window[1] for order in trip) / step), -1, -1)
        if prices and (latest := next((t for t in ticks if is_on_time(case, trip, t * step)), None)) is not None:
            yield frozenset(rows), latest, min(prices)
            yield from every_trip(case, step, rows)


def cheapest_trips(case, step):
    """The least transport cost as a function of the completion times, from every trip at every departure."""
    trips = set(every_trip(case, step))

    @cache
    def cover(usable, left):
        options = (price + cover(usable, left - rows) for rows, price in usable if min(left) in rows and rows <= left)
        return min(options, default=math.inf) if left else 0

    def cost(ends):
        made_by = [int(end / step) for end in ends]
        ready = {rows: max(made_by[row] for row in rows) for rows, _, _ in trips}
        usable = frozenset((rows, price) for rows, latest, price in trips if ready[rows] <= latest)
        return cover(usable, frozenset(range(len(ends))))

    return cost


def least_total(made, transport):
    least, cheapest = math.inf, transport([0] * len(next(iter(made))[1]))
    for setups, ends in sorted(made):
        if setups + cheapest >= least:
            break
        least = min(least, setups + transport(ends))
    return least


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


def test_coordinating_gives_the_separate_plan_as_long_as_it_has_alone(monkeypatch, example):
    """Otherwise a separate plan that is found late is one that coordinating lacks."""
    allowed, separate = [], Search.separate
    monkeypatch.setattr(Search, "separate", lambda *args: allowed.append(args[1].remaining) or separate(*args))
    for scenario in ("separate", "coordinate"):
        solve(example, scenario, time_limit=1e6)
    assert allowed == pytest.approx([1e6, 1e6], rel=0.01)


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


def least_setups_by_subsets(case, machine):
    """For each set of orders that the machine can make by their deadlines, its least setup time."""
    least, states = {frozenset(): 0}, {(frozenset(), "start", 0, machine.release)}
    while states:
        before, states = states, set()
        for (made, last, setups, now), order in product(before, case.orders):
            if order.id not in made:
                setup, more = case.setup[last][order.id], made | {order.id}
                end = now + setup + order.unit_time[machine.id]
                if end + case.travel["plant"][order.customer] <= order.window[1]:
                    states.add((more, order.id, setups + setup, end))
                    least[more] = min(setups + setup, least.get(more, math.inf))
    return least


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


def with_order(case, row, **changes):
    return case.replace(
        orders=[order.replace(**changes) if at == row else order for at, order in enumerate(case.orders)]
    )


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
