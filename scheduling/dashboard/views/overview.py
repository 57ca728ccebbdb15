"""The Overview's four cards, and what they assume of the working hours."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.editor.models.interstage import hours_tab
from scheduling.dashboard.shell.navigation import scenario_page
from scheduling.dashboard.views.interstage import front_picks, plan_blocks
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.results import Coordination, Outcome
from scheduling.wording import doubts, hours, method, units
from scheduling.wording.status import Proof


def show_cards(
    case: InterstageCase,
    singles: Iterable[SearchHandle[Outcome]],
    together: SearchHandle[Coordination],
    coordination: Coordination | None,
    benchmark: SearchHandle[Outcome],
) -> None:
    singles, block = list(singles), st.container(gap="xsmall")
    *columns, last = block.container(key="cards").columns(4, border=True, gap="xsmall")
    baseline = benchmark.result.point if benchmark.result else None
    for column, search in zip(columns, singles, strict=True):
        with column, st.container(gap="xsmall"):
            _top(case, search)
            if not (point := search.result.point if search.result else None):
                st.caption("Open the page for the cause and the cure." if search.proven else "No plan yet.")
            elif search is benchmark:
                for label, value in (
                    (plan_blocks.TIME_LABEL, units.finish(case, point.makespan)),
                    (plan_blocks.COST_LABEL, units.money(case, point.cost)),
                ):
                    st.metric(label, plain(value), "benchmark", "off", delta_arrow="off")
            else:
                plan_blocks.time_metric(case, point, baseline)
                plan_blocks.cost_metric(case, point, baseline)
    with last, st.container(gap="xsmall"):
        _top(case, together, front_picks.proof(case, coordination, benchmark))
        if coordination and coordination.front:
            front_picks.range_metrics(case, coordination)
        else:
            st.caption("Open the page for the cause and the cure." if together.proven else "No plan yet.")
    with block:
        blocks.note(doubts.dominance_notes(case, [*(search.result for search in singles), coordination]))


def show_hours_note(case: InterstageCase) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if note := hours.never_stopping(case):
            st.caption(note, width="content")
            hours_tab.way_to_hours("tertiary")


def _top(case: InterstageCase, search: SearchHandle[Any], picks: Proof | None = None) -> None:
    st.page_link(scenario_page(search.scenario), help=method.SUMMARIES[search.scenario])
    st.caption(method.WHO_DECIDES[search.scenario])
    if picks:
        blocks.proof_badge(picks)
    else:
        plan_blocks.status_badge(case, search)
