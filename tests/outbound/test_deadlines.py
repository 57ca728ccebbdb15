import math
import threading
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import check_plan, solve
from scheduling.common.control import Control
from scheduling.common.highs import Program
from scheduling.files.cases.samples import samples
from scheduling.outbound.deadlines import exact
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.deadlines.floors import Floors
from scheduling.outbound.deadlines.generator import generate_case
from scheduling.outbound.deadlines.machine import Sequencer
from scheduling.outbound.deadlines.scenarios import jobs_of

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(math.inf)
VARIANTS = {"whole": (False, False), "interrupted": (True, False), "parts": (True, True)}


def variant(case, name):
    return case.replace(split_production=VARIANTS[name][0], split_delivery=VARIANTS[name][1])


@st.composite
def cases(draw, most):
    orders = []
    for number in range(draw(st.sampled_from([most, most, *range(most, 0, -1)]))):
        processing, release = draw(st.integers(0, 4)), draw(st.integers(0, 7))
        deadline = release + processing + draw(st.sampled_from([*range(12), 0, 1]))
        orders.append({"id": f"O{number}", "processing": processing, "release": release, "deadline": deadline})
    return DeadlinesCase(orders=orders, capacity=draw(st.sampled_from([2, 2, 3, 1, None])))


def trips_for(case, ready):
    """The fewest trips for given completions. A trip may as well wait for the first deadline among its orders."""
    times = sorted({order.deadline for order in case.orders})
    choices = [[time for time in times if ready[order.id] <= time <= order.deadline] for order in case.orders]
    return min((vehicles(case, chosen) for chosen in product(*choices)), default=math.inf)


def vehicles(case, departures):
    return sum(math.ceil(count / (case.capacity or count)) for count in Counter(departures).values())


def fewest_whole(case):
    best = math.inf
    for sequence in permutations(case.orders):
        now, ready = 0, {}
        for order in sequence:
            now = ready[order.id] = max(now, order.release) + order.processing
        best = min(best, trips_for(case, ready))
    return best


def fewest_interrupted(case):
    """Work fits with interruptions exactly when no period holds more of it than it is long."""
    best, times = math.inf, sorted({order.deadline for order in case.orders})
    for chosen in product(
        *([time for time in times if order.release <= time <= order.deadline] for order in case.orders)
    ):
        pairs = list(zip(case.orders, chosen, strict=True))
        periods = ((order.release, end) for order in case.orders for end in chosen if order.release <= end)
        if all(
            sum(o.processing for o, due in pairs if o.release >= start and due <= end) <= end - start
            for start, end in periods
        ):
            best = min(best, vehicles(case, chosen))
    return best


def fewest_parts(case):
    """The same condition as a linear program, for every choice of departures."""
    orders, most = case.orders, fewest_interrupted(case)
    for count in range(1, most) if most < math.inf else ():
        for times in combinations_with_replacement(sorted({order.deadline for order in orders}), count):
            if not all(any(order.release <= time <= order.deadline for time in times) for order in orders):
                continue
            program = Program()
            share = program.columns(len(orders), count)
            for row, order in zip(share, orders, strict=True):
                program.row(1, 1, (row, [int(order.release <= time <= order.deadline) for time in times]))
                program.row(1, 1, (row, 1))
            for trip, end in enumerate(times):
                program.row(None, case.capacity, (share[:, trip], 1))
                for start in {order.release for order in orders if order.release <= end}:
                    work = [[order.processing * (order.release >= start)] for order in orders]
                    program.row(None, end - start, (share[:, : trip + 1], work))
            if program.minimize(NO_LIMIT, (share, 0)).values is not None:
                return count
    return most


@pytest.mark.parametrize(
    ("name", "judge"), [("whole", fewest_whole), ("interrupted", fewest_interrupted), ("parts", fewest_parts)]
)
@settings(max_examples=40)
@given(case=cases(5))
def test_the_solver_its_bound_and_its_model_against_exhaustive_search(name, judge, case):
    case, optimum = variant(case, name), judge(case)
    separate, together = solve(case, "separate"), solve(case, "coordinate")
    if optimum == math.inf:
        assert separate.status == together.status == "infeasible"
        extension = int(together.reason.rstrip(".").split()[-1])
        for more, status in ((extension - 1, "infeasible"), (extension, "optimal")):
            later = case.replace(orders=[order.replace(deadline=order.deadline + more) for order in case.orders])
            assert solve(later, "separate").status == status
        return
    assert (together.status, together.plan.value) == ("optimal", optimum)
    if name != "parts":
        assert separate.plan.value == trips_for(case, {piece.order: piece.end for piece in separate.plan.pieces})
    assert_floors_and_model_agree(case, name, optimum)


def floors_of(jobs, name):
    floors = Floors(jobs, Sequencer(jobs) if name == "whole" else None, split_delivery=name == "parts")
    floors.lift(NO_LIMIT, effort=1)
    return floors.times


