from itertools import permutations
from math import inf
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import InterstageCase
from scheduling.common.control import Control
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import ANY_COST, Line
from scheduling.interstage.solvers.front import knapsack_walk
from scheduling.interstage.solvers.front.frontier import Box, Frontier
from scheduling.interstage.solvers.front.knapsack_walk import KnapsackWalk
from scheduling.interstage.solvers.instance import NEVER
from tests.interstage.exhaustive import cases, weeks
from tests.interstage.test_week_against_exhaustive import heavy_weeks

pytestmark = pytest.mark.usefixtures("compiled")
NO_LIMIT = Control(inf)


@settings(max_examples=200)
@given(cases() | weeks(most_orders=5, most_units=8) | heavy_weeks(most_orders=5), st.booleans())
def test_no_sequence_beats_the_walk(case, is_coarse):
    instance = Encoding(case).instance
    with patch.multiple(knapsack_walk, _MOST_ROWS=3 if is_coarse else 400, _MOST_CELLS=20 if is_coarse else 10**6):
        walk = KnapsackWalk(NO_LIMIT, instance)
    for sequence in permutations(range(instance.size)):
        line, makespan = Line.of(instance, np.array(sequence)), NEVER
        while plan := line.cheapest(NO_LIMIT, makespan).solution:
            assert walk.least_cost(plan.makespan, ANY_COST) <= plan.cost
            makespan = plan.makespan - 1


def test_it_knows_that_a_short_order_gives_the_second_plant_little_to_do():
    orders = [{"id": str(time), "m1": time, "m2": time} for time in (1, 2, 3, 10, 11, 12)]
    express = {"capacity": 6, "travel": 0, "return": 0, "cost": 1, "vehicles": None}
    instance = Encoding(InterstageCase(orders=orders, express=express)).instance
    assert ideal_line(instance).cheapest(NO_LIMIT, 39 + 12).floor == 2
    assert KnapsackWalk(NO_LIMIT, instance).least_cost(39 + 12, ANY_COST) == 4  # No trip holds more than 12 of work.


@given(st.dictionaries(st.integers(0, 30), st.integers(0, 9)))
def test_a_frontier_takes_exactly_the_steps_of_a_floor(costs):
    def least_cost(makespan, budget):
        return min([budget + 1, *(cost for time, cost in costs.items() if time <= makespan)])

    frontier = Frontier()
    frontier.rule_out_below(NO_LIMIT, least_cost, horizon=30)
    assert frontier.lower_front() == sorted(Box(*it) for it in costs.items() if least_cost(it[0] - 1, 9) > it[1])
