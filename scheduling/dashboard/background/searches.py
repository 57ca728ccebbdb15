"""The session's background work. A page asks for what it shows, and gets a `SearchHandle` whatever the work is."""

import atexit
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.control import is_within
from scheduling.common.status import PROVEN
from scheduling.dashboard.background import settling
from scheduling.dashboard.background.jobs import BackgroundJob, JobWork, Key, Rank, Task, best_of
from scheduling.dashboard.background.registry import Registry
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.connection import owner
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.streamlit_internals import is_connected
from scheduling.models import model_of

Found = TypeVar("Found", covariant=True)

# How long a download waits for searches, before it takes the best that they have found.
PATIENCE_SECONDS = 12
# A page waits this long for new work, so that what is quick never shows a progress bar.
_GRACE_SECONDS = 1.0
_LEAST_SECONDS = 1.0
_DERIVED = "derived_cases"
_SHOWN = "last_results"

registry = Registry(
    most_running=LIMITS.running_solves,
    most_waiting=LIMITS.waiting_solves,
    most_kept=LIMITS.kept_results,
    is_present=is_connected,
    patience=st.get_option("server.disconnectedSessionTTL"),
)
atexit.register(registry.close)


@dataclass(frozen=True)
class SearchHandle(Generic[Found]):
    """Background work as it stood when the page began to draw. `scenario` is the model's, if the work solves one.

    It is `settled` if it ended without a proof because its result is close enough.
    """

    title: str
    job: BackgroundJob[Any]
    running: bool
    result: Found | None
    restart: Callable[[], Any]
    proven: bool = False
    settled: bool = False
    scenario: Any = None


class Asker(NamedTuple):
    """What a solve needs to know of a session, for code that runs outside it.

    `in_earnest` are the questions that it wants proven for this case. `shown` is what it last saw for each question,
    for this case or the one before.
    """

    case: Case
    limit: float
    session: str
    in_earnest: frozenset[Hashable]
    shown: dict[Hashable, Any]

    def key(self, question: Hashable) -> Key:
        """For work that may end at a gap."""
        return Key(self.case, question, self.limit, 0.0 if question in self.in_earnest else settling.GAP)


def watcher() -> str:
    """This session, made known to the registry."""
    registry.introduce(who := owner())
    return who.tab


def asker_for(case: Case) -> Asker:
    """`case` may be derived from a current one. Its searches then go on until that changes."""
    essentials = case.essentials()
    if essentials not in _kept_cases():
        _derived_from(state.case_of(case.model)).add(essentials)
    shown = st.session_state.setdefault(_SHOWN, {}).setdefault(case.model, {})
    return Asker(essentials, float(state.time_limit()), watcher(), settling.in_earnest(essentials), shown)


def start(case: Case, *scenarios: str) -> None:
    """Set several solves going at once, before the page waits for any of them."""
    asker = asker_for(case)
    for scenario in scenarios:
        _scenario_job(asker, scenario, "auto")


def solve(case: Case, scenario: str, method: str = "auto", *, title: str = "") -> SearchHandle[Any]:
    """One scenario of a current case, or of a variant of it. The result is the best of all runs for that case."""
    asker = asker_for(case)
    search = _proving(
        title or scenario.capitalize(), partial(_scenario_job, asker, scenario, method), model_of(case).rank
    )
    if search.result is not None and search.result.gap is not None:
        asker.shown[scenario, method] = search.result
    is_settled = not (search.running or search.proven) and _has_settled(search.job)
    return replace(search, scenario=scenario, settled=is_settled)


def prove(case: Case, title: str, work: Callable[..., Found]) -> SearchHandle[Found]:
    """Like `solve`, for any `work(case, time_limit=, stop=, on_progress=)` whose result has a status.

    A title stands for one kind of work.
    """
    asker = asker_for(case)
    get = partial(_limited_job, Key(asker.case, ("work", title), asker.limit), work, _proven_first, asker.session)
    return _proving(title, get, _proven_first)


def run(title: str, key: Key, task: Task[Found], *, grace: float | None = None) -> SearchHandle[Found]:
    """Work that has no single proof, such as a sweep, and so is done anew for each time limit.

    If the task has a `rank`, the result is the best of all runs.
    """
    get = partial(registry.get, key, task, watcher())
    search = watch(title, get(), partial(get, again=True), grace=grace)
    return replace(search, result=_best(_all_runs(search.job), task.rank)) if task.rank else search


