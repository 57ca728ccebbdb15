"""Made-up weeks of a plant: two shifts on weekdays, trucks at fixed hours, and times that grow with the size."""

import random

from scheduling import InterstageCase, Order
from scheduling.common.numbers import Number
from scheduling.interstage.case import open_time

DAY, WEEK = 1_440, 10_080  # In minutes.
KILOGRAMS_A_PALLET = 500
# The first plant's work in a week of 80 orders: four and a half days of 16 hours.
_WORK, _ORDERS = 4_300, 80
_USUAL_WAIT = 300  # From one plant to the other, as a planner who sets due dates would reckon it.
_PALLETS = (1, 1, 1, 2, 2, 2, 3, 3, 4, 6)
_TRUCK_HOURS = ((10, 16), (12, 20), (8, 14, 20))


def week(orders: int, seed: int, *, weeks: int = 1) -> InterstageCase:
    """Two and a half pallets an order. More orders make a busier plant with more trucks, or go on for more `weeks`."""
    draw = random.Random(seed)
    sizes = [draw.choice(_PALLETS) for _ in range(orders)]
    a_pallet, families = _WORK * weeks / sum(sizes), [draw.uniform(0.7, 1.3) for _ in range(4)]
    m1 = [size * a_pallet * draw.uniform(0.7, 1.3) for size in sizes]
    m2 = [time * draw.choice(families) * len(families) / sum(families) for time in m1]
    capacity, travel, hours = draw.choice((22, 26, 33)), draw.choice((45, 90, 150)), draw.choice(_TRUCK_HOURS)
    days = [week * WEEK + day * DAY for week in range(weeks + 1) for day in range(5)][: 5 * weeks + 1]
    trucks = max(1, orders // (_ORDERS * weeks))
    departures = [{"time": day + 60 * hour, "vehicles": trucks} for day in days for hour in hours]
    return InterstageCase(
        name=f"week of {orders} orders, seed {seed}",
        time_unit="min",
        start="2026-03-02T00:00:00",
        load_unit="pallets",
        working_hours={"m1": "Mon-Fri 06:00-22:00", "m2": "Mon-Fri 07:00-23:00"},
        responsiveness=travel + draw.choice((480, 720, 1_200)),
        regular={"capacity": capacity, "travel": travel, "cost": 260, "departures": departures},
        express={"capacity": capacity // 3, "travel": travel, "return": travel, "cost": 170, "vehicles": None},
        orders=[
            Order(id=f"WO-{number}", m1=max(1, round(first)), m2=max(1, round(second)), size=size)
            for number, (first, second, size) in enumerate(zip(m1, m2, sizes, strict=True), 1)
        ],
    )


def in_kilograms(case: InterstageCase) -> InterstageCase:
    """Each order up to a tenth lighter than its full pallets, so that the sizes share no divisor."""
    assert case.regular
    assert case.express
    draw = random.Random(case.name)
    return case.replace(
        load_unit="kg",
        orders=[it.replace(size=round(it.size * KILOGRAMS_A_PALLET * draw.uniform(0.9, 1))) for it in case.orders],
        regular=case.regular.replace(capacity=(case.regular.capacity or 0) * KILOGRAMS_A_PALLET),
        express=case.express.replace(capacity=(case.express.capacity or 0) * KILOGRAMS_A_PALLET),
    )


def with_due_dates(case: InterstageCase) -> InterstageCase:
    """Half of the orders are due at a midnight, from the first to the third after they would be done in file order."""
    draw, first, second = random.Random(case.name), open_time(case, "m1"), open_time(case, "m2")
    made: Number = 0
    finished: Number = 0
    orders = []
    for order in case.orders:
        made = first.span(made, order.m1)[1]
        finished = second.span(max(finished, made + _USUAL_WAIT), order.m2)[1]
        due = (finished // DAY + draw.randint(1, 3)) * DAY
        orders.append(order.replace(due=due) if draw.random() < 0.5 else order)
    return case.replace(orders=orders)


def with_few_vans(case: InterstageCase) -> InterstageCase:
    """Three vans that take two thirds of a truck's time."""
    assert case.express
    travel = case.express.travel * 2 // 3
    return case.replace(express=case.express.replace(travel=travel, return_time=travel, vehicles=3))
