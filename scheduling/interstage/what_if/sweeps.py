"""Trying a range of values for one term, or a grid of values for two."""

import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact
from scheduling.common.records import choice
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.interstage.what_if.passes import Effort, run_trials
from scheduling.interstage.what_if.terms import term_named
from scheduling.interstage.what_if.trials import Trial

MOST_TRIALS = 400
_DEFAULT_POINTS = 20

Axis = tuple[str, tuple[Number, ...]]


@dataclass(frozen=True)
class Sweep:
    """`trials` follow the rising `values`; there are fewer of them while the sweep runs, or after a stop."""

    term: str
    values: tuple[Number, ...]
    trials: tuple[Trial, ...]


@dataclass(frozen=True)
class SavingMap:
    """Each axis is a term's name and its values. `trials` go along `across` for each value of `down`."""

    across: Axis
    down: Axis
    benchmark: Scenario
    trials: tuple[Trial, ...]

    def savings(self, time_value: Number | float) -> list[list[Number | None]]:
        """A row for each value of `down`; `None` where there is no trial yet, or no benchmark."""
        width, height = len(self.across[1]), len(self.down[1])
        cells = [trial.saving(time_value, self.benchmark) for trial in self.trials]
        cells += [None] * (width * height - len(cells))
        return [cells[row * width : (row + 1) * width] for row in range(height)]


def sweep(
    case: InterstageCase,
    term: str,
    values: Iterable[Number | float] | None = None,
    *,
    scenarios: Iterable[Scenario | str] = tuple(Scenario),
    time_limit: float = 10.0,
    gap: float = 0.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Sweep], object] | None = None,
    start_from: Iterable[Outcome | Coordination] = (),
) -> Sweep:
    """Solve the scenarios for each value of a term; by default for up to 20 values around today's.

    Every value gets a quick answer first. The time limit and the gap hold for each value and scenario, and `start_from`
    is as in `solve`. `on_progress` gets the sweep so far.
    """
    _, points = _axis(case, term, values, _DEFAULT_POINTS)
    wanted = [choice("scenario", name, tuple(Scenario)) for name in scenarios]

    def report(trials: tuple[Trial, ...]) -> None:
        if on_progress:
            on_progress(Sweep(term, points, trials))

    effort = Effort(time_limit, gap, stop, start_from)
    return Sweep(term, points, _run(case, [{term: value} for value in points], wanted, effort, report))


def saving_map(
    case: InterstageCase,
    across: tuple[str, Iterable[Number | float] | None],
    down: tuple[str, Iterable[Number | float] | None],
    *,
    benchmark: Scenario | str = Scenario.MANUFACTURER_DOMINATES,
    time_limit: float = 10.0,
    gap: float = 0.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[SavingMap], object] | None = None,
    start_from: Iterable[Outcome | Coordination] = (),
) -> SavingMap:
    """The front and the benchmark for each pair of values of two terms. `None` stands for values around today's."""
    start = choice("benchmark", benchmark, BENCHMARKS)
    if across[0] == down[0]:
        raise InvalidInputError.at("term", "a map needs two different terms")
    first, second = _axis(case, *across, 8), _axis(case, *down, 6)

    def report(trials: tuple[Trial, ...]) -> None:
        if on_progress:
            on_progress(SavingMap(first, second, start, trials))

    grid = [{first[0]: x, second[0]: y} for y in second[1] for x in first[1]]
    effort = Effort(time_limit, gap, stop, start_from)
    return SavingMap(first, second, start, _run(case, grid, [start, Scenario.COORDINATE], effort, report))


def _axis(case: InterstageCase, name: str, values: Iterable[Number | float] | None, count: int) -> Axis:
    term = term_named(name)
    if not term.applies(case):
        raise InvalidInputError.at(name, "this case has no such term")
    try:
        return name, term.suggest(case, count) if values is None else tuple(sorted(set(map(exact, values))))
    except ValueError as error:
        raise InvalidInputError.at(name, f"{error} for each value") from None


def _run(
    case: InterstageCase,
    all_changes: list[dict[str, Number]],
    scenarios: list[Scenario],
    effort: Effort,
    report: Callable[[tuple[Trial, ...]], None],
) -> tuple[Trial, ...]:
    if not 0 < len(all_changes) <= MOST_TRIALS:
        raise InvalidInputError.at("values", f"there are {len(all_changes):,} to try; expected 1 to {MOST_TRIALS}")
    return run_trials(case, all_changes, scenarios, effort, report)