def watch(
    title: str, job: BackgroundJob[Found], restart: Callable[[], Any], *, grace: float | None = None
) -> SearchHandle[Found]:
    """After a restart the earlier result stays until the new run has one, or one of no worse rank."""
    running = not job.wait(job.created + (_GRACE_SECONDS if grace is None else grace) - time.monotonic())
    return SearchHandle(title, job, running, job.best, restart)


def time_left(limit: float, spent: float) -> float:
    """For work that carries on after giving way. The last run needs a moment to rebuild what it starts from."""
    return max(limit - spent, min(limit, _LEAST_SECONDS))


def collect(asker: Asker, methods: Mapping[str, str]) -> dict[str, Any]:
    """For a download: the best result so far of each scenario in `methods`, solved by the method given there."""
    model = model_of(asker.case)
    jobs = {scenario: _scenario_job(asker, scenario, method) for scenario, method in methods.items()}
    deadline = time.monotonic() + PATIENCE_SECONDS
    for job in jobs.values():
        job.wait(deadline - time.monotonic())
    return {
        scenario: _best(_all_runs(job), model.rank) or model.unsolved(scenario, 0.0, _why_nothing(job))
        for scenario, job in jobs.items()
    }


def drop_outdated() -> None:
    """Stop what this session started for another case or time limit, unless another session waits for it."""
    cases = _kept_cases() + [derived for case in state.open_cases() for derived in _derived_from(case)]
    limit = state.time_limit()
    settling.forget_all_but(cases)

    def is_wanted(key: Key) -> bool:
        if not isinstance(key.case, Case):
            return True  # A study or exercises, which go on whatever the case.
        return key.limit == limit and key.case in cases

    registry.release(watcher(), keep=is_wanted)


def _kept_cases() -> list[Case]:
    return [it.essentials() for case in state.open_cases() for it in (case, *model_of(case).pinned_cases(case))]


def _derived_from(case: Case) -> set[Case]:
    known: dict[str, tuple[Case, set[Case]]] = st.session_state.setdefault(_DERIVED, {})
    if case.model not in known or known[case.model][0] != case.essentials():
        known[case.model] = case.essentials(), set()
    return known[case.model][1]


def _proving(title: str, get: Callable[..., BackgroundJob[Any]], rank: Rank) -> SearchHandle[Any]:
    search = watch(title, get(), partial(get, again=True))
    result = _best(_all_runs(search.job), rank)
    return replace(search, result=result, proven=_is_proven(result))


def _scenario_job(asker: Asker, scenario: str, method: str, *, again: bool = False) -> BackgroundJob[Any]:
    key = asker.key((scenario, method))
    before = asker.shown.get(key.question)

    def work(case: Any, **options: Any) -> Any:
        known = _best(registry.about(case, key.question), model_of(case).rank)
        start_from = [it for it in (known, before) if it is not None and not settling.came_at_once(it)]
        return settling.solve(case, scenario, key.gap, method=method, start_from=start_from, **options)

    return _limited_job(key, work, model_of(asker.case).rank, asker.session, again=again)


def _limited_job(
    key: Key, work: Callable[..., Any], rank: Rank, session: str, *, again: bool = False
) -> BackgroundJob[Any]:
    """A proven result serves every time limit. So does one that is close enough, for those who accept a gap."""
    runs = registry.about(key.case, key.question)
    serving = [job for job in runs if job.done and _is_proven(job.result)]
    serving += [job for job in runs if key.gap and _has_settled(job)]
    key = serving[0].key if serving else key

    def resume(_: Any, spent: float) -> JobWork[Any]:
        return partial(work, key.case, time_limit=time_left(key.limit, spent))

    return registry.get(key, Task(resume(None, 0), resume, rank), session, again=again)


def _has_settled(job: BackgroundJob[Any]) -> bool:
    has_ended_well = job.done and not (job.stopped or job.error) and job.result is not None
    return has_ended_well and is_within(settling.gap_of(job.key.case, job.result), job.key.gap)


def _all_runs(job: BackgroundJob[Any]) -> list[BackgroundJob[Any]]:
    """Those for the job's question under any time limit and gap, this one first."""
    return [job, *(other for other in registry.about(job.key.case, job.key.question) if other is not job)]


def _best(runs: list[BackgroundJob[Any]], rank: Rank | None) -> Any:
    return best_of([result for job in runs for result in (job.result, job.earlier)], rank)


def _proven_first(result: Any) -> bool:
    return not _is_proven(result)


def _is_proven(result: Any) -> bool:
    return result is not None and result.status in PROVEN


def _why_nothing(job: BackgroundJob[Any]) -> str:
    return "The solver failed." if job.error else "The search had found no plan when this was saved."
