"""The Streamlit dashboard. Streamlit puts this folder on `sys.path`, so no name in it may be a library's."""
