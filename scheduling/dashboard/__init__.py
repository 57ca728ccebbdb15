"""The Streamlit dashboard: navigation, state, background jobs and shared widgets."""
