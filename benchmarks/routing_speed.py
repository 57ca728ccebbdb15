"""Measure the routing model on the cases of section 6.5 of Fu's thesis (2014), beside its two-phase heuristic.

python benchmarks/routing_speed.py [CASES [BASELINE_CASES [SECONDS]]] [--against COMMIT]

Twelve cases hold each of the thesis's settings once. The 50-order cases get a third of the time.
"""

import resource
from itertools import cycle, islice, product
from statistics import mean, median
from typing import NamedTuple

from against import Work, run_outbound
from interstage_speed import FIRST_SEED, SETTLED, duration, header, row
from routing_baseline import two_phase

from scheduling import Status, solve
from scheduling.common.kernel import warm_up
from scheduling.common.numbers import share
from scheduling.outbound.model import COORDINATE, SEPARATE, Result
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.generator import MACHINE_COUNTS, TRIP_LIMITS, WINDOW_WIDTHS, generate_case
from scheduling.outbound.routing.plan import RoutingPlan

# Table 6.2 in percent, for 2, 3 and 5 machines: the cases improved, the mean saving and the largest.
PUBLISHED = {
    5: ((25, 20, 30), (2.83, 2.40, 3.15), (21.43, 29.70, 24.28)),
    10: ((32.5, 20, 32.5), (1.16, 0.68, 1.00), (14.69, 6.47, 6.13)),
    15: ((57.5, 57.5, 67.5), (1.52, 1.41, 1.47), (6.61, 6.51, 5.29)),
    20: ((42.5, 77.5, 55), (1.09, 2.55, 1.63), (5.72, 7.90, 7.98)),
}
LARGE = 50


class Measured(NamedTuple):
    case: RoutingCase
    separate: Result[RoutingPlan]
    coordinated: Result[RoutingPlan]


def cases(orders: int, count: int) -> list[RoutingCase]:
    settings = islice(cycle(product(WINDOW_WIDTHS, TRIP_LIMITS, MACHINE_COUNTS)), count)
    return [
        generate_case(orders, FIRST_SEED + 1_000 * orders + number, machines=machines, max_trip=limit, window=window)
        for number, (window, limit, machines) in enumerate(settings)
    ]


def speed(orders: int, count: int, limit: float) -> list[Measured]:
    runs = [
        Measured(case, solve(case, SEPARATE, time_limit=limit), solve(case, COORDINATE, time_limit=limit))
        for case in cases(orders, count)
    ]
    for scenario, results in (
        (SEPARATE, [run.separate for run in runs]),
        (COORDINATE, [run.coordinated for run in runs]),
    ):
        gaps = [1 if one.gap is None else one.gap for one in results if one.status is not Status.INFEASIBLE] or [0]
        seconds = [result.seconds for result in results]
        row(
            orders,
            scenario,
            duration(limit),
            f"{sum(result.plan is not None for result in results)} of {count}",
            sum(result.status is Status.INFEASIBLE for result in results),
            f"{sum(result.status in SETTLED for result in results) / count:.1%}",
            f"{mean(gaps):.2%}",
            f"{max(gaps):.2%}",
            duration(median(seconds)),
            duration(max(seconds)),
        )
    return runs


def savings(orders: int, runs: list[Measured]) -> None:
    found = [
        (run.separate.status is run.coordinated.status is Status.OPTIMAL, share(apart.value - joint.value, apart.value))
        for run in runs
        if (apart := run.separate.plan) and (joint := run.coordinated.plan)
    ]
    shares = [saving for _, saving in found] or [0]
    then = ["", "", ""]
    if orders in PUBLISHED:
        improved, means, largest = PUBLISHED[orders]
        then = [f"{mean(improved):.0f}%", f"{mean(means):.2f}%", f"{max(largest):.2f}%"]
    now = f"{mean(saving > 0 for saving in shares):.0%}", f"{mean(shares):.2%}", f"{max(shares):.2%}"
    cells = [cell for pair in zip(now, then, strict=True) for cell in pair]
    row(orders, len(found), sum(is_proven for is_proven, _ in found), *cells)


def against_the_baseline(orders: int, runs: list[Measured], limit: float) -> None:
    pairs = [(run.coordinated.plan, [plan.value for plan in two_phase(run.case, limit)]) for run in runs]
    leads = [share(min(theirs) - ours.value, min(theirs)) for ours, theirs in pairs if ours and theirs]
    row(
        orders,
        f"{sum(bool(theirs) for _, theirs in pairs)} of {len(runs)}",
        sum(ours is not None and (not theirs or ours.value < min(theirs)) for ours, theirs in pairs),
        leads.count(0),
        sum(bool(theirs) and (ours is None or ours.value > min(theirs)) for ours, theirs in pairs),
        f"{mean(leads):.2%}" if leads else "",
        f"{max(leads):.2%}" if leads else "",
    )


def compared_work(count: int, limit: int) -> list[Work]:
    return [
        Work(f"{orders} orders, {scenario}", cases(orders, count), scenario, limit)
        for orders, scenario in product(PUBLISHED, (SEPARATE, COORDINATE))
    ]


def main(count: int, baseline_count: int, limit: int) -> None:
    warm_up(wait=True)
    header("Orders", "Scenario", "Limit", "Plans", "Infeasible", "Proven", "Mean gap", "Worst gap", "Median", "Longest")
    runs = {orders: speed(orders, count, limit / 3 if orders == LARGE else limit) for orders in (*PUBLISHED, LARGE)}
    print(f"\nPeak memory, before the baseline: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    header("Orders", "Cases", "Both proven", "Improved", "Thesis", "Mean saving", "Thesis", "Largest saving", "Thesis")
    for orders, measured in runs.items():
        savings(orders, measured)
    if baseline_count:
        header("Orders", "Baseline's plans", "Interstage better", "Equal", "Worse", "Mean lead", "Largest lead")
        for orders in PUBLISHED:
            against_the_baseline(orders, runs[orders][:baseline_count], limit)


if __name__ == "__main__":
    run_outbound(__doc__, main, compared_work, cases=24, baseline_cases=6)
