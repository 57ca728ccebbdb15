"""The one what-if that a session has running: that of the view on its screen."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import Job, Key, QueueFullError
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.streamlit_internals import session_id
from scheduling.dashboard.widgets.text import plain
from scheduling.wording.names import shorten

Result = TypeVar("Result")

ADDRESS = "what-if"


@dataclass(frozen=True)
class _Question:
    what: Hashable


@dataclass(frozen=True)
class Run(Generic[Result]):
    """A what-if as it stood when the page began to draw."""

    job: Job[Result]
    running: bool
    result: Result | None
    restart: Callable[[], None]


def ask(
    compute: Callable[..., Result], *arguments: Hashable, size: Callable[[Result], int], **options: Any
) -> Run[Result]:
    """Run `compute(case, *arguments, **options)` in the background, and stop the session's other what-ifs.

    After a restart the earlier result stays until the new one has its `size`.
    """
    case, limit, session = searches.this_session()
    key = Key(case, _Question((compute, arguments, tuple(options.items()))), limit)
    registry = searches.registry
    registry.release(session, keep=lambda other: other == key or not isinstance(other.question, _Question))

    def work(*, stop: threading.Event, on_progress: Callable[[Result], None]) -> Result:
        return compute(case, *arguments, time_limit=limit, stop=stop, on_progress=on_progress, **options)

    def restart() -> None:
        registry.get(key, work, session, again=True)

    job = registry.get(key, work, session)
    running = searches.still_runs(job)
    result = max((it for it in (job.result, job.earlier) if it is not None), key=size, default=None)
    return Run(job, running, result, restart)


def drop_unshown(address: str) -> None:
    """Stop the session's what-if when the page at `address` is another."""
    if address != ADDRESS:
        searches.registry.release(session_id(), keep=lambda key: not isinstance(key.question, _Question))


def show_state(run: Run[Any], *, solved: int, planned: int | None, unproven: int, noun: str) -> None:
    """Progress with Stop, a failure, or what is left open; nothing when all is proven.

    `planned` is `None` where the work cannot know how much is to come.
    """
    tally = f"{solved} {noun} found" if planned is None else f"{solved} of {planned} {noun} solved"
    with st.container(key="progress"):
        if run.running:
            share, text = (solved / planned if planned else None), f"{tally}…"
            if solved == planned and unproven:
                share, text = (
                    1 - unproven / solved,
                    f"All {noun} have a first answer; seeking proofs for {unproven} of them…",
                )
            progress.follow([run.job], lambda: (share, text))
        elif error := run.job.error:
            _show_failure(run, error)
        elif solved != planned or unproven:
            with st.container(horizontal=True, vertical_alignment="center"):
                _offer_more(run, tally, unproven)


def _show_failure(run: Run[Any], error: Exception) -> None:
    if isinstance(error, InvalidInputError):
        st.error(f"These values cannot be tried. {plain(shorten(str(error), 400))}", icon=":material/error:")
        return
    if isinstance(error, QueueFullError):
        st.warning(progress.BUSY, icon=":material/hourglass_top:")
    else:
        cause = plain(shorten(f"{type(error).__name__}: {error}", 400))
        st.error(f"The solver failed. Your case is unchanged.\n\n{cause}", icon=":material/error:")
    st.button("Start again", icon=":material/refresh:", on_click=run.restart)


def _offer_more(run: Run[Any], tally: str, unproven: int) -> None:
    limit = state.time_limit()
    longer = next((seconds for seconds in state.TIME_LIMITS if seconds > limit), None)
    cause = "Stopped" if run.job.stopped else f"The time limit of {state.limit_label(limit)} was reached"
    st.caption(f"{cause}: {tally}{f', {unproven} without a proof' if unproven else ''}.")
    if run.job.stopped or longer is None:
        st.button("Start again", icon=":material/refresh:", on_click=run.restart)
    else:
        label = f"Search for {state.limit_label(longer)}"
        st.button(label, icon=":material/more_time:", on_click=state.set_time_limit, args=(longer,))
