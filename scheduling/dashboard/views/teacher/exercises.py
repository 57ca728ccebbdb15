"""Making a class's exercises, and their download."""

import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.background import progress, searches
from scheduling.dashboard.background.jobs import BackgroundJob, Key, Task
from scheduling.dashboard.shell import failures
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.whole_number import WholeNumber
from scheduling.teaching import exercises as making
from scheduling.teaching.exercise_pack import QUESTIONS, Page, answer_rows, exercise_zip
from scheduling.teaching.exercises import Exercise
from scheduling.wording import units

_MADE = "teacher_made"
_MAKING = "teacher_making"
_STUDENTS = WholeNumber("Students", "teacher_count", 1, making.MOST_STUDENTS, "Used when no names are given.")
_ORDERS = WholeNumber("Orders in each", "teacher_orders", making.FEWEST_ORDERS, making.MOST_ORDERS)
_SEED = WholeNumber(
    "Seed",
    "teacher_seed",
    0,
    making.LARGEST_SEED,
    "The same seed gives the same exercises, so choose one that students cannot guess.",
)
_PAGES: dict[Page, str] = {"case": "Case", "plan": "Plan it yourself", "negotiate": "Negotiate"}


class _Request(NamedTuple):
    students: int
    names: str
    seed: int
    orders: int


class _Making(NamedTuple):
    request: _Request
    total: int
    job: BackgroundJob[list[Exercise]]


def show_exercises(address: str | None) -> None:
    """`address` is where the links lead; `None` while it is wrong."""
    request, page = _inputs()
    if st.button("Make the exercises", "teacher_make", type="primary") and request:
        _start(request)
    if _MAKING in st.session_state:
        _follow(st.session_state[_MAKING])
    if _MADE not in st.session_state:
        return
    asked, made = st.session_state[_MADE]
    size = f"{units.count(len(made), 'exercise')} of {asked.orders} orders, from seed {asked.seed}"
    if asked == request:
        st.success(f"{size}. Each has a proven conflict: the two parties would pick different plans.")
    else:
        st.info(f"These are still the {size}. Make them again to use your changes.")
    blocks.download(
        "Download the zip",
        partial(exercise_zip, made, asked.seed, address or "", page),
        f"exercises_seed_{asked.seed}.zip",
        disabled=address is None,
        key="teacher_zip",
    )
    st.caption("Hand out only its folder **students**. The folder **teacher** holds the answer key and all links.")
    with st.expander("Questions and answer key", icon=":material/key:"):
        st.markdown("\n".join(f"1. {question}" for question in QUESTIONS))
        blocks.table(answer_rows(made))
        st.caption("A pair is (finish time, transport cost). All answers are proven optimal.")


def _inputs() -> tuple[_Request | None, Page]:
    """There is no request while an input says what is wrong."""
    left, right = st.columns(2)
    names = left.text_area(
        "Names, one a line", key="teacher_names", placeholder="Optional", height=152, persist_state="session"
    ).strip("\n")
    with right:
        first, second = st.container(key="figures").columns(2)
        with first:
            count = _STUDENTS.ask(20, disabled=bool(names.strip()))
            seed = _SEED.ask(1)
        with second:
            orders = _ORDERS.ask(making.USUAL_ORDERS)
        page = second.selectbox(
            "Links open", list(_PAGES), format_func=_PAGES.__getitem__, key="teacher_page", persist_state="session"
        )
    if orders is None or seed is None or not (count or names.strip()):
        return None, page
    return _Request(count or 0, names, seed, orders), page


def _start(request: _Request) -> None:
    try:
        students = making.read_names(request.names) if request.names.strip() else making.numbered(request.students)
    except SchedulingError as error:
        _refuse(error)
        return
    session = searches.watcher()
    key = Key(request, (_MAKING, session), 0)
    searches.registry.release(session, keep=lambda other: other == key or not isinstance(other.case, _Request))
    task = Task(partial(_make, making.make_exercises(students, request.seed, request.orders), []), urgent=True)
    st.session_state[_MAKING] = _Making(request, len(students), searches.registry.get(key, task, session, again=True))


def _make(
    exercises: Iterator[Exercise],
    made: list[Exercise],
    *,
    stop: threading.Event,
    on_progress: Callable[[list[Exercise]], None],
) -> list[Exercise]:
    """Called again after giving way, it goes on with the next student."""
    while not stop.is_set() and (exercise := next(exercises, None)):
        made.append(exercise)
        on_progress(made)
    return made


def _follow(under_way: _Making) -> None:
    """The exercises that were made before stay until all the new ones are ready."""
    request, total, job = under_way
    search = searches.watch("Exercises", job, partial(_start, request))
    count = len(search.result or ())

    def tally() -> tuple[float, str]:
        so_far = len(job.best or ())
        return so_far / total, f"{so_far} of {total} exercises made…"

    if search.running:
        progress.show_bar([job], tally, redraw=False)
        return
    del st.session_state[_MAKING]
    if count == total:
        st.session_state[_MADE] = request, search.result
    elif job.error and failures.is_for_users(job.error):
        _refuse(job.error)
    elif job.error:
        progress.show_failures(search, outlook="No exercises were made.")
    else:
        st.caption(f"Stopped after {count} of {total} exercises. Make them again to get the whole set.")


def _refuse(error: Exception) -> None:
    st.error("\n\n".join(["No exercises were made.", *map(plain, str(error).splitlines())]))
