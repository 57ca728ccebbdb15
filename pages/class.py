"""The teacher's side of a room, in which a class negotiates live."""

import streamlit as st

from scheduling.dashboard.shell import cookies
from scheduling.dashboard.shell.limits import LIMITS
from scheduling.dashboard.views.classroom.invitation import STYLE
from scheduling.dashboard.views.classroom.room import show_class

st.html(STYLE)
with st.container():
    show_class()
cookies.send(LIMITS.room_days)
