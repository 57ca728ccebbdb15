"""The session's background solves: each page asks for the scenarios that it shows."""

import atexit
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

import scheduling
from scheduling.common.status import Status
from scheduling.dashboard import state
from scheduling.dashboard.jobs import Job, Key, Registry, Work
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario

Answer = TypeVar("Answer", bound=Outcome | Coordination, covariant=True)

# A page waits this long for a new solve, so that quick ones never show a progress bar.
_GRACE_SECONDS = 1.0
_PROVEN = (Status.OPTIMAL, Status.INFEASIBLE)


def is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


registry = Registry(is_present=is_connected)
atexit.register(registry.close)


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


class Asker(NamedTuple):
    """What a solve needs to know of a session, for code that runs outside it."""

    case: InterstageCase
    limit: float
    session: str


def this_session(case: InterstageCase | None = None) -> Asker:
    """Asks about the current case, unless another is given."""
    return Asker((case or state.current_case()).essentials(), float(state.time_limit()), session_id())


def drop_outdated() -> None:
    """Stop what this session started for another case or time limit, unless another session waits for it."""
    cases, limit = [case.essentials() for case in _cases_in_use()], state.time_limit()

    def is_wanted(key: Key) -> bool:
        return key.limit == limit and isinstance(key.case, InterstageCase) and key.case.essentials() in cases

    registry.release(session_id(), keep=is_wanted)


def _cases_in_use() -> list[InterstageCase]:
    case = state.current_case()
    return [case, *(pin.case for pin in case.pins)]


@dataclass(frozen=True)
class Search(Generic[Answer]):
    """A solve as it stood when the page began to draw. `result` is the best of all runs for this case."""

    scenario: Scenario
    job: Job[Any]
    running: bool
    result: Answer | None
    method: Method
    case: InterstageCase

    @property
    def proven(self) -> bool:
        return self.result is not None and self.result.status in _PROVEN

    def restart(self) -> None:
        _job(this_session(self.case), self.scenario, self.method, again=True)


def start(*scenarios: Scenario, case: InterstageCase | None = None) -> None:
    """Set several solves going at once, before the page waits for any of them."""
    for scenario in scenarios:
        _job(this_session(case), scenario)


def outcome(scenario: Scenario, *, case: InterstageCase | None = None) -> Search[Outcome]:
    return _search(this_session(case), scenario, "auto")


def coordination(method: Method = "auto", *, case: InterstageCase | None = None) -> Search[Coordination]:
    return _search(this_session(case), Scenario.COORDINATE, method)


def collect(
    asker: Asker, scenarios: Sequence[Scenario], method: Method, seconds: float
) -> dict[Scenario, Outcome | Coordination]:
    """The best result of each scenario after at most `seconds`. `method` is for the front."""
    jobs = {it: _job(asker, it, method if it is Scenario.COORDINATE else "auto") for it in scenarios}
    deadline = time.monotonic() + seconds
    for job in jobs.values():
        job.wait(deadline - time.monotonic())
    return {scenario: _best(job) or _nothing_found(scenario, job) for scenario, job in jobs.items()}


def _nothing_found(scenario: Scenario, job: Job[Any]) -> Outcome | Coordination:
    reason = "The solver failed." if job.error else "The search had found no plan when this was saved."
    if scenario is Scenario.COORDINATE:
        return Coordination(status=Status.UNKNOWN, seconds=0.0, reason=reason)
    return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=0.0, reason=reason)


def _job(asker: Asker, scenario: Scenario, method: Method = "auto", *, again: bool = False) -> Job[Any]:
    case, limit, session = asker
    for job in registry.about(case, (scenario, method)):
        if job.done and job.result is not None and job.result.status in _PROVEN:
            limit = job.key.limit  # A proof holds for every time limit.
    work: Work[Any] = partial(scheduling.solve, case, scenario, time_limit=limit, method=method)
    return registry.get(Key(case, (scenario, method), limit), work, session, again=again)


def _search(asker: Asker, scenario: Scenario, method: Method) -> Search[Any]:
    job = _job(asker, scenario, method)
    running = not job.wait(job.created + _GRACE_SECONDS - time.monotonic())
    return Search(scenario, job, running, _best(job), method, asker.case)


def _best(job: Job[Any]) -> Any:
    runs = [job, *(other for other in registry.about(job.key.case, job.key.question) if other is not job)]
    found = [result for run in runs for result in (run.result, run.earlier) if result is not None]
    return min(found, key=_rank) if len(found) > 1 else next(iter(found), None)


def _rank(result: Outcome | Coordination) -> tuple[object, ...]:
    """Lower is better, so that searching again never takes a plan away."""
    point = result.point if isinstance(result, Outcome) else None
    gap = result.gap
    quality = (point.cost, point.makespan) if point else ()
    return result.status not in _PROVEN, result.status is Status.UNKNOWN, quality, 1 if gap is None else gap
