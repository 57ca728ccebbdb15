"""Solving a case again under changed terms."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from scheduling.common.control import Throttle
from scheduling.common.numbers import Number, exact
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.picks import against
from scheduling.interstage.deal.savings import share_savings
from scheduling.interstage.hours.open_time import OpenTime
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.interstage.scenarios import BENCHMARKS, solve
from scheduling.interstage.what_if.terms import term_named

_FIRST_LOOK_SECONDS = 0.5
_SETTLED = (Status.OPTIMAL, Status.INFEASIBLE)


@dataclass(frozen=True)
class Trial:
    """The results of a case in which each term named in `changes` has that value."""

    changes: Mapping[str, Number]
    results: Mapping[Scenario, Outcome | Coordination]

    @property
    def is_proven(self) -> bool:
        return all(result.status in _SETTLED for result in self.results.values())

    def saving(self, time_value: Number | float, benchmark: Scenario | str = "manufacturer-dominates") -> Number | None:
        """The largest joint saving of coordinating under these terms; `None` when the benchmark has no plan."""
        front, outcome = self.results.get(Scenario.COORDINATE), self.results.get(Scenario(benchmark))
        if not isinstance(front, Coordination) or not isinstance(outcome, Outcome):
            return None
        sharing = share_savings(front, outcome, time_value)
        return sharing.saving if sharing else None

    def joint_cost(self, time_value: Number | float, scenario: Scenario) -> Number | None:
        """Transport cost plus the worth of the working time; when coordinating, for the best plan of the front."""
        return least_joint_cost(self.results[scenario], time_value)


def least_joint_cost(
    result: Outcome | Coordination, time_value: Number | float, hours: OpenTime | None = None
) -> Number | None:
    """Time counts while the second plant is open: in the given `hours`, or else in the result's own."""
    worth = exact(time_value)
    points = result.front if isinstance(result, Coordination) else [result.point] if result.point else []
    costs = (worth * (hours.worked(it.makespan) if hours else it.working_time) + it.cost for it in points)
    return min(costs, default=None)


def changed(case: InterstageCase, changes: Mapping[str, object]) -> InterstageCase:
    for name, value in changes.items():
        case = term_named(name).apply(case, value)
    return case


def run_trials(
    case: InterstageCase,
    all_changes: Sequence[Mapping[str, Number]],
    scenarios: Sequence[Scenario],
    time_limit: float,
    stop: threading.Event | None,
    report: Callable[[tuple[Trial, ...]], object],
) -> tuple[Trial, ...]:
    """A trial for each set of changes, in their order. After a stop, only those that were finished.

    Every set first gets a brief search, so that one hard case does not hold up the picture of all the others.
    """
    stop, throttle = stop or threading.Event(), Throttle()
    wanted = [scenario for scenario in Scenario if scenario in scenarios]
    cases = [changed(case.essentials(), changes) for changes in all_changes]
    trials: dict[int, Trial] = {}
    fronts: dict[InterstageCase, Coordination] = {}  # Coordinating ignores the promise, so its sweeps share a front.
    for limit in sorted({min(time_limit, _FIRST_LOOK_SECONDS), time_limit}):
        fronts = {key: front for key, front in fronts.items() if front.status in _SETTLED}
        for index, (changes, variant) in enumerate(zip(all_changes, cases, strict=True)):
            results = dict(trials[index].results) if index in trials else {}
            for scenario in wanted:
                if scenario in results and results[scenario].status in _SETTLED:
                    continue
                if scenario is not Scenario.COORDINATE:
                    results[scenario] = solve(variant, scenario, time_limit=limit, stop=stop)
                    continue
                solved = [it for name in BENCHMARKS if isinstance(it := results.get(name), Outcome)]
                benchmark = (
                    solved[0] if solved else solve(variant, "manufacturer-dominates", time_limit=limit, stop=stop)
                )
                if (key := variant.replace(responsiveness=None)) not in fronts:
                    fronts[key] = solve(variant, "coordinate", time_limit=limit, stop=stop, benchmark=benchmark)
                results[scenario] = against(fronts[key], benchmark)
            if stop.is_set():
                return tuple(trials.values())
            trials[index] = Trial(changes, results)
            if throttle.due() or limit > _FIRST_LOOK_SECONDS:
                report(tuple(trials.values()))
    return tuple(trials.values())
