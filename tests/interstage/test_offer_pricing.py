"""The covering of M1's time line, the cuts that its prices give, and the dives that they steer."""

from math import inf
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, generate_case, load_case, solve
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.offer.bounds import Mix
from scheduling.interstage.solvers.offer.dive import dive
from scheduling.interstage.solvers.offer.pricing import Pricing
from scheduling.interstage.solvers.offer.search import OfferSearch
from scheduling.interstage.solvers.offer.timeline import timeline_of
from tests.interstage import subsets
from tests.interstage.seeded_cases import FLEETS, SHAPES, seeded_case

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(inf)
KNOTS = 8


@st.composite
def crowded_cases(draw):
    """Short orders, some of zero length, and windows in which trips of both modes meet."""
    times = draw(st.lists(st.integers(0, 7), min_size=2, max_size=6))
    leaves = draw(st.lists(st.integers(0, sum(times) + 3), min_size=1, max_size=4, unique=True))
    vehicles, capacity, travel = (
        st.sampled_from([1, 1, 2, None]),
        st.sampled_from([1, 2, 2, 3, None]),
        st.integers(0, 9),
    )
    regular = {"departures": [{"time": time, "vehicles": draw(vehicles)} for time in leaves]}
    modes = {
        "regular": regular,
        "express": {"return": draw(travel), "vehicles": draw(st.sampled_from([None, None, 1]))},
    }
    for name in modes:
        modes[name] |= {"capacity": draw(capacity), "travel": draw(travel), "cost": draw(st.integers(0, 5))}
    modes.pop(draw(st.sampled_from(["regular", "express", "neither", "neither", "neither"])), None)
    orders = [{"id": str(index), "m1": time, "m2": 1} for index, time in enumerate(times)]
    return InterstageCase(orders=orders, responsiveness=draw(st.integers(3, 14)), **modes)


def pricing_of(case, unit=1):
    encoding = Encoding(case)
    timeline = timeline_of(encoding.instance, encoding.promise, unit)
    return encoding, timeline, Pricing(NO_LIMIT, timeline, encoding.instance.fleet)


def least_cost_at(case, regular, express):
    prices = {"regular": regular, "express": express}
    modes = {name: mode.replace(cost=price) for name, price in prices.items() if (mode := getattr(case, name))}
    return subsets.least_cost(case.replace(**modes), promise=case.responsiveness)


def assert_cuts_hold(case, unit, mix):
    """Of the cuts with the same prices for trips, only the strongest need be judged."""
    _, _, pricing = pricing_of(case, unit)
    for_cost = max(pricing.raise_cost(KNOTS))
    *_, against_mix = pricing.rule_out(mix, KNOTS)
    for cut in (for_cost, against_mix):
        assert cut.least <= least_cost_at(case, cut.regular, cut.express)


@settings(max_examples=300)
@given(crowded_cases(), st.sampled_from([1, 1, 2, 3]), st.integers(0, 2), st.integers(0, 2))
def test_no_offer_breaks_a_cut(case, unit, regular, express):
    assert_cuts_hold(case, unit, Mix(0, regular, express))


@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize(("shape", "unit"), list(zip(SHAPES, (1, 7, 1), strict=True)))
def test_no_offer_breaks_a_cut_with_times_like_a_plants(shape, unit, fleet):
    assert_cuts_hold(seeded_case(shape, fleet, 7, seed=1), unit, Mix(0, 1, 2))


@pytest.mark.parametrize(("count", "promise", "departures"), [(4, 6, [6]), (6, 10, [6, 10])])
def test_an_express_trip_may_surround_slower_regular_ones(count, promise, departures):
    """The first and the last order miss every regular window, and one express trip takes both."""
    timetable = [{"time": time} for time in departures]
    case = InterstageCase(
        orders=[{"id": str(index), "m1": 2, "m2": 1} for index in range(count)],
        responsiveness=promise,
        regular={"capacity": 2, "travel": promise - 2, "cost": 1, "departures": timetable},
        express={"capacity": 2, "travel": 0, "return": 0, "cost": 5, "vehicles": None},
    )
    assert least_cost_at(case, 1, 5) == len(departures) + 5
    assert_cuts_hold(case, 1, Mix(0, len(departures), 1))


@settings(max_examples=60)
@given(crowded_cases(), st.sampled_from([1, 2]))
def test_a_dive_takes_each_order_once(case, unit):
    encoding, timeline, pricing = pricing_of(case, unit)
    list(pricing.raise_cost(KNOTS))
    sequence = dive(NO_LIMIT, encoding.instance, timeline, pricing.prices, seed=1)
    assert sorted(sequence) == list(range(len(case.orders)))


def test_the_floor_and_a_dive_nearly_meet_where_the_windows_leave_gaps():
    case = generate_case(300, seed=18)
    encoding, timeline, pricing = pricing_of(case)
    instance, cut = encoding.instance, max(cut for knots in (16, 100) for cut in pricing.raise_cost(knots))
    sequence = dive(NO_LIMIT, instance, timeline, pricing.prices, seed=1)
    cost = Line.of(instance, sequence, encoding.promise).cheapest(NO_LIMIT).solution.cost
    assert 0.97 * cost <= cut.least / cut.regular * instance.fleet.regular_cost <= cost


@pytest.mark.parametrize("promise", [6, 10])
def test_the_opening_sample_needs_no_general_solver_under_a_short_promise(promise, monkeypatch):
    monkeypatch.setattr(OfferSearch, "_run_model", lambda *_: None)
    case = load_case(Path(__file__).parents[2] / "sample_data/bicycle_frames.json").replace(responsiveness=promise)
    assert solve(case, "3pl-dominates").status == "optimal"
