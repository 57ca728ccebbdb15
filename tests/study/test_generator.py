import itertools
import math

import pytest

from scheduling import InvalidInputError, generate_case
from scheduling.interstage.generator import PROMISES


@pytest.mark.parametrize("orders", [1, 5, 100])
def test_every_setting_follows_the_thesis(orders):
    settings = itertools.product([2, 3, 5], [0.5, 1], [1, 2], [1, 2, 3], PROMISES)
    for seed, (capacity, size, markup, together, promise) in enumerate(settings):
        case = generate_case(
            orders,
            seed,
            regular_capacity=capacity,
            express_size=size,
            express_markup=markup,
            vehicles_per_departure=together,
            promise=promise,
        )
        regular, express = case.regular, case.express
        assert len(case.orders) == orders
        assert all(1 <= time <= 100 for order in case.orders for time in (order.m1, order.m2, regular.travel))
        assert (regular.capacity, regular.cost) == (capacity, 30)
        assert (express.capacity, express.vehicles) == (math.floor(size * capacity), None)
        assert express.cost * capacity == 30 * markup * express.capacity
        assert isinstance(express.cost, int)
        assert express.travel == express.return_time == regular.travel

        counts = [departure.vehicles for departure in regular.departures]
        assert 0.6 * orders / capacity <= sum(counts) <= math.ceil(1.4 * orders / capacity)
        assert len(counts) == math.ceil(sum(counts) / together)
        if sum(counts) > 1:
            fewer = together * len(counts) - sum(counts)
            assert counts == [together - 1] * fewer + [together] * (len(counts) - fewer)
        period = math.ceil(sum(order.m1 for order in case.orders) / len(counts))
        assert [departure.time for departure in regular.departures] == [period * (i + 1) for i in range(len(counts))]
        low, high = (share * (period + regular.travel) for share in PROMISES[promise])
        assert low <= case.responsiveness <= math.ceil(high)


def test_a_seed_keeps_its_case_for_good():
    case = generate_case(5, seed=1)
    assert [(order.m1, order.m2) for order in case.orders] == [(27, 13), (63, 4), (50, 56), (78, 98), (99, 1)]
    assert (case.responsiveness, case.regular.travel, case.regular.capacity) == (160, 49, 2)
    assert generate_case(5, seed=2).orders != case.orders


def test_giving_one_factor_leaves_the_rest_of_a_seed():
    tight, loose = (generate_case(20, 3, promise=promise) for promise in ("tight", "loose"))
    assert tight.responsiveness < loose.responsiveness
    assert tight.replace(responsiveness=None) == loose.replace(responsiveness=None)


def test_factors_left_out_vary_with_the_seed():
    assert {generate_case(5, seed).regular.capacity for seed in range(30)} == {2, 3, 5}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"orders": 0}, "orders: found 0"),
        ({"orders": 10**9}, "at most 5,000"),
        ({"seed": -1}, "seed: found -1"),
        ({"promise": "soon"}, 'promise: found "soon"'),
        ({"vehicles_per_departure": 0}, "vehicles_per_departure: found 0"),
    ],
)
def test_wrong_arguments_are_named(arguments, message):
    with pytest.raises(InvalidInputError, match=message):
        generate_case(**{"orders": 5, "seed": 1, **arguments})
