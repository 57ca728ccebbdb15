"""Running a study, or what is left of it."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from scheduling.study.design import Design
from scheduling.study.measuring import Row
from scheduling.study.results_file import ResultsFile, instance_of
from scheduling.study.workers import solve_instances


def run_study(
    design: Design,
    output: Path | None = None,
    *,
    earlier: Sequence[Row] = (),
    workers: int | None = None,
    scheduler: str | None = None,
    stop: threading.Event | None = None,
    on_progress: Callable[[list[Row]], object] = lambda _: None,
) -> list[Row]:
    """A row for each instance, in the design's order; fewer after a stop.

    Rows in `output` or in `earlier` are not solved again. `on_progress` gets all rows so far, first those alone.
    """
    instances, file = design.all_instances(), ResultsFile(output) if output else None
    rows = {instance_of(row): row for row in (*earlier, *(file.resume(design) if file else ()))}

    def keep(new: list[Row]) -> None:
        if file:
            file.add(new)
        rows.update((instance_of(row), row) for row in new)
        on_progress(list(rows.values()))

    keep([])
    try:
        if missing := [instance for instance in instances if instance not in rows]:
            solve_instances(missing, design.time_limit, keep, stop or threading.Event(), workers, scheduler)
    finally:
        if file:
            file.discard_if_empty()
    ordered = [rows[instance] for instance in instances if instance in rows]
    if file:
        file.close(ordered)
    return ordered
