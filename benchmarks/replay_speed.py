"""How long 1,000 runs of a replay take on the tightest of plans: every vehicle is full and has no time to spare."""

import time
from itertools import accumulate

from scheduling import Departure, Express, InterstageCase, Regular, generate_case, replay, solve

LOAD = 5


def tight_case(count: int, fleet: int | None) -> InterstageCase:
    """Each order takes as long at both plants, so the sequence is by rising time."""
    orders = [order.replace(m2=order.m1) for order in sorted(generate_case(count, 1).orders, key=lambda it: it.m1)]
    made = list(accumulate(order.m1 for order in orders))
    departures = tuple(Departure(time=time) for time in made[LOAD - 1 :: LOAD])
    return InterstageCase(
        orders=tuple(orders),
        regular=Regular(capacity=LOAD, travel=30, cost=1, departures=departures),
        express=Express(capacity=1, travel=30, return_time=30, cost=2, vehicles=fleet),
    )


if __name__ == "__main__":
    for count in (100, 1_000):
        for fleet in (None, 3):
            case = tight_case(count, fleet)
            plan = solve(case, "manufacturer-dominates").plan
            assert plan
            began = time.perf_counter()
            risk = replay(case, plan, variation=0.2).miss_risk
            seconds = time.perf_counter() - began
            print(f"{count:>5} orders, fleet {fleet or 'unlimited':>9}: {seconds:.2f} s, miss risk {risk:.0%}")
