"""The session's background solves: each page asks for the scenarios that it shows."""

import atexit
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

import streamlit as st

import scheduling
from scheduling.common.case import Case
from scheduling.common.status import Status
from scheduling.dashboard.background.jobs import Job, Key, Registry, Work
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.streamlit_internals import is_connected, session_id
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording.names import TITLES

Answer = TypeVar("Answer", bound=Outcome | Coordination, covariant=True)

# A page waits this long for a new solve, so that quick ones never show a progress bar.
_GRACE_SECONDS = 1.0
_PROVEN = (Status.OPTIMAL, Status.INFEASIBLE)
_VARIANTS = "variants_in_use"


registry = Registry(
    most_running=LIMITS.running_solves,
    most_waiting=LIMITS.waiting_solves,
    most_kept=LIMITS.kept_results,
    is_present=is_connected,
    patience=st.get_option("server.disconnectedSessionTTL"),
)
atexit.register(registry.close)


class Asker(NamedTuple):
    """What a solve needs to know of a session, for code that runs outside it."""

    case: Case
    limit: float
    session: str


def this_session(case: Case | None = None) -> Asker:
    """Asks about the current case, unless another is given."""
    return Asker((case or state.current_case()).essentials(), float(state.time_limit()), session_id())


def drop_outdated() -> None:
    """Stop what this session started for another case or time limit, unless another session waits for it."""
    cases, limit = [case.essentials() for case in _cases_in_use()], state.time_limit()

    def is_wanted(key: Key) -> bool:
        if not isinstance(key.case, Case):
            return True  # A study, which goes on whatever the case.
        return key.limit == limit and key.case.essentials() in cases

    registry.release(session_id(), keep=is_wanted)


def _cases_in_use() -> list[Case]:
    cases = [*state.open_cases(), *(pin.case for pin in state.current_case().pins)]
    return cases + [variant for case in state.open_cases() for variant in variants_of(case)]


def variants_of(case: Case) -> set[Case]:
    """The cases that a page has derived from this current one. Their searches go on until it changes."""
    known: dict[str, tuple[Case, set[Case]]] = st.session_state.setdefault(_VARIANTS, {})
    if case.model not in known or known[case.model][0] != case.essentials():
        known[case.model] = case.essentials(), set()
    return known[case.model][1]


def is_proven(result: Any) -> bool:
    return result is not None and result.status in _PROVEN


@dataclass(frozen=True)
class Search(Generic[Answer]):
    """A solve as it stood when the page began to draw. `result` is the best of all runs for this case."""

    scenario: Scenario
    job: Job[Any]
    running: bool
    result: Answer | None
    method: Method
    case: Case

    @property
    def title(self) -> str:
        return TITLES[self.scenario]

    @property
    def proven(self) -> bool:
        return is_proven(self.result)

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
    return {scenario: best(job, _rank) or _nothing_found(scenario, job) for scenario, job in jobs.items()}


def why_nothing(job: Job[Any]) -> str:
    return "The solver failed." if job.error else "The search had found no plan when this was saved."


def _nothing_found(scenario: Scenario, job: Job[Any]) -> Outcome | Coordination:
    reason = why_nothing(job)
    if scenario is Scenario.COORDINATE:
        return Coordination(status=Status.UNKNOWN, seconds=0.0, reason=reason)
    return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=0.0, reason=reason)


def _job(asker: Asker, scenario: Scenario, method: Method = "auto", *, again: bool = False) -> Job[Any]:
    work = partial(scheduling.solve, asker.case, scenario, method=method)
    return job_for(asker, (scenario, method), work, is_proven, again=again)


def _search(asker: Asker, scenario: Scenario, method: Method) -> Search[Any]:
    job = _job(asker, scenario, method)
    return Search(scenario, job, still_runs(job), best(job, _rank), method, asker.case)


def job_for(
    asker: Asker, question: Hashable, work: Callable[..., Any], is_final: Callable[[Any], bool], *, again: bool = False
) -> Job[Any]:
    """`work` takes `time_limit`, `stop` and `on_progress`. A result that `is_final` serves every time limit."""
    case, limit, session = asker
    for job in registry.about(case, question):
        if job.done and job.result is not None and is_final(job.result):
            limit = job.key.limit
    limited: Work[Any] = partial(work, time_limit=limit)
    return registry.get(Key(case, question, limit), limited, session, again=again)


def still_runs(job: Job[Any]) -> bool:
    return not job.wait(job.created + _GRACE_SECONDS - time.monotonic())


def best(job: Job[Any], rank: Callable[[Any], Any]) -> Any:
    """The result of lowest rank among all runs for the job's question. Of equal ones, that of this job."""
    runs = [job, *(other for other in registry.about(job.key.case, job.key.question) if other is not job)]
    found = [result for run in runs for result in (run.result, run.earlier) if result is not None]
    return min(found, key=rank) if len(found) > 1 else next(iter(found), None)


def _rank(result: Outcome | Coordination) -> tuple[object, ...]:
    """Lower is better, so that searching again never takes a plan away."""
    point = result.point if isinstance(result, Outcome) else None
    gap = result.gap
    quality = (point.cost, point.makespan) if point else ()
    return result.status not in _PROVEN, result.status is Status.UNKNOWN, quality, 1 if gap is None else gap
