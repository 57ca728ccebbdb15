"""Background work for an outbound page: the scenarios of a case or of its variants, and any other search."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import scheduling
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.jobs import Job
from scheduling.dashboard.background.searches import Asker
from scheduling.dashboard.shell import state
from scheduling.outbound.model import SEPARATE, OutboundPlan, Result
from scheduling.outbound.routing.plan import RoutingPlan
from scheduling.outbound.timetable.plan import TimetablePlan

Found = TypeVar("Found")


@dataclass(frozen=True)
class Solve(Generic[Found]):
    """Background work as it stood when the page began to draw. `result` is the best of all runs for this case."""

    title: str
    job: Job[Any]
    running: bool
    result: Found | None
    proven: bool
    again: Callable[[], object]

    def restart(self) -> None:
        self.again()


def start(case: Case, *scenarios: str) -> None:
    """Set several solves going at once, before the page waits for any of them."""
    for scenario in scenarios:
        _scenario_job(_asker(case), scenario)


def scenario(case: Case, name: str) -> Solve[Result[Any]]:
    """One scenario of the page's case, or of a variant of it."""
    return _followed(name.capitalize(), case, name, partial(_solve, name), searches.is_proven, _rank)


def background(
    case: Case,
    title: str,
    work: Callable[..., Found],
    *,
    is_proven: Callable[[Found], bool],
    rank: Callable[[Found], Any] | None = None,
) -> Solve[Found]:
    """Any other search, as `work(case, time_limit=, stop=, on_progress=)`. A title stands for one kind of work.

    Of several runs, the result of lowest `rank` is shown; without one, a proven result or else the latest.
    """
    return _followed(title, case, ("work", title), work, is_proven, rank or (lambda found: not is_proven(found)))


def collect(asker: Asker, scenarios: tuple[str, ...], seconds: float) -> list[Result[Any]]:
    """The best result of each scenario after at most `seconds`, for code that runs outside the session."""
    jobs = {name: _scenario_job(asker, name) for name in scenarios}
    deadline = time.monotonic() + seconds
    for job in jobs.values():
        job.wait(deadline - time.monotonic())
    return [
        searches.best(job, _rank)
        or Result(scenario=name, status=Status.UNKNOWN, seconds=0.0, reason=searches.why_nothing(job))
        for name, job in jobs.items()
    ]


def _asker(case: Case) -> Asker:
    asker = searches.this_session(case)
    searches.variants_of(state.case_of(case.model)).add(asker.case)
    return asker


def _solve(name: str, case: Case, **options: Any) -> Result[Any]:
    return scheduling.solve(case, name, **options)


def _scenario_job(asker: Asker, name: str) -> Job[Any]:
    return searches.job_for(asker, name, partial(_solve, name, asker.case), searches.is_proven)


def _followed(
    title: str,
    case: Case,
    question: Hashable,
    work: Callable[..., Found],
    is_proven: Callable[[Found], bool],
    rank: Callable[[Found], Any],
) -> Solve[Found]:
    asker = _asker(case)
    get = partial(searches.job_for, asker, question, partial(work, asker.case), is_proven)
    job = get()
    running = searches.still_runs(job)
    result = searches.best(job, rank)
    return Solve(title, job, running, result, result is not None and is_proven(result), partial(get, again=True))


def _rank(result: Result[Any]) -> tuple[object, ...]:
    """Lower is better, so that searching again never takes a plan away."""
    aims = _aims(result.plan, result.scenario) if result.plan else ()
    return not searches.is_proven(result), result.plan is None, aims, 1 if result.gap is None else result.gap


def _aims(plan: OutboundPlan, scenario: str) -> tuple[Number, ...]:
    """What the scenario minimises, the most important first."""
    if isinstance(plan, RoutingPlan) and scenario == SEPARATE:
        return plan.setup_cost, plan.transport_cost
    if isinstance(plan, TimetablePlan):
        return plan.late_weight, plan.vehicles
    return (plan.value,)
