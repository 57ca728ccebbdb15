"""Streamlit's entry: `streamlit run app.py`."""

import streamlit as st

from scheduling.dashboard import server
from scheduling.dashboard.shell.failures import show_script_error

# Streamlit looks for this very call in the text of the script.
app = st.App(server.MAIN_SCRIPT, lifespan=server.serving, on_script_error=show_script_error)
