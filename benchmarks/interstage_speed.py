"""Measure the interstage solvers against their targets, and print tables of docs/reference/benchmarks.md.

    python benchmarks/interstage_speed.py [PART...] [--cases 50] [--baseline-cases 7]
    python benchmarks/interstage_speed.py --against COMMIT [--cases 50]

The parts are targets, baselines, unkind and limits. All of them take about half an hour on two cores.
"""

import argparse
import os
import platform
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import median

import instances
from against import Work, add_against_option, compare

from scheduling import Coordination, InterstageCase, Outcome, Scenario, Status, solve
from scheduling.common.kernel import warm_up
from scheduling.interstage.deal.picks import is_no_worse

# No solver was tuned on these seeds.
FIRST_SEED = 100_000
SETTLED = (Status.OPTIMAL, Status.INFEASIBLE)
Result = Outcome | Coordination


def cases(family: instances.Family, orders: int, count: int, *, with_benchmark: bool = False) -> list[InterstageCase]:
    """`with_benchmark` passes over the cases in which the manufacturer's own scenario has no plan."""
    found: list[InterstageCase] = []
    seed = FIRST_SEED + 1_000 * orders
    while len(found) < count:
        case, seed = family(orders, seed), seed + 1
        if not with_benchmark or solve(case, "manufacturer-dominates").plan:
            found.append(case)
    return found


def solve_until(
    case: InterstageCase, scenario: str, enough: Callable[..., object], limit: float, method: str
) -> Result:
    """The first result that is `enough`, or else the last."""
    stop, first = threading.Event(), []

    def watch(result: Result) -> None:
        if enough(result):
            first.append(result)
            stop.set()

    last = solve(case, scenario, time_limit=limit, stop=stop, on_progress=watch, method=method)
    return first[0] if first else last


def has_picks(result: Result) -> bool:
    return isinstance(result, Coordination) and bool(result.mechanism2 and result.mechanism2.status is Status.OPTIMAL)


def has_offer(result: Result) -> bool:
    return isinstance(result, Outcome) and bool(result.bound and result.bound.cost == result.cost)


def is_settled(result: Result) -> bool:
    return result.status in SETTLED


def picks(case: InterstageCase, limit: float = 10, method: str = "auto") -> Coordination:
    result = solve_until(case, "coordinate", has_picks, limit, method)
    assert isinstance(result, Coordination)
    return result


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.1f} s"


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))


def summary(work: str, orders: int, results: Sequence[Result], proven: Callable[[Result], bool] = is_settled) -> None:
    seconds = [result.seconds for result in results]
    gaps = [1 if result.gap is None else result.gap for result in results if not proven(result)]
    gap = f"{median(gaps):.2%} / {max(gaps):.2%}" if gaps else ""
    share = f"{len(results) - len(gaps)} of {len(results)}"
    row(work, f"{orders:,}", share, duration(median(seconds)), duration(max(seconds)), gap)


def summary_header() -> None:
    header("Work", "Orders", "Proven", "Median", "Longest", "Gap if unproven, median / largest")


def run(all_cases: Iterable[InterstageCase], scenario: str, limit: float = 10) -> list[Result]:
    return [solve(case, scenario, time_limit=limit) for case in all_cases]


def targets(count: int, _: int) -> None:
    results: Sequence[Result]
    summary_header()
    for orders in (20, 50, 100):
        results = [picks(case) for case in cases(instances.thesis, orders, count, with_benchmark=True)]
        summary("Mechanism 2", orders, results, has_picks)
    for orders, limit in ((20, 10), (50, 10), (100, 10), (1_000, 30)):
        summary("Whole front", orders, run(cases(instances.thesis, orders, count), "coordinate", limit))
    for name, family in (("M1", instances.equal_m1), ("M2", instances.equal_m2)):
        summary(f"Whole front, equal times on {name}", 1_000, run(cases(family, 1_000, count), "coordinate"))
    for number, scenario in ((1, "manufacturer-dominates"), (3, "3pl-negotiates")):
        for orders in (100, 1_000):
            results = run(cases(instances.thesis, orders, count, with_benchmark=True), scenario)
            summary(f"Scenario {number}", orders, results)
        results = run(cases(instances.mixed_fleet, 100, count, with_benchmark=True), scenario)
        summary(f"Scenario {number}, different travel times, 1 to 5 express vehicles", 100, results)
    for orders in (20, 100):
        results = run(cases(instances.thesis, orders, count), "3pl-dominates")
        summary("3PL dominates", orders, results)
        for case, result in zip(cases(instances.thesis, orders, count), results, strict=True):
            if isinstance(result, Outcome) and result.bound and result.cost and case.regular and not is_settled(result):
                trips = float((result.cost - result.bound.cost) / case.regular.cost)
                print(f"{case.name}: {trips:.1f} regular trips above the bound", file=sys.stderr)
    alone = cases(instances.express_alone, 5_000, count)
    results = [solve_until(case, "3pl-dominates", has_offer, 10, "auto") for case in alone]
    summary("The offer, unlimited express alone, capacity 2 or 3", 5_000, results, has_offer)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def is_at_least_as_good(one: Coordination, other: Coordination) -> bool:
    """In each party's own order of the two objectives."""
    ours, theirs = one.mechanism2, other.mechanism2
    assert ours
    assert theirs
    fastest = [(deal.manufacturer_first.makespan, deal.manufacturer_first.cost) for deal in (ours, theirs)]
    cheapest = [(deal.provider_first.cost, deal.provider_first.makespan) for deal in (ours, theirs)]
    assert is_no_worse(ours.provider_first, theirs.benchmark)
    return fastest[0] <= fastest[1] and cheapest[0] <= cheapest[1]


