"""One or two Gantt charts on a page, with a zoom and a time slider that they share."""

from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from scheduling.charts import gantt
from scheduling.common.numbers import Number
from scheduling.dashboard.views.interstage.folding import chosen_folding
from scheduling.dashboard.views.interstage.time_slider import chosen_moment, show_whereabouts
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem, plain
from scheduling.dashboard.widgets.zoom import chosen_period
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Scenario
from scheduling.wording import findings, units

# With more orders than this, most bars are too narrow for their names.
_FEW_ORDERS = 25


class Titled(NamedTuple):
    plan: Plan
    title: str = ""
    note: str = ""


@st.fragment  # Moving a slider draws only the charts again, not the page.
def show_schedules(
    case: InterstageCase, scenario: Scenario, charts: Sequence[Titled], until: Number = 0, *, transport: bool = True
) -> None:
    """The charts on one time axis, which runs at least to `until`."""
    until = max(until, *(chart.plan.makespan for chart in charts))
    first, controls, rest = st.container(), st.container(gap="xsmall"), st.container()
    with controls:
        period = chosen_period(case, until) if len(case.orders) > _FEW_ORDERS and until else None
        fold = chosen_folding(case)
        moment = chosen_moment(case, *(period or (0, until))) if until else None
    for index, (plan, title, note) in enumerate(charts):
        with rest if index else first:
            if title:
                st.markdown(f"**{title}** &nbsp; :gray[{plain(note)}]")
            alt = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
            topic = f"{scenario}_{file_stem(title or 'schedule')}"
            figure = gantt(case, plan, until=until, period=period, moment=moment, transport=transport, fold=fold)
            blocks.chart(figure, f"schedule_{index}", alt, topic=topic)
        if moment is not None:
            with rest:  # Below the slider, which would otherwise move under the pointer as the lists grow.
                show_whereabouts(case, plan, moment, f"whereabouts_{index}", transport=transport)
