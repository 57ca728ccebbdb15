"""The script that Streamlit runs for every page."""

from scheduling.dashboard.shell.frame import show_page

show_page()
