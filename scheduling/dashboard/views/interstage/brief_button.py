"""The button that downloads the brief."""

import streamlit as st

from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.interstage import deal_terms
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.plan import today
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.brief.page import brief_html
from scheduling.interstage.results import Coordination, Scenario

# How long a download waits for searches, before it takes the best that they have found.
PATIENCE_SECONDS = 12


def brief_button(label: str = "Download the brief") -> None:
    note_beside_download("brief", "The brief")
    brief_download("brief", label)


def brief_download(key: str, label: str) -> None:
    """The brief has the terms of the page Share the savings, and is built when it is asked for."""
    case, asker, benchmark = state.current_case(), searches.this_session(), state.benchmark()
    worth, power, method = deal_terms.time_value(case), deal_terms.power(), chosen_method(case)
    given = today.benchmark(case)

    def build() -> bytes:
        wanted = [Scenario.COORDINATE] if given else [benchmark, Scenario.COORDINATE]
        found = searches.collect(asker, wanted, method, PATIENCE_SECONDS)
        together, before = found[Scenario.COORDINATE], given or found[benchmark]
        assert isinstance(together, Coordination)
        assert not isinstance(before, Coordination)
        return brief_html(case, together, before, power=power, assumed_time_value=worth)

    st.download_button(
        label,
        build,
        file_name=f"{file_stem(case.name, 'brief')}.html",
        mime="text/html",
        icon=":material/description:",
        on_click="ignore",
        key=key,
    )
