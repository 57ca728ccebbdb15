"""The time slider of a Gantt chart, and the lists of where each order is."""

import math
from fractions import Fraction

import streamlit as st

from scheduling.common.clock import elapsed
from scheduling.common.numbers import Number, simplest
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.zoom import clock_range
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import timeline
from scheduling.interstage.whereabouts import Stage, whereabouts
from scheduling.wording import units
from scheduling.wording.whereabouts import MOST_NAMED, roll_call, stage_name

_FEWEST_STEPS = 60


def chosen_moment(case: InterstageCase, start: Number | float, end: Number | float) -> Number | None:
    """A switch, and behind it a slider from `start` to `end`. `None` while it is off."""
    if not st.toggle("Show where each order is", key="time_slider"):
        return None
    if case.start and (clock := clock_range(case, start, end, _FEWEST_STEPS)):
        first, last, tick = clock
        ticks = math.ceil((last - first) / tick)
        when = st.slider("Time", first, first + ticks * tick, first + ticks // 2 * tick, tick, "ddd D MMM HH:mm")
        return elapsed(case.start, case.time_unit, when)
    step = Fraction(10) ** math.floor(math.log10((end - start) / _FEWEST_STEPS))
    low, high = math.floor(start / step), math.ceil(end / step)
    label = plain(units.with_unit("Time", case.time_unit))
    ends = float(low * step), float(high * step)
    time = st.slider(label, *ends, float((low + high) // 2 * step), float(step), format="localized")
    return simplest(round(time / step) * step)  # Exact, or an order that leaves at 0.3 would still be waiting.


def show_whereabouts(case: InterstageCase, plan: Plan, moment: Number, key: str, *, transport: bool) -> None:
    at = whereabouts(timeline(case, plan), moment)
    stages = [it for it in Stage if transport or it not in (Stage.WAITING_TO_LEAVE, Stage.ON_THE_ROAD)]
    with st.container(horizontal=True, gap="xsmall", border=True, key=key):
        for stage in stages:
            with st.container(gap=None, width=100):
                count = f"**{len(at[stage]):,}**" if at[stage] else ":gray[0]"
                st.markdown(f":small[{plain(stage_name(case, stage))}]  \n{count}")
                if at[stage]:
                    st.caption(plain(roll_call(at[stage])))
    if any(len(orders) > MOST_NAMED for orders in at.values()):
        # Filled only while open, or every move of the slider would send and draw the table.
        folded = st.expander("Where every order is", icon=":material/list:", key=f"{key}_all", on_change="rerun")
        if not folded.open:
            return
        with folded:
            where = {order.id: (stage_name(case, it), order.trip + 1) for it in Stage for order in at[it]}
            blocks.table([{"Order": it, "Where": where[it][0], "Trip": where[it][1]} for it in plan.sequence])
