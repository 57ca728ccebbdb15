"""What a page offers when the interstage case has no plan."""

from functools import lru_cache
from typing import Any

import streamlit as st

from scheduling.common.clock import clock_time
from scheduling.common.numbers import Number
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor import history
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.promise import working_promise
from scheduling.paths import app_root
from scheduling.wording import units

_SEARCH_SECONDS = 1.0  # The page waits for it.


def explain_no_plan(search: SearchHandle[Any]) -> None:
    blocks.why_no_plan(search, offer_remedies)


def offer_remedies() -> None:
    case = current_case()
    # Cases that differ only in their start share one search, so its reason cannot give clock times.
    if start := clock_time(case.start, case.time_unit, 0):
        st.caption(plain(f"These times count from the start, {start:%a} {start.day} {start:%b at %H:%M}."))
    with st.container(horizontal=True, vertical_alignment="center"):
        if case.responsiveness is not None and (promise := _promise(case.essentials())) is not None:
            st.button(
                plain(f"Set the promise to {units.time(case, promise)}"),
                type="primary",
                key="cure_promise",
                help="With this promise all four scenarios have a plan.",
                on_click=_set_promise,
                args=(promise,),
            )
        st.page_link(
            app_root() / "pages/case.py", label="Change the timetable or vehicles", icon=":material/edit_note:"
        )


@lru_cache(maxsize=32)
def _promise(case: InterstageCase) -> Number | None:
    return working_promise(case, _SEARCH_SECONDS)


def _set_promise(promise: Number) -> None:
    history.adopt("lengthen the delivery promise", current_case().replace(responsiveness=promise))
