"""What would help most: single changes of the terms, ranked by what they save both parties together."""

import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, simplest
from scheduling.common.records import choice
from scheduling.interstage.case import InterstageCase, has_sizes, open_time
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS
from scheduling.interstage.what_if.more_hours import hours_in
from scheduling.interstage.what_if.passes import Effort, run_trials
from scheduling.interstage.what_if.terms import OVERTIME, SATURDAYS, TERMS, round_step
from scheduling.interstage.what_if.trials import Trial, least_joint_cost

# Steps of a size that could be negotiated: a tenth off a price, a quarter off a time, one more of a count.
_FACTORS = {
    "promise": Fraction(5, 4),
    "regular-price": Fraction(9, 10),
    "express-price": Fraction(9, 10),
    "regular-travel": Fraction(3, 4),
    "express-travel": Fraction(3, 4),
    "timetable-period": Fraction(3, 4),
}
_HOURS = dict.fromkeys(OVERTIME, 1) | dict.fromkeys(SATURDAYS, 8)
_FINE_CAPACITY = 100  # From here on, as in kilograms, one unit more would show nothing, so the step is a tenth.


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
    # Today's hours measure every trial. By its own, a plant that opens longer would seem to gain no time.
    _open_time: OpenTime = field(default=ALWAYS, kw_only=True, repr=False, compare=False)

    def ranked(self, time_value: Number | float) -> list[Change]:
        """The largest saving first."""
        if not self.trials:
            return []
        today, *others = self.trials

        def saved(trial: Trial, scenario: Scenario) -> Number | None:
            before, after = (
                least_joint_cost(it.results[scenario], time_value, self._open_time) for it in (today, trial)
            )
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
    gap: float = 0.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Changes], object] | None = None,
    start_from: Iterable[Outcome | Coordination] = (),
) -> Changes:
    """Try a modest step in each term of a case. The options are those of `sweep`."""
    start = choice("benchmark", benchmark, BENCHMARKS)
    all_changes: list[dict[str, Number]] = [
        {},
        *({name: value} for name, value in _steps(case) if _fits(case, name, value)),
    ]

    def found(trials: tuple[Trial, ...]) -> Changes:
        return Changes(start, len(all_changes), trials, _open_time=open_time(case, "m2"))

    def report(trials: tuple[Trial, ...]) -> None:
        if on_progress:
            on_progress(found(trials))

    effort = Effort(time_limit, gap, stop, start_from)
    return found(run_trials(case, all_changes, [start, Scenario.COORDINATE], effort, report))


def _steps(case: InterstageCase) -> Iterator[tuple[str, Number]]:
    for name, term in TERMS.items():
        today = term.current(case) if term.applies(case) else None
        if today is None:
            continue
        if term.kind == "count":
            is_fine = name.endswith("capacity") and has_sizes(case) and today >= _FINE_CAPACITY
            yield name, today + (round_step(Fraction(today, 10), whole=True) if is_fine else 1)
        elif name in _HOURS:
            yield name, hours_in(case, _HOURS[name])
        elif name == "due-dates":
            yield name, simplest(Fraction(term.span(case)[1], 2))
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
