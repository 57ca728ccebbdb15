"""Measure the solvers on a plant's weeks, and print tables of docs/reference/benchmarks.md.

    python benchmarks/week_speed.py [PART] [--cases 5] [--time-limit 10]

The parts are speed and fronts. The baseline of the first is the same orders without hours, sizes and due dates. That
of the second is the sorted sequences alone, with their best deliveries.
"""

import argparse
import os
import platform
import resource
from collections.abc import Callable, Iterator
from statistics import median

import weeks
from interstage_speed import FIRST_SEED, Result, duration, header, is_settled, row, solve_until

from scheduling import InterstageCase, solve
from scheduling.common.control import Control
from scheduling.common.kernel import warm_up
from scheduling.interstage.coordination import front_of
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.front.frontier import whole_front
from scheduling.interstage.solvers.front.week_search import WeekSearch

REPEATS = 3  # The best counts, which leaves out most of the other work on the machine.


def without_additions(case: InterstageCase) -> InterstageCase:
    """A vehicle takes as many orders as it did on average."""
    assert case.regular
    assert case.express
    pallets = sum(order.size for order in case.orders) / len(case.orders)
    regular, express = (it.replace(capacity=round((it.capacity or 0) / pallets)) for it in (case.regular, case.express))
    orders = [order.replace(size=1) for order in case.orders]
    return case.replace(orders=orders, regular=regular, express=express, working_hours={}, load_unit="")


VARIANTS: dict[str, Callable[[InterstageCase], InterstageCase]] = {
    "baseline": without_additions,
    "pallets": lambda case: case,
    "kilograms": weeks.in_kilograms,
    "pallets, due dates": weeks.with_due_dates,
    "pallets, three faster vans": weeks.with_few_vans,
}


def cases(orders: int, length: int, count: int) -> Iterator[InterstageCase]:
    return (weeks.week(orders, FIRST_SEED + seed, weeks=length) for seed in range(count))


def quickest(case: InterstageCase, scenario: str, limit: float) -> Result:
    """Until the proof, or for `coordinate` until the first front."""
    enough = (lambda _: True) if scenario == "coordinate" else is_settled
    results = [solve_until(case, scenario, enough, limit, "auto")]
    while len(results) < REPEATS and enough(results[0]):
        results.append(solve_until(case, scenario, enough, limit, "auto"))
    return min(results, key=lambda result: result.seconds)


def spread(results: list[Result]) -> str:
    seconds = [result.seconds for result in results]
    return f"{duration(median(seconds))} / {duration(max(seconds))}"


def speed(count: int, limit: float) -> None:
    header("Orders", "Weeks", "Case", "Scenario 1", "Scenario 3", "Proven", "First front")
    for orders, length in ((80, 1), (800, 1), (800, 10)):
        for name, variant in VARIANTS.items():
            chosen = list(map(variant, cases(orders, length, count)))
            first, third, front = (
                [quickest(case, scenario, limit) for case in chosen]
                for scenario in ("manufacturer-dominates", "3pl-negotiates", "coordinate")
            )
            proven = f"{sum(map(is_settled, first + third))} of {2 * count}"
            row(orders, length, name, spread(first), spread(third), proven, spread(front))


def sorted_sequences_gap(case: InterstageCase, limit: float) -> float:
    encoding = Encoding(case)
    with Control(limit) as control:
        search = WeekSearch(control, encoding.instance)
        search.sketch(whole_front)
    gap = front_of(encoding, search.frontier).gap
    return 1 if gap is None else gap


def fronts(count: int, limit: float) -> None:
    header("Orders", "Case", "Gap of the sorted sequences", "Gap of the front", "Points")
    for orders, name in ((80, "pallets"), (80, "kilograms"), (80, "pallets, due dates"), (800, "pallets")):
        chosen = list(map(VARIANTS[name], cases(orders, 1, count)))
        results = [solve(case, "coordinate", time_limit=limit) for case in chosen]
        before = [sorted_sequences_gap(case, limit) for case in chosen]
        after = [1 if result.gap is None else result.gap for result in results]
        gaps = (f"{median(values):.2%} / {max(values):.2%}" for values in (before, after))
        row(orders, name, *gaps, median(len(result.front) for result in results))


def main() -> None:
    parts = {part.__name__: part for part in (speed, fronts)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--cases", type=int, default=5, help="for each row")
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    warm_up(wait=True)
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    for name in [arguments.part] if arguments.part else parts:
        parts[name](arguments.cases, arguments.time_limit)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
