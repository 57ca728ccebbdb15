"""The way into a room, and back to the seat that this browser holds in it."""

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.shell import cookies
from scheduling.dashboard.shell.class_rooms import rooms, visitor
from scheduling.dashboard.shell.navigation import model_page
from scheduling.dashboard.views.join.asking import ask, show_refusal
from scheduling.teaching.rooms.service import CODE_LENGTH, code_of, new_token, tidy_code
from scheduling.teaching.rooms.state import LONGEST_NAME

_ROOM = "room"  # In the address, and the cookie that names the latest room.
_CODE, _NAME, _TOKEN = "join_code", "join_name", "join_token"


def held_seat() -> str:
    """The secret for the room in the address or, if that names none, for the latest. Empty if there is none."""
    secret = _seat_in(tidy_code(st.query_params.get(_ROOM, cookies.recall(_ROOM))))
    if secret:
        _sit(secret)  # Each visit renews the cookies, which some phones keep for only a week.
    return secret


def show_door() -> None:
    st.title("Join a class", anchor=False)
    with st.form("join", border=False):
        code = tidy_code(st.query_params.get(_ROOM, ""))[: 2 * CODE_LENGTH]
        st.text_input("Room code", code, key=_CODE, placeholder="On the teacher's screen", autocomplete="off")
        st.text_input("Your name", key=_NAME, max_chars=LONGEST_NAME, autocomplete="given-name")
        st.form_submit_button("Join", key="join_room", type="primary", width="stretch", on_click=ask, args=(_join,))
    show_refusal()
    st.caption("You need no account. The class sees your name, and the teacher sees your offers and messages.")
    if _ROOM not in st.query_params:  # A student who came by a room's link should not be led off.
        st.page_link(model_page("interstage"), label="Back to the dashboard", icon=":material/arrow_back:")


def leave() -> None:
    """To the door. The seat stays, and its code leads back to it."""
    st.query_params[_ROOM] = ""


def give_up(secret: str) -> None:
    cookies.remember(f"seat_{code_of(secret)}", "")
    st.session_state.pop(_TOKEN, None)


def _seat_in(code: str) -> str:
    secret = cookies.recall(f"seat_{code}")
    return secret if code.isascii() and code_of(secret) == code else ""


def _sit(secret: str) -> None:
    code = code_of(secret)
    cookies.remember(f"seat_{code}", secret)
    cookies.remember(_ROOM, code)
    if st.query_params.get(_ROOM) != code:
        st.query_params[_ROOM] = code


def _join() -> None:
    code, name = tidy_code(st.session_state[_CODE]), st.session_state[_NAME]
    token = st.session_state.setdefault(_TOKEN, new_token())  # A second click asks for the same seat.
    if not code:
        raise InvalidInputError.at("", "Type the room's code. It is on the teacher's screen")
    _sit(_seat_in(code) or rooms().join(code, name, visitor(), token))
