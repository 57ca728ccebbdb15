"""Cases too large for any oracle. A rule that cuts off an optimum shows as two proven answers that cannot both hold."""

import random

import pytest

from scheduling import solve
from scheduling.outbound.deadlines import generator as deadlines
from scheduling.outbound.rounds import generator as rounds
from scheduling.outbound.rounds.costs import COSTS
from scheduling.outbound.routing import generator as routing
from scheduling.outbound.timetable import generator as timetable

pytestmark = pytest.mark.usefixtures("compiled")


def proven(case):
    result = solve(case, "coordinate", time_limit=60)
    assert result.status == "optimal"
    return result.plan


def shuffled(case, *tables):
    draw = random.Random(0)
    return case.replace(**{name: draw.sample(getattr(case, name), len(getattr(case, name))) for name in tables})


def eased(case, field, change):
    """Change a field of every third order."""
    orders = list(case.orders)
    orders[::3] = [order.replace(**{field: change(getattr(order, field))}) for order in orders[::3]]
    return case.replace(orders=orders)


def less(value):
    return max(0, value - 1)


@pytest.mark.parametrize(("count", "seed"), [(50, 0), (50, 1), (50, 2), (100, 1), (200, 1)])
def test_deadlines(count, seed):
    case = deadlines.generate_case(count, seed)
    trips = proven(case).value
    assert proven(shuffled(case, "orders")).value == trips
    for relaxed in (
        case.replace(capacity=case.capacity + 1),
        eased(case, "deadline", lambda time: time + 5),
        eased(case, "release", less),
        eased(case, "processing", less),
    ):
        assert proven(relaxed).value <= trips
    interrupted = case.replace(split_production=True)
    assert proven(interrupted.replace(split_delivery=True)).value <= proven(interrupted).value <= trips


@pytest.mark.parametrize(("count", "seed"), [(50, 0), (50, 1), (100, 2)])
def test_timetable(count, seed):
    def figures(case):
        plan = proven(case)
        return plan.late_weight, plan.vehicles

    case = timetable.generate(count, seed)
    best = figures(case)
    assert figures(shuffled(case, "orders", "departures")) == best
    for relaxed in (
        case.replace(capacity=case.capacity + 1),
        case.replace(departures=[it.replace(vehicles=it.vehicles + 1) for it in case.departures]),
        eased(case, "due", lambda time: time + 20),
        eased(case, "processing", less),
    ):
        assert figures(relaxed) <= best


@pytest.mark.parametrize("objective", COSTS)
@pytest.mark.parametrize(("count", "pace"), [(50, 1.0), (200, 0.8)])
def test_rounds(count, pace, objective):
    """The sequence is part of this model, so there is nothing to shuffle."""
    case = rounds.generate(count, count, objective=objective, pace=pace)
    cost = proven(case).value
    for relaxed in (
        case.replace(capacity=case.capacity + 1),
        eased(case, "due", lambda time: time + 1),
        eased(case, "processing", less),
        eased(case, "from_plant", less),
    ):
        assert proven(relaxed).value <= cost


def test_routing():
    case = routing.generate_case(12, 0, machines=2)
    total = proven(case).value
    assert proven(shuffled(case, "orders", "machines", "customers", "vehicles")).value == total
    wider = eased(case, "window", lambda window: (window[0] - 5, window[1] + 5))
    assert proven(wider.replace(max_trip=case.max_trip + 5)).value <= total
