"""Small routing cases, and their answers by listing every production and every trip."""

import math
from fractions import Fraction
from functools import cache
from itertools import pairwise, permutations, product

from hypothesis import strategies as st

from scheduling.outbound.routing.case import RoutingCase


@st.composite
def cases(draw, most=4):
    """A case, and the step of its times. Neither matrix is symmetric or obeys the triangle inequality."""
    random = draw(st.randoms(use_true_random=True))
    pick, between = random.choice, random.randint
    step, cent, slot = (pick([1, 1, Fraction(1, 10), Fraction(1, 3)]) for _ in range(3))
    ids = [f"O{number}" for number in range(pick([most, most, most - 1, *range(1, most + 1)]))]
    machines = [f"M{number}" for number in range(pick([1, 2, 2, 2, 3 if len(ids) < 4 else 2]))]
    customers = [f"C{number}" for number in range(pick([1, 2, 2, 3, 3]))]
    horizon = 10 + 11 * len(ids) // len(machines)

    def matrix(first, names, times):
        return {a: {b: step * pick(times) for b in names if b != a} for a in (first, *names)}

    def order(name):
        closes = between(horizon * 3 // 5, horizon)
        return {
            "id": name,
            "customer": pick(customers),
            "quantity": between(1, 5 if len(ids) + len(machines) < 6 else 3),
            "pallets": slot * pick([0, 1, 1, 2, 3]),
            "unit_time": {m: step * pick([0, 2, 3, 3, 4, 4, 5]) for m in machines if random.random() < 0.9}
            or {pick(machines): step},
            "window": (step * max(0, closes - pick([0, 3, 6, 12, 20, 40])), step * closes),
        }

    def vehicle(name):
        prices = {customer: cent * between(0, 60) for customer in customers}
        return {
            "id": name,
            "capacity": slot * between(2, 12),
            "drop_cost": cent * pick([0, 1, 4]),
            "direct_cost": prices,
        }

    return RoutingCase(
        setup_cost=cent / Fraction(step) * pick([0, 1, 1, 3]),
        unloading=step * pick([0, 1, 1, 2]),
        max_trip=pick([None, step * between(3, 9), step * between(7, 14)]),
        machines=[{"id": machine, "release": step * pick([0, 0, 1, 4])} for machine in machines],
        customers=customers,
        vehicles=[vehicle(f"V{number}") for number in range(between(1, 2))],
        orders=[order(name) for name in ids],
        setup=matrix("start", ids, [0, 1, 1, 2, 6]),
        travel=matrix("plant", customers, [0, 1, 1, 2, 3, 8]),
    ), step


def productions(case):
    """The setup cost and the orders' completion times of every way to make them."""
    splits = [
        [
            dict(zip(order.unit_time, items, strict=True))
            for items in product(range(order.quantity + 1), repeat=len(order.unit_time))
            if sum(items) == order.quantity
        ]
        for order in case.orders
    ]

    @cache
    def runs(machine, items):
        found = []
        for sequence in permutations(at for at, count in enumerate(items) if count):
            time, setups, before, ends = machine.release, 0, "start", [0] * len(items)
            for at in sequence:
                order = case.orders[at]
                setups += case.setup[before][order.id]
                ends[at] = time = time + case.setup[before][order.id] + items[at] * order.unit_time[machine.id]
                before = order.id
            found.append((setups, ends))
        return found

    found = set()
    for split in product(*splits):
        for chosen in product(*(runs(m, tuple(items.get(m.id, 0) for items in split)) for m in case.machines)):
            setups, ends = zip(*chosen, strict=True)
            found.add((case.setup_cost * sum(setups), tuple(map(max, zip(*ends, strict=True)))))
    return found


def is_on_time(case, trip, departs):
    time, place = departs - case.unloading, "plant"
    for order in trip:
        travel = 0 if place == order.customer else case.travel[place][order.customer]
        time, place = max(time + case.unloading + travel, order.window[0]), order.customer
        if time > order.window[1]:
            return False
    return case.max_trip is None or time - departs <= case.max_trip


def every_trip(case, step, start=()):
    """The orders, the latest departure in steps and the price of every sequence of stops that begins with `start`."""
    for rows in ((*start, row) for row in range(len(case.orders)) if row not in start):
        trip = [case.orders[row] for row in rows]
        changes = sum(a.customer != b.customer for a, b in pairwise(trip))
        prices = [
            max(vehicle.direct_cost[order.customer] for order in trip) + changes * vehicle.drop_cost
            for vehicle in case.vehicles
            if vehicle.capacity >= sum(order.pallets for order in trip)
        ]
        ticks = range(int(min(order.window[1] for order in trip) / step), -1, -1)
        if prices and (latest := next((t for t in ticks if is_on_time(case, trip, t * step)), None)) is not None:
            yield frozenset(rows), latest, min(prices)
            yield from every_trip(case, step, rows)


def cheapest_trips(case, step):
    """The least transport cost as a function of the completion times, from every trip at every departure."""
    trips = set(every_trip(case, step))

    @cache
    def cover(usable, left):
        options = (price + cover(usable, left - rows) for rows, price in usable if min(left) in rows and rows <= left)
        return min(options, default=math.inf) if left else 0

    def cost(ends):
        made_by = [int(end / step) for end in ends]
        ready = {rows: max(made_by[row] for row in rows) for rows, _, _ in trips}
        usable = frozenset((rows, price) for rows, latest, price in trips if ready[rows] <= latest)
        return cover(usable, frozenset(range(len(ends))))

    return cost


def least_total(made, transport):
    least, cheapest = math.inf, transport([0] * len(next(iter(made))[1]))
    for setups, ends in sorted(made):
        if setups + cheapest >= least:
            break
        least = min(least, setups + transport(ends))
    return least


def least_setups_by_subsets(case, machine):
    """For each set of orders that the machine can make by their deadlines, its least setup time."""
    least, states = {frozenset(): 0}, {(frozenset(), "start", 0, machine.release)}
    while states:
        before, states = states, set()
        for (made, last, setups, now), order in product(before, case.orders):
            if order.id not in made:
                setup, more = case.setup[last][order.id], made | {order.id}
                end = now + setup + order.unit_time[machine.id]
                if end + case.travel["plant"][order.customer] <= order.window[1]:
                    states.add((more, order.id, setups + setup, end))
                    least[more] = min(setups + setup, least.get(more, math.inf))
    return least
