"""A session's own run of a part of the study. It has nothing to do with the case, and goes on across pages."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, cast

import streamlit as st

from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import BackgroundJob, JobWork, Key, Task
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.study.design import FACTORS, LARGEST_SEED, SIZES, Design
from scheduling.study.measuring import Row
from scheduling.study.results_file import as_csv, as_parquet
from scheduling.study.runner import run_study

_RUN = "study_run"
_REFUSED = "study_refused"
_INSTANCES = WholeNumber("Instances a setting", "study_instances", 1, 50)
_SEED = WholeNumber("Seed", "study_seed", 0, LARGEST_SEED)
_CHOICES: dict[str, tuple[str, str, Callable[[Any], str]]] = {
    "sizes": ("Orders", "The size of an instance, n.", str),
    "regular_capacity": ("Regular capacity", "Orders on a regular vehicle, c1.", str),
    "express_size": (
        "Express size",
        "Its capacity beside a regular one's, alpha.",
        {0.5: "Half", 1: "Full"}.__getitem__,
    ),
    "express_markup": (
        "Express rate",
        "A place's price beside a regular one's, beta.",
        {1: "Same", 2: "Double"}.__getitem__,
    ),
    "vehicles_per_departure": ("Vehicles a departure", "Regular vehicles that leave together, v.", str),
    "promise": ("Delivery promise", "How much time it allows, gamma.", str.capitalize),
}


def current() -> SearchHandle[list[Row]] | None:
    """The session holds the job itself: asking the registry for it would start a run that was given up."""
    job: BackgroundJob[list[Row]] | None = st.session_state.get(_RUN)
    if job is None:
        return None
    return searches.watch("Study", job, partial(_start, cast(Design, job.key.case)), grace=0)


def design_of(run: SearchHandle[list[Row]]) -> Design:
    return cast(Design, run.job.key.case)


def show_form(*, running: bool) -> None:
    with st.form("study_form", border=False):
        with st.container(horizontal=True, gap="medium"):
            for name, (label, meaning, words) in _CHOICES.items():
                st.pills(
                    label,
                    FACTORS.get(name, SIZES),
                    selection_mode="multi",
                    default=FACTORS.get(name, SIZES[:3]),
                    format_func=words,
                    help=meaning,
                    key=f"study_{name}",
                    persist_state="session",
                )
        with st.container(horizontal=True):
            for box, default in ((_INSTANCES, 1), (_SEED, 0)):
                with st.container(width=240, gap="xxsmall"):
                    box.ask(default)
        st.form_submit_button(
            "Run", type="primary", icon=":material/play_arrow:", disabled=running, key="study_submit", on_click=_submit
        )
    if refusal := st.session_state.pop(_REFUSED, None):
        st.error(refusal, icon=":material/error:")


def show_state(run: SearchHandle[list[Row]]) -> None:
    """Progress with Stop; afterwards the rows to download, and a way on if some are missing."""
    total, rows = len(design_of(run).all_instances()), run.result or []

    def tally() -> tuple[float, str]:
        solved = len(run.job.best or rows)
        return solved / total, f"{solved:,} of {total:,} instances solved…"

    if run.running:
        progress.show_bar([run.job], tally, redraw=False)
        return
    progress.show_failures(run, outlook="Its rows so far are kept.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(rows) < total:
            st.caption(f"Stopped after {len(rows):,} of {total:,} instances.", width="content")
            st.button("Resume", icon=":material/resume:", on_click=run.restart)
        if rows:
            blocks.download("Rows as CSV", lambda: as_csv(rows), "study.csv")
            blocks.download("Rows as Parquet", lambda: as_parquet(rows), "study.parquet")
        st.button("Back to the whole study", on_click=lambda: st.session_state.pop(_RUN, None))


def _fewest_missing(rows: list[Row]) -> int:
    return -len(rows)


def _submit() -> None:
    chosen = {
        name: tuple(sorted(st.session_state[f"study_{name}"], key=FACTORS.get(name, SIZES).index)) for name in _CHOICES
    }
    if empty := [_CHOICES[name][0] for name, values in chosen.items() if not values]:
        st.session_state[_REFUSED] = f"Choose at least one value for: {', '.join(empty)}."
        return
    instances, seed = _INSTANCES.answer(), _SEED.answer()
    if instances is not None and seed is not None:
        _start(Design(instances=instances, seed=seed, time_limit=float(state.time_limit()), **chosen))


def _start(design: Design) -> None:
    before, session = current(), searches.watcher()
    earlier = (before.result or []) if before and design_of(before) == design else []
    key = Key(design, session, design.time_limit)

    def resume(rows: list[Row] | None, spent: float) -> JobWork[list[Row]]:
        return partial(_work, design, rows or earlier, LIMITS.longest_solve - spent)

    task = Task(resume(None, 0), resume, _fewest_missing, heavy=True)  # A study takes every core.
    searches.registry.release(session, keep=lambda other: other == key or not isinstance(other.case, Design))
    st.session_state[_RUN] = searches.registry.get(key, task, session, again=True)


def _work(
    design: Design,
    earlier: list[Row],
    seconds: float,
    *,
    stop: threading.Event,
    on_progress: Callable[[list[Row]], None],
) -> list[Row]:
    deadline = time.monotonic() + seconds

    def report(rows: list[Row]) -> None:
        on_progress(rows)
        if time.monotonic() > deadline:
            stop.set()  # Resume goes on from here.

    return run_study(design, earlier=earlier, stop=stop, on_progress=report)
