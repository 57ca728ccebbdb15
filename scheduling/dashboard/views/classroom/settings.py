"""The Room part of the teacher's page: its address, its key, its limits, and deleting it."""

import streamlit as st

from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.classroom import actions, keys
from scheduling.dashboard.views.classroom.debrief import show_downloads
from scheduling.dashboard.views.teacher.reach import reach
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.exercise_pack import checked_address
from scheduling.teaching.rooms import rules, state
from scheduling.teaching.rooms.debrief import games_over
from scheduling.teaching.rooms.opening import described
from scheduling.teaching.rooms.state import Room
from scheduling.wording import units


def show_settings(secret: str, room: Room) -> None:
    st.markdown(plain(described(room.setup.case, room.setup.options)))
    box = f"class_address_{room.code}"
    st.text_input(
        "Where students reach Interstage",
        room.screen.address,
        key=box,
        placeholder=reach("class").root,
        help="The link and the QR code start with this address. Leave it empty for the one shown.",
        on_change=_set_address,
        args=(secret, box),
        width=480,
    )
    if st.toggle("Continue on another device", key=f"class_show_key_{room.code}"):
        st.caption("Type or paste this key on **Run a class** there. Whoever has it runs the room: do not project it.")
        st.code(secret, language=None, wrap_lines=True, width="content")
    if games_over(room) or any(poll.votes for poll in room.polls):
        show_downloads(room)
    deleting = ("delete", room.code)
    actions.asking_button("Delete the room", "class_delete", deleting, icon=":material/delete:")
    question = f"Delete room {room.code} with all its names, offers and votes? This cannot be undone."
    actions.confirmation(deleting, question, "Yes, delete it", lambda: actions.attempt(_delete, secret))


def limits() -> str:
    return (
        f"A room holds {state.MOST_SEATS} students, {state.MOST_GAMES} games and {state.MOST_POLLS} questions. Names "
        f"have up to {state.LONGEST_NAME} characters, and messages {state.LONGEST_MESSAGE}. The server keeps a room's "
        f"case, names, moves and votes until you delete it, or for {units.count(rooms().days, 'day')} after its last "
        f"change. It holds {units.count(rooms().most_rooms, 'room')}, and {rooms().most_rooms_each} from one address."
    )


def _set_address(secret: str, box: str) -> None:
    text = st.session_state[box].strip()
    actions.teach(secret, lambda room, _: rules.show_address(room, text and checked_address(text)))


def _delete(secret: str) -> None:
    rooms().delete(secret)
    keys.forget(secret)
