"""Streamlit's entry: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st

import scheduling.dashboard.shell.limits  # Refuses a bad setting before the server starts.

# Navigation lives in a script away from pages/: beside that folder, the first deep link on a cold server breaks.
app = st.App(Path(scheduling.dashboard.__file__).with_name("main.py"))
