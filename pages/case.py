"""Open, edit and download the case that all other pages solve."""

import streamlit as st

from scheduling.dashboard import waiting_notice
from scheduling.dashboard.case_editor import changes, details, intakes, sources, timetable, vehicles

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Case")
    with st.container(horizontal=True, width="content", gap="xsmall"):
        waiting_notice.way_buttons("title", "Edits waiting in")
    changes.undo_buttons(on_step=intakes.close_reports)
    sources.download_menu()
details.summary()
sources.choose_source(intakes.UPLOAD, sources.INTERSTAGE_OFFER, intakes.start_afresh)

titles = ["Orders", "Vehicles", "Timetable", "Names and units"]
orders, fleet, departures, names = waiting_notice.editor_tabs(titles, "case_tab")
with orders:
    details.edit_orders()
with fleet:
    vehicles.edit_fleet()
with departures:
    timetable.edit_timetable()
with names:
    details.edit_names("case")