def assert_floors_and_model_agree(case, name, optimum):
    jobs, _ = jobs_of(case)
    floors = floors_of(jobs, name)
    assert len(floors) <= optimum
    for trips in {optimum, max(1, optimum - 1)}:
        rising = [0] * (trips - len(floors)) + floors[:trips][::-1]
        if name == "parts":
            attempt = exact.parts_of_orders(NO_LIMIT, jobs, rising)
        else:
            attempt = exact.whole_orders(NO_LIMIT, jobs, rising, 0.9, unsplit=name == "whole")
        assert (bool(attempt.trips), attempt.is_impossible) == (trips == optimum, trips < optimum)


def fewest_whole_by_subsets(case):
    """The earliest time for each state: the orders made, those of them at the dock, and the trips so far."""
    orders, reached = case.orders, {(frozenset(), (), 0): 0}
    for _ in orders:
        states, reached = reached, {}
        for (made, dock, trips), now in states.items():
            for number in set(range(len(orders))) - made:
                end = max(now, orders[number].release) + orders[number].processing
                waiting = tuple(sorted((*dock, orders[number].deadline)))  # Only their deadlines tell them apart.
                if end > min(waiting[0], *(order.deadline for at, order in enumerate(orders) if at not in made)):
                    continue
                for more in range(math.ceil(len(waiting) / case.capacity) + 1):
                    state = (made | {number}, waiting[more * case.capacity :], trips + more)
                    reached[state] = min(end, reached.get(state, end))
    return min(trips for _, dock, trips in reached if not dock)


def fewest_interrupted_by_subsets(case):
    """Try every load for the last trip, which must find all the orders made."""

    @cache
    def fewest(orders):
        done = 0
        for order in orders:
            done = max(done, order.release) + order.processing
        on_time = [order for order in orders if order.deadline >= done]
        loads = (load for size in range(case.capacity) for load in combinations(on_time, size + 1))
        rests = (tuple(order for order in orders if order not in load) for load in loads)
        return 1 + min(map(fewest, rests), default=math.inf) if orders else 0

    return fewest(tuple(sorted(case.orders, key=lambda order: order.release)))


@pytest.mark.parametrize(
    ("name", "judge"), [("whole", fewest_whole_by_subsets), ("interrupted", fewest_interrupted_by_subsets)]
)
@pytest.mark.parametrize("seed", [0, 1, 4])
def test_ten_orders_match_a_dp_over_subsets(name, judge, seed):
    case = variant(generate_case(10, seed), name)
    optimum, result = judge(case), solve(case, "coordinate")
    assert (result.status, result.plan.value) == ("optimal", optimum)
    assert_floors_and_model_agree(case, name, optimum)


def test_the_thesis_examples():
    seven, five = samples("deadlines")["seven_orders"], samples("deadlines")["five_orders"]
    assert [solve(variant(seven, name), "coordinate").plan.value for name in VARIANTS] == [6, 5, 4]
    assert solve(seven.replace(split_delivery=True), "coordinate").plan.value == 6
    assert [solve(five, scenario).plan.value for scenario in ("separate", "coordinate")] == [4, 2]


def test_the_opening_sample_gains_from_coordinating():
    case = next(iter(samples("deadlines").values()))
    assert solve(case, "separate").plan.cost > solve(case, "coordinate").plan.cost


def test_an_overloaded_period_is_named():
    orders = [{"id": name, "processing": 0.3, "release": 0.1, "deadline": 0.6} for name in "AB"]
    assert solve(DeadlinesCase(orders=orders, capacity=2, time_unit="h"), "coordinate").reason == (
        "Orders A, B need 0.6 h on the machine, but cannot start before 0.1 h and must leave by 0.6 h. "
        "The smallest extension of all deadlines that works is 0.1 h."
    )


def test_stop_keeps_a_plan_and_its_bound():
    stop = threading.Event()
    result = solve(generate_case(200, 4), "coordinate", stop=stop, on_progress=lambda _: stop.set())
    assert result.status == "feasible"
    assert 0 < result.bound < result.plan.value


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda plan: replace(plan, pieces=plan.pieces[1:]), "is not made exactly once"),
        (lambda plan: replace(plan, departures=(13, 28)), "is not made until 14"),
        (lambda plan: replace(plan, departures=(17, 28)), "after its deadline at 16"),
        (lambda plan: replace(plan, pieces=tuple(replace(it, trip=0) for it in plan.pieces)), "a vehicle holds 3"),
        (
            lambda plan: replace(plan, pieces=tuple(replace(it, start=0, end=it.end - it.start) for it in plan.pieces)),
            "both on the machine",
        ),
        (lambda plan: replace(plan, cost=1), "its trips cost 2"),
    ],
)
def test_the_checker_names_each_broken_rule(change, fault):
    case = samples("deadlines")["five_orders"]
    assert fault in " ".join(check_plan(case, change(solve(case, "coordinate").plan)))


def test_the_checker_refuses_a_split_that_is_not_allowed():
    case = samples("deadlines")["seven_orders"]
    faults = " ".join(check_plan(case, solve(variant(case, "parts"), "coordinate").plan))
    assert "is interrupted" in faults
    assert "is split between trips" in faults
