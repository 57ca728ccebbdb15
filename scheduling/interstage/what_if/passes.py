"""Solving a case under many changes of its terms: a quick answer for each, then ever longer searches."""

import threading
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from scheduling.common.control import PROOF_SECONDS, GapStop, Throttle, checked_gap, is_within
from scheduling.common.numbers import Number
from scheduling.common.status import PROVEN
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import against
from scheduling.interstage.earlier import listed_results, problem_of
from scheduling.interstage.model import INTERSTAGE
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS, solve
from scheduling.interstage.what_if.terms import term_named
from scheduling.interstage.what_if.trials import Trial

_Result = Outcome | Coordination

# The other scenarios mostly end by themselves, long before a first look is over.
_OVER_SEQUENCES = (Scenario.PROVIDER_DOMINATES, Scenario.COORDINATE)
# The searches over sequences share so many seconds for the first picture, but each needs some to find a plan.
_FIRST_PICTURE_SECONDS, _LEAST_SECONDS_AN_ORDER, _LONGEST_FIRST_LOOK = 1.2, 0.001, 0.5
# A look that ends with no plan or no bound is taken once more, so much longer.
_SECOND_LOOK = 3
# The cases are alike. Once so many that were within the gap got no quick proof, the others do not try for one.
_MOST_MISSED_PROOFS = 2


class Effort(NamedTuple):
    """The options of `sweep`."""

    time_limit: float
    gap: float
    stop: threading.Event | None
    start_from: Iterable[_Result] = ()


def is_settled(result: _Result, gap: float) -> bool:
    return result.status in PROVEN or is_within(result.gap, gap)


def gap_left(result: _Result) -> float:
    """0 with a proof, and 1 with no plan."""
    return 0 if result.status in PROVEN else 1 if result.gap is None else result.gap


def run_trials(
    case: InterstageCase,
    all_changes: Sequence[Mapping[str, Number]],
    scenarios: Sequence[Scenario],
    effort: Effort,
    report: Callable[[tuple[Trial, ...]], object],
) -> tuple[Trial, ...]:
    """A trial for each set of changes, in their order. After a stop, only those that have an answer."""
    passes, throttle = _Passes(case, all_changes, scenarios, effort), Throttle()
    for index in range(len(all_changes)):
        for scenario in passes.scenarios:
            passes.look(index, scenario)
        if passes.stop.is_set():
            return passes.trials(index)
        if throttle.due() or index + 1 == len(all_changes):
            report(passes.trials(index + 1))
    for search in (passes.try_for_a_proof, passes.tighten):
        for index, scenario in passes.weakest_first():
            if not passes.stop.is_set() and search(index, scenario) and throttle.due():
                report(passes.trials())
    return passes.trials()


