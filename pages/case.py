"""Open, edit and download the case that all other pages solve."""

import streamlit as st

from scheduling.dashboard.editor import departures as timetable
from scheduling.dashboard.editor import history, names_tab, sources, waiting_notice
from scheduling.dashboard.editor.models.interstage import vehicles
from scheduling.dashboard.editor.uploads import intakes

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Case")
    with st.container(horizontal=True, width="content", gap="xsmall"):
        waiting_notice.way_buttons("title", "Edits waiting in")
    history.undo_buttons(on_step=intakes.close_reports)
    sources.download_menu()
names_tab.summary()
sources.choose_source(intakes.UPLOAD, sources.INTERSTAGE_OFFER, intakes.start_afresh)

titles = ["Orders", "Vehicles", "Timetable", "Names and units"]
orders, fleet, departures, names = waiting_notice.editor_tabs(titles, "case_tab")
with orders:
    names_tab.edit_orders()
with fleet:
    vehicles.edit_fleet()
with departures:
    timetable.edit_timetable()
with names:
    names_tab.edit_names("case")
