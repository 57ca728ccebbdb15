import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import check_plan, load_case, solve
from scheduling.common.control import Control
from scheduling.outbound.timetable import search
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.cuts import broken_cuts
from scheduling.outbound.timetable.generator import generate
from scheduling.outbound.timetable.instance import Instance
from scheduling.outbound.timetable.loading import load
from scheduling.outbound.timetable.plan import Shipment
from scheduling.outbound.timetable.relaxation import Program, relax
from scheduling.outbound.timetable.solver import trade_off

SAMPLES = Path(__file__).parents[2] / "sample_data/timetable"


@st.composite
def cases(draw):
    unit = draw(st.sampled_from([1, Fraction(1, 10)]))
    lengths = draw(st.lists(st.integers(0, 9), min_size=1, max_size=6))
    work = sum(lengths)
    times = {*draw(st.lists(st.integers(0, work), max_size=3)), max(0, work + draw(st.sampled_from([0, 0, 3, -1])))}
    weights = st.sampled_from([1, 2, 3, 5, 8, 0, Fraction(1, 4), 10**9])
    dues = st.none() | st.integers(0, work + 1).map(lambda it: it * unit)
    return TimetableCase(
        capacity=draw(st.sampled_from([2, 1, 3, None])),
        departures=[{"time": it * unit, "vehicles": draw(st.sampled_from([1, 2, 3, 0, None]))} for it in times],
        orders=[
            {"id": str(i), "processing": it * unit, "weight": draw(weights), "due": draw(dues)}
            for i, it in enumerate(lengths)
        ],
    )


