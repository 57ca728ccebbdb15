"""All that the dashboard asks of Streamlit beyond its public API, apart from the selectors in style.css."""

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


def is_echo() -> bool:
    """Whether a callback of an input outside the fragments comes from a fragment's run, and so from no edit.

    Each tick of a progress bar sends the values of all inputs. A browser that has yet to draw a new case sends those
    of the old one, and Streamlit takes them for changes.
    """
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)
