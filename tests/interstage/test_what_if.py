import threading
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings

from scheduling import (
    InvalidInputError,
    Scenario,
    generate_case,
    promise_curve,
    saving_map,
    single_changes,
    solve,
    sweep,
)
from scheduling.interstage.what_if.terms import TERMS
from tests.interstage import exhaustive

pytestmark = pytest.mark.usefixtures("compiled")


def departures(case):
    return [(departure.time, departure.vehicles) for departure in case.regular.departures]


@settings(max_examples=120)
@given(exhaustive.cases(most_orders=5))
def test_the_promise_curve_has_exactly_the_breakpoints_of_exhaustive_search(case):
    plans = exhaustive.plans_of(case, exhaustive.johnson(case))
    expected = []
    for wait, cost, makespan in sorted((plan.longest_wait, plan.cost, plan.makespan) for plan in plans):
        if not expected or cost < expected[-1][1]:
            expected.append((wait, cost, makespan))
    curve = promise_curve(case)
    assert curve.status == ("optimal" if expected else "infeasible")
    assert [(step.promise, step.cost, step.makespan) for step in curve.steps] == expected


def test_a_sweep_gives_what_single_solves_give(five_orders):
    result = sweep(five_orders, "promise", [12, 4, 18.5])
    assert result.values == (4, 12, Fraction(37, 2))
    for value, trial in zip(result.values, result.trials, strict=True):
        for scenario in list(Scenario)[:3]:
            assert trial.results[scenario].point == solve(five_orders.replace(responsiveness=value), scenario).point
    assert result.trials[0].results[Scenario.MANUFACTURER_DOMINATES].status == "infeasible"
    assert [trial.saving(2) for trial in result.trials[:2]] == [None, 11]


def test_a_stopped_sweep_keeps_its_finished_points(five_orders):
    stop = threading.Event()
    result = sweep(five_orders, "express-price", stop=stop, on_progress=lambda _: stop.set())
    assert len(result.trials) == 1 < len(result.values)
    assert result.trials[0].is_proven


@settings(max_examples=40)
@given(exhaustive.cases())
def test_every_suggested_value_makes_a_case_and_todays_changes_nothing(case):
    for term in TERMS.values():
        if term.applies(case):
            values = term.suggest(case, 12)
            assert 1 < len(values) <= 12
            assert all(low < high for low, high in pairwise(values))
            variants = {value: term.apply(case, value) for value in values}
            if (today := term.current(case)) is not None and term.name != "timetable-offset":
                assert variants[today] == case


def test_the_timetable_terms(five_orders):
    period, offset = TERMS["timetable-period"], TERMS["timetable-offset"]
    assert period.current(five_orders) == 15
    assert departures(period.apply(five_orders, 8)) == [(8, 1), (16, 1), (24, 1), (32, 1)]
    assert departures(period.apply(five_orders, 40)) == [(40, 1)]
    assert departures(offset.apply(five_orders, -16)) == [(14, 1)]


def test_the_map_holds_the_saving_of_each_pair(five_orders):
    result = saving_map(five_orders, ("promise", [4, 12]), ("express-price", [7, 20]))
    assert result.savings(2) == [[None, 11], [None, 2 * (40 - 43) + (60 - 20)]]


def test_changes_are_ranked_by_what_they_save_together(five_orders):
    ranked = single_changes(five_orders).ranked(2)
    assert [change.saving for change in ranked] == sorted((change.saving for change in ranked), reverse=True)
    best_today = 2 * 38 + 24
    for change in ranked:
        front = solve(TERMS[change.term].apply(five_orders, change.value), "coordinate").front
        assert change.saving == best_today - min(2 * plan.makespan + plan.cost for plan in front)
    assert next(change.saving for change in ranked if change.term == "promise") == 0


@pytest.mark.parametrize(
    ("term", "values", "message"),
    [
        ("speed", None, 'term: found "speed", expected one of promise'),
        ("regular-price", None, "regular-price: this case has no such term"),
        ("express-capacity", [0], "express-capacity: found 0, expected a whole number from 1"),
        ("promise", ["soon"], "promise: expected a number"),
        ("promise", [], "expected 1 to 400"),
    ],
)
def test_a_wrong_sweep_is_refused(term, values, message):
    with pytest.raises(InvalidInputError, match=message):
        sweep(generate_case(4, 1).replace(regular=None), term, values)
