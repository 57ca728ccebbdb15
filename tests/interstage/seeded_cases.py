"""Seeded cases for every kind of fleet, with uniform times or with times shaped like a plant's."""

import random

from scheduling import InterstageCase

TRAVEL = 30
# What each fleet changes in the express mode.
FLEETS = {
    "one travel time": {},
    "fast single seats": {"travel": 10, "capacity": 1},
    "fast express": {"travel": 10},
    "slow express": {"travel": 55},
    "one van": {"capacity": 3, "return": 150, "vehicles": 1},
    "two fast vans": {"travel": 15, "return": 90, "vehicles": 2},
    "express alone": {"capacity": 3},
    "regular alone": None,
}


def uniform(draw):
    return draw.randint(1, 100), draw.randint(1, 100)


def proportional(draw):
    """Both times grow with the quantity, so few orders dominate others."""
    quantity = draw.randint(10, 90)
    return round(quantity * draw.uniform(0.85, 1.15)), round(quantity * draw.uniform(0.85, 1.15))


def families(draw):
    """Three products in three lot sizes, so some orders are alike."""
    (m1, m2), lots = draw.choice([(20, 26), (25, 24), (30, 23)]), draw.randint(1, 3)
    return lots * m1, lots * m2


SHAPES = (uniform, proportional, families)


def seeded_case(shape, fleet, count, seed=0):
    draw = random.Random(f"{shape.__name__} {fleet} {count} {seed}")
    times = [shape(draw) for _ in range(count)]
    period, fields = draw.randint(90, 150), {}
    if fleet != "express alone":
        vehicles = 2 if fleet == "regular alone" else 1
        timetable = range(period, sum(m1 for m1, _ in times) + period, period)
        departures = [{"time": time, "vehicles": vehicles} for time in timetable]
        fields["regular"] = {"capacity": draw.randint(2, 4), "travel": TRAVEL, "cost": 10, "departures": departures}
    if FLEETS[fleet] is not None:
        usual = {"capacity": 2, "travel": TRAVEL, "return": TRAVEL, "cost": draw.choice([7, 12]), "vehicles": None}
        fields["express"] = usual | FLEETS[fleet]
    orders = [{"id": str(index), "m1": m1, "m2": m2} for index, (m1, m2) in enumerate(times)]
    return InterstageCase(orders=orders, responsiveness=TRAVEL + draw.randint(period // 3, period), **fields)


def seeded_week(shape, fleet, count, additions, seed=0):
    """`additions` names any of hours, sizes and due dates."""
    case, draw = seeded_case(shape, fleet, count, seed), random.Random(f"{fleet} {additions} {seed}")
    orders, total = case.orders, sum(order.m1 + order.m2 for order in case.orders)
    if "hours" in additions:
        opens = {"m1": 0, "m2": draw.randint(0, 50)}
        hours = {plant: {"every": 200, "open": [[time, time + 150]]} for plant, time in opens.items()}
        case = case.replace(working_hours=hours)
    if "sizes" in additions:
        orders = [order.replace(size=1 + order.m1 // 35) for order in orders]
    if "due dates" in additions:
        orders = [order.replace(due=draw.choice([None, None, total * 2 // 3, total + TRAVEL])) for order in orders]
    if case.regular and ("hours" in additions or "sizes" in additions):
        first = case.regular.departures[0]
        departures = [first.replace(time=first.time * turn) for turn in range(1, 2 * len(case.regular.departures) + 1)]
        case = case.replace(regular=case.regular.replace(departures=departures))
    return case.replace(orders=orders)