def efficient_points(case):
    """(vehicles, late weight), from every way to give each order a departure."""
    departures, least = sorted(case.departures, key=lambda it: it.time), {}
    for taken in product(range(len(departures)), repeat=len(case.orders)):
        work = vehicles = late = 0
        for index, departure in enumerate(departures):
            aboard = [order for order, its in zip(case.orders, taken, strict=True) if its == index]
            work += sum(order.processing for order in aboard)
            needed = -(-len(aboard) // (case.capacity or 99))
            if work > departure.time or (departure.vehicles is not None and needed > departure.vehicles):
                break
            vehicles += needed
            late += sum(it.weight for it in aboard if it.due is not None and it.due < departure.time)
        else:
            least[vehicles] = min(late, least.get(vehicles, late))
    return efficient(least)


def efficient_points_by_subsets(case):
    """The same from the least late weight for each set of orders shipped so far and number of vehicles."""
    orders, least = case.orders, {frozenset(): {0: 0}}
    for departure in sorted(case.departures, key=lambda it: it.time):
        before, least = least, {}
        for gone, weights in before.items():
            left = set(range(len(orders))) - gone
            time = departure.time - sum(orders[at].processing for at in gone)
            for size in range(departure.vehicles * case.capacity + 1):
                for aboard in combinations(left, size):
                    if sum(orders[at].processing for at in aboard) > time:
                        continue
                    late = sum(orders[at].weight for at in aboard if orders[at].due < departure.time)
                    after = least.setdefault(gone.union(aboard), {})
                    for vehicles, weight in weights.items():
                        count = vehicles + -(-size // case.capacity)
                        after[count] = min(weight + late, after.get(count, weight + late))
    return efficient(least[frozenset(range(len(orders)))])


def efficient(least):
    return [(n, late) for n, late in sorted(least.items()) if all(late < least[k] for k in least if k < n)]


def assert_exact(case, points):
    result, front = solve(case, "coordinate"), trade_off(case)
    assert result.status == front.status == ("optimal" if points else "infeasible")
    assert [(it.plan.vehicles, it.plan.late_weight) for it in front.points] == points
    if points:
        assert (result.plan.vehicles, result.plan.late_weight) == points[-1]


@settings(max_examples=150)
@given(cases())
def test_matches_exhaustive_search(case):
    assert_exact(case, efficient_points(case))


@pytest.mark.parametrize("seed", range(12))
def test_ten_orders_match_a_dp_over_subsets_from_a_core_of_one(seed, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_CORE", 1)
    if seed >= 6:  # Its plans are mostly the best already, which would hide a bound that is too high.
        monkeypatch.setattr(search, "repair", lambda *_: None)
    case = generate(10, seed, departures=4, room=1 + seed % 3 / 2, tightness=0.1, correlated=seed % 2)
    assert_exact(case, efficient_points_by_subsets(case))


@pytest.mark.parametrize("seed", range(4))
def test_reduced_costs_rule_out_no_choice_that_can_be_loaded(seed):
    instance = Instance(generate(10, seed, departures=4))
    low, high = (np.append(np.full(10, late), instance.fleet) for late in (0, 1))
    program = Program(np.append(instance.weight, 0 * instance.fleet), low, high)
    relaxed = relax(instance, program, [], Control(60))
    for late in product((False, True), repeat=10):
        if load(instance, np.array(late), instance.fleet):
            choice = np.append(late, instance.fleet)
            least, most = relaxed.narrowed(program, program.costs @ choice)
            assert relaxed.bound <= program.costs @ choice
            assert np.array_equal(choice.clip(least, most), choice)


def test_cuts_refuse_just_the_choices_that_cannot_be_loaded():
    rng, instance = np.random.default_rng(1), Instance(generate(14, 3, departures=5, room=2))
    choices = [np.append(rng.random(14) < 0.5, rng.integers(1, instance.fleet + 1)) for _ in range(300)]
    fits = np.array([load(instance, choice[:14] > 0, choice[14:]) is not None for choice in choices])
    assert 30 < fits.sum() < 270
    for choice, fit in zip(choices, fits, strict=True):
        cuts = broken_cuts(instance, choice.astype(float))
        assert bool(cuts) != fit
        for cut in cuts:
            assert cut.factors @ choice < cut.least <= (np.array(choices)[fits] @ cut.factors).min()


@pytest.fixture
def small():
    return load_case(SAMPLES / "heaviest_first.json")


def test_the_heaviest_order_is_the_late_one(small):
    plan = solve(small, "coordinate").plan
    assert plan.figures == {"late_weight": 5, "vehicles": 2}
    assert [job.order for job in plan.jobs if job.late] == ["A"]


@pytest.mark.parametrize(
    ("timetable", "reason"),
    [
        ({6: 1, 11: 2, 20: 0}, "at 11, is 3 too early"),
        ({14: 1}, "2 places for 4 orders: it is 2 places short. Add 1 vehicle"),
        ({2: 5, 14: 1}, "At most 1 of the 4 orders can be made by the departure at 2, and from the one at 14"),
        ({14: 0}, "No departure has a vehicle. The orders need 2 vehicles at 14."),
    ],
)
def test_says_which_departure_falls_short(small, timetable, reason):
    case = small.replace(departures=[{"time": time, "vehicles": count} for time, count in timetable.items()])
    assert reason in solve(case, "coordinate").reason


def test_stop_leaves_a_plan_and_a_true_bound():
    case, stop = generate(60, 1), threading.Event()
    result = solve(case, "coordinate", stop=stop, on_progress=lambda _: stop.set())
    assert result.status == trade_off(case, stop=stop).status == "feasible"
    assert result.bound <= solve(case, "coordinate").plan.late_weight <= result.plan.late_weight


@pytest.mark.parametrize("count", [1, 2, 9, 300])
def test_generated_cases_can_ship(count):
    assert all(solve(generate(count, seed, room=0.8), "coordinate", time_limit=0).plan for seed in range(5))


def test_checker_names_each_fault(small):
    plan = solve(small, "coordinate").plan
    first, last = plan.shipments

    def with_a(**changes):
        return replace(plan, jobs=tuple(replace(it, **changes) if it.order == "A" else it for it in plan.jobs))

    broken = {
        "each order of the case once": replace(plan, jobs=plan.jobs[1:]),
        "late weight is 5": replace(plan, late_weight=4),
        "in no shipment": with_a(shipment=2),
        "not made by its departure": with_a(shipment=0),
        "3 orders for 2 places": with_a(shipment=0),
        "not marked so": with_a(late=False),
        "before the machine is free": with_a(start=5, end=11),
        "takes 6": with_a(end=11),
        "not in the timetable": replace(plan, shipments=(first, Shipment(15, 1))),
        "the timetable has 1": replace(plan, shipments=(Shipment(6, 2), last)),
        "later than the one before": replace(plan, shipments=(last, last)),
    }
    for fault, wrong in broken.items():
        assert fault in " ".join(check_plan(small, wrong))


def test_the_opening_sample_has_a_trade_off():
    front = trade_off(load_case(SAMPLES / "air_freight.json"))
    assert front.status == "optimal"
    assert len(front.points) >= 3
