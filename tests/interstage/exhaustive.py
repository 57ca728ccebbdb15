"""Every plan of a tiny case, straight from the model's rules. It uses no lemma and no code of the library."""

from collections import Counter
from functools import cache, partial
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
    lateness: int  # The most by which an order misses its due date, or 0.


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


def deliveries(case, made, owners):
    """Each way to ship load units that are made at these times, as (arrivals, cost, vehicles)."""
    regular, express = case.regular, case.express
    timetable = {departure.time: departure.vehicles for departure in regular.departures} if regular else {}
    distinct = {
        tuple(sorted(tuple(owners[unit] for unit in batch) for batch in batches)): batches
        for batches in partitions(list(range(len(made))))
    }  # The units of one order are alike.
    for batches in distinct.values():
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


def finish(hours, time, work):
    """When work that may begin at `time` is done, one unit of time after another."""
    if hours is None:
        return time + work
    while work:
        is_open = any(start <= time % hours.every < end for start, end in hours.open)
        work -= is_open and not any(start <= time < end for start, end in hours.closed)
        time += 1
    return time


def plans_of(case, orders):
    """Those that miss due dates too."""
    made = [finish(case.working_hours.m1, 0, work) for work in accumulate(order.m1 for order in orders)]
    owners = [position for position, order in enumerate(orders) for _ in range(order.size)]
    sequence, finished = tuple(order.id for order in orders), cache(partial(finish, case.working_hours.m2))
    for by_unit, cost, vehicles in deliveries(case, [made[owner] for owner in owners], owners):
        arrivals = dict(sorted(zip(owners, by_unit, strict=True))).values()
        makespan = lateness = 0
        for order, arrives in zip(orders, arrivals, strict=True):
            makespan = finished(max(makespan, arrives), order.m2)
            lateness = lateness if order.due is None else max(lateness, makespan - order.due)
        wait = max(arrives - ready for arrives, ready in zip(arrivals, made, strict=True))
        yield Found(makespan, cost, wait, sequence, vehicles, lateness)


def all_plans(case):
    return [plan for orders in permutations(case.orders) for plan in plans_of(case, orders)]


def johnson(case):
    early = sorted((order for order in case.orders if order.m1 <= order.m2), key=lambda order: order.m1)
    return early + sorted((order for order in case.orders if order.m1 > order.m2), key=lambda order: -order.m2)


def by_due_date(case):
    return sorted(johnson(case), key=lambda order: (order.due is None, order.due))


def by_the_due_dates(plans):
    return [plan for plan in plans if not plan.lateness]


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


@st.composite
def hours(draw):
    every = draw(st.integers(2, 14))
    edges = sorted(draw(st.lists(st.integers(0, every), min_size=2, max_size=4, unique=True)))
    closed = [(start, start + draw(st.integers(1, 12))) for start in draw(st.lists(st.integers(0, 30), max_size=1))]
    return {"every": every, "open": list(zip(edges[::2], edges[1::2], strict=False)), "closed": closed}


@st.composite
def weeks(draw, most_orders=3, most_units=5):
    """`cases` with working hours, sizes and due dates in any combination. Due dates lie where they tend to bind."""
    case = draw(cases(most_orders))
    with_hours, with_sizes, with_due_dates = draw(st.sampled_from(list(product((True, False), repeat=3))[:-1]))
    plants = draw(st.sampled_from([("m1", "m2"), ("m1",), ("m2",)])) if with_hours else ()
    case = case.replace(working_hours={plant: draw(hours()) for plant in plants})
    first, second = case.working_hours.m1, case.working_hours.m2
    orders, spare, made, finished = {}, most_units - len(case.orders), 0, 0
    for order in draw(st.permutations(case.orders)):
        size = 1 + draw(st.integers(0, spare)) if with_sizes else 1
        spare, made = spare - size + 1, finish(first, made, order.m1)
        finished = finish(second, max(finished, made + (case.express or case.regular).travel), order.m2)
        slack = draw(st.sampled_from([*range(12), 20, 30, -1, None, None, None])) if with_due_dates else None
        orders[order.id] = order.replace(size=size, due=None if slack is None else max(0, finished + slack))
    if case.regular and first:  # Or the timetable would mostly end before the work does.
        stretch = -(-made // max(1, sum(order.m1 for order in case.orders))) or 1
        departures = [entry.replace(time=entry.time * stretch) for entry in case.regular.departures]
        case = case.replace(regular=case.regular.replace(departures=departures))
    return case.replace(orders=[orders[order.id] for order in case.orders])
