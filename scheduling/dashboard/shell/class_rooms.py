"""The server's rooms, and who is asking for them."""

import os
from pathlib import Path

import platformdirs
import streamlit as st

from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.shell.streamlit_internals import session_id
from scheduling.teaching.rooms.service import Rooms
from scheduling.teaching.rooms.store import Store
from scheduling.teaching.rooms.throttle import Visitor


@st.cache_resource(show_spinner=False)
def rooms() -> Rooms:
    folder = Path(os.environ.get("INTERSTAGE_DATA") or platformdirs.user_data_dir("interstage", appauthor=False))
    return Rooms(
        Store(folder.expanduser() / "rooms.sqlite"),
        password=os.environ.get("INTERSTAGE_TEACHER_PASSWORD", ""),
        most_rooms=LIMITS.most_rooms,
        days=LIMITS.room_days,
        gone_seconds=LIMITS.gone_seconds,
    )


def visitor() -> Visitor:
    address = st.context.ip_address
    return Visitor(session_id(), address if isinstance(address, str) else "")
