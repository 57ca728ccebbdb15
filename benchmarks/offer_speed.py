"""Measure how soon the 3PL's offer is proven cheapest, and how far the others are from their floor.

    python benchmarks/offer_speed.py [plain | weeks] [--against COMMIT] [--seeds 2] [--whole]

With `--against` it takes about four minutes. Each solve has 10 s, and ends once the offer's cost is proven. With
`--whole` it goes on to the manufacturer's answer, and the gap is that of the whole result. The weeks need a commit
that has working hours.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from statistics import median

import instances
import weeks
from against import ROOT, Work, add_against_option, solve_once
from interstage_speed import FIRST_SEED, cases, duration, header, row
from shapes import SHAPES, SIZES, shaped

from scheduling import InterstageCase, load_case

# For each seed. Most of the thesis's cases are proven at once, so it takes many to meet the hard ones.
THESIS_CASES = {20: 50, 100: 50, 1_000: 10}
WEEK_SIZES = (40, 80)


def sample(name: str) -> InterstageCase:
    case = load_case(ROOT / "sample_data" / f"{name}.json")
    assert isinstance(case, InterstageCase)
    return case


def plain_rows(seeds: int) -> Iterator[tuple[str, Sequence[InterstageCase]]]:
    chosen = range(FIRST_SEED, FIRST_SEED + seeds)
    yield (
        "Plant-shaped, 20 to 100 orders",
        [shaped(it, size, seed) for it in SHAPES for size in SIZES for seed in chosen],
    )
    for orders, count in THESIS_CASES.items():
        yield f"The thesis's, {orders:,} orders", cases(instances.thesis, orders, count * seeds)
    frames = sample("bicycle_frames")
    yield "Bicycle frames, promises of 3 to 30 h", [frames.replace(responsiveness=hours) for hours in range(3, 31)]


def week_rows(seeds: int) -> Iterator[tuple[str, Sequence[InterstageCase]]]:
    chosen = [weeks.week(size, FIRST_SEED + seed) for size in WEEK_SIZES for seed in range(seeds)]
    yield "Weeks in pallets", chosen
    yield "Weeks in kilograms", list(map(weeks.in_kilograms, chosen))
    yield "Weeks with due dates", list(map(weeks.with_due_dates, chosen))
    yield "Furniture week", [sample("furniture_week")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["plain", "weeks"], nargs="?", default="plain")
    parser.add_argument("--seeds", type=int, default=2, help="for each shape and size")
    parser.add_argument("--whole", action="store_true", help="include the manufacturer's answer")
    add_against_option(parser)
    arguments = parser.parse_args()
    rows = plain_rows if arguments.table == "plain" else week_rows
    work = (
        Work(name, chosen, "3pl-dominates", cost_only=not arguments.whole) for name, chosen in rows(arguments.seeds)
    )
    header("Cases", "Commit", "Proven", "Gap, nine in ten / largest", "Median", "All together")
    for done, commit, timings in solve_once(arguments.against, work):
        gaps, seconds = sorted(timing.gap for timing in timings), [timing.seconds for timing in timings]
        proven, spread = (
            f"{gaps.count(0)} of {len(gaps)}",
            f"{gaps[math.ceil(0.9 * len(gaps)) - 1]:.1%} / {gaps[-1]:.1%}",
        )
        row(done.name, commit, proven, spread, duration(median(seconds)), duration(sum(seconds)))


if __name__ == "__main__":
    main()
