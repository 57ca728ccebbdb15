"""Made-up cases of delivery rounds."""

import math
import random

from scheduling.outbound.rounds.case import Objective, RoundsCase, RoundsOrder


def generate(
    count: int, seed: int, *, capacity: int = 4, objective: Objective = "total_delivery", pace: float = 1.0
) -> RoundsCase:
    """Each site lies near the one before. At `pace` 1 the vehicle keeps up with the machine when about half full;
    at a lower pace the machine is faster, and orders queue for the vehicle.
    """
    rng = random.Random(seed)
    sites = [(rng.uniform(-30, 30), rng.uniform(-30, 30))]
    while len(sites) < count:
        east, north = (max(-30, min(30, axis + rng.uniform(-15, 15))) for axis in sites[-1])
        sites.append((east, north))
    half_load = (capacity + 1) / 2
    mean_processing = pace * (52 + 11 * (half_load - 1)) / half_load
    orders, made = [], 0
    for index, site in enumerate(sites[:count]):
        processing = max(1, round(rng.uniform(0.1, 1.9) * mean_processing))
        made += processing
        from_plant = math.ceil(math.hypot(*site))
        orders.append(
            RoundsOrder(
                id=str(index + 1),
                processing=processing,
                from_plant=from_plant,
                to_next=math.ceil(math.dist(site, sites[index + 1])) if index + 1 < count else None,
                weight=rng.randint(1, 10),
                due=made + from_plant + rng.randint(0, round(30 * half_load)),
            )
        )
    name = f"Made-up rounds: {count} orders, seed {seed}"
    return RoundsCase(name=name, time_unit="min", capacity=capacity, objective=objective, orders=tuple(orders))
