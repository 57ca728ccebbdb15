"""Both parties plan together: the front, Mechanism 2, and the schedule of any plan on it."""

from functools import partial

import streamlit as st

from scheduling import Scenario
from scheduling.charts import front_chart
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.interstage import front_picks
from scheduling.dashboard.views.interstage.method_choice import chosen_method, show_method_choice
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.dashboard.widgets import blocks
from scheduling.wording import findings, tables

FEW_PLANS = 8

case = state.current_case()
searches.start(state.benchmark())
search, benchmark = searches.coordination(chosen_method(case)), searches.outcome(state.benchmark())
result = front_picks.against(search.result, benchmark.result)

blocks.heading(case, search)
show_progress(search, benchmark)
if result:
    blocks.finding(findings.coordination_finding(case, result, benchmark.scenario))
plans = {}
if result and result.front:
    front, picks = result.front, result.mechanism2
    with st.container():
        if picks:
            front_picks.pick_metrics(case, picks)
            front_picks.picks_proof(result)
        else:
            front_picks.why_no_picks(benchmark)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        blocks.benchmark_choice()
        zoom = picks is not None and len(front) > FEW_PLANS and st.toggle("Zoom to where both gain")
    index = front_picks.chosen_index(result)
    blocks.chart(
        front_chart(case, result, selected=index, zoom=zoom),
        front_picks.FRONT_KEY,
        "The efficient plans by finish time and transport cost.",
        None if blocks.on_phone() else partial(front_picks.take_click, front),  # A clickable chart swallows swipes.
    )
    front_picks.plan_list(case, result, index)
    plan = plans["The plan"] = front[index]
    blocks.figures(case, plan, plan, picks.benchmark if picks else None, promised=False)
    # All plans that both parties accept share a time axis.
    show_schedules(case, Scenario.COORDINATE, [Titled(plan)], picks.benchmark.makespan if picks else 0)
    with st.expander("All plans on the front", icon=":material/scatter_plot:"):
        blocks.table(tables.front_table(case, front, picks, clock=True))
else:
    blocks.why_no_plan(search)
blocks.details(case, Scenario.COORDINATE, plans)
show_method_choice(case, result)
