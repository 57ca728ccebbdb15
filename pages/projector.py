"""A room as the whole class sees it."""

import streamlit as st

from scheduling.dashboard.views.classroom.invitation import STYLE
from scheduling.dashboard.views.classroom.projector import show_projector

st.html(STYLE)
st.html(STYLE.with_name("projector.css"))
with st.container(key="projector"):
    show_projector()
