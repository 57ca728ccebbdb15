"""The least cost within limits, by a plain DP over the sets of orders made so far. It reaches about ten orders.

It uses no code of the library. Any order may come next, and go on any vehicle that gets it there in time: there are no
bounds, no dominant orders, no full or consecutive loads and no mirror. It assumes only that within one mode the orders
leave as they were made, and test_against_subsets.py checks it against the exhaustive search, which does not.
"""

from collections import defaultdict
from math import inf
from operator import le
from typing import NamedTuple

NO_DEPARTURE = -inf


class Dock(NamedTuple):
    """The latest regular departure in use with its orders, and the orders that wait for an express trip."""

    departure: float
    on_regular: int
    waiting: int


class Spent(NamedTuple):
    """Less is better in each. `urgency` is minus the time by which the waiting orders must leave."""

    cost: int
    urgency: float
    vehicles_free_at: tuple


def least_cost(case, makespan=inf, promise=inf, *, keep_sequence=False):
    """`inf` if no plan keeps both limits. With the orders in their given sequence it reaches much larger cases."""
    orders, express = case.orders, case.express
    fleet = (0,) * (express.vehicles or 0) if express and min(makespan, promise) < inf else ()
    layer = {frozenset(range(len(orders))): {Dock(NO_DEPARTURE, 0, 0): [Spent(0, -inf, fleet)]}}
    for _ in orders:
        following = defaultdict(lambda: defaultdict(list))
        for rest, docks in layer.items():
            started = sum(order.m1 for order in orders) - sum(orders[index].m1 for index in rest)
            needed_on_m2 = makespan - sum(orders[index].m2 for index in rest)
            for index in [min(rest)] if keep_sequence else rest:
                now, others = started + orders[index].m1, rest - {index}
                for dock, spent in ship(case, docks, now, due=min(needed_on_m2, now + promise)):
                    keep(following[others][dock], spent)
        layer = following
    shipped = (labels for dock, labels in layer[frozenset()].items() if not dock.waiting)
    return min((spent.cost for labels in shipped for spent in labels), default=inf)


def ship(case, docks, now, due):
    """Each way to go on with an order that is made `now`."""
    for dock, labels in docks.items():
        for after, price in by_regular(case.regular, dock, now, due):
            for cost, urgency, free_at in labels:
                if now <= -urgency:
                    yield after, Spent(cost + price, urgency, free_at)
        for spent in labels:
            yield from by_express(case.express, dock, spent, now, due)


def by_regular(regular, dock, now, due):
    for departure in regular.departures if regular else ():
        if max(now, dock.departure) <= departure.time <= due - regular.travel:
            loaded = dock.on_regular if departure.time == dock.departure else 0
            full_vehicles, on_last = divmod(loaded, regular.capacity) if regular.capacity else (0, loaded)
            if departure.vehicles is None or full_vehicles < departure.vehicles:
                yield Dock(departure.time, loaded + 1, dock.waiting), 0 if on_last else regular.cost


def by_express(express, dock, spent, now, due):
    """The order joins those that wait. They leave on the first vehicle that is free, or go on waiting."""
    if not express or express.vehicles == 0:
        return
    latest, free_at = min(-spent.urgency, due - express.travel), spent.vehicles_free_at
    leaves = max(now, free_at[0]) if free_at else now
    if leaves > latest:
        return
    regular = dock[:2] if dock.departure >= now else (NO_DEPARTURE, 0)
    if dock.waiting + 1 != express.capacity:
        yield Dock(*regular, dock.waiting + 1), Spent(spent.cost, -latest, free_at)
    if free_at:
        free_at = tuple(sorted((*free_at[1:], leaves + express.travel + express.return_time)))
    yield Dock(*regular, 0), Spent(spent.cost + express.cost, -inf, free_at)


def keep(labels, new):
    for old in labels:
        if is_no_worse(old, new):
            return
    labels[:] = [old for old in labels if not is_no_worse(new, old)]
    labels.append(new)


def is_no_worse(one, other):
    return (
        one.cost <= other.cost
        and one.urgency <= other.urgency
        and all(map(le, one.vehicles_free_at, other.vehicles_free_at))
    )
