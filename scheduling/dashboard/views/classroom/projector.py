"""What the whole class sees. While a game is played it is drawn from no figure of the game."""

import math
from functools import partial
from html import escape

import segno
import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.classroom import invitation
from scheduling.dashboard.views.classroom.debrief import show_results
from scheduling.dashboard.views.classroom.question import show_poll
from scheduling.dashboard.widgets import blocks, live
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.game import Party
from scheduling.teaching.rooms import debrief_wording, monitor
from scheduling.teaching.rooms.debrief import debrief
from scheduling.teaching.rooms.service import code_of
from scheduling.teaching.rooms.state import ClassGame, Room
from scheduling.wording import units

PARAMETER = "view"
_REST_SECONDS = 1.0
# At 1280 x 720, in pixels: the list of names, and what the debrief's charts share with its table and the leaders.
_NAMES_AREA, _LARGEST_NAME = 700 * 450, 28
_CHARTS_HEIGHT, _ROW_HEIGHT, _LEADERS_HEIGHT = 456, 31, 52


def show_projector() -> None:
    if not (secret := st.query_params.get(PARAMETER)):
        st.title("Projector", anchor=False)
        st.info("This page shows a room to the class. Open it with **Open the projector** on Run a class.")
        return
    try:
        room, is_running = live.follow(code_of(secret), partial(_look, secret), rest=_REST_SECONDS)
    except SchedulingError as error:
        st.title("Projector", anchor=False)
        st.error(plain(f"{error}."))
        return
    link, found = invitation.join_link(room, "projector")
    game, number = room.game, len(room.games)
    if room.poll:
        _show_heading("Predict", room, link)
        show_poll(room, room.poll)
    elif game and game.is_over:
        _show_heading(f"{monitor.game_title(room, number)}: the debrief", room, link)
        _show_debrief(room, number)
    else:
        way_in, main = st.columns([5, 8], gap="large")
        with way_in:
            _show_way_in(room, link)
        with main:
            invitation.show_problem(found)
            if game:
                _show_progress(room, game, is_running)
            else:
                _show_names(room)


def _look(secret: str) -> tuple[Room, bool]:
    room = rooms().for_projector(secret)
    return room, room.game is not None and room.game.is_running(rooms().clock())


def _show_heading(title: str, room: Room, link: str) -> None:
    way_in = f'<span class="class-link">{escape(link)}</span> <b class="class-code">{room.code}</b>'
    st.html(f'<div class="class-heading"><h1>{title}</h1>{way_in}</div>')


def _show_way_in(room: Room, link: str) -> None:
    picture = segno.make(link, error="m", micro=False).png_data_uri(scale=8, border=4)
    st.html(
        f'<div class="class-way-in"><h1>Join with the code</h1><b class="class-code">{room.code}</b>'
        f'<img src="{picture}" alt="The link as a QR code"><span class="class-link">{escape(link)}</span></div>'
    )


def _show_names(room: Room) -> None:
    joined = len(room.members)
    st.header(f"{units.count(joined, 'student')} joined" if joined else "Nobody has joined yet", anchor=False)
    # In squares of the font's size: a letter is about 0.52 wide, a name has 1.3 around it, and a line is 1.75 high.
    squares = sum(0.52 * len(student.name) + 1.3 for student in room.members.values()) * 1.75
    size = min(_LARGEST_NAME, math.sqrt(_NAMES_AREA / max(squares, 1)))
    st.html(f'<ul class="class-names" style="font-size:{size / 7.2:.2f}vh">{invitation.name_list(room)}</ul>')


def _show_progress(room: Room, game: ClassGame, is_running: bool) -> None:
    with st.container(key="class_stage", horizontal_alignment="center"):
        state = "" if is_running else ": paused" if game.clock.paused_at else ": the time is up"
        st.header(monitor.game_title(room, len(room.games)) + state, anchor=False, width="content")
        live.countdown(game.clock)
        st.progress(sum(pair.is_finished for pair in game.pairs) / len(game.pairs))
        st.header(monitor.progress(game), anchor=False, width="content")


def _show_debrief(room: Room, number: int) -> None:
    found, with_names = debrief(room, number), room.screen.shows_names
    blocks.finding(debrief_wording.finding(found))
    leaders = [it for party in Party if with_names and (it := debrief_wording.leaders(found, party))]
    with st.container():
        if leaders:
            st.text("\n".join(leaders))
    height = _CHARTS_HEIGHT - _ROW_HEIGHT * len(found.groups) - (_LEADERS_HEIGHT if leaders else 0)
    show_results(found, with_names=with_names, height=height)
