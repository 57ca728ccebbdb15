"""The Negotiate page: setting a game up, playing it, and the debrief."""

# Streamlit would load it for the first table. Plotly fails if a quick click draws a chart while it is half loaded.
import pandas  # noqa: F401
