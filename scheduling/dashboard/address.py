"""The browser's address: a link is opened from it, and it keeps the edited case for a reload."""

import json
from functools import lru_cache
from urllib.parse import urlsplit

import streamlit as st

from scheduling.common.errors import InvalidInputError
from scheduling.dashboard import state, view
from scheduling.dashboard.text import plain
from scheduling.files import links
from scheduling.interstage.case import InterstageCase
from scheduling.wording.names import shorten

_RUNS = "address_runs"
_REFUSAL = "address_refusal"
_MOST_PROBLEMS_SHOWN = 3
# st.query_params would add a step to the browser's history with every edit, and Back would seem to do nothing.
_REPLACE_QUERY = """<script>/* Run {run} */ {{
  const url = new URL(location.href), token = {token};
  if (token) url.searchParams.set("{name}", token); else url.searchParams.delete("{name}");
  if (url.href !== location.href) history.replaceState(history.state, "", url);
}}</script>"""


def open_link() -> None:
    """Only a session's first run reads the address. Later it may be an older one that Back has brought up."""
    st.session_state[_RUNS] = st.session_state.get(_RUNS, 0) + 1
    if st.session_state[_RUNS] > 1 or links.PARAMETER not in st.query_params:
        return
    try:
        shared = links.decode_link(st.query_params[links.PARAMETER])
    except InvalidInputError as error:
        causes = "; ".join(shorten(str(problem), 200) for problem in error.problems[:_MOST_PROBLEMS_SHOWN])
        st.session_state[_REFUSAL] = state.current_case(), causes
    else:
        state.set_case(shared.case)
        view.settings().update(shared.view)


def show_refusal() -> None:
    """Why the link did not open, for as long as the case that stands in for it is shown."""
    if causes := _refusal():
        st.error(
            f"**This link could not be opened:** {plain(causes)}. "
            f"You are looking at “{plain(state.current_case().name)}” instead.",
            icon=":material/link_off:",
        )


def page_link(path: str) -> str | None:
    """The link to the page at `path` as it is now; `None` if the case is too large for one."""
    return links.link_to(_page_address(path), _current_token())


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1")


def keep_case(path: str) -> None:
    """Write the case into the address bar. One that is too large clears it, or a reload would bring an older one."""
    if _refusal():
        return  # The link stays, to be tried again after an update.
    fits = page_link(path) is not None
    untouched = state.current_case() == state.opening_case() and not view.settings()
    token = json.dumps(_current_token() if fits and not untouched else None)
    script = _REPLACE_QUERY.format(run=st.session_state[_RUNS], token=token, name=links.PARAMETER)
    with st.container(key="address"):
        st.html(script, unsafe_allow_javascript=True)
    if not fits:
        st.sidebar.caption(":material/warning: A reload loses a case this large. Download it under **Share** first.")


def _refusal() -> str | None:
    stand_in, causes = st.session_state.get(_REFUSAL, (None, None))
    if causes and stand_in != state.current_case():
        del st.session_state[_REFUSAL]
        return None
    return str(causes) if causes else None


def _page_address(path: str) -> str:
    """Streamlit reports the address of the page, or only that of the app."""
    root = (st.context.url or "").rstrip("/").removesuffix(f"/{path}")
    return f"{root}/{path}"


def _current_token() -> str | None:
    return _token(state.current_case(), json.dumps(view.settings(), sort_keys=True))


@lru_cache(maxsize=16)
def _token(case: InterstageCase, settings: str) -> str | None:
    return links.encode_link(case, json.loads(settings))
