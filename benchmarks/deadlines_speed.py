"""Measure the deadlines model on the thesis's hard cases, beside the better of its two MILPs (MILP5.1) on HiGHS.

python benchmarks/deadlines_speed.py [CASES [BASELINE_CASES [SECONDS]]] [--against COMMIT]
"""

from statistics import mean, median

import numpy as np
from against import Work, run_outbound
from interstage_speed import FIRST_SEED, duration, header, row

from scheduling import Status, solve
from scheduling.common.control import Control
from scheduling.common.highs import Program
from scheduling.common.kernel import warm_up
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.deadlines.generator import generate_case
from scheduling.outbound.deadlines.plan import DeadlinesPlan
from scheduling.outbound.deadlines.scenarios import jobs_of
from scheduling.outbound.model import Result

Results = list[Result[DeadlinesPlan]]

# The share proven in 300 s and the mean gap of algorithm B5.1, from tables 5.4 and 5.6 of Fu's thesis (2014).
PUBLISHED = {
    20: ("100%", "0%"),
    50: ("95%", "0.7%"),
    100: ("77.5%", "2.5%"),
    200: ("51.25%", "5.64%"),
    500: ("32.5%", "8.8%"),
}
# MILP5.1 / MILP5.2 in 300 s, from tables 5.5 and 5.7: the share with a plan, the share proven and the mean gap.
PUBLISHED_MILPS = {
    10: ("100% / 100%", "100% / 100%", "0% / 0%"),
    20: ("100% / 98.75%", "100% / 76.25%", "0% / 4.24%"),
    30: ("97.5% / 63.75%", "62.5% / 33.75%", "9.67% / 10.55%"),
    50: ("18.75% / 20%", "10% / 6.25%", "12.22% / 18.81%"),
}
LARGEST_FOR_THE_MILP = 100  # It has n cubed coefficients.


def milp(case: DeadlinesCase, limit: float) -> tuple[int | None, float]:
    """The trips found and their floor, by formulas 5.4.8 to 5.4.19."""
    jobs, program = jobs_of(case)[0], Program()
    count, (release, work, deadline) = len(jobs), map(np.array, (jobs.release, jobs.work, jobs.deadline))
    big = int(min(release.max() + work.sum(), deadline.max()))
    x, y = program.columns(count, count, binary=True), program.columns(count, count, binary=True)
    ends, trips = program.columns(count), program.columns(count, whole=True)
    for q in range(count):
        for columns in (x[:, q], x[q], y[q]):
            program.row(1, 1, (columns, 1))
        program.row(None, 0, (y[:, q], 1), (trips[q], -jobs.capacity))
        program.row(0, None, (ends[q], 1), (x[:, q], -release - work))
        if q:
            program.row(0, None, (ends[q], 1), (ends[q - 1], -1), (x[:, q], -work))
        for job in range(count):
            program.row(None, 0, (y[job, : q + 1], 1), (x[job, : q + 1], -1))
            program.row(None, big, (ends[q], 1), (y[job, q], big - deadline[job]))
    with Control(limit) as control:
        values, floor = program.minimize(control, (trips, 1))
    return None if values is None else round(float(values[trips].sum())), floor


def hard_cases(orders: int, count: int) -> list[DeadlinesCase]:
    return [generate_case(orders, FIRST_SEED + 1_000 * orders + number) for number in range(count)]


def compared_work(count: int, limit: int) -> list[Work]:
    return [Work(f"{orders} orders", hard_cases(orders, count), "coordinate", limit) for orders in PUBLISHED]


def solved(cases: list[DeadlinesCase], limit: int) -> Results:
    return [solve(case, "coordinate", time_limit=limit) for case in cases]


def quality(results: Results) -> tuple[str, str, str]:
    """The cases with a plan, the share proven, and the mean gap as the thesis has it: a share of the floor."""
    found = [(result.plan.value, result.bound) for result in results if result.plan and result.bound]
    return (
        f"{len(found)} of {len(results)}",
        f"{mean(result.status is Status.OPTIMAL for result in results):.1%}",
        f"{mean(float((trips - floor) / floor) for trips, floor in found):.2%}",
    )


def beside_the_published_milps(count: int, limit: int) -> None:
    header("Orders", "Plans", "Published", "Proven", "Published", "Mean gap", "Published")
    for orders, then in PUBLISHED_MILPS.items():
        now = quality(solved(hard_cases(orders, count), limit))
        row(orders, *(cell for pair in zip(now, then, strict=True) for cell in pair))


def main(count: int, baseline_count: int, limit: int) -> None:
    warm_up(wait=True)
    beside_the_published_milps(count, limit)
    header("Orders", "Plans", "Proven", "Published", "Mean gap", "Published", "Median", "MILP: plans / proven / better")
    for orders, (proven_then, gap_then) in PUBLISHED.items():
        cases = hard_cases(orders, count)
        results = solved(cases, limit)
        with_a_plan, proven, gap = quality(results)
        baseline = ""
        if orders <= LARGEST_FOR_THE_MILP:
            runs = [(milp(case, limit), result) for case, result in zip(cases[:baseline_count], results, strict=False)]
            plans = [(trips, floor, result) for (trips, floor), result in runs if trips is not None]
            better = sum(result.plan is None or trips < result.plan.value for trips, _, result in plans)
            baseline = (
                f"{len(plans)} / {sum(trips - floor < 0.999 for trips, floor, _ in plans)} / {better} of {len(runs)}"
            )
        seconds = duration(median(result.seconds for result in results))
        row(orders, with_a_plan, proven, proven_then, gap, gap_then, seconds, baseline)


if __name__ == "__main__":
    run_outbound(__doc__, main, compared_work, cases=80, baseline_cases=3)
