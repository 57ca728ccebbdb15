"""The dashboard's pages. A new page is a file in pages/ and a line in `sections`."""

import streamlit as st

from scheduling.interstage.results import Scenario
from scheduling.paths import app_root
from scheduling.wording.names import TITLES

_SCENARIO_ICONS = {
    Scenario.MANUFACTURER_DOMINATES: "factory",
    Scenario.PROVIDER_DOMINATES: "local_shipping",
    Scenario.PROVIDER_NEGOTIATES: "swap_horiz",
    Scenario.COORDINATE: "handshake",
}


def sections() -> dict[str, list[st.Page]]:
    return {
        "": [
            _page("overview", "Overview", "dashboard"),
            _page("case", "Case", "edit_note"),
        ],
        "Scenarios": [scenario_page(scenario) for scenario in Scenario],
        "Deal": [
            _page("savings", "Share the savings", "payments"),
            _page("what-if", "What if", "tune"),
            _page("variants", "Compare variants", "keep"),
            _page("replay", "Replay with delays", "hourglass_bottom"),
        ],
        "Learn": [
            _page("lessons", "Lessons", "school"),
            _page("plan", "Plan it yourself", "edit_calendar"),
            _page("negotiate", "Negotiate", "forum"),
            _page("teacher", "For the teacher", "co_present"),
            _page("study", "Study", "science"),
            _page("glossary", "Glossary", "dictionary"),
        ],
    }


def scenario_page(scenario: Scenario) -> st.Page:
    return _page(scenario.value, TITLES[scenario], _SCENARIO_ICONS[scenario])


def _page(address: str, title: str, icon: str) -> st.Page:
    """A page's file is named after its address, with underscores and "provider" for "3pl"."""
    path = app_root() / "pages" / f"{address.replace('3pl', 'provider').replace('-', '_')}.py"
    return st.Page(path, title=title, icon=f":material/{icon}:", url_path=address, default=address == "overview")
