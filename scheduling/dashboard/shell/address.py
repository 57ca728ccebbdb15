"""The browser's address: a link is opened from it, and it keeps the edited cases for a reload."""

import json
import secrets
from typing import Any
from urllib.parse import urlencode, urlsplit

import streamlit as st

from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.dashboard.background import allowance
from scheduling.dashboard.shell import page_settings, state
from scheduling.dashboard.shell.navigation import model_page
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases import links
from scheduling.models import own_part
from scheduling.wording.names import shorten

_RUNS = "address_runs"
_WRITER = "address_writer"
_REFUSAL = "address_refusal"
_MOST_PROBLEMS_SHOWN = 3
_KEPT = "kept"  # The edited cases of the other models. They are in the address bar, but in no link from Share.
_GAME = "game"  # The setting that holds a game under way. That too is in no link from Share.
# st.query_params would add a step to the browser's history with every edit, and Back would seem to do nothing.
# A tab that gets a new session, as after a restart of the server, sends it the link that it was first opened with. That
# session must not write over the newer address, so the tab is reloaded instead.
_REPLACE_QUERY = """<script>/* Run {run} */ {{
  const url = new URL(location.href);
  for (const name of {names}) url.searchParams.delete(name);
  for (const [name, token] of {tokens}) url.searchParams.append(name, token);
  const differs = url.href !== location.href;
  if (differs && (window.addressWriter ?? "{writer}") !== "{writer}") {{
    window.onbeforeunload = null;
    location.reload();
  }} else {{
    window.addressWriter = "{writer}";
    if (differs) history.replaceState(history.state, "", url);
    window.onbeforeunload = {would_lose} ? (event) => event.preventDefault() : null;
  }}
}}</script>"""


def open_link() -> None:
    """Only a session's first run reads the address. Later it may be an older one that Back has brought up."""
    st.session_state[_RUNS] = st.session_state.get(_RUNS, 0) + 1
    if st.session_state[_RUNS] > 1:
        return
    for token in st.query_params.get_all(_KEPT):
        if kept := _decoded(token):
            _open(kept)
    if links.PARAMETER in st.query_params and (shared := _decoded(st.query_params[links.PARAMETER])):
        _open(shared)
        if shared.case.model != page_settings.page_model():
            st.switch_page(model_page(shared.case.model))


def _open(shared: links.Shared) -> None:
    state.set_case(shared.case)
    page_settings.settings(shared.case.model).update(shared.view)
    if from_link := getattr(own_part("scheduling.dashboard.shell.share", shared.case.model), "from_link", None):
        state.set_case(from_link(shared.case))


def _decoded(token: str) -> links.Shared | None:
    try:
        return links.decode_link(token)
    except InvalidInputError as error:
        causes = "; ".join(shorten(str(problem), 200) for problem in error.problems[:_MOST_PROBLEMS_SHOWN])
        st.session_state[_REFUSAL] = state.page_case(), causes
        return None


def show_refusal() -> None:
    """Why the link did not open, for as long as the case that stands in for it is shown."""
    if causes := _refusal():
        st.error(
            f"**This link could not be opened:** {plain(causes)}. "
            f"You are looking at “{plain(state.page_case().name)}” instead.",
            icon=":material/link_off:",
        )


def page_link(path: str) -> str | None:
    """The link to the page at `path` as it is now; `None` if the case is too large for one."""
    case = state.page_case()
    return links.link_to(_page_address(path), _token_of(case, _shared_settings(case)))


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1")


def keep_case(path: str) -> None:
    """Write the cases into the address bar. One that is too large is cleared, or a reload would bring an older one.

    The browser then asks before a reload, since the sidebar's warning can be out of sight.
    """
    if _refusal():
        return  # The link stays, to be tried again after an update.
    tokens, warnings = _kept_tokens(path)
    names = json.dumps([links.PARAMETER, _KEPT])
    script = _REPLACE_QUERY.format(
        run=st.session_state[_RUNS],
        writer=st.session_state.setdefault(_WRITER, secrets.token_hex(4)),
        tokens=json.dumps(tokens),
        names=names,
        would_lose=json.dumps(bool(warnings)),
    )
    with st.container(key="address"):
        st.html(script, unsafe_allow_javascript=True)
    for warning in warnings:
        st.sidebar.caption(f":material/warning: {warning}")


def _kept_tokens(path: str) -> tuple[list[tuple[str, str]], list[str]]:
    """The query that holds the edited cases, the page's own first, and a warning for all that it has no room for."""
    own = page_settings.page_model()
    tokens: list[tuple[str, str]] = []
    warnings = []

    def keep(case: Case, settings: dict[str, Any]) -> bool:
        entry = links.PARAMETER if case.model == own else _KEPT, _token_of(case, settings) or ""
        if not entry[1] or len(f"{_page_address(path)}?{urlencode([*tokens, entry])}") > links.LONGEST_LINK:
            return False
        tokens.append(entry)
        return True

    for case in sorted(filter(_is_edited, state.open_cases()), key=lambda case: case.model != own):
        settings = page_settings.settings(case.model)
        if keep(case, settings):
            continue
        has_game = _GAME in settings
        # The case comes before the game, which can go on without it.
        if not (has_game and keep(case, _shared_settings(case))):
            if case.model == own:
                warnings.append("A reload loses a case this large. Download it under **Share** first.")
            else:
                warnings.append(f"A reload here loses the large case of **{model_page(case.model).title}**.")
            if not has_game or keep(state.opening_case(case.model), {_GAME: settings[_GAME]}):
                continue
        warnings.append("A reload ends the game, since the case is so large.")
    return tokens, warnings


def _is_edited(case: Case) -> bool:
    return case != state.opening_case(case.model) or bool(page_settings.settings(case.model))


def _refusal() -> str | None:
    stand_in, causes = st.session_state.get(_REFUSAL, (None, None))
    if causes and stand_in != state.page_case():
        del st.session_state[_REFUSAL]
        return None
    return str(causes) if causes else None


def _page_address(path: str) -> str:
    """Streamlit reports the address of the page, or only that of the app."""
    root = (st.context.url or "").rstrip("/").removesuffix(f"/{path}")
    return f"{root}/{path}"


def _shared_settings(case: Case) -> dict[str, Any]:
    return {name: value for name, value in page_settings.settings(case.model).items() if name != _GAME}


def _token_of(case: Case, settings: dict[str, Any]) -> str | None:
    return _token(case, json.dumps(settings, sort_keys=True))


@allowance.own_cache(8)
def _token(case: Case, settings: str) -> str | None:
    return links.encode_link(case, json.loads(settings))
