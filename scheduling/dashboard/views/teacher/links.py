"""Links for a class: to a lesson, or to a game with set roles."""

from typing import Any

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import chosen_benchmark, current_case
from scheduling.dashboard.views.lessons import picker
from scheduling.dashboard.views.negotiate import choices, start
from scheduling.dashboard.views.teacher.reach import reach
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases import links
from scheduling.teaching.exercise_pack import LOCAL_ADDRESS, checked_address
from scheduling.teaching.lessons import LESSONS


def address_input() -> str | None:
    """Where students reach the dashboard; `None` while what is typed is no address."""
    here, state = reach("teacher")
    text = st.text_input(
        "Where students reach Interstage",
        key="teacher_address",
        placeholder=here,
        help="Every link starts with this address.",
        width=480,
        persist_state="session",
    ).strip()
    note = st.empty()
    if not text and state in ("closed", "unknown"):
        note.caption(
            f"This address only works on your own computer. If each student runs Interstage, use `{LOCAL_ADDRESS}`. "
            "If they share yours, give its address on the network."
        )
    try:
        return checked_address(text or here)
    except InvalidInputError as error:
        note.error(plain(f"No links can be made: {error.problems[0].cause}."))
        return None


def show_lesson_link(root: str | None) -> None:
    number = picker.lesson_choice("teacher_lesson")
    case = current_case()
    if picker.work_out(LESSONS[number], case):  # Otherwise it says why the case does not suit the lesson.
        _show_link(root, "lessons", {"lesson": number})
        st.caption(plain(f"It opens this lesson on “{case.name}”."))


def show_game_link(root: str | None) -> None:
    choices.show_choices("Students play")
    plan_blocks.benchmark_choice()
    game, search, benchmark = start.prepared_game()
    show_progress(search, benchmark)
    if game is None and not (search.running or benchmark.running):
        st.warning(plain(start.why_no_game(search, benchmark)))
        return
    if not choices.are_readable():
        return
    _show_link(root, "negotiate", {**choices.as_settings(), "benchmark": chosen_benchmark().value})
    st.caption(plain(f"It opens the game on “{current_case().name}” with these choices, ready to start."))


def _show_link(root: str | None, path: str, settings: dict[str, Any]) -> None:
    if root is None:
        return
    if link := links.link_to(f"{root}/{path}", links.encode_link(current_case(), settings)):
        st.container(key="class_link").code(link, language=None)
    else:
        st.info("This case is too large for a link. Choose a smaller one on the Case page.")
