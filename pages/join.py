"""Join a class: a student's seat in a room, made for a phone."""

from pathlib import Path

import streamlit as st

from scheduling.dashboard.shell import cookies
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.views.join import door
from scheduling.dashboard.views.join.seat import show_seat

st.html(Path(door.__file__).with_name("phone.css"))
secret = door.held_seat()
cookies.send(LIMITS.room_days)
if secret:
    show_seat(secret)
else:
    door.show_door()
