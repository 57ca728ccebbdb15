"""The frame of the Lessons page: which lesson is open, on which case, and what the student has answered."""

from collections.abc import Callable
from functools import partial
from typing import Annotated

import streamlit as st
from pydantic import Field

from scheduling.common.status import Status
from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import Key, Task
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor import history
from scheduling.dashboard.shell import page_settings
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.samples import samples
from scheduling.interstage.case import InterstageCase
from scheduling.teaching.lessons import LESSONS
from scheduling.teaching.lessons.lesson import SAMPLE, Lesson, Results, UnfitCaseError, Worked, check_size
from scheduling.teaching.lessons.prediction import Prediction
from scheduling.wording.names import shorten

LESSON = page_settings.Setting("lesson", Annotated[int, Field(ge=1, le=len(LESSONS))], 1)

_PREDICTIONS = "lesson_predictions"
_SET_ASIDE = "lesson_case_set_aside"
_PICKER = "lesson_picker"
_GRACE_SECONDS = 2.0


def predictions() -> dict[int, Prediction]:
    """The answers so far by lesson. They hold for one case only."""
    case = current_case().model_copy(update={"pins": ()})
    if _PREDICTIONS not in st.session_state or st.session_state[_PREDICTIONS][0] != case:
        st.session_state[_PREDICTIONS] = case, {}
    made: dict[int, Prediction] = st.session_state[_PREDICTIONS][1]
    return made


def show_picker() -> None:
    done = predictions()
    st.session_state[_PICKER] = LESSON.get()
    labels = {number: f"{number} · {lesson.short_title}" for number, lesson in LESSONS.items()}
    st.pills(
        "Lesson",
        list(LESSONS),
        format_func=labels.__getitem__,
        required=True,
        key=_PICKER,
        on_change=lambda: LESSON.set(st.session_state[_PICKER]),
        label_visibility="collapsed",
        wrap=True,
    )
    finished = f"Lessons done: {', '.join(map(str, sorted(done)))}." if done else ""
    name = plain(shorten(current_case().name, 60))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f"On the case “{name}”. {finished} Changing the case starts the lessons afresh.", width="content")
        if (own := st.session_state.get(_SET_ASIDE)) and own != current_case():
            st.button(f"Back to “{plain(shorten(own.name, 40))}”", icon=":material/undo:", on_click=_take_back)


def work_out(lesson: Lesson, case: InterstageCase) -> Worked | None:
    """The lesson on this case. Otherwise draws the search's progress, or why the case does not fit."""
    try:
        return worked_on(lesson, case, partial(_offer_sample, case))
    except UnfitCaseError as error:
        st.info(f"**This lesson needs another case.** {plain(str(error))}", icon=":material/lightbulb:")
        _offer_sample(case)
        return None


def worked_on(lesson: Lesson, case: InterstageCase, meanwhile: Callable[[], None] = lambda: None) -> Worked | None:
    """Like `work_out`, but it raises `UnfitCaseError`. `meanwhile` draws what stands under the progress."""
    check_size(case)
    lesson.needs(case)
    essentials, limit, *_ = searches.asker_for(case)
    key, work = Key(essentials, ("lesson", lesson.name), limit), partial(lesson.solve, case.essentials(), limit)
    search: SearchHandle[Results] = searches.run(lesson.title, key, Task(work), grace=_GRACE_SECONDS)
    job, results = search.job, search.result
    if search.running:
        progress.show_bar([job])
        meanwhile()
        return None
    if (
        results is None
        or job.error
        or (job.stopped and any(it.status is not Status.OPTIMAL for it in results.values()))
    ):
        st.warning("The solver failed on this case." if job.error else "The search was stopped early.")
        st.button("Search again", icon=":material/refresh:", on_click=search.restart)
    return None if results is None else lesson.work(case, results)


def lesson_choice(key: str) -> int:
    """For a teacher, who picks one for others."""
    titles = {number: f"{number}. {lesson.title}" for number, lesson in LESSONS.items()}
    return st.selectbox("Lesson", list(titles), 0, titles.__getitem__, key, width=480, persist_state="session")


def _offer_sample(case: InterstageCase) -> None:
    sample = samples()[SAMPLE]
    if case != sample:
        st.button(f"Use the sample “{plain(sample.name)}”", type="primary", on_click=_set_aside, args=(sample,))
        st.caption("A button on this page then brings your case back, until you reload.")


def _set_aside(sample: InterstageCase) -> None:
    st.session_state[_SET_ASIDE] = current_case()
    history.adopt(f"open “{sample.name}”", sample)


def _take_back() -> None:
    own = st.session_state.pop(_SET_ASIDE)
    history.adopt(f"go back to “{own.name}”", own)
