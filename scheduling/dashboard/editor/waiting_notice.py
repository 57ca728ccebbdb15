"""Says on every page, and beside every download, that edits are waiting, and leads to them."""

from collections.abc import Sequence
from contextlib import AbstractContextManager

import streamlit as st

from scheduling.dashboard.shell.page_settings import session_key
from scheduling.dashboard.widgets import scrolling, waiting
from scheduling.dashboard.widgets.text import listed, plain
from scheduling.paths import app_root

_WANTED_TAB = "wanted_tab"
_JUST_LED = "just_led_to_a_tab"
_ICON = ":material/warning:"
_MOST_PROBLEMS_SHOWN = 3


def show_banner() -> None:
    edits = waiting.edits_of_the_case()
    # The container is always there, or the page below would be drawn anew and its inputs lose their focus.
    with st.container(key="waiting", gap="xsmall"):
        if edits:
            problems = [problem for edit in edits.values() for problem in edit.problems]
            heading = "Some of your edits are waiting. Results and files leave them out."
            st.warning(listed(heading, problems, _MOST_PROBLEMS_SHOWN), icon=_ICON)
            with st.container(horizontal=True, gap="xsmall"):
                way_buttons("banner", "Mend")
                st.button("Discard them", key="waiting_discard", on_click=waiting.discard, args=tuple(edits))


def note_beside_download(key: str, what: str) -> None:
    """`what` is the subject of a sentence, such as "The brief"."""
    with st.container(gap="xsmall", width="content"):
        if waiting.edits_of_the_case():
            st.warning(f"{what} will leave out your edits that are waiting.", icon=_ICON)
            with st.container(horizontal=True, gap="xsmall"):
                way_buttons(key, "Mend")


def way_buttons(key: str, lead: str) -> None:
    """A button for each place where an edit waits."""
    homes = dict.fromkeys(edit.home for edit in waiting.edits_of_the_case().values() if edit.home)
    for home in homes:
        if st.button(
            plain(f"{lead} “{home.title}”"), key=f"{key}_way_{home.title}", icon=":material/edit_note:", type="primary"
        ):
            lead_to(home)


def lead_to(home: waiting.Home) -> None:
    """Open that page on that tab. This ends the run."""
    st.session_state[session_key(_WANTED_TAB)] = _wanted_tab()[0] + 1, home.title
    st.session_state[_JUST_LED] = True
    st.switch_page(app_root() / f"pages/{home.page}.py")


def editor_tabs(titles: Sequence[str], key: str) -> Sequence[AbstractContextManager[object]]:
    """Tabs that `lead_to` can open. The browser keeps the open tab under the key, so each way needs a new one."""
    ways, wanted = _wanted_tab()
    key = f"{key}_{ways}"
    tabs = st.tabs(titles, default=wanted if wanted in titles else None, key=key)
    if st.session_state.pop(_JUST_LED, False) and wanted in titles:
        scrolling.to_container(key, ways)
    return tabs


def _wanted_tab() -> tuple[int, str]:
    wanted: tuple[int, str] = st.session_state.get(session_key(_WANTED_TAB), (0, ""))
    return wanted
