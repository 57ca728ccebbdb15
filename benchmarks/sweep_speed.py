"""Time what-if sweeps.

thesis: 20 values of each term in scenarios 1 and 3 at 100 orders, beside the same points solved one by one.
shapes: 10 values in all four scenarios on plant-shaped cases of 40 orders: the first picture, and how it tightens.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import sweep_watch
from against import ROOT, add_against_option, checkout, importing_from
from interstage_speed import FIRST_SEED, duration, header, row

from scheduling import Scenario, generate_case, promise_curve, solve, sweep
from scheduling.common.kernel import warm_up
from scheduling.interstage.what_if.terms import TERMS

FIXED_SEQUENCE = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_NEGOTIATES)
# The promise leaves the front as it is. A price and a travel time do not.
SHAPED_TERMS = ("promise", "express-price", "regular-travel")


def thesis() -> None:
    cases = [generate_case(100, FIRST_SEED + seed) for seed in range(10)]
    header("Term", "Median", "Longest", "One by one, median")
    for term in (it for it in TERMS.values() if it.applies(cases[0])):
        swept, single = [], []
        for case in cases:
            values = sweep_watch.spread(term.name, case, 20)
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


def shapes(roots: dict[str, Path]) -> None:
    header("Term", "Commit", "First picture", "Gap then", f"Gap after {sweep_watch.SECONDS} s")
    for term in SHAPED_TERMS:
        for label, root in roots.items():
            command = [sys.executable, sweep_watch.__file__, term, str(FIRST_SEED)]
            seconds, *gaps = zip(*json.loads(subprocess.check_output(command, env=importing_from(root))), strict=True)
            pooled = ([gap for run in it for gap in run] for it in gaps)
            cells = (f"{median(it):.1%} / {max(it):.1%}" for it in pooled)
            row(TERMS[term].title, label, f"{duration(median(seconds))} / {duration(max(seconds))}", *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["thesis", "shapes"], nargs="?", default="thesis")
    add_against_option(parser)
    arguments = parser.parse_args()
    if arguments.table == "thesis":
        if arguments.against:
            parser.error("--against goes with shapes")
        warm_up(wait=True)
        thesis()
    elif arguments.against:
        with checkout(arguments.against) as folder:
            shapes({arguments.against: folder, "now": ROOT})
    else:
        shapes({"now": ROOT})


if __name__ == "__main__":
    main()
