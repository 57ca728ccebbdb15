"""One or two Gantt charts on a page, with a zoom and a time slider that they share."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import streamlit as st

from scheduling.charts import gantt
from scheduling.common.case import Case
from scheduling.common.clock import elapsed
from scheduling.common.numbers import Number
from scheduling.dashboard.views.interstage.time_slider import chosen_moment, clock_range, show_whereabouts
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import file_stem, plain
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
        moment = chosen_moment(case, *(period or (0, until))) if until else None
    for index, (plan, title, note) in enumerate(charts):
        with rest if index else first:
            if title:
                st.markdown(f"**{title}** &nbsp; :gray[{plain(note)}]")
            alt = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
            topic = f"{scenario}_{file_stem(title or 'schedule')}"
            figure = gantt(case, plan, until=until, period=period, moment=moment, transport=transport)
            blocks.chart(figure, f"schedule_{index}", alt, topic=topic)
        if moment is not None:
            with rest:  # Below the slider, which would otherwise move under the pointer as the lists grow.
                show_whereabouts(case, plan, moment, f"whereabouts_{index}", transport=transport)


def chosen_period(case: Case, until: Number, key: str | None = None, opening: float = 1) -> tuple[float, float] | None:
    """A zoom slider, which opens on the first share `opening` of the time. `None` is all of it."""
    if clock := clock_range(case, 0, until, 50):
        return _clock_period(*clock, case.time_unit, key and f"{key}_{clock}", opening)
    step = 10.0 ** math.floor(math.log10(until / 100))
    end = round(math.ceil(float(until) / step) * step, 12)
    label = plain(units.with_unit("Zoom to a period", case.time_unit))
    start, stop = st.slider(
        label,
        0.0,
        end,
        (0.0, min(end, round(math.ceil(opening * end / step) * step, 12))),
        step,
        format="localized",
        key=key,
    )
    return None if (start, stop) == (0, end) else (start, max(stop, start + step))


def _clock_period(
    first: datetime, finish: datetime, step: timedelta, unit: str, key: str | None, opening: float
) -> tuple[float, float] | None:
    last = first + math.ceil((finish - first) / step) * step
    opened = (first, first + math.ceil(opening * ((last - first) // step)) * step)
    start, stop = st.slider("Zoom to a period", first, last, opened, step, format="ddd D MMM HH:mm", key=key)
    if (start, stop) == (first, last):
        return None
    return float(elapsed(first, unit, start)), float(elapsed(first, unit, max(stop, start + step)))
