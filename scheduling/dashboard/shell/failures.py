"""What a visitor is told about a fault. Its details go to the log, and to whoever sits at the server."""

import streamlit as st

from scheduling.common.errors import BrokenPlanError, SchedulingError
from scheduling.dashboard.shell.connection import is_at_the_server

_IN_THE_LOG = "The details are in the server's log."


def is_for_users(error: Exception) -> bool:
    return isinstance(error, SchedulingError) and not isinstance(error, BrokenPlanError)


def cause_of(error: Exception) -> str:
    if is_for_users(error):
        return str(error)
    return f"{type(error).__name__}: {error}" if is_at_the_server() else _IN_THE_LOG


def show_script_error(error: Exception) -> bool:
    """For an error that a page, a callback or a fragment lets through. Streamlit has logged it."""
    if is_at_the_server():
        st.exception(error)
    else:
        advice = "Try again, or open another page. If it keeps happening, tell whoever runs this server."
        st.error(f"Something went wrong on this page. {advice} {_IN_THE_LOG}", icon=":material/error:")
    return True
