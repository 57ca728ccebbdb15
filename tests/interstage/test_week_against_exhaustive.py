"""Working hours, sizes and due dates, with every fleet, against the list of all plans."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import solve
from scheduling.common.control import Control
from scheduling.interstage import cures
from scheduling.interstage.checker import vehicles_used
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import Line, Work
from scheduling.interstage.solvers.instance import NEVER
from scheduling.interstage.what_if.promise import promise_curve
from tests.interstage import exhaustive
from tests.interstage.exhaustive import by_the_due_dates, on_time, weeks

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(float("inf"))


def manufacturers_plans(case):
    return [list(exhaustive.plans_of(case, rule(case))) for rule in (exhaustive.johnson, exhaustive.by_due_date)]


def assert_cures(case, scenario, plans, reason):
    """Each cure is the least, says so, and is missing only where there is none."""
    kept = plans if scenario == "coordinate" else on_time(case, plans)
    extension = min((plan.lateness for plan in kept if cures.without_due_dates(case)), default=None)
    promise = min((plan.longest_wait for plan in by_the_due_dates(plans) if scenario != "coordinate"), default=None)
    for cure, least, words in (
        (cures.least_extension, extension, "least extension of all due dates that works is"),
        (cures.least_promise, promise, "smallest promise that works is"),
    ):
        found = cure(case, scenario, time_limit=60)
        assert (found and (found.amount, found.is_least)) == (None if least is None else (least, True))
        if found:
            assert f"{words} {least}." in reason
            assert solve(found.case, scenario).status == "optimal"


@settings(max_examples=150)
@given(weeks(most_orders=4, most_units=5))
def test_the_scenarios_on_the_manufacturers_sequence(case):
    options = manufacturers_plans(case)
    before, after = solve(case, "manufacturer-dominates"), solve(case, "3pl-negotiates")
    plans = next((plans for plans in map(by_the_due_dates, options) if on_time(case, plans)), None)
    if plans is None:
        assert before.status == after.status == "infeasible"
        assert_cures(case, "manufacturer-dominates", options[0] + options[1], before.reason)
        return
    assert before.status == after.status == "optimal"
    assert before.plan.sequence == after.plan.sequence == plans[0].sequence
    assert (before.cost, before.makespan) == min((plan.cost, plan.makespan) for plan in on_time(case, plans))
    guaranteed = [(plan.cost, plan.makespan) for plan in plans if plan.makespan <= before.makespan]
    assert (after.cost, after.makespan) == min(guaranteed)


@settings(max_examples=100)
@given(weeks(most_orders=3, most_units=5) | weeks(most_orders=4, most_units=4))
def test_the_scenarios_with_a_free_sequence(case):
    every = exhaustive.all_plans(case)
    plans, progress = by_the_due_dates(every), []
    front, result = exhaustive.front(plans), solve(case, "coordinate", on_progress=progress.append)
    assert result.status == ("optimal" if front else "infeasible")
    assert [(plan.makespan, plan.cost) for plan in result.front] == front
    for earlier in progress:
        for makespan, cost in front:
            assert any(bound.makespan <= makespan and bound.cost <= cost for bound in earlier.lower_front)
    if not front:
        assert_cures(case, "coordinate", every, result.reason)
    result = solve(case, "3pl-dominates")
    if not on_time(case, plans):
        assert result.status == "infeasible"
        assert_cures(case, "3pl-dominates", every, result.reason)
        return
    assert result.status == "optimal"
    assert result.cost == min(plan.cost for plan in on_time(case, plans))
    offered = vehicles_used(result.offer)
    assert result.makespan == min(plan.makespan for plan in plans if not plan.vehicles - offered)


@settings(max_examples=50)
@given(weeks(most_orders=4, most_units=5))
def test_the_promise_curve_follows_the_manufacturers_choice_of_sequence(case):
    options, curve = list(map(by_the_due_dates, manufacturers_plans(case))), promise_curve(case)
    assert curve.status == ("optimal" if any(options) else "infeasible")
    for promise in {plan.longest_wait + step for plans in options for plan in plans for step in (-1, 0)}:
        costs = ([plan.cost for plan in plans if plan.longest_wait <= promise] for plans in options)
        reached = [step.cost for step in curve.steps if step.promise <= promise]
        assert reached[-1:] == [min(found) for found in costs if found][:1]


@st.composite
def heavy_weeks(draw, most_orders):
    """Too many load units to list every plan."""
    case, sizes = draw(weeks(most_orders, most_orders)), st.integers(1, 12)
    modes = {name: mode for name in ("regular", "express") if (mode := getattr(case, name))}
    if case.regular:
        times = draw(st.lists(st.integers(0, 12 * most_orders), min_size=2, max_size=8, unique=True))
        departures = [{"time": time, "vehicles": draw(exhaustive.limit(3))} for time in times]
        modes["regular"] = case.regular.replace(departures=departures)
    modes = {name: mode.replace(capacity=draw(st.integers(2, 20))) for name, mode in modes.items()}
    return case.replace(orders=[order.replace(size=draw(sizes)) for order in case.orders], **modes)


@settings(max_examples=150)
@given(heavy_weeks(most_orders=7), st.integers(0, 40), st.booleans())
def test_sizes_cost_what_their_units_cost_as_orders_of_their_own(case, slack, with_table):
    encoding = Encoding(case)
    instance = encoding.instance.undated()
    line = Line.of(instance, instance.johnson, encoding.promise + slack)
    by_unit = Work(*np.zeros((2, line.ends[-1]), np.int64), np.ones(line.ends[-1], np.int64))
    by_unit.m1[line.ends - instance.units[line.sequence]] = instance.m1[line.sequence]
    by_unit.m2[line.ends - 1] = instance.m2[line.sequence]
    expanded, makespan = Line(instance, line.sequence, by_unit, encoding.promise + slack), line.least_makespan + slack
    answer = line.cheapest(NO_LIMIT, makespan, with_table=with_table)
    assert min(answer.floor, NEVER) == min(expanded.cheapest(NO_LIMIT, makespan).floor, NEVER)
    assert (answer.solution.cost if answer.solution else NEVER) == min(answer.floor, NEVER)
    if answer.solution:
        Encoding(cures.without_due_dates(case) or case).plan(answer.solution)  # It passes the checker.


@settings(max_examples=70)
@given(heavy_weeks(most_orders=5), st.integers(0, 40), st.integers(0, 1), st.integers(0, 1), st.booleans())
def test_no_sequence_beats_the_ideal_line(case, slack, in_head, in_tail, with_promise):
    encoding, orders = Encoding(case), list(range(len(case.orders)))
    instance, promise = encoding.instance, encoding.promise + slack if with_promise else NEVER
    head, tail = (orders[:in_head], orders[len(orders) - in_tail :]) if len(orders) > 2 else ([], [])
    makespan = Line.of(instance, instance.johnson).least_makespan + slack
    sequences = (np.array([*head, *middle, *tail]) for middle in permutations(set(orders) - {*head, *tail}))
    optimum = min(Line.of(instance, sequence, promise).cheapest(NO_LIMIT, makespan).floor for sequence in sequences)
    assert min(ideal_line(instance, head, tail, promise).cheapest(NO_LIMIT, makespan).floor, NEVER) <= optimum
