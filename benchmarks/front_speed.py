"""Measure the front's gap on cases shaped like a plant's, and beside three general solvers.

    python benchmarks/front_speed.py [shapes | baselines] [--seeds 2] [--time-limit 10]

`shapes` takes about four minutes. `baselines` takes about seven, on the shapes and sizes that all methods accept.
"""

import argparse
import math
from collections.abc import Sequence
from contextlib import nullcontext
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

import trip_milp
from interstage_speed import FIRST_SEED, duration, header, row
from shapes import SHAPES, SIZES, shaped

from scheduling import Coordination, InterstageCase, Outcome, share_savings, solve
from scheduling.common.kernel import warm_up
from scheduling.interstage.solvers.front import thesis_milp

# 60 an hour, as in the furniture sample.
WORTH_OF_A_MINUTE = 1
SMALL_GAP = 0.01
METHODS = ("auto", "milp", "cp-sat", "model over trips")


class Run(NamedTuple):
    """`gaps` has each report's time and gap."""

    result: Coordination
    benchmark: Outcome
    gaps: list[tuple[float, float]]

    def gap_at(self, seconds: float) -> float:
        return min((gap for time, gap in self.gaps if time <= seconds), default=1)

    @property
    def seconds_to_a_small_gap(self) -> float:
        return min((time for time, gap in self.gaps if gap <= SMALL_GAP), default=math.inf)


def run(case: InterstageCase, limit: float, method: str = "auto") -> Run:
    reports: list[Coordination] = []
    is_over_trips = method == "model over trips"
    with patch.object(thesis_milp, "minimize", trip_milp.minimize) if is_over_trips else nullcontext():
        chosen = "milp" if is_over_trips else method
        result = solve(case, "coordinate", time_limit=limit, method=chosen, on_progress=reports.append)
    return Run(
        result,
        solve(case, "manufacturer-dominates"),
        [(it.seconds, it.gap) for it in (*reports, result) if it.gap is not None],
    )


def spread(gaps: Sequence[float]) -> str:
    ranked = sorted(gaps)
    return f"{median(ranked):.2%} / {ranked[math.ceil(0.9 * len(ranked)) - 1]:.2%} / {ranked[-1]:.2%}"


def proven(results: Sequence[object]) -> str:
    return f"{sum(getattr(result, 'status', None) == 'optimal' for result in results)} of {len(results)}"


def shapes_table(seeds: int, limit: float) -> None:
    header("Orders", "Gap after 1 s", "Gap at the end", "Fronts proven", "Mechanism 2 proven", "Deal proven")
    by_size = {}
    for size in SIZES:
        cases = [shaped(shape, size, FIRST_SEED + seed) for shape in SHAPES for seed in range(seeds)]
        by_size[size] = [run(case.replace(time_value=WORTH_OF_A_MINUTE), limit) for case in cases]
        shapes_row(size, by_size[size])
    shapes_row("All", [it for runs in by_size.values() for it in runs])


def shapes_row(name: object, runs: Sequence[Run]) -> None:
    fronts = [it.result for it in runs]
    compared = [front for front in fronts if front.mechanism2]
    deals = [share_savings(it.result, it.benchmark, WORTH_OF_A_MINUTE) for it in runs if it.result.mechanism2]
    gaps = [spread([it.gap_at(seconds) for it in runs]) for seconds in (1, math.inf)]
    row(name, *gaps, proven(fronts), proven([front.mechanism2 for front in compared]), proven(deals))


def baselines_table(limit: float) -> None:
    header("Orders", "Method", "Gap at the end", "Within 1%", "Median time to 1%")
    for size in SIZES:
        cases = [shaped(shape, size, FIRST_SEED) for shape in SHAPES if shape != "own vans"]
        for method in METHODS:
            runs = [run(case, limit, method) for case in cases]
            times = [it.seconds_to_a_small_gap for it in runs]
            usual = duration(median(times)) if median(times) < math.inf else "not reached"
            within = f"{sum(time < math.inf for time in times)} of {len(times)}"
            gaps = [it.gap_at(math.inf) for it in runs]
            row(size, method, f"{median(gaps):.2%} / {max(gaps):.2%}", within, usual)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["shapes", "baselines"], nargs="?", default="shapes")
    parser.add_argument("--seeds", type=int, default=2, help="for each shape and size")
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    warm_up(wait=True)
    if arguments.table == "shapes":
        shapes_table(arguments.seeds, arguments.time_limit)
    else:
        baselines_table(arguments.time_limit)


if __name__ == "__main__":
    main()
