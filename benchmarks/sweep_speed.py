"""Time what-if sweeps.

thesis: 20 values of each term in scenarios 1 and 3 at 100 orders, beside the same points solved one by one.
shapes: 10 values in all four scenarios on plant-shaped cases of 40 orders: the first picture, and how it tightens.
"""

import argparse
import subprocess
import sys
import threading
import time
from statistics import median
from typing import Any, NamedTuple

from against import add_against_option, checkout, importing_from
from interstage_speed import FIRST_SEED, duration, header, row
from shapes import SHAPES, shaped

from scheduling import InterstageCase, Scenario, generate_case, promise_curve, solve, sweep
from scheduling.common.kernel import warm_up
from scheduling.interstage.what_if.terms import TERMS

FIXED_SEQUENCE = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_NEGOTIATES)
# The promise leaves the front as it is. A price and a travel time do not.
SHAPED_TERMS = ("promise", "express-price", "regular-travel")
WATCHED_SECONDS = 12


class Watched(NamedTuple):
    """When every value had an answer, and the fronts' gaps then and when the sweep was stopped."""

    first_picture: float
    first_gaps: list[float]
    last_gaps: list[float]


def spread(name: str, case: InterstageCase, count: int) -> list[Any]:
    term = TERMS[name]
    low, high = term.span(case)
    return [low + (index if term.kind == "count" else (high - low) * index // (count - 1)) for index in range(count)]


def thesis() -> None:
    cases = [generate_case(100, FIRST_SEED + seed) for seed in range(10)]
    header("Term", "Median", "Longest", "One by one, median")
    for term in (it for it in TERMS.values() if it.applies(cases[0])):
        swept, single = [], []
        for case in cases:
            values = spread(term.name, case, 20)
            started = time.monotonic()
            sweep(case, term.name, values, scenarios=FIXED_SEQUENCE)
            swept.append(time.monotonic() - started)
            started = time.monotonic()
            for value in values:
                for scenario in FIXED_SEQUENCE:
                    solve(term.apply(case, value), scenario)
            single.append(time.monotonic() - started)
        row(term.title, duration(median(swept)), duration(max(swept)), duration(median(single)))
    curves = []
    for case in cases:
        started = time.monotonic()
        promise_curve(case)
        curves.append(time.monotonic() - started)
    row("The exact promise curve", duration(median(curves)), duration(max(curves)), "")


def watch(case: InterstageCase, term: str) -> Watched:
    """The sweep is stopped after `WATCHED_SECONDS`, but not before its first picture."""
    stop, started, pictures = threading.Event(), time.monotonic(), list[tuple[float, list[float]]]()
    timer = threading.Timer(WATCHED_SECONDS, lambda: stop.set() if pictures else None)

    def note(so_far: Any) -> None:
        if len(so_far.trials) == len(so_far.values):
            gaps = [trial.results[Scenario.COORDINATE].gap for trial in so_far.trials]
            pictures.append((time.monotonic() - started, [1 if gap is None else gap for gap in gaps]))
            if pictures[-1][0] >= WATCHED_SECONDS:
                stop.set()

    timer.start()
    note(sweep(case, term, spread(term, case, 10), stop=stop, on_progress=note))
    timer.cancel()
    return Watched(*pictures[0], pictures[-1][1])


def shapes(label: str) -> None:
    for name in SHAPED_TERMS:
        runs = [watch(shaped(shape, 40, FIRST_SEED), name) for shape in SHAPES]
        seconds = [it.first_picture for it in runs]
        first, last = [gap for it in runs for gap in it.first_gaps], [gap for it in runs for gap in it.last_gaps]
        gaps = (f"{median(it):.1%} / {max(it):.1%}" for it in (first, last))
        row(TERMS[name].title, label, f"{duration(median(seconds))} / {duration(max(seconds))}", *gaps)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["thesis", "shapes"], nargs="?", default="thesis")
    parser.add_argument("--rows-of", help=argparse.SUPPRESS)  # The process that runs the other commit.
    add_against_option(parser)
    arguments = parser.parse_args()
    warm_up(wait=True)
    if arguments.table == "thesis":
        thesis()
    else:
        if not arguments.rows_of:
            header("Term", "Commit", "First picture", "Gap then", f"Gap after {WATCHED_SECONDS} s")
        shapes(arguments.rows_of or "now")
    if arguments.against:
        with checkout(arguments.against) as folder:
            command = [sys.executable, __file__, arguments.table, "--rows-of", arguments.against]
            subprocess.run(command, env=importing_from(folder), check=True)


if __name__ == "__main__":
    main()
