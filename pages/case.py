"""Open, edit and download the case that all other pages solve."""

import streamlit as st

from scheduling.dashboard.case_editor import changes, details, intakes, sources, timetable, vehicles

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Case")
    changes.undo_buttons(on_step=intakes.close_reports)
    sources.download_menu()
details.summary()
sources.choose_source(intakes.UPLOAD, sources.INTERSTAGE_OFFER, intakes.start_afresh)

orders, fleet, departures, names = st.tabs(["Orders", "Vehicles", "Timetable", "Names and units"], key="case_tab")
with orders:
    details.edit_orders()
with fleet:
    vehicles.edit_fleet()
with departures:
    timetable.edit_timetable()
with names:
    details.edit_names()
