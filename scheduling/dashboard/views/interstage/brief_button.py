"""The buttons that download the brief and the dispatch lists."""

from typing import Any

import streamlit as st

from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.waiting_notice import note_beside_download
from scheduling.dashboard.views.interstage.current import chosen_benchmark, current_case
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.replay import chosen_delays
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem
from scheduling.files.brief.dispatch import dispatch_html
from scheduling.files.brief.page import brief_html
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.results import Scenario


def brief_button() -> None:
    note_beside_download("brief", "The brief")
    with st.container(horizontal=True, gap="xsmall"):
        brief_download("brief", "Download the brief")


def brief_download(key: str, label: str) -> None:
    """Both files have the case's deal, and are built when they are asked for."""
    case, benchmark = current_case(), chosen_benchmark()
    worth, method, delays = time_value_of(case), chosen_method(case), chosen_delays()
    asker, given = searches.asker_for(case), todays_plan(case)

    def solved() -> tuple[Any, Any]:
        wanted: dict[str, str] = {} if given else {benchmark: "auto"}
        found = searches.collect(asker, wanted | {Scenario.COORDINATE: method})
        return found[Scenario.COORDINATE], given or found[benchmark]

    blocks.download(
        label,
        lambda: brief_html(case, *solved(), assumed_time_value=worth, delays=delays),
        f"{file_stem(case.name, 'brief')}.html",
        icon=":material/description:",
        key=key,
    )
    blocks.download(
        "Dispatch lists",
        lambda: dispatch_html(case, *solved(), assumed_time_value=worth),
        f"{file_stem(case.name, 'dispatch')}.html",
        icon=":material/local_shipping:",
        key=f"{key}_dispatch",
        help="The 3PL's trips and each plant's sequence, ready to print, with no prices.",
    )
