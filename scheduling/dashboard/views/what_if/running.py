"""The one what-if that a session has running: that of the view on its screen."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Protocol, TypeVar

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.common.status import PROVEN
from scheduling.dashboard.background import progress, searches, settling
from scheduling.dashboard.background.jobs import JobWork, Key, Task
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.streamlit_internals import session_id
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.what_if.passes import gap_left, is_settled
from scheduling.interstage.what_if.trials import Trial
from scheduling.wording.names import shorten
from scheduling.wording.status import within

Found = TypeVar("Found")

ADDRESS = "what-if"
_LAST_TRIED = "what_if_last_results"


@dataclass(frozen=True)
class _Question:
    what: Hashable


class _WithTrials(Protocol):
    @property
    def trials(self) -> tuple[Trial, ...]: ...


Tried = TypeVar("Tried", bound=_WithTrials)


def ask(compute: Callable[..., Found], *, size: Callable[[Found], int]) -> SearchHandle[Found]:
    """Run `compute(case)` in the background. An earlier result stays until a restart has reached its `size`."""
    case, limit, *_ = searches.asker_for(current_case())
    task = Task(partial(compute, case, time_limit=limit), rank=lambda found: -size(found))
    return _run(Key(case, _Question(compute), limit), task)


def ask_for_trials(compute: Callable[..., Tried], *arguments: Hashable, **options: Any) -> SearchHandle[Tried]:
    """Like `ask`. It settles at a gap, and starts from what the session last saw here and on the other pages."""
    asker = searches.asker_for(current_case())
    key = asker.key(_Question((compute, arguments, tuple(options.items()))))
    seen = [*asker.shown.values(), *st.session_state.get(_LAST_TRIED, ())]
    work = partial(compute, asker.case, *arguments, time_limit=key.limit, gap=key.gap, start_from=seen, **options)

    def resume(found: Tried | None, spent: float) -> JobWork[Tried]:
        """The time limit holds for each trial, and the time went to those that are still open."""
        known = _results_of(found)
        still_open = max(1, sum(not is_settled(it, key.gap) for it in known))
        return partial(work, time_limit=searches.time_left(key.limit, spent / still_open), start_from=[*known, *seen])

    run = _run(key, Task(work, resume, lambda found: -len(found.trials)))
    if results := _results_of(run.result):
        st.session_state[_LAST_TRIED] = results
    has_ended_well = not (run.running or run.job.stopped or run.job.error)
    return replace(run, settled=has_ended_well and all(is_settled(it, key.gap) for it in results))


def _results_of(found: _WithTrials | None) -> list[Any]:
    return [it for trial in (found.trials if found else ()) for it in trial.results.values()]


def _run(key: Key, task: Task[Found]) -> SearchHandle[Found]:
    """It stops the session's other what-ifs."""
    searches.registry.release(session_id(), keep=lambda it: it == key or not isinstance(it.question, _Question))
    return searches.run("What if", key, task)


def drop_unshown(address: str) -> None:
    """Stop the session's what-if when the page at `address` is another."""
    if address != ADDRESS:
        searches.registry.release(session_id(), keep=lambda key: not isinstance(key.question, _Question))


def show_state(
    run: SearchHandle[Any], *, solved: int, planned: int | None, noun: str, trials: Sequence[Trial] = ()
) -> None:
    """Progress with Stop, a failure, or what is left open; nothing when all is proven.

    `planned` is `None` where the work cannot know how much is to come.
    """
    tally = f"{solved} {noun} found" if planned is None else f"{solved} of {planned} {noun} solved"
    results = [it for trial in trials for it in trial.results.values()]
    gaps = [gap_left(it) for it in results if it.status not in PROVEN]
    quality = f", all {within(max(gaps))}" if gaps and max(gaps) < 1 else ""
    with st.container(key="progress"):
        if run.running and results and solved == planned:
            done = sum(is_settled(it, run.job.key.gap) for it in results) / len(results)
            progress.show_bar([run.job], lambda: (done, f"The {noun} have a first answer{quality}. Improving them…"))
        elif run.running:
            share = solved / planned if planned else None
            uncounted = len(trials) - solved  # The trial with today's terms, where changes are counted.

            def is_complete() -> bool:
                return len(getattr(run.job.result, "trials", ())) - uncounted == planned

            progress.show_bar([run.job], lambda: (share, f"{tally}…"), is_urgent=is_complete)
        elif isinstance(error := run.job.error, InvalidInputError):
            st.error(f"These values cannot be tried. {plain(shorten(str(error), 400))}", icon=":material/error:")
        elif error:
            progress.show_failures(run)
            progress.search_on_button([run])
        elif solved != planned or gaps:
            with st.container(horizontal=True, vertical_alignment="center"):
                limit = state.limit_label(state.time_limit())
                cause = "Stopped" if run.job.stopped else f"The time limit of {limit} was reached"
                st.caption(settling.CLOSE_ENOUGH if run.settled else f"{cause}: {tally}{quality}.")
                progress.search_on_button([run])
