"""The model over trips alone. Its plans are kept from the frontier, so that none can hide a floor that is too high."""

import random
import threading
from itertools import cycle, permutations, product
from math import inf
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import solve
from scheduling.common import cores
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.front.frontier import Box, Frontier, boxes_below
from scheduling.interstage.solvers.front.sequence_search import search_sequences
from scheduling.interstage.solvers.front.trip_model import search
from scheduling.interstage.solvers.front.trip_model.search import TripModel
from scheduling.interstage.solvers.instance import NEVER
from tests.interstage import subsets
from tests.interstage.exhaustive import cases, weeks
from tests.interstage.seeded_cases import FLEETS, SHAPES, proportional, seeded_case, seeded_week
from tests.interstage.test_solver_parts import finish
from tests.interstage.test_week_against_exhaustive import heavy_weeks

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(inf)
# Without guesses the branching must find each optimum by itself, and with little effort each search is cut short.
SETTINGS = [
    {"_FIRST_EFFORT": search._FIRST_EFFORT},
    {"_MOVES_IN_PASSING": 0, "_MOVES_A_GUESS": 0},
    {"_FIRST_EFFORT": 3, "_MOST_PARTS": 40},
]
OVERTAKING = ("fast express", "slow express", "two fast vans")


def run_model(instance, constants, most_work=12_000):
    """The lower front after at most so much work, and the front of the sequences that it gave."""
    floors, plans = Frontier(), Frontier()

    def keep(sequence, _):
        for plan in plans_of(instance, sequence):
            plans.add(plan)

    def every_budget(_):
        fleet = instance.fleet
        mixes = product(range(instance.most_regular_trips + 1), range(instance.most_trips + 1))
        return [
            Box(NEVER, cost) for cost in sorted({r * fleet.regular_cost + e * fleet.express_cost for r, e in mixes})
        ]

    with patch.multiple(search, **constants):
        model, work = TripModel(NO_LIMIT, instance, floors, keep), 0
        while work < most_work and (done := model.run_batch([every_budget])):
            work += done
    return floors, [Box(plan.makespan, plan.cost) for plan in plans.plans]


def plans_of(instance, sequence):
    line, makespan = Line.of(instance, np.array(sequence)), NEVER
    while plan := line.cheapest(NO_LIMIT, makespan).solution:
        yield plan
        makespan = plan.makespan - 1


@settings(max_examples=150)
@given(cases() | weeks(most_orders=4, most_units=8) | heavy_weeks(most_orders=4), st.sampled_from(SETTINGS))
def test_no_sequence_beats_its_floors(case, constants):
    instance = Encoding(case).instance
    floors, _ = run_model(instance, constants)
    for sequence in permutations(range(instance.size)):
        for plan in plans_of(instance, sequence):
            assert not floors.is_empty(Box(plan.makespan, plan.cost))


@pytest.mark.parametrize(("shape", "fleet"), list(zip(cycle(SHAPES), [*FLEETS, *FLEETS])))
def test_against_the_dp_over_subsets(shape, fleet):
    case = seeded_case(shape, fleet, 7, seed=1)
    encoding = Encoding(case)
    runs = [run_model(encoding.instance, constants, 300_000) for constants in SETTINGS]
    for box in {box for floors, _ in runs for box in boxes_below(floors.lower_front())}:
        makespan = inf if box.makespan == NEVER else encoding.time.value(box.makespan)
        assert subsets.least_cost(case, makespan) > encoding.money.value(box.cost)
    for floors, front in runs[:2] if fleet not in OVERTAKING else ():
        assert floors.lower_front() == front


@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize("additions", ["hours", "sizes", "due dates", "hours, sizes and due dates"])
def test_against_the_search_over_orders_in_a_week(fleet, additions):
    instance = Encoding(seeded_week(random.Random(fleet + additions).choice(SHAPES), fleet, 6, additions)).instance
    runs = [run_model(instance, constants) for constants in SETTINGS]
    for box in {box for floors, _ in runs for box in boxes_below(floors.lower_front())}:
        assert finish(search_sequences(NO_LIMIT, instance, box)) is None
    if additions == "hours" and fleet not in (*OVERTAKING, "one van"):
        floors, front = run_model(instance, SETTINGS[0], 300_000)
        assert floors.lower_front() == front


def test_it_proves_a_front_of_sixteen_orders_whose_times_grow_together_on_one_core_as_on_two():
    case, fronts = seeded_case(proportional, "one travel time", 16), []
    for spare in (0, 1):
        with patch.object(cores, "_spare_cores", threading.Semaphore(spare)):
            result = solve(case, "coordinate", time_limit=30)
        assert result.status == "optimal"
        fronts.append(result.front)
    assert fronts[0] == fronts[1]
