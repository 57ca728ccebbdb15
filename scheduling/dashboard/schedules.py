"""One or two Gantt charts on a page, with a zoom that they share."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

import streamlit as st

from scheduling.charts import gantt
from scheduling.common.clock import clock_time, elapsed
from scheduling.common.numbers import Number
from scheduling.dashboard import widgets
from scheduling.dashboard.text import file_stem, plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Scenario
from scheduling.wording import findings, units

# With more orders than this, most bars are too narrow for their names.
_FEW_ORDERS = 25
_CLOCK_STEPS = [timedelta(minutes=minutes) for minutes in (1, 5, 15, 60, 360, 1_440)]
_SLIDER_YEARS = range(1700, 2200)  # A slider counts microseconds from 1970 in a JavaScript number.


class Titled(NamedTuple):
    plan: Plan
    title: str = ""
    note: str = ""


def show_schedules(case: InterstageCase, scenario: Scenario, charts: Sequence[Titled], until: Number = 0) -> None:
    """The charts on one time axis, which runs at least to `until`."""
    until = max(until, *(chart.plan.makespan for chart in charts))
    first, zoom, rest = st.container(), st.container(), st.container()
    with zoom:
        period = _period(case, until) if len(case.orders) > _FEW_ORDERS and until else None
    for index, (plan, title, note) in enumerate(charts):
        with rest if index else first:
            if title:
                st.markdown(f"**{title}** &nbsp; :gray[{plain(note)}]")
            alt = f"Gantt chart: {findings.trip_mix(plan)}, finished {units.moment(case, plan.makespan)}."
            topic = f"{scenario}_{file_stem(title or 'schedule')}"
            widgets.chart(gantt(case, plan, until=until, period=period), f"schedule_{index}", alt, topic=topic)


def _period(case: InterstageCase, until: Number) -> tuple[float, float] | None:
    finish = clock_time(case.start, case.time_unit, until)
    if case.start and finish and {case.start.year, finish.year} <= set(_SLIDER_YEARS):
        steps = [step for step in _CLOCK_STEPS if step <= (finish - case.start) / 50]
        if steps:
            return _clock_period(case.start, finish, steps[-1], case.time_unit)
    step = 10.0 ** math.floor(math.log10(until / 100))
    end = round(math.ceil(float(until) / step) * step, 12)
    label = plain(units.with_unit("Zoom to a period", case.time_unit))
    start, stop = st.slider(label, 0.0, end, (0.0, end), step, format="localized")
    return None if (start, stop) == (0, end) else (start, max(stop, start + step))


def _clock_period(first: datetime, finish: datetime, step: timedelta, unit: str) -> tuple[float, float] | None:
    last = first + math.ceil((finish - first) / step) * step
    start, stop = st.slider("Zoom to a period", first, last, (first, last), step, format="ddd D MMM HH:mm")
    if (start, stop) == (first, last):
        return None
    return float(elapsed(first, unit, start)), float(elapsed(first, unit, max(stop, start + step)))
