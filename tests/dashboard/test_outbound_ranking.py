import pytest

from scheduling import Status
from scheduling.outbound.model import Result
from scheduling.outbound.routing.model import ROUTING
from scheduling.outbound.routing.plan import RoutingPlan


@pytest.mark.parametrize(("scenario", "setup_cost"), [("separate", 1), ("coordinate", 2)])
def test_of_two_routing_runs_the_one_that_is_better_for_the_scenario_stays(scenario, setup_cost):
    plans = RoutingPlan(1, 9, (), ()), RoutingPlan(2, 3, (), ())
    runs = [Result(scenario=scenario, status=Status.FEASIBLE, seconds=1, plan=plan) for plan in plans]
    assert min(runs, key=ROUTING.rank).plan.setup_cost == setup_cost
