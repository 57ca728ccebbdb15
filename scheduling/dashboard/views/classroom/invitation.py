"""How students get in, and who has: the parts that the teacher's page and the projector share."""

from html import escape
from pathlib import Path

import streamlit as st

from scheduling.dashboard.views.teacher.reach import Reach, reach
from scheduling.teaching.rooms.state import Room

STYLE = Path(__file__).with_name("classroom.css")
_PROBLEMS = {
    "closed": "**Nobody can join from another device:** the server listens only on this computer (loopback). Stop it, "
    "and start it with `interstage app --server.address 0.0.0.0`. The room is kept.",
    "unknown": "**This link only works on this computer,** and its address on the network was not found. Connect it to "
    "the students' network, or give its address on Run a class, under Room.",
}


def join_link(room: Room, page: str) -> tuple[str, Reach]:
    found = reach(page, room.screen.address)
    return f"{found.root}/join?room={room.code}", found


def show_problem(found: Reach) -> None:
    slot = st.empty()
    if problem := _PROBLEMS.get(found.state):
        slot.container(key="class_problem").warning(problem, icon=":material/wifi_off:")


def name_list(room: Room) -> str:
    """HTML, with the latest first: they are the ones who look for their name."""
    return "".join(f"<li><bdi>{escape(student.name)}</bdi></li>" for student in reversed(list(room.members.values())))
