"""The line under a page's title while solves run, and after they end without a proof."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from scheduling.dashboard.background import searches, settling
from scheduling.dashboard.background.jobs import BackgroundJob, QueueFullError
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import failures, state
from scheduling.dashboard.shell.streamlit_internals import session_id
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import names, units
from scheduling.wording.status import searched_for

_TICK_SECONDS = 0.5
# Drawing a page takes CPU from the search, so the best plan so far is redrawn less often than the bar.
_REDRAW_SECONDS = 2.0
_SLOWER_IN_A_CROWD = 3  # Ticks and redraws then give way to other visitors' clicks.


_MOST_NAMED = 4
_BEST_SO_FAR = "Showing the best found so far."
_CASE_IS_SAFE = "Your case is unchanged; you can download it under Share and send it with a bug report."

# The share of the work that is done, if known, and the words on the bar.
Tally = Callable[[], tuple[float | None, str]]


def show_progress(*shown: SearchHandle[Any], proven: bool = False) -> None:
    """Progress with Stop, a failure, or what is still open with the offer to search on; nothing when all is proven.

    `proven` says that the page's figures are, whatever else these searches leave open.
    """
    with st.container(key="progress"):
        show_failures(*shown)
        if running := [search for search in shown if search.running]:
            note = "The figures below are proven." if proven else _BEST_SO_FAR
            if not proven and len(running) < len(shown):
                note = f"{_still_open(running)} {note}"
            show_bar([search.job for search in running], note=note)
        elif unproven := [search for search in shown if not search.proven and (search.job.error or not proven)]:
            _offer_more(unproven, named=len(shown) > 1)


def show_failures(*shown: SearchHandle[Any], outlook: str = _CASE_IS_SAFE) -> None:
    errors = [(search.title, search.job.error) for search in shown if search.job.error]
    if any(isinstance(error, QueueFullError) for _, error in errors):
        busy = "The server is busy with other visitors' searches. Try again in a moment."
        st.warning(busy, icon=":material/hourglass_top:")
    for title, error in errors:
        if not isinstance(error, QueueFullError):
            cause = failures.cause_of(error)
            message = f"The solver failed on “{title}”. {outlook}\n\n{plain(names.shorten(cause, 400))}"
            st.error(message, icon=":material/error:")


def search_on_button(unfinished: Sequence[SearchHandle[Any]]) -> None:
    """It restarts what was stopped or failed, lifts the gap where all ended at it, or else raises the time limit."""
    longer = next((seconds for seconds in state.TIME_LIMITS if seconds > state.time_limit()), None)
    cut_short = [search for search in unfinished if search.job.stopped or search.job.error]
    if all(search.settled for search in unfinished):
        hint = "Look for better plans or a proof, up to the time limit. What has been found is kept."
        keys = [search.job.key for search in unfinished]
        st.button("Keep searching", icon=":material/more_time:", help=hint, on_click=settling.ask_in_earnest, args=keys)
    elif cut_short or longer is None:
        again = cut_short or [search for search in unfinished if not search.settled]
        st.button("Search again", icon=":material/refresh:", on_click=_restart, args=(again,))
    else:
        label = f"Search for {state.limit_label(longer)}"
        st.button(label, icon=":material/more_time:", on_click=state.set_time_limit, args=(longer,))


def show_bar(
    jobs: Sequence[BackgroundJob[Any]],
    tally: Tally | None = None,
    *,
    redraw: bool = True,
    is_urgent: Callable[[], bool] = lambda: False,
    note: str = _BEST_SO_FAR,
) -> None:
    """A bar and a Stop button for running jobs. The page is drawn again when one ends or, with `redraw`, reports.

    A report has to wait its turn, unless it `is_urgent`.
    """
    pace = _SLOWER_IN_A_CROWD if searches.registry.is_crowded else 1
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        with st.container():
            bar = st.fragment(_bar, run_every=_TICK_SECONDS * pace)
            bar(jobs, tally, note, redraw, is_urgent, pace, time.monotonic())
        # Outside the fragment: a click on a fragment that a redraw has just replaced would be lost.
        st.button("Stop", key="stop", icon=":material/stop_circle:", on_click=_stop_all)


def _bar(
    jobs: Sequence[BackgroundJob[Any]],
    tally: Tally | None,
    note: str,
    redraw: bool,
    is_urgent: Callable[[], bool],
    pace: int,
    drawn_at: float,
) -> None:
    age = time.monotonic() - drawn_at
    has_ended = (any if pace == 1 else all)(job.done for job in jobs)
    # Results were read a while before the bar was drawn.
    has_news = any(job.done or (job.result is not None and job.reported > drawn_at - _REDRAW_SECONDS) for job in jobs)
    if age > _TICK_SECONDS / 2 and (has_ended or is_urgent() or (redraw and has_news and age > _REDRAW_SECONDS * pace)):
        st.rerun()
    jobs = [job for job in jobs if not job.done] or jobs
    limit = max(job.key.limit for job in jobs)
    spent = min(min((job.seconds for job in jobs if job.seconds is not None), default=0), limit)
    searching = f"Searching: {spent:.0f} s of at most {units.number(limit)} s. {note}"
    share, text = tally() if tally else (None, searching)
    places = [place for job in jobs if (place := searches.registry.place(job))]
    if all(job.stopped for job in jobs):
        text = "Stopping…"
    elif len(places) == len(jobs):
        doing = "Taking turns with other searches" if any(job.pauses for job in jobs) else "Waiting for a turn"
        text = f"{doing}: number {min(places)} in the queue."
    st.progress(spent / limit if share is None else share, text)


def show_wait(job: BackgroundJob[Any], text: str) -> None:
    """A line in place of a small part of the page, which is drawn again when the job ends."""

    def line(drawn_at: float) -> None:
        if job.done and time.monotonic() - drawn_at > _TICK_SECONDS / 2:
            st.rerun()
        st.caption(text)

    st.fragment(line, run_every=_TICK_SECONDS)(time.monotonic())


def _stop_all() -> None:
    """Also the solves of pages that were visited before: Stop is pressed to get the computer back."""
    searches.registry.stop(session_id())


def _offer_more(unproven: Sequence[SearchHandle[Any]], *, named: bool) -> None:
    """The open searches are `named` on a page with several, since a proven figure may stand right beside the line."""
    cause = ""
    if any(search.job.stopped for search in unproven):
        cause = "The search was stopped."
    elif all(search.settled for search in unproven):
        cause = settling.CLOSE_ENOUGH
    elif not any(search.job.error for search in unproven):
        cause = f"The search reached its time limit of {state.limit_label(state.time_limit())}."
    with st.container(horizontal=True, vertical_alignment="center"):
        if cause:
            st.caption(f"{_still_open(unproven)} {cause}" if named else cause)
        search_on_button(unproven)


def _still_open(unproven: Sequence[SearchHandle[Any]]) -> str:
    subjects = list(dict.fromkeys(searched_for(search.title, search.result) for search in unproven))
    if len(subjects) > _MOST_NAMED:
        subjects[_MOST_NAMED - 1 :] = [f"{len(subjects) - _MOST_NAMED + 1} more"]
    return f"Not yet proven: {names.joined(subjects)}."


def _restart(unfinished: Sequence[SearchHandle[Any]]) -> None:
    for search in unfinished:
        search.restart()
