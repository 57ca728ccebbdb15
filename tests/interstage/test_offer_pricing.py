"""The two relaxed offers, the cuts that their prices give, and the dives that those steer."""

from dataclasses import replace
from math import inf
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase, generate_case, load_case, solve
from scheduling.common import kernel
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.offer import seating
from scheduling.interstage.solvers.offer.bounds import Mix
from scheduling.interstage.solvers.offer.covering import relaxation_of
from scheduling.interstage.solvers.offer.dive import dive
from scheduling.interstage.solvers.offer.pricing import Pricing
from scheduling.interstage.solvers.offer.search import OfferSearch
from scheduling.interstage.solvers.offer.timeline import timeline_of
from tests.interstage import subsets
from tests.interstage.exhaustive import weeks
from tests.interstage.seeded_cases import FLEETS, SHAPES, seeded_case
from tests.interstage.test_solver_parts import cheapest_of_all_sequences
from tests.interstage.test_week_against_exhaustive import heavy_weeks

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(inf)
KNOTS = 8
MIXES = st.builds(Mix, st.just(0), st.integers(0, 2), st.integers(0, 2))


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


def in_blocks(unit):
    return lambda instance, promise: relaxation_of(timeline_of(instance, promise, unit))


def seat_by_seat(most_seats):
    def relax(instance, promise):
        with patch.object(seating, "_MOST_SEATS", most_seats):
            return seating.seating_within(instance, promise, inf)

    return relax


def priced(case, unit=1):
    encoding = Encoding(case)
    timeline = timeline_of(encoding.instance, encoding.promise, unit)
    return encoding, timeline, Pricing(NO_LIMIT, relaxation_of(timeline), encoding.instance.fleet)


def by_subsets(case, regular, express):
    """The least cost of an offer at these prices for trips."""
    prices = {"regular": regular, "express": express}
    modes = {name: mode.replace(cost=price) for name, price in prices.items() if (mode := getattr(case, name))}
    return subsets.least_cost(case.replace(**modes), promise=case.responsiveness)


def by_all_sequences(case, regular, express):
    encoding = Encoding(case)
    fleet = encoding.instance.fleet._replace(regular_cost=regular, express_cost=express)
    return cheapest_of_all_sequences(replace(encoding.instance, fleet=fleet), promise=encoding.promise)


def assert_cuts_hold(case, relax, mix, judge=by_subsets):
    """Of the cuts with the same prices for trips, only the strongest need be judged."""
    encoding = Encoding(case)
    if relaxation := relax(encoding.instance, encoding.promise):
        pricing = Pricing(NO_LIMIT, relaxation, encoding.instance.fleet)
        for_cost = max(pricing.raise_cost(KNOTS))
        *_, against_mix = pricing.rule_out(mix, KNOTS)
        for cut in (for_cost, against_mix):
            assert cut.least <= judge(case, cut.regular, cut.express)


@settings(max_examples=300)
@given(crowded_cases(), st.sampled_from([*map(in_blocks, (1, 1, 2, 3)), seat_by_seat(64)]), MIXES)
def test_no_offer_breaks_a_cut(case, relax, mix):
    assert_cuts_hold(case, relax, mix)


@pytest.mark.parametrize("fleet", FLEETS)
def test_no_offer_breaks_a_cut_with_times_like_a_plants(fleet):
    for shape, relax in zip(SHAPES, (in_blocks(7), in_blocks(1), seat_by_seat(64)), strict=True):
        assert_cuts_hold(seeded_case(shape, fleet, 7, seed=1), relax, Mix(0, 1, 2))


@settings(max_examples=200)
@given(weeks(most_orders=4, most_units=8) | heavy_weeks(most_orders=4), st.sampled_from([64, 64, 2, 5]), MIXES)
def test_no_offer_breaks_a_cut_in_a_week(case, most_seats, mix):
    assert_cuts_hold(case, seat_by_seat(most_seats), mix, by_all_sequences)


def test_no_express_trip_waits_out_a_night():
    case = InterstageCase(
        orders=[{"id": str(index), "m1": 2, "m2": 1, "size": 2} for index in range(9)],
        working_hours={"m1": {"every": 24, "open": [[0, 6]]}},
        responsiveness=10,
        express={"capacity": 4, "travel": 0, "return": 0, "cost": 1, "vehicles": None},
    )
    encoding = Encoding(case)
    relaxation = seating.seating_within(encoding.instance, encoding.promise, inf)
    cut = max(Pricing(NO_LIMIT, relaxation, encoding.instance.fleet).raise_cost(KNOTS))
    assert cut.least == 6 * cut.express  # Five would have seats for all, but each of three days needs two.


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
    assert by_subsets(case, 1, 5) == len(departures) + 5
    for relax in (in_blocks(1), seat_by_seat(64)):
        assert_cuts_hold(case, relax, Mix(0, len(departures), 1))


@settings(max_examples=60)
@given(crowded_cases(), st.sampled_from([1, 2]))
def test_a_dive_takes_each_order_once(case, unit):
    encoding, timeline, pricing = priced(case, unit)
    list(pricing.raise_cost(KNOTS))
    sequence = dive(NO_LIMIT, encoding.instance, timeline, pricing.prices, seed=1)
    assert sorted(sequence) == list(range(len(case.orders)))


@settings(max_examples=25)
@given(crowded_cases(), st.sampled_from([in_blocks(1), in_blocks(2), seat_by_seat(64)]))
def test_plain_python_gives_the_cuts_of_the_compiled_code(case, relax):
    encoding = Encoding(case)
    if relaxation := relax(encoding.instance, encoding.promise):
        compiled = list(Pricing(NO_LIMIT, relaxation, encoding.instance.fleet).raise_cost(KNOTS))
        with patch.object(kernel, "_compiled", {}):
            assert list(Pricing(NO_LIMIT, relaxation, encoding.instance.fleet).raise_cost(KNOTS)) == compiled


def test_the_floor_and_a_dive_nearly_meet_where_the_windows_leave_gaps():
    case = generate_case(300, seed=18)
    encoding, timeline, pricing = priced(case)
    instance, cut = encoding.instance, max(cut for knots in (16, 100) for cut in pricing.raise_cost(knots))
    sequence = dive(NO_LIMIT, instance, timeline, pricing.prices, seed=1)
    cost = Line.of(instance, sequence, encoding.promise).cheapest(NO_LIMIT).solution.cost
    assert 0.97 * cost <= cut.least / cut.regular * instance.fleet.regular_cost <= cost


@pytest.mark.parametrize("promise", [6, 10])
def test_the_opening_sample_needs_no_general_solver_under_a_short_promise(promise, monkeypatch):
    monkeypatch.setattr(OfferSearch, "_run_model", lambda *_: None)
    case = load_case(Path(__file__).parents[2] / "sample_data/bicycle_frames.json").replace(responsiveness=promise)
    assert solve(case, "3pl-dominates").status == "optimal"
