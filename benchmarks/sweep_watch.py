"""One side of `sweep_speed.py shapes`: a term's sweep on each shape, as JSON. It also runs on earlier commits."""

import json
import sys
import threading
import time
from typing import Any

from shapes import SHAPES, shaped

from scheduling import InterstageCase, Scenario, sweep
from scheduling.common.kernel import warm_up
from scheduling.interstage.what_if.terms import TERMS

SECONDS = 15


def spread(name: str, case: InterstageCase, count: int) -> list[Any]:
    low, high = TERMS[name].span(case)
    is_count = TERMS[name].kind == "count"
    return [low + (index if is_count else (high - low) * index // (count - 1)) for index in range(count)]


def watch(case: InterstageCase, term: str) -> tuple[float, list[float], list[float]]:
    """When every value had an answer, and the fronts' gaps then and after `SECONDS`, if that is later."""
    stop, started, pictures = threading.Event(), time.monotonic(), list[tuple[float, list[float]]]()
    timer = threading.Timer(SECONDS, lambda: stop.set() if pictures else None)

    def note(so_far: Any) -> None:
        if len(so_far.trials) == len(so_far.values):
            gaps = [trial.results[Scenario.COORDINATE].gap for trial in so_far.trials]
            pictures.append((time.monotonic() - started, [1 if gap is None else gap for gap in gaps]))
            if pictures[-1][0] >= SECONDS:
                stop.set()

    timer.start()
    note(sweep(case, term, spread(term, case, 10), stop=stop, on_progress=note))
    timer.cancel()
    return *pictures[0], pictures[-1][1]


if __name__ == "__main__":
    warm_up(wait=True)
    print(json.dumps([watch(shaped(shape, 40, int(sys.argv[2])), sys.argv[1]) for shape in SHAPES]))
