"""Open, edit and download the case that all other pages solve."""

import streamlit as st

from scheduling.dashboard.editor import sources, waiting_notice
from scheduling.dashboard.editor.tabs import edit_case
from scheduling.dashboard.views.case import show_summary

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Case", anchor=False)
    with st.container(horizontal=True, width="content", gap="xsmall"):
        waiting_notice.way_buttons("title", "Edits waiting in")
    sources.download_menu()
st.caption("A case is all that gets planned: the orders, the two plants, and the transport between them.")
show_summary()
edit_case()
