"""The teacher's page: which room is shown, how to join it, and its four parts."""

from functools import partial
from html import escape
from typing import NamedTuple

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.classroom import actions, invitation, keys
from scheduling.dashboard.views.classroom.monitor import show_game
from scheduling.dashboard.views.classroom.opening import show_opening
from scheduling.dashboard.views.classroom.projector import PARAMETER
from scheduling.dashboard.views.classroom.question import show_question
from scheduling.dashboard.views.classroom.roster import show_roster
from scheduling.dashboard.views.classroom.settings import limits, show_settings
from scheduling.dashboard.views.teacher.password import admitted
from scheduling.dashboard.views.teacher.reach import page_root
from scheduling.dashboard.widgets import live
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.rooms.service import code_of, projector_secret
from scheduling.teaching.rooms.state import Room

_PARTS = ("Game", "Students", "Question", "Room")
_ROOM_CHOICE = "class_room"
_WAIT_STEP_SECONDS = 5
_REST_SECONDS = 1.0  # A large class moves several times a second.


class _View(NamedTuple):
    """`step` rises while a game runs, so that the waiting times do."""

    room: Room
    present: set[int]
    step: float | None


def show_class() -> None:
    held = keys.held()
    code = keys.chosen(list(held))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Run a class", anchor=False, width="content")
        if held:
            _room_choice(list(held), code)
    if code in held:
        _show_room(held[code])
        return
    if admitted():
        show_opening()
    keys.show_key_entry()
    st.caption(limits())


def _room_choice(codes: list[str], code: str) -> None:
    def choose() -> None:
        actions.clear()
        keys.choose(st.session_state[_ROOM_CHOICE])

    sync_input(_ROOM_CHOICE, code)
    st.pills(
        "Your rooms",
        [*codes, keys.NEW],
        format_func=lambda it: "New room" if it == keys.NEW else it,
        required=True,
        key=_ROOM_CHOICE,
        on_change=choose,
        label_visibility="collapsed",
        wrap=True,
    )


def _look(secret: str) -> _View:
    room, now = rooms().for_teacher(secret), rooms().clock()
    is_running = room.game and room.game.is_running(now)
    return _View(room, rooms().present(room), now // _WAIT_STEP_SECONDS if is_running else None)


def _show_room(secret: str) -> None:
    try:
        room, present, _ = live.follow(code_of(secret), partial(_look, secret), rest=_REST_SECONDS)
    except SchedulingError as error:
        st.error(plain(f"{error}."))
        return
    link, found = invitation.join_link(room, "class")
    with st.container(key="class_invitation", horizontal=True, vertical_alignment="center"):
        st.html(f'<b class="class-code">{room.code}</b>', width="content")
        st.html(f'<span class="class-link">{escape(link)}</span>', width="content")
        projector = f"{page_root('class')}/projector?{PARAMETER}={projector_secret(secret)}"
        st.link_button("Open the projector", projector, key="class_projector", icon=":material/tv:")
    invitation.show_problem(found)
    with st.container(horizontal=True, vertical_alignment="center"):
        part = st.segmented_control(
            "Part",
            _PARTS,
            default=_PARTS[0],
            required=True,
            key=f"class_part_{room.code}",
            on_change=actions.clear,
            label_visibility="collapsed",
        )
        if found.state == "guessed" and not room.members:
            st.caption("Try the link on a phone. If it fails, give another address under **Room**.")
        elif room.poll and part != "Question":
            st.caption("A question is on the students' screens and the projector.")
    actions.show_refusal()
    with st.container(key=f"class_{part.lower()}_part"):
        if part == "Game":
            show_game(secret, room, present)
        elif part == "Students":
            show_roster(secret, room, present)
        elif part == "Question":
            show_question(secret, room)
        else:
            show_settings(secret, room)
            st.caption(limits())