def baselines(_: int, count: int) -> None:
    header("Orders", "Method", "Limit", "Proven", "Median", "Median ratio to ours", "Better / worse than ours")
    for orders, limit in ((20, 30), (50, 10), (100, 10)):
        chosen = cases(instances.thesis, orders, count, with_benchmark=True)
        ours = [picks(case) for case in chosen]
        for method in ("auto", "milp", "cp-sat"):
            results = ours if method == "auto" else [picks(case, limit, method) for case in chosen]
            pairs = list(zip(ours, results, strict=True))
            proven = sum(map(has_picks, results))
            ratio = f"{'' if proven == count else 'at least '}{median(b.seconds / a.seconds for a, b in pairs):,.0f}"
            better = sum(not is_at_least_as_good(a, b) for a, b in pairs)
            worse = sum(not is_at_least_as_good(b, a) for a, b in pairs)
            compared = ("", "") if method == "auto" else (ratio, f"{better} / {worse}")
            seconds = duration(median(result.seconds for result in results))
            row(orders, method, f"{10 if method == 'auto' else limit} s", f"{proven} of {count}", seconds, *compared)


def unkind(_: int, count: int) -> None:
    summary_header()
    for name, family in instances.UNKIND.items():
        for orders in (20, 100):
            summary(name, orders, run(cases(family, orders, count), "coordinate"))


def limits(*_: int) -> None:
    header("Method", "Orders", "Longest overrun of a 2 s limit", "Longest wait after Stop", "Latest first front")
    sizes = [("auto", 100), ("auto", 1_000), ("auto", 5_000), ("milp", 100), ("cp-sat", 100)]
    for method, orders in sizes:
        overruns, waits, firsts = [0.0], [0.0], []
        hard = cases(instances.UNKIND["m2 within 5 of m1"], orders, 3, with_benchmark=True)
        for case in hard + cases(instances.mixed_fleet, orders, 1, with_benchmark=True) * (method == "auto"):
            for scenario in Scenario if method == "auto" else [Scenario.COORDINATE]:
                seen: list[Result] = []
                started = time.monotonic()
                last = solve(case, scenario, time_limit=2, method=method, on_progress=seen.append)
                overruns.append(time.monotonic() - started - 2)
                if scenario is Scenario.COORDINATE:
                    firsts.append([*seen, last][0].seconds)
                stop, started = threading.Event(), time.monotonic()
                threading.Timer(0.5, stop.set).start()
                solve(case, scenario, time_limit=60, method=method, stop=stop)
                waits.append(time.monotonic() - started - 0.5)
        row(method, f"{orders:,}", *(duration(max(values)) for values in (overruns, waits, firsts)))
    with tempfile.TemporaryDirectory() as cache:
        started = time.monotonic()
        command = [sys.executable, "-m", "scheduling.common"]
        subprocess.run(command, env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True)
        print(f"\nCompiling into an empty cache: {duration(time.monotonic() - started)}")


def compared_work(count: int) -> Iterator[Work]:
    """Rows that between them reach every solver. The short limit keeps the cases that stay open from costing much."""
    rows = [
        ("Whole front", instances.thesis, 20, "coordinate"),
        ("Whole front", instances.thesis, 100, "coordinate"),
        ("Whole front", instances.thesis, 1_000, "coordinate"),
        ("Whole front, m2 within 5 of m1", instances.UNKIND["m2 within 5 of m1"], 14, "coordinate"),
        ("Whole front, mixed fleet", instances.mixed_fleet, 12, "coordinate"),
        ("Scenario 1", instances.thesis, 1_000, "manufacturer-dominates"),
        ("Scenario 3, mixed fleet", instances.mixed_fleet, 100, "3pl-negotiates"),
        ("3PL dominates", instances.thesis, 100, "3pl-dominates"),
    ]
    for name, family, orders, scenario in rows:
        yield Work(f"{name}, {orders:,} orders", cases(family, orders, count), scenario, time_limit=1)


def main() -> None:
    parts = {part.__name__: part for part in (targets, baselines, unkind, limits)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--cases", type=int, default=50, help="for each row of the targets")
    parser.add_argument("--baseline-cases", type=int, default=7, help="for each row of the slow parts")
    add_against_option(parser)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    if arguments.against:
        compare(arguments.against, compared_work(arguments.cases))
        return
    warm_up(wait=True)
    for name in arguments.parts or parts:
        parts[name](arguments.cases, arguments.baseline_cases)


if __name__ == "__main__":
    main()
