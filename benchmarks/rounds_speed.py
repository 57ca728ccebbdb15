"""Delivery rounds for 1,000 orders and capacity 10, beside a dynamic program over a grid of whole minutes.

The seconds are processor time, which other work on the machine changes little.
"""

import argparse
import random
import time
from fractions import Fraction
from itertools import accumulate, product

import numpy as np
from against import Work, add_against_option, compare
from numpy.typing import NDArray

from scheduling import solve
from scheduling.common.numbers import Number
from scheduling.outbound.rounds.case import Objective, RoundsCase, RoundsOrder
from scheduling.outbound.rounds.costs import COSTS
from scheduling.outbound.rounds.generator import generate

COUNT, CAPACITY = 1_000, 10
PACES = (1.2, 1.0, 0.8, 0.7, 0.5, 0.2)  # The vehicle is the bottleneck from about 0.7 down.


def grid_costs(case: RoundsCase, order: RoundsOrder, times: NDArray[np.int64]) -> NDArray[np.int64]:
    weight, due = int(order.weight), int(order.due or 0)
    match case.objective:
        case "total_delivery":
            return times
        case "weighted_delivery":
            return weight * times
        case "weighted_tardiness":
            return weight * np.maximum(times - due, 0)
        case "weighted_late":
            return np.where(times > due, weight, 0)


def on_a_grid(case: RoundsCase) -> int:
    """The recursion of Cheref et al., corrected: `least[i][t]` is the cost of i orders with the vehicle back by t."""
    orders = case.orders
    made = list(accumulate(int(order.processing) for order in orders))
    horizon = made[-1] + sum(int(2 * order.from_plant + (order.to_next or 0)) for order in orders) + 1
    clock = np.arange(horizon)
    least = {0: np.zeros(horizon)}
    for last in range(len(orders)):
        best = np.full(horizon, np.inf)
        for first in range(max(0, last + 1 - CAPACITY), last + 1):
            costs, drive = least[first][made[last] :].copy(), int(orders[first].from_plant)
            for order in orders[first : last + 1]:
                arrival = drive
                costs += grid_costs(case, order, clock[made[last] :] + arrival)
                drive += int(order.to_next or 0)
            back = best[made[last] + arrival + int(orders[last].from_plant) :]
            np.minimum(back, costs[: len(back)], out=back)
        least[last + 1] = np.minimum.accumulate(best)
        least.pop(last + 1 - CAPACITY, None)
    return int(least[len(orders)][-1])


def with_decimals(case: RoundsCase) -> RoundsCase:
    """Three decimals on each time and weight, which makes a grid a thousand times as long."""
    rng = random.Random(1)
    fields = ("processing", "from_plant", "to_next", "weight")
    return case.replace(
        orders=[
            order.replace(**{it: (getattr(order, it) or 0) + Fraction(rng.randrange(1000), 1000) for it in fields})
            for order in case.orders
        ]
    )


def timed(case: RoundsCase) -> tuple[float, Number]:
    began = time.process_time()
    result = solve(case, "coordinate")
    assert result.plan
    assert result.status == "optimal"
    return time.process_time() - began, result.plan.objective


def paced_cases(objective: Objective) -> list[RoundsCase]:
    settings = product(PACES, range(2))
    return [generate(COUNT, seed, capacity=CAPACITY, objective=objective, pace=pace) for pace, seed in settings]


def main() -> None:
    print(
        "| Objective | Longest, s | Longest with decimals, s | One case, s | That case on a grid, s |\n"
        + "|---" * 5
        + "|"
    )
    for objective in COSTS:
        cases = paced_cases(objective)
        (seconds, best), began = timed(cases[4]), time.process_time()
        assert best == on_a_grid(cases[4])
        grid = time.process_time() - began
        whole, decimal = (max(timed(case)[0] for case in each) for each in (cases, map(with_decimals, cases)))
        print(f"| `{objective}` | {whole:.2f} | {decimal:.2f} | {seconds:.2f} | {grid:.1f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_against_option(parser)
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against, [Work(objective, paced_cases(objective), "coordinate") for objective in COSTS])
    else:
        main()
