"""Every plan of a tiny case, straight from the model's rules. It uses no lemma and no code of the library."""

from collections import Counter
from itertools import accumulate, permutations, product
from typing import NamedTuple

from hypothesis import strategies as st

from scheduling import InterstageCase


class Found(NamedTuple):
    makespan: int
    cost: int
    longest_wait: int
    sequence: tuple
    vehicles: Counter


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [[items[0]], *rest]
        for index, batch in enumerate(rest):
            yield [*rest[:index], [items[0], *batch], *rest[index + 1 :]]


def express_departures(ready, express):
    """For each order in which the trips could leave, the earliest departures."""
    if express is None or express.vehicles is None:
        return [ready]
    options = []
    for turns in permutations(range(len(ready))):
        leaves = []
        for trip in turns:
            back = (
                leaves[-express.vehicles] + express.travel + express.return_time
                if len(leaves) >= express.vehicles
                else 0
            )
            leaves.append(max(ready[trip], back, *leaves))
        options.append([leaves[turns.index(trip)] for trip in range(len(ready))])
    return options


def deliveries(case, made):
    """Each way to ship orders that are made at these times, as (arrivals, cost, vehicles)."""
    regular, express = case.regular, case.express
    timetable = {departure.time: departure.vehicles for departure in regular.departures} if regular else {}
    for batches in partitions(list(range(len(made)))):
        choices = []
        for batch in batches:
            fits = regular and len(batch) <= (regular.capacity or len(made))
            choices.append([time for time in timetable if fits and time >= made[batch[-1]]])
            if express and express.vehicles != 0 and len(batch) <= (express.capacity or len(made)):
                choices[-1].append(None)
        for times in product(*choices):
            vehicles = Counter(times)
            if any(limit is not None and vehicles[time] > limit for time, limit in timetable.items()):
                continue
            cost = sum((express if time is None else regular).cost for time in times)
            ready = [made[batch[-1]] for batch, time in zip(batches, times, strict=True) if time is None]
            for leaves in express_departures(ready, express):
                leaving, arrivals = iter(leaves), [0] * len(made)
                for batch, time in zip(batches, times, strict=True):
                    arrives = next(leaving) + express.travel if time is None else time + regular.travel
                    for position in batch:
                        arrivals[position] = arrives
                yield arrivals, cost, vehicles


def plans_of(case, orders):
    made = list(accumulate(order.m1 for order in orders))
    sequence = tuple(order.id for order in orders)
    for arrivals, cost, vehicles in deliveries(case, made):
        makespan = 0
        for order, arrives in zip(orders, arrivals, strict=True):
            makespan = max(makespan, arrives) + order.m2
        wait = max(arrives - ready for arrives, ready in zip(arrivals, made, strict=True))
        yield Found(makespan, cost, wait, sequence, vehicles)


def all_plans(case):
    return [plan for orders in permutations(case.orders) for plan in plans_of(case, orders)]


def johnson(case):
    early = sorted((order for order in case.orders if order.m1 <= order.m2), key=lambda order: order.m1)
    return early + sorted((order for order in case.orders if order.m1 > order.m2), key=lambda order: -order.m2)


def on_time(case, plans):
    return [plan for plan in plans if case.responsiveness is None or plan.longest_wait <= case.responsiveness]


def front(plans):
    efficient = []
    for point in sorted({(plan.makespan, plan.cost) for plan in plans}):
        if not efficient or point[1] < efficient[-1][1]:
            efficient.append(point)
    return efficient


def limit(most):
    return st.sampled_from([*range(1, most + 1), None])


@st.composite
def cases(draw, most_orders=4, simple=False):
    """Every kind of fleet, with zero times, ties and free trips."""
    count = draw(st.sampled_from([*range(most_orders, 0, -1), most_orders, most_orders]))
    times = st.integers(0, 9)
    orders = [{"id": f"O{index}", "m1": draw(times), "m2": draw(times)} for index in range(count)]
    modes = draw(st.sampled_from(["regular express", "regular express", "express", "regular"]))
    travel, fields = draw(times), {}
    if "regular" in modes:
        timetable = draw(st.lists(st.integers(0, 8 * count), min_size=1, max_size=3, unique=True))
        departures = [{"time": time, "vehicles": draw(limit(2))} for time in timetable]
        fields["regular"] = {
            "capacity": draw(limit(3)),
            "travel": travel,
            "cost": draw(times),
            "departures": departures,
        }
    if "express" in modes:
        fields["express"] = {
            "capacity": draw(limit(3)),
            "travel": travel if simple else draw(st.just(travel) | times),
            "return": draw(times),
            "cost": draw(times),
            "vehicles": None if simple else draw(limit(2)),
        }
    promise = draw(st.sampled_from([*range(4, 20), *range(4), None]))
    return InterstageCase(orders=orders, responsiveness=promise, **fields)
