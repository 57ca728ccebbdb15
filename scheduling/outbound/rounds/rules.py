"""Plans from the ends of their rounds, and the two rules of thumb that the best plan is compared with."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from scheduling.common.numbers import Number, simplest
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.costs import COSTS, CostFunction
from scheduling.outbound.rounds.plan import Delivery, Round, RoundsPlan


def leave_full(case: RoundsCase, cost: CostFunction | None = None) -> RoundsPlan:
    """The vehicle waits until it is full, or until the last order is made."""
    return drive(case, lambda _first, _ready: len(case.orders), cost)


def leave_at_once(case: RoundsCase, cost: CostFunction | None = None) -> RoundsPlan:
    """The vehicle leaves as soon as an order is made, with all the made orders that fit."""
    return drive(case, lambda _first, ready: ready, cost)


def drive(case: RoundsCase, end_of: Callable[[int, int], int], cost: CostFunction | None = None) -> RoundsPlan:
    """The plan in which a round takes the orders from `first` up to `end_of(first, ready)`, as far as they fit.

    `ready` orders are made by the earliest time at which that round could leave.
    """
    orders, cost = case.orders, cost or COSTS[case.objective]
    made: list[Number] = [0, *map(simplest, accumulate(order.processing for order in orders))]
    rounds: list[Round] = []
    back: Number = 0
    first = 0
    while first < len(orders):
        ready = bisect_right(made, max(back, made[first + 1])) - 1
        end = min(end_of(first, ready), first + (case.capacity or len(orders)))
        departs = max(back, made[end])
        arrival = simplest(departs + orders[first].from_plant)
        deliveries = []
        for index, order in enumerate(orders[first:end], first):
            deliveries.append(Delivery(order.id, made[index], made[index + 1], arrival, cost(order, arrival)))
            arrival = simplest(arrival + (order.to_next or 0))
        back = simplest(deliveries[-1].delivered + orders[end - 1].from_plant)
        rounds.append(Round(departs, back, tuple(deliveries)))
        first = end
    return RoundsPlan(simplest(sum(stop.cost for tour in rounds for stop in tour.deliveries)), tuple(rounds))
