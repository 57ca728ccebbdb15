"""The browser's address: a link is opened from it, and it keeps the edited cases for a reload."""

import json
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
_REFUSAL = "address_refusal"
_MOST_PROBLEMS_SHOWN = 3
_KEPT = "kept"  # The edited cases of the other models. They are in the address bar, but in no link from Share.
# st.query_params would add a step to the browser's history with every edit, and Back would seem to do nothing.
_REPLACE_QUERY = """<script>/* Run {run} */ {{
  const url = new URL(location.href);
  for (const name of {names}) url.searchParams.delete(name);
  for (const [name, token] of {tokens}) url.searchParams.append(name, token);
  if (url.href !== location.href) history.replaceState(history.state, "", url);
  window.onbeforeunload = {would_lose} ? (event) => event.preventDefault() : null;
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
    return links.link_to(_page_address(path), _token_of(state.page_case()))


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1")


def keep_case(path: str) -> None:
    """Write the cases into the address bar. One that is too large is cleared, or a reload would bring an older one.

    The browser then asks before a reload, since the sidebar's warning can be out of sight.
    """
    if _refusal():
        return  # The link stays, to be tried again after an update.
    tokens, lost = _kept_tokens(path)
    names = json.dumps([links.PARAMETER, _KEPT])
    script = _REPLACE_QUERY.format(
        run=st.session_state[_RUNS], tokens=json.dumps(tokens), names=names, would_lose=json.dumps(bool(lost))
    )
    with st.container(key="address"):
        st.html(script, unsafe_allow_javascript=True)
    for case in lost:
        if case.model == page_settings.page_model():
            warning = "A reload loses a case this large. Download it under **Share** first."
        else:
            warning = f"A reload here loses the large case of **{model_page(case.model).title}**."
        st.sidebar.caption(f":material/warning: {warning}")


def _kept_tokens(path: str) -> tuple[list[tuple[str, str]], list[Case]]:
    """The query that holds the edited cases, the page's own first, and the cases for which it has no room."""
    own = page_settings.page_model()
    tokens: list[tuple[str, str]] = []
    lost = []
    for case in sorted(filter(_is_edited, state.open_cases()), key=lambda case: case.model != own):
        name, token = links.PARAMETER if case.model == own else _KEPT, _token_of(case)
        if token and len(f"{_page_address(path)}?{urlencode([*tokens, (name, token)])}") <= links.LONGEST_LINK:
            tokens.append((name, token))
        else:
            lost.append(case)
    return tokens, lost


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


def _token_of(case: Case) -> str | None:
    return _token(case, json.dumps(page_settings.settings(case.model), sort_keys=True))


@allowance.own_cache(8)
def _token(case: Case, settings: str) -> str | None:
    return links.encode_link(case, json.loads(settings))
