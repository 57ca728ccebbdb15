"""The thesis's random cases (section 4.5), and less kind variants of them."""

import random
from collections.abc import Callable
from fractions import Fraction

from scheduling import InterstageCase, Order, generate_case

Family = Callable[[int, int], InterstageCase]


def thesis(orders: int, seed: int) -> InterstageCase:
    return generate_case(orders, seed)


def _with_orders(change: Callable[[Order, random.Random], Order]) -> Family:
    def family(orders: int, seed: int) -> InterstageCase:
        case, draw = thesis(orders, seed), random.Random(-seed)
        return case.replace(orders=[change(order, draw) for order in case.orders])

    return family


def _with_express(different_travel: bool, fleets: tuple[int | None, ...]) -> Family:
    def family(orders: int, seed: int) -> InterstageCase:
        case, draw = thesis(orders, seed), random.Random(-seed)
        assert case.express
        travel = draw.randint(1, 100) if different_travel else case.express.travel
        express = case.express.replace(travel=travel, return_time=travel, vehicles=draw.choice(fleets))
        return case.replace(express=express)

    return family


def _hundredths(time: int | Fraction, draw: random.Random) -> Fraction:
    return time - Fraction(draw.randrange(100), 100)


def express_alone(orders: int, seed: int) -> InterstageCase:
    """Unlimited express vehicles for two or three orders, with a promise that binds."""
    case, draw = thesis(orders, seed), random.Random(-seed)
    assert case.express
    promise = case.express.travel + draw.randint(10, 80)
    return case.replace(regular=None, express=case.express.replace(capacity=2 + seed % 2), responsiveness=promise)


equal_m1 = _with_orders(lambda order, _: order.replace(m1=50))
equal_m2 = _with_orders(lambda order, _: order.replace(m2=50))
mixed_fleet = _with_express(different_travel=True, fleets=(1, 2, 3, 4, 5))

UNKIND: dict[str, Family] = {
    "m2 within 5 of m1": _with_orders(lambda order, draw: order.replace(m2=max(1, order.m1 + draw.randint(-5, 5)))),
    "M2 three times slower": _with_orders(lambda order, _: order.replace(m2=3 * order.m2)),
    "M1 three times slower": _with_orders(lambda order, _: order.replace(m2=1 + order.m2 // 3)),
    "Times with two decimals": _with_orders(
        lambda order, draw: order.replace(m1=_hundredths(order.m1, draw), m2=_hundredths(order.m2, draw))
    ),
    "Different travel times": _with_express(different_travel=True, fleets=(None,)),
    "One express vehicle": _with_express(different_travel=False, fleets=(1,)),
}
