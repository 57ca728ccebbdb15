"""What would help most: single changes of the terms, ranked by what they save both parties together."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, simplest
from scheduling.common.records import choice
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.interstage.what_if.terms import TERMS, round_step
from scheduling.interstage.what_if.trials import Trial, run_trials

# Steps of a size that could be negotiated: a tenth off a price, a quarter off a time, one more of a count.
_FACTORS = {
    "promise": Fraction(5, 4),
    "regular-price": Fraction(9, 10),
    "express-price": Fraction(9, 10),
    "regular-travel": Fraction(3, 4),
    "express-travel": Fraction(3, 4),
    "timetable-period": Fraction(3, 4),
}


@dataclass(frozen=True)
class Change:
    """What one change saves both parties together, against today's terms; negative where it costs.

    `saving` compares the best coordinated plans, and `saving_without_deal` the benchmarks. Either is `None` when one
    side of the comparison has no plan. What it would cost to bring the change about is not counted.
    """

    term: str
    value: Number
    saving: Number | None
    saving_without_deal: Number | None
    is_proven: bool


@dataclass(frozen=True)
class Changes:
    """The first of `trials` has today's terms. `planned` counts them all, solved or not."""

    benchmark: Scenario
    planned: int
    trials: tuple[Trial, ...]

    def ranked(self, time_value: Number | float) -> list[Change]:
        """The largest saving first."""
        if not self.trials:
            return []
        today, *others = self.trials

        def saved(trial: Trial, scenario: Scenario) -> Number | None:
            before, after = today.joint_cost(time_value, scenario), trial.joint_cost(time_value, scenario)
            return None if before is None or after is None else simplest(before - after)

        changes = [
            Change(
                term, value, saved(it, Scenario.COORDINATE), saved(it, self.benchmark), today.is_proven and it.is_proven
            )
            for it in others
            for term, value in it.changes.items()
        ]
        return sorted(changes, key=lambda it: (it.saving is None, -(it.saving or 0), -(it.saving_without_deal or 0)))


def single_changes(
    case: InterstageCase,
    *,
    benchmark: Scenario | str = Scenario.MANUFACTURER_DOMINATES,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Changes], object] | None = None,
) -> Changes:
    """Try a modest step in each term of a case. The time limit holds for each step and scenario."""
    start = choice("benchmark", benchmark, BENCHMARKS)
    all_changes: list[dict[str, Number]] = [
        {},
        *({name: value} for name, value in _steps(case) if _fits(case, name, value)),
    ]

    def report(trials: tuple[Trial, ...]) -> None:
        if on_progress:
            on_progress(Changes(start, len(all_changes), trials))

    trials = run_trials(case, all_changes, [start, Scenario.COORDINATE], time_limit, stop, report)
    return Changes(start, len(all_changes), trials)


def _steps(case: InterstageCase) -> Iterator[tuple[str, Number]]:
    for name, term in TERMS.items():
        today = term.current(case) if term.applies(case) else None
        if today is None:
            continue
        if term.kind == "count":
            yield name, today + 1
        elif name == "timetable-offset":
            shift = round_step(Fraction(term.span(case)[1], 3))
            yield from ((name, -shift), (name, shift))
        elif today:
            yield name, simplest(round(today * _FACTORS[name], 6))


def _fits(case: InterstageCase, name: str, value: Number) -> bool:
    try:
        TERMS[name].apply(case, value)
    except InvalidInputError:  # The step would pass one of a case's limits.
        return False
    return True
