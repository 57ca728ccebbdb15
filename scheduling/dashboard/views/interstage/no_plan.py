"""What a page offers when the interstage case has no plan."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import Key, Task
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor import history
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.original_dates import keep_original_dates, with_dates_of
from scheduling.interstage import cures
from scheduling.interstage.case import InterstageCase, has_due_dates
from scheduling.interstage.results import Scenario
from scheduling.paths import app_root
from scheduling.wording import units

_SECTION = "cures"
_SEARCH_SECONDS = 2.0


def explain_no_plan(search: SearchHandle[Any]) -> None:
    remedies = partial(offer_remedies, Scenario(search.scenario))
    blocks.why_no_plan(search, remedies)
    # With a free sequence, due dates that cannot be kept are often too hard to prove so.
    gave_up = search.result and search.result.status is Status.UNKNOWN and not search.running
    if gave_up and has_due_dates(current_case()):
        remedies()


def offer_remedies(scenario: Scenario) -> None:
    case = current_case()
    essentials, limit, *_ = searches.asker_for(case)
    task = Task(partial(_cures, case.essentials(), scenario), urgent=True)
    search = searches.run("Changes that give a plan", Key(essentials, (_SECTION, scenario), limit), task)
    if search.running:
        progress.show_wait(search.job, "Looking for the smallest change that gives a plan…")
        return
    promise, extension = search.result or (None, None)
    progress.show_failures(search)
    history.show_refusal(_SECTION)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if extension:
            label = f"Extend the due dates by {units.duration(case, extension.amount)}"
            help = f"{_proof(extension)} The original dates are kept, and the late orders listed."
            _button("extension", label, help, partial(_redated, extension.case), is_first=True)
        if promise:
            label = f"Set the promise to {units.time(case, promise.amount)}"
            _button("promise", label, _proof(promise), partial(_promised, promise.amount), is_first=not extension)
        if undated := cures.without_due_dates(case):
            help = "The dates are kept, and the orders that miss them are listed."
            _button("undated", "Plan without due dates", help, partial(_redated, undated), is_first=False)
        if search.job.stopped or search.job.error:
            st.button("Look for a change that helps", icon=":material/refresh:", on_click=search.restart)
        st.page_link(app_root() / "pages/case.py", label="Change the case", icon=":material/edit_note:")


def _cures(
    case: InterstageCase, scenario: Scenario, *, stop: threading.Event, on_progress: object
) -> tuple[cures.Cure | None, cures.Cure | None]:
    """A longer promise, and later due dates."""
    promise = _cure(cures.least_promise, case, scenario, stop) if case.responsiveness is not None else None
    return promise, _cure(cures.least_extension, case, scenario, stop)


def _cure(
    find: Callable[..., cures.Cure | None], case: InterstageCase, scenario: Scenario, stop: threading.Event
) -> cures.Cure | None:
    """One for the manufacturer's scenario if there is any, since that gives all four a plan."""
    for it in dict.fromkeys((Scenario.MANUFACTURER_DOMINATES, scenario)):
        if (cure := find(case, it, time_limit=_SEARCH_SECONDS, stop=stop)) and cure.case.essentials() != case:
            return cure
    return None


def _proof(cure: cures.Cure) -> str:
    return "The least that gives a plan." if cure.is_least else "It gives a plan, and less might too."


def _button(name: str, label: str, help: str, change: history.CaseChange, *, is_first: bool) -> None:
    def clicked() -> None:
        history.attempt(_SECTION, label[0].lower() + label[1:], change)

    st.button(plain(label), f"cure_{name}", help, clicked, type="primary" if is_first else "secondary")


def _promised(promise: Number, case: InterstageCase) -> InterstageCase:
    return case.replace(responsiveness=promise)


def _redated(cured: InterstageCase, case: InterstageCase) -> InterstageCase:
    return with_dates_of(keep_original_dates(case), cured)
