"""All that the dashboard asks of Streamlit beyond its public API, apart from the selectors in style.css."""

from collections.abc import Callable
from itertools import count

import streamlit as st
from streamlit import runtime
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id
from streamlit.web.server.starlette.starlette_app_utils import decode_xsrf_token_string
from streamlit.web.server.starlette.starlette_server_config import XSRF_COOKIE_NAME

_BUSY_SECONDS = 0.1
_tickers = count()
_CLICKS = ("trigger_value", "string_trigger_value", "json_trigger_value", "chat_input_value")


def session_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def browser_id() -> str:
    """The same for all tabs of a browser: the token in Streamlit's XSRF cookie. Empty if there is none."""
    cookie = st.context.cookies.get(XSRF_COOKIE_NAME)
    token = decode_xsrf_token_string(cookie)[0] if isinstance(cookie, str) else None
    return token.hex() if token else ""


def is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


def is_echo() -> bool:
    """Whether a callback of an input outside the fragments comes from a fragment's run, and so from no edit.

    Each tick of a progress bar sends the values of all inputs. A browser that has yet to draw a new case sends those
    of the old one, and Streamlit takes them for changes.
    """
    context = get_script_run_ctx()
    return bool(context and context.fragment_ids_this_run)


def is_served() -> bool:
    """Whether this run has a browser, which a test's has not."""
    return runtime.exists() and runtime.get_instance().is_active_session(session_id()) is True


def rerun_when_idle(session: str, is_wanted: Callable[[], bool]) -> None:
    """Draw a session's page again, from any thread. `is_wanted` is asked at the last moment.

    It waits for a run to end, since cutting that short could lose the click that began it.
    """
    server = runtime.get_instance()
    loop = server._get_async_objs().eventloop

    def attempt() -> None:
        if not server.is_active_session(session) or (app := server.get_app_session(session)) is None:
            return
        if app._scriptrunner is not None:
            loop.call_later(_BUSY_SECONDS, attempt)
        elif is_wanted():
            app.request_rerun(_unchanged(app))

    loop.call_soon_threadsafe(attempt)


def _unchanged(app: AppSession) -> ClientState:
    """The browser's last request, without its click and without the inputs that the page has written since.

    Streamlit takes an input that is left out for a new one, and writes its old text over what is being typed.
    """
    request, state = ClientState(), app.session_state
    request.CopyFrom(app._client_state)
    request.widget_states.widgets.extend(
        it
        for it in state.get_widget_states()
        if it.WhichOneof("value") not in _CLICKS and not state.is_new_state_value(user_key_from_element_id(it.id) or "")
    )
    return request


def tick_for_this_run(tick: Callable[[], None], seconds: float) -> None:
    """Have the browser call `tick` every so often, until the page is drawn again.

    A tick that comes just as a run ends makes Streamlit drop the rest of that run's page, unless its fragment is gone.
    Fragments are known by name, so each run's has a new one.
    """

    def named() -> None:
        tick()

    named.__qualname__ = f"tick_{next(_tickers)}"
    st.fragment(named, run_every=seconds)()
