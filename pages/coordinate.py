"""Both parties plan together: the front, Mechanism 2, and the schedule of any plan on it."""

from functools import partial

import streamlit as st

from scheduling import Scenario
from scheduling.charts import front_chart
from scheduling.dashboard import bargaining, searches, state, widgets
from scheduling.dashboard.method_choice import chosen_method, show_method_choice
from scheduling.dashboard.progress import show_progress
from scheduling.dashboard.schedules import Titled, show_schedules
from scheduling.wording import findings, tables

FEW_PLANS = 8

case = state.current_case()
searches.start(state.benchmark())
search, benchmark = searches.coordination(chosen_method(case)), searches.outcome(state.benchmark())
result = bargaining.against(search.result, benchmark.result)

widgets.heading(case, search)
show_progress(search, benchmark)
if result:
    widgets.finding(findings.coordination_finding(case, result, benchmark.scenario))
plans = {}
if result and result.front:
    front, picks = result.front, result.mechanism2
    with st.container():
        if picks:
            bargaining.pick_metrics(case, picks)
            bargaining.picks_proof(result)
        else:
            bargaining.why_no_picks(benchmark)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        widgets.benchmark_choice()
        zoom = picks is not None and len(front) > FEW_PLANS and st.toggle("Zoom to where both gain")
    index = bargaining.chosen_index(result)
    widgets.chart(
        front_chart(case, result, selected=index, zoom=zoom),
        bargaining.FRONT_KEY,
        "The efficient plans by finish time and transport cost.",
        None if widgets.on_phone() else partial(bargaining.take_click, front),  # A clickable chart swallows swipes.
    )
    bargaining.plan_list(case, result, index)
    plan = plans["The plan"] = front[index]
    widgets.figures(case, plan, plan, picks.benchmark if picks else None, promised=False)
    # All plans that both parties accept share a time axis.
    show_schedules(case, Scenario.COORDINATE, [Titled(plan)], picks.benchmark.makespan if picks else 0)
    with st.expander("All plans on the front", icon=":material/scatter_plot:"):
        widgets.table(tables.front_table(case, front, picks, clock=True))
else:
    widgets.why_no_plan(search)
widgets.details(case, Scenario.COORDINATE, plans)
show_method_choice(case, result)
