"""A student's screen: the lobby, the game or the teacher's question, whichever the room is at."""

from functools import partial

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.join import door
from scheduling.dashboard.views.join.ballot import show_ballot
from scheduling.dashboard.views.join.table import show_table
from scheduling.dashboard.widgets import blocks, live
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.game_wording import CLASS_METHOD
from scheduling.teaching.rooms.seat_view import SeatView
from scheduling.teaching.rooms.service import NoAccessError, code_of


def show_seat(secret: str) -> None:
    try:
        view = live.follow(code_of(secret), partial(rooms().seat, secret), glance=partial(rooms().glance, secret))
    except NoAccessError as error:
        st.title("No longer in the room", anchor=False)
        st.info(plain(f"{error}."))
        st.button("Enter a room", "join_anew", type="primary", width="stretch", on_click=door.give_up, args=(secret,))
        return
    except SchedulingError as error:
        st.error(plain(f"{error}. Your seat is kept, and this page will try again by itself."))
        return
    with st.container(key="seat"):
        if view.ballot:
            show_ballot(secret, view.ballot)
        elif view.table:
            show_table(secret, view, view.table)
        else:
            _show_lobby(view)
    if not view.ballot:
        blocks.how_this_works(CLASS_METHOD)
    with st.container(horizontal=True, vertical_alignment="center", key="seat_name"):
        st.caption(plain(f"{view.name}, in room {view.code}"))
        st.button("Change room", "join_other", type="tertiary", on_click=door.leave)


def _show_lobby(view: SeatView) -> None:
    st.title("You are in", anchor=False)
    blocks.finding(f"Welcome, {view.name}. Waiting for the teacher to start.")
    st.markdown(
        "You will bargain with a partner over a delivery plan and a payment. One of you is a **manufacturer**, who "
        "wants to finish early. The other is its logistics provider, the **3PL**, who wants cheap trips."
    )
    st.caption("This page moves on by itself. If you close it, scan the code again to return to your seat.")
