"""One or two Gantt charts on a page, with a zoom that they share."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from scheduling.charts import gantt
from scheduling.common.numbers import Number
from scheduling.dashboard import widgets
from scheduling.dashboard.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.wording import findings, units

# With more orders than this, most bars are too narrow for their names.
_FEW_ORDERS = 25


class Titled(NamedTuple):
    plan: Plan
    title: str = ""
    note: str = ""


def show_schedules(case: InterstageCase, charts: Sequence[Titled], until: Number = 0) -> None:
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
            widgets.chart(gantt(case, plan, until=until, period=period), f"schedule_{index}", alt)


def _period(case: InterstageCase, until: Number) -> tuple[float, float] | None:
    step = 10.0 ** math.floor(math.log10(until / 100))
    end = round(math.ceil(float(until) / step) * step, 12)
    label = plain(units.with_unit("Zoom to a period", case.time_unit))
    start, stop = st.slider(label, 0.0, end, (0.0, end), step, format="localized")
    return None if (start, stop) == (0, end) else (start, max(stop, start + step))
