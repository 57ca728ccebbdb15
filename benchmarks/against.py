"""Time the same solves on this checkout and on another commit, in one run: a speed benchmark's `--against COMMIT`.

Each side is a process of its own that uses only public names, so the two may be arranged differently inside. They take
turns on each case, which spreads other work on the machine evenly, and each side's best repeat counts.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from scheduling import load_case, save_case, solve
from scheduling.common.kernel import warm_up

ROOT = Path(__file__).parents[1]
REPEATS = 3
SETTLED = ("optimal", "infeasible")


class Work(NamedTuple):
    """A row of the comparison: cases of any model, and how to solve them."""

    name: str
    cases: Sequence[Any]
    scenario: str
    time_limit: float = 10
    cost_only: bool = False  # Stop once the cost is proven, and give its gap. For scenarios that end in one plan.


class Timing(NamedTuple):
    seconds: float
    is_settled: bool
    gap: float


def add_against_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--against", metavar="COMMIT", help="compare the speed with that of another commit")


def run_outbound(
    about: str | None,
    main: Callable[[int, int, int], None],
    compared_work: Callable[[int, int], Iterable[Work]],
    *,
    cases: int,
    baseline_cases: int,
) -> None:
    """The command line of an outbound model's benchmark that has a baseline and a time limit."""
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("cases", type=int, nargs="?", default=cases, help="for each size")
    parser.add_argument("baseline_cases", type=int, nargs="?", default=baseline_cases)
    parser.add_argument("seconds", type=int, nargs="?", default=30)
    add_against_option(parser)
    arguments = parser.parse_args()
    if arguments.against:
        compare(arguments.against, compared_work(arguments.cases, arguments.seconds))
    else:
        main(arguments.cases, arguments.baseline_cases, arguments.seconds)


def compare(commit: str, rows: Iterable[Work]) -> None:
    """Print each row's processor time on both sides, over the cases that both settle.

    A solve that runs into its limit takes as long on either side, so it shows only in the count of settled cases.
    """
    with checkout(commit) as folder, _side(folder) as old, _side(ROOT) as new:
        print(f"\n| Work | Cases | Settled, {commit} / now | Seconds, {commit} | Seconds, now | Ratio |")
        print("|---" * 6 + "|")
        for work in rows:
            _print_row(work, [_time_both(old, new, work, case, folder / "case.json") for case in work.cases])


@contextmanager
def checkout(commit: str) -> Iterator[Path]:
    """A temporary folder with that commit's files."""
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(name, filter="data")
        yield Path(name)


def importing_from(root: Path) -> dict[str, str]:
    """The environment of a process that uses the `scheduling` under `root`."""
    return {**os.environ, "PYTHONPATH": str(root)}


@contextmanager
def _side(root: Path) -> Iterator[subprocess.Popen[str]]:
    """A process that solves with the `scheduling` under `root`. It ends when its input closes."""
    environment, pipe = importing_from(root), subprocess.PIPE
    with subprocess.Popen([sys.executable, __file__], env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        yield process


def solve_once(commit: str | None, rows: Iterable[Work]) -> Iterator[tuple[Work, str, Sequence[Timing]]]:
    """Each row's timings on that commit, if one is given, and then on this checkout, which is named "now"."""
    with ExitStack() as stack:
        file = Path(stack.enter_context(tempfile.TemporaryDirectory()), "case.json")
        roots = ({commit: stack.enter_context(checkout(commit))} if commit else {}) | {"now": ROOT}
        sides = [stack.enter_context(_side(root)) for root in roots.values()]
        for work in rows:
            by_case = []
            for case in work.cases:
                save_case(case, file)
                by_case.append([_ask(side, work, file) for side in sides])
            for name, timings in zip(roots, zip(*by_case, strict=True), strict=True):
                yield work, name, timings


def _ask(side: subprocess.Popen[str], work: Work, file: Path) -> Timing:
    assert side.stdin
    assert side.stdout
    print(json.dumps([str(file), work.scenario, work.time_limit, work.cost_only]), file=side.stdin, flush=True)
    return Timing(*json.loads(side.stdout.readline()))


def _time_both(
    old: subprocess.Popen[str], new: subprocess.Popen[str], work: Work, case: Any, file: Path
) -> tuple[Timing, Timing]:
    save_case(case, file)
    timings: dict[subprocess.Popen[str], list[Timing]] = {old: [], new: []}
    for repeat in range(REPEATS):
        for side in (new, old) if repeat % 2 else (old, new):
            timings[side].append(_ask(side, work, file))
        if not (timings[old][-1].is_settled or timings[new][-1].is_settled):
            break
    before, now = (min(timings[side], key=lambda timing: (not timing.is_settled, timing.seconds)) for side in timings)
    return before, now


def _print_row(work: Work, pairs: Sequence[tuple[Timing, Timing]]) -> None:
    settled = " / ".join(str(sum(timing.is_settled for timing in side)) for side in zip(*pairs, strict=True))
    both = [(old.seconds, new.seconds) for old, new in pairs if old.is_settled and new.is_settled]
    before, now = sum(old for old, _ in both), sum(new for _, new in both)
    ratio = f"{now / before:.2f}" if before else ""
    print(f"| {work.name} | {len(pairs)} | {settled} | {before:.3f} | {now:.3f} | {ratio} |", flush=True)


def _serve() -> None:
    warm_up(wait=True)
    for request in sys.stdin:
        print(json.dumps(_solve(*json.loads(request))), flush=True)


def _solve(file: str, scenario: str, time_limit: float, cost_only: bool) -> Timing:
    stop = threading.Event()

    def gap_of(result: Any) -> float:
        """1 where there is neither a plan nor a proof that none exists."""
        if result.status in SETTLED or result.gap is None:
            return float(result.status not in SETTLED)
        return float(1 - result.bound.cost / result.cost if cost_only and result.cost else result.gap)

    def watch(result: Any) -> None:
        if gap_of(result) == 0:
            stop.set()

    options: dict[str, Any] = {"stop": stop, "on_progress": watch} if cost_only else {}
    case, began = load_case(file), time.process_time()
    result = solve(case, scenario, time_limit=time_limit, **options)
    return Timing(time.process_time() - began, result.status in SETTLED, gap_of(result))


if __name__ == "__main__":
    _serve()
