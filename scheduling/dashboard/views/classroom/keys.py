"""The rooms whose secrets this browser holds. Each has a cookie of its own, so that two tabs cannot lose one."""

from contextlib import suppress

import streamlit as st

from scheduling.common.errors import SchedulingError
from scheduling.dashboard.shell import cookies
from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.widgets.text import plain
from scheduling.teaching.rooms.service import NoAccessError, code_of
from scheduling.teaching.rooms.store import StoreError

NEW = "new"
_ROOM = "teacher_"
_CHOSEN = "class"


def held() -> dict[str, str]:
    """The secrets by code, of rooms that still exist. One that cannot be read counts, so that its page says why."""
    found = {}
    for secret in cookies.recall_all(_ROOM):
        with suppress(NoAccessError):
            with suppress(StoreError):
                rooms().for_teacher(secret)
            found[code_of(secret)] = secret
            cookies.remember(_ROOM + code_of(secret), secret)  # It then lasts as long as the room.
    return dict(sorted(found.items()))


def chosen(codes: list[str]) -> str:
    """The code of the room to show, or `NEW`."""
    last = cookies.recall(_CHOSEN)
    return last if last in (*codes, NEW) else next(iter(codes), NEW)


def choose(code: str) -> None:
    cookies.remember(_CHOSEN, code)


def keep(secret: str) -> None:
    cookies.remember(_ROOM + code_of(secret), secret)
    choose(code_of(secret))


def forget(secret: str) -> None:
    cookies.remember(_ROOM + code_of(secret), "")


def show_key_entry() -> None:
    with (
        st.expander("Continue a room from another device", icon=":material/key:"),
        st.form("class_key_form", clear_on_submit=True, border=False),
    ):
        hint = "On the other device it is under Room, in “Continue on another device”."
        secret = "".join(st.text_input("The room's key", type="password", key="class_key", width=480).split())
        st.caption(hint)
        if st.form_submit_button("Continue", key="class_use_key"):
            try:
                rooms().for_teacher(secret)
            except NoAccessError:
                st.error("This key opens no room. Check it: it is much longer than the code, and capitals count.")
            except SchedulingError as error:
                st.error(plain(f"{error}."))
            else:
                keep(secret)
                st.rerun()
