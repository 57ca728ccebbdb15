"""Made-up cases in five shapes that a plant's orders take. In all of them both times grow with the quantity."""

import math
import random

from scheduling import InterstageCase, Order

SHAPES = ("proportional", "near-equal", "families", "full trucks", "own vans")
SIZES = (20, 40, 100)
# Minutes on the first plant: most orders take one to two hours, and a few a whole shift.
_USUAL_TIME, _SPREAD, _SHORTEST = 95, 0.6, 10
_FAMILY_RATIOS = (0.6, 0.85, 1.2, 1.6)
# Trucks leave so many times while the first plant works, and go on for a few departures more.
_DEPARTURES, _FULL_TRUCK_DEPARTURES, _LATER_DEPARTURES = (7, 8, 9), 5, 3
# The trucks of those departures have seats for so many times the orders.
_SEATS_AN_ORDER = 1.25


def shaped(shape: str, orders: int, seed: int) -> InterstageCase:
    """Past 100 orders the plant goes on for more weeks, with the trucks of 100."""
    draw = random.Random(f"{shape} {orders} {seed}")
    quantities = [draw.lognormvariate(math.log(_USUAL_TIME), _SPREAD) for _ in range(orders)]
    times = [[max(_SHORTEST, round(time)) for time in _times(shape, quantity, draw)] for quantity in quantities]
    departures = (_FULL_TRUCK_DEPARTURES if shape == "full trucks" else draw.choice(_DEPARTURES)) * -(-orders // 100)
    period = 30 * max(1, round(sum(m1 for m1, _ in times) / departures / 30))
    capacity, travel = math.ceil(_SEATS_AN_ORDER * orders / departures), draw.choice((45, 90, 150))
    by_van = travel * 2 // 3 if shape == "own vans" else travel
    return InterstageCase(
        name=f"{shape}, {orders} orders, seed {seed}",
        time_unit="min",
        orders=[Order(id=f"WO-{number}", m1=m1, m2=m2) for number, (m1, m2) in enumerate(times, 1)],
        responsiveness=travel + round(period * draw.choice((0.5, 0.75, 1))),
        regular={
            "capacity": capacity,
            "travel": travel,
            "cost": 260,
            "departures": [{"time": period * turn} for turn in range(1, departures + _LATER_DEPARTURES + 1)],
        },
        express={
            "capacity": max(2, capacity // 3),
            "travel": by_van,
            "return": by_van,
            "cost": 170,
            "vehicles": 2 if shape == "own vans" else None,
        },
    )


def _times(shape: str, quantity: float, draw: random.Random) -> tuple[float, float]:
    if shape == "near-equal":
        return quantity, quantity + draw.uniform(-6, 6)
    if shape == "families":
        return quantity, quantity * draw.choice(_FAMILY_RATIOS) * draw.uniform(0.9, 1.1)
    if shape == "full trucks":
        return quantity * draw.uniform(0.6, 1.4), quantity * draw.uniform(0.6, 1.4)
    return quantity, quantity * draw.uniform(0.7, 1.3)
