"""Time 20-point sweeps of scenarios 1 and 3 at 100 orders, beside the same points solved one by one.

python benchmarks/sweep_speed.py
"""

import time
from statistics import median

from interstage_speed import FIRST_SEED, duration, header, row

from scheduling import Scenario, generate_case, promise_curve, solve, sweep
from scheduling.common.kernel import warm_up
from scheduling.interstage.what_if.terms import TERMS

SCENARIOS = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_NEGOTIATES)

warm_up(wait=True)
cases = [generate_case(100, FIRST_SEED + seed) for seed in range(10)]
header("Term", "Median", "Longest", "One by one, median")
for term in TERMS.values():
    swept, single = [], []
    for case in cases:
        low, high = term.span(case)
        values = (
            [low + index for index in range(20)]
            if term.kind == "count"
            else [low + (high - low) * index // 19 for index in range(20)]
        )
        started = time.monotonic()
        sweep(case, term.name, values, scenarios=SCENARIOS)
        swept.append(time.monotonic() - started)
        started = time.monotonic()
        for value in values:
            for scenario in SCENARIOS:
                solve(term.apply(case, value), scenario)
        single.append(time.monotonic() - started)
    row(term.title, duration(median(swept)), duration(max(swept)), duration(median(single)))
curves = []
for case in cases:
    started = time.monotonic()
    promise_curve(case)
    curves.append(time.monotonic() - started)
row("The exact promise curve", duration(median(curves)), duration(max(curves)), "")
