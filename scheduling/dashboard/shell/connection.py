"""Who is at the other end of a session."""

from urllib.parse import urlsplit

import streamlit as st

from scheduling.dashboard.background.turns import Owner
from scheduling.dashboard.shell.streamlit_internals import browser_id, session_id

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_PROXY_HEADERS = ("x-forwarded-", "forwarded", "x-real-ip", "via")


def owner() -> Owner:
    address = st.context.ip_address
    return Owner(session_id(), browser_id() or session_id(), address if isinstance(address, str) else "")


def is_at_the_server() -> bool:
    """Behind a proxy everyone comes from loopback, so the browser must have asked for loopback too, and directly."""
    headers = st.context.headers
    if st.context.ip_address or any(name.lower().startswith(_PROXY_HEADERS) for name in headers):
        return False
    try:
        return all(urlsplit(it).hostname in _LOOPBACK for it in (f"//{headers['Host']}", headers["Origin"]))
    except (KeyError, ValueError):
        return False
