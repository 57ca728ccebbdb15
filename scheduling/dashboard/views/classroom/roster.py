"""The Students part of the teacher's page: rename one, remove one, or give their seat to the computer."""

from collections.abc import Collection

import streamlit as st

from scheduling.dashboard.views.classroom import actions
from scheduling.dashboard.widgets import blocks
from scheduling.teaching.game_wording import TITLES
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.state import Room, Seat
from scheduling.wording.tables import Row


def show_roster(secret: str, room: Room, present: Collection[int]) -> None:
    members = room.members
    if not members:
        st.caption("Nobody has joined yet.")
        return
    by_name = sorted(members, key=lambda it: members[it].name.casefold())
    student = st.selectbox(
        "Student",
        by_name,
        index=None,
        format_func=lambda it: room.students[it].name,
        key=f"class_student_{room.code}",
        placeholder="Choose one to rename, remove or replace",
        on_change=actions.clear,
        width=480,
    )
    with st.container():
        if student is not None and student in members:
            _show_choices(secret, room, student)
    blocks.table([_row(room, it, present) for it in by_name], most_rows=12)


def _show_choices(secret: str, room: Room, student: int) -> None:
    name, box = room.students[student].name, f"class_name_{room.code}_{student}"
    with (
        st.form(f"{box}_form", clear_on_submit=True, border=False, width=480),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input("New name", key=box, autocomplete="off")
        st.form_submit_button("Rename", key="class_rename", on_click=_rename, args=(secret, student, box))
    replacing, removing, seat = ("replace", box, len(room.games)), ("remove", box), _seat_in_play(room, student)
    with st.container(horizontal=True):
        if seat and seat.is_computer:
            back = (secret, lambda room, now: rules.take_back(room, student, now))
            st.button("Give the seat back", "class_give_back", on_click=actions.teach, args=back)
        elif seat:
            actions.asking_button("Give the seat to the computer", "class_computer", replacing)
        actions.asking_button("Remove from the room", "class_remove", removing, icon=":material/person_remove:")
    actions.confirmation(
        replacing,
        f"Let the computer play for {name}? Its moves stand, though the student can take the seat back.",
        "Yes, let it play",
        lambda: actions.teach(secret, lambda room, now: rules.give_to_computer(room, student, now)),
    )
    actions.confirmation(
        removing,
        f"Remove {name}? Moves already made stay in the results.{' The computer takes the seat.' if seat else ''}",
        "Yes, remove",
        lambda: actions.teach(secret, lambda room, now: rules.remove(room, student, now)),
    )


def _rename(secret: str, student: int, box: str) -> None:
    name = st.session_state[box]
    actions.teach(secret, lambda room, _: rules.rename(room, student, name))


def _seat_in_play(room: Room, student: int) -> Seat | None:
    if (game := room.game) is None or (place := game.place_in_play(student)) is None:
        return None
    return game.pairs[place[0]].seat(place[1])


def _row(room: Room, student: int, present: Collection[int]) -> Row:
    seat = _seat_in_play(room, student)
    status = ("Here" if student in present else "Away") + (", the computer plays" if seat and seat.is_computer else "")
    row: Row = {"Name": room.students[student].name, "Status": status}
    if room.game and not room.game.is_over:
        place = room.game.place_of(student)
        row["Seat"] = f"Pair {place[0] + 1}, {TITLES[place[1]]}" if place else "None yet"
    return row
