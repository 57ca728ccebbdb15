"""Secrets that a browser keeps. They stay out of the address, which is projected, shared and logged."""

import json
import re

import streamlit as st

_CHANGED = "changed_cookies"
_PREFIX = "interstage_"
_SAFE = re.compile(r"[\w.~-]{1,3000}", re.ASCII)
_SCRIPT = """<script>for (const [name, value] of {cookies}) {{
  const secure = location.protocol === "https:" ? "; secure" : "";
  document.cookie = `${{name}}=${{value}}; path=/; max-age=${{value ? {seconds} : 0}}; samesite=lax${{secure}}`;
}}</script>"""


def recall(name: str) -> str:
    """Empty if there is none. A session reads the browser's cookies only when it connects."""
    value = st.session_state.get(_CHANGED, {}).get(name, st.context.cookies.get(_PREFIX + name))
    return value if isinstance(value, str) and _SAFE.fullmatch(value) else ""


def recall_all(start: str) -> list[str]:
    """The values of all whose names begin so."""
    sent = (name.removeprefix(_PREFIX) for name in st.context.cookies if name.startswith(_PREFIX))
    names = {*sent, *st.session_state.get(_CHANGED, {})}
    return [value for name in names if name.startswith(start) and (value := recall(name))]


def remember(name: str, value: str) -> None:
    """`value` holds only letters, digits and `._~-`. An empty one forgets it. It may be called from a callback."""
    assert not value or _SAFE.fullmatch(value)
    st.session_state.setdefault(_CHANGED, {})[name] = value


def send(days: int) -> None:
    """Call it once in each run of a page that remembers something."""
    cookies = [(_PREFIX + name, value) for name, value in st.session_state.get(_CHANGED, {}).items()]
    with st.container(key="cookies"):
        if cookies:
            st.html(_SCRIPT.format(cookies=json.dumps(cookies), seconds=days * 86_400), unsafe_allow_javascript=True)
