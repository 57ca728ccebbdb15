"""What the panel of an upload shows: the questions, the faults, and what was understood."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import Problem
from scheduling.dashboard.editor.uploads.reading import Reading, Source, Upload
from scheduling.dashboard.shell.navigation import model_page
from scheduling.dashboard.shell.page_settings import page_model
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.text import plain
from scheduling.files.choices import Question
from scheduling.wording.names import shorten
from scheduling.wording.units import count

_MOST_BUTTONS = 5
_MOST_FAULTS_LISTED = 8
_MOST_ABREAST = 3
_SPELT_OUT = {"m1": "first plant", "m2": "second plant"}


def source_name(source: Source) -> str:
    return shorten(source.name, 80) or "your text"


def heading(upload: Upload[Any]) -> None:
    name = plain(source_name(upload.source))
    if upload.reading:
        icon, title, rest = ":green[:material/check_circle:]", f"Read {name}.", plain(upload.reading.headline)
    elif upload.question:
        icon, title, rest = ":blue[:material/help:]", f"A question about {name}.", "Nothing has changed so far."
    else:
        title = f"{count(len(upload.problems), 'problem')} in {name}."
        icon, rest = ":red[:material/error:]", "Nothing was changed."
    st.markdown(f"{icon} **{title}** {rest}", width="stretch")


def questions(upload: Upload[Any], key: str, on_answer: Callable[[int, str], None], *, locked: bool) -> None:
    """Every question so far with its answer, the user's or the reader's, and the open one with none."""
    for step, (question, answer) in enumerate(
        [*((it.question, it.value) for it in upload.answers), *upload.unanswered()]
    ):
        _question(question, answer, step, key, on_answer, locked)
    if locked and upload.questions():
        st.caption("The case was edited since. To change an answer, read the file or text again.")


def _question(
    question: Question, answer: str | None, step: int, prefix: str, on_answer: Callable[[int, str], None], locked: bool
) -> None:
    # Another question can take this step, and must not inherit its widget.
    key = f"{prefix}_answer_{step}_{hash((question.text, *question.answers))}"
    sync_input(key, answer)

    def changed() -> None:
        if (value := st.session_state[key]) is not None:
            on_answer(step, value)

    label = plain(question.text if question.text.endswith("?") else f"{question.text} Which is it?")
    values = list(question.answers)
    shared: dict[str, Any] = {"index": None, "key": key, "on_change": changed, "disabled": locked}
    if len(values) <= _MOST_BUTTONS:
        st.radio(label, values, format_func=lambda value: plain(question.answers[value]), horizontal=True, **shared)
    else:  # A list shows its options as plain text.
        st.selectbox(label, values, format_func=question.answers.__getitem__, placeholder="Choose", **shared)


def faults(problems: Sequence[Problem]) -> None:
    if len(problems) <= _MOST_FAULTS_LISTED:
        st.error("\n".join(f"- {plain(str(problem))}" for problem in problems))
        return
    with st.container(height=240):
        st.text("\n".join(map(str, problems)))


def way_there(reading: Reading[Any]) -> None:
    """A case of another model has opened on that model's page."""
    if isinstance(reading.case, Case) and (model := reading.case.model) != page_model():  # It can also be a plan.
        page = model_page(model)
        st.markdown(f"It is a case for **{page.title}**, and is open there. The case of this page is unchanged.")
        st.page_link(page, label=f"Go to {page.title}", icon=":material/arrow_forward:")


def cautions(reading: Reading[Any]) -> None:
    for caution in reading.cautions:
        st.warning(plain(caution), icon=":material/warning:")
    for draw in reading.follow_ups:
        draw()


def understood(reading: Reading[Any], *, abreast: bool) -> None:
    parts = reading.understood
    places = st.columns(min(len(parts), _MOST_ABREAST)) if abreast and parts else [st.container()]
    for index, part in enumerate(parts):
        place = places[index * len(places) // len(parts)]
        # A rule has no rows to count.
        lines = part.lines(_SPELT_OUT) if part.columns or part.sheet else part.notes
        place.markdown("\n".join(f"- {plain(line)}" for line in lines))
