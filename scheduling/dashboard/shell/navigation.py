"""The dashboard's pages. A new page is a file in pages/ and a line in `sections`."""

from copy import copy
from pathlib import Path

import streamlit as st

from scheduling.interstage.results import Scenario
from scheduling.models import MODELS
from scheduling.paths import app_root
from scheduling.wording.names import TITLES

# Run a class may be projected, and the case's terms are the students' secrets.
PAGES_WITHOUT_A_CASE = ("study", "glossary", "class")
# For a student's phone and for the projector: no navigation, no case and no Share menu.
BARE_PAGES = ("join", "projector")

_PAGES = "made_pages"
_OTHER_MODELS = "To customers"
_SCENARIO_ICONS = {
    Scenario.MANUFACTURER_DOMINATES: "factory",
    Scenario.PROVIDER_DOMINATES: "local_shipping",
    Scenario.PROVIDER_NEGOTIATES: "swap_horiz",
    Scenario.COORDINATE: "handshake",
}


def sections() -> dict[str, list[st.Page]]:
    opening, *others = map(model_page, MODELS)
    return {
        "": [
            opening,
            start_page(),
            _page("case", "Case", "edit_note"),
        ],
        "Scenarios": [scenario_page(scenario) for scenario in Scenario],
        "Deal": [
            savings_page(),
            _page("what-if", "What if", "tune"),
            _page("variants", "Compare variants", "keep"),
            _page("replay", "Replay with delays", "hourglass_bottom"),
        ],
        _OTHER_MODELS: others,
        "Learn": [
            _page("lessons", "Lessons", "school"),
            _page("plan", "Plan it yourself", "edit_calendar"),
            _page("negotiate", "Negotiate", "forum"),
            _page("class", "Run a class", "groups"),
            _page("join", "Join a class", "qr_code"),
            _page("projector", "Projector", "tv"),
            _page("teacher", "For the teacher", "co_present"),
            _page("study", "Study", "science"),
            _page("glossary", "Glossary", "dictionary"),
        ],
    }


def show_navigation(all_sections: dict[str, list[st.Page]], current: st.Page) -> None:
    """Sections fold, which leaves room for the terms below them. The scenarios stay in view on interstage pages."""
    here = next(title for title, pages in all_sections.items() if current.url_path in [it.url_path for it in pages])
    always_open = ("",) if here == _OTHER_MODELS else ("", "Scenarios")
    with st.sidebar, st.container(key="navigation", gap=None):
        for title, pages in all_sections.items():
            if title in always_open:
                place = st.container(gap=None)
                if title:
                    place.caption(title)
            else:
                place = st.expander(title, expanded=title == here).container(gap=None)
            for page in pages:
                if page.url_path != "projector":  # It needs a room's link.
                    place.page_link(page, width="stretch")


def start_page() -> st.Page:
    return _page("start", "Use your own orders", "upload_file")


def savings_page() -> st.Page:
    return _page("savings", "Share the savings", "payments")


def scenario_page(scenario: Scenario) -> st.Page:
    return _page(scenario.value, TITLES[scenario], _SCENARIO_ICONS[scenario])


def model_page(model: str) -> st.Page:
    """The page on which a case of this model opens."""
    return _page(MODELS[model].page, MODELS[model].title, MODELS[model].icon)


def _page(address: str, title: str, icon: str) -> st.Page:
    """Made once a session, since it is slow. Each run gets a copy, because Streamlit marks the page that it runs."""
    made: dict[str, st.Page] = st.session_state.setdefault(_PAGES, {})
    if address not in made:
        path, is_first = _file(address), address == "overview"
        made[address] = st.Page(path, title=title, icon=f":material/{icon}:", url_path=address, default=is_first)
    return copy(made[address])


def _file(address: str) -> Path:
    """A page's file is named after its address, with underscores and "provider" for "3pl"."""
    return app_root() / "pages" / f"{address.replace('3pl', 'provider').replace('-', '_')}.py"