class _Passes:
    """The best result so far of each problem. Trials may share one, as a sweep of the promise does its front."""

    def __init__(
        self,
        case: InterstageCase,
        all_changes: Sequence[Mapping[str, Number]],
        wanted: Sequence[Scenario],
        effort: Effort,
    ) -> None:
        self.stop = effort.stop or threading.Event()
        self._time_limit, self._gap = effort.time_limit, checked_gap(effort.gap)
        self._all_changes, self._wanted = all_changes, [it for it in Scenario if it in wanted]
        self._cases = [_changed(case.essentials(), changes) for changes in all_changes]
        self._benchmark = next((it for it in BENCHMARKS if it in wanted), BENCHMARKS[0])
        self.scenarios = [
            it for it in Scenario if it in wanted or (it is self._benchmark and Scenario.COORDINATE in wanted)
        ]
        self._given = listed_results(effort.start_from)
        # A case is slow to hash, so each problem goes by a number.
        numbers: dict[tuple[InterstageCase | None, Scenario], int] = {}
        self._problems = [
            {it: numbers.setdefault((problem_of(variant, it), it), len(numbers)) for it in self.scenarios}
            for variant in self._cases
        ]
        self._best: dict[int, _Result] = {}
        for result in sorted(self._given, key=INTERSTAGE.rank):
            if (number := numbers.get((result._problem, result.scenario))) is not None:
                self._best.setdefault(number, result)
        self._searched_for: dict[int, float] = {}
        self._missed_proofs: Counter[Scenario] = Counter()
        searches = sum(scenario in _OVER_SEQUENCES for _, scenario in numbers)
        self._first_look = max(_FIRST_PICTURE_SECONDS / max(1, searches), _LEAST_SECONDS_AN_ORDER * len(case.orders))

    def trials(self, count: int | None = None) -> tuple[Trial, ...]:
        def result(index: int, scenario: Scenario) -> _Result:
            found = self._result(index, scenario)
            return against(found, self._benchmark_of(index)) if isinstance(found, Coordination) else found

        return tuple(
            Trial(changes, {it: result(index, it) for it in self._wanted})
            for index, changes in enumerate(self._all_changes[:count])
        )

    def weakest_first(self) -> list[tuple[int, Scenario]]:
        places = [(index, scenario) for index in range(len(self._cases)) for scenario in self.scenarios]
        return sorted(places, key=lambda place: -gap_left(self._result(*place)))

    def look(self, index: int, scenario: Scenario) -> None:
        """So that one hard case does not hold up the picture of all the others."""
        first = self._first_look if scenario in _OVER_SEQUENCES else _LONGEST_FIRST_LOOK
        for seconds in (first, _SECOND_LOOK * first):
            known = self._best.get(self._problems[index][scenario])
            if known is None or gap_left(known) >= 1:
                self._search(index, scenario, min(seconds, _LONGEST_FIRST_LOOK), gap=0)

    def try_for_a_proof(self, index: int, scenario: Scenario) -> bool:
        was_close = is_settled(self._result(index, scenario), self._gap)
        gap = self._gap if self._missed_proofs[scenario] >= _MOST_MISSED_PROOFS else 0
        has_searched = self._search(index, scenario, PROOF_SECONDS, gap)
        if has_searched and was_close and self._result(index, scenario).status not in PROVEN:
            self._missed_proofs[scenario] += 1
        return has_searched

    def tighten(self, index: int, scenario: Scenario) -> bool:
        return self._search(index, scenario, self._time_limit, self._gap)

    def _search(self, index: int, scenario: Scenario, seconds: float, gap: float) -> bool:
        """Whether there was a need to."""
        problem, seconds = self._problems[index][scenario], min(self._time_limit, seconds)
        known = self._best.get(problem)
        if known and (is_settled(known, gap) or self._searched_for.get(problem, -1) >= seconds):
            return False
        enough = GapStop(self.stop, gap)
        found = solve(
            self._cases[index],
            scenario,
            time_limit=seconds,
            stop=enough,
            on_progress=enough.noting(None),
            benchmark=self._benchmark_of(index) if scenario is Scenario.COORDINATE else BENCHMARKS[0],
            start_from=[*filter(None, [known]), *self._nearest(index, scenario)],
        )
        self._searched_for[problem] = seconds
        self._best[problem] = min(filter(None, [found, known]), key=INTERSTAGE.rank)
        return True

    def _result(self, index: int, scenario: Scenario) -> _Result:
        return self._best[self._problems[index][scenario]]

    def _benchmark_of(self, index: int) -> Outcome:
        benchmark = self._result(index, self._benchmark)
        assert isinstance(benchmark, Outcome)
        return benchmark

    def _nearest(self, index: int, scenario: Scenario) -> list[_Result]:
        """The results on either side. Single changes lie around today's terms instead, which come first and learn
        from them all, or each change would seem to save what its longer search has found. Failing that, one given.
        """
        own, everyone = self._problems[index][scenario], range(len(self._cases))
        near = (index - 1, index + 1) if self._all_changes[0] else (0,) if index else everyone
        problems = dict.fromkeys(self._problems[it][scenario] for it in near if it in everyone)
        found = [self._best[it] for it in problems if it != own and it in self._best]
        return found or [it for it in self._given if it.scenario is scenario][:1]


def _changed(case: InterstageCase, changes: Mapping[str, object]) -> InterstageCase:
    for name, value in changes.items():
        case = term_named(name).apply(case, value)
    return case
