"""Both parties plan together: the front, Mechanism 2, and the schedule of any plan on it."""

from functools import partial

import streamlit as st

from scheduling import Scenario
from scheduling.charts import front_chart
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import deal_terms, front_picks, kept_deal, plan_blocks
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.method_choice import chosen_method, show_method_choice
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.dashboard.widgets import blocks
from scheduling.wording import findings, names, tables

FEW_PLANS = 8

case = current_case()
searches.start(case, chosen_benchmark())
search, benchmark = coordination_search(case, chosen_method(case)), outcome_search(case, chosen_benchmark())
result = front_picks.against(search.result, benchmark.result)

plan_blocks.heading(case, search, front_picks.proof(case, result, benchmark))
show_progress(search, benchmark)
if result:
    blocks.finding(findings.coordination_finding(case, result, benchmark.scenario))
plans = {}
if result and result.front:
    front, picks = result.front, result.mechanism2
    with st.container():
        if picks:
            front_picks.pick_metrics(case, picks)
            front_picks.pick_notes(case, result, benchmark.result)
        else:
            front_picks.why_no_picks(benchmark)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        plan_blocks.benchmark_choice()
        if picks and not search.proven:  # The title's badge is the picks'; this one is the chart's.
            plan_blocks.status_badge(case, search, names.ALL_JOINT_PLANS)
        zoom = picks is not None and len(front) > FEW_PLANS and st.toggle("Zoom to where both gain")
    index = front_picks.chosen_index(result)
    blocks.chart(
        front_chart(case, result, selected=index, zoom=zoom),
        front_picks.FRONT_KEY,
        "The efficient plans by finish time and transport cost.",
        None if blocks.on_phone() else partial(front_picks.take_click, front),  # A clickable chart swallows swipes.
    )
    plan = plans["The plan"] = front[index]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        front_picks.plan_list(case, result, index)
        if deal := deal_terms.current_deal(case, search.result, benchmark.result):
            kept_deal.plan_button(case, deal, plan)
    plan_blocks.figures(case, plan, plan, picks.benchmark if picks else None)
    # All plans that both parties accept share a time axis.
    show_schedules(case, Scenario.COORDINATE, [Titled(plan)], picks.benchmark.makespan if picks else 0)
    with st.expander("All plans on the front", icon=":material/scatter_plot:"):
        blocks.table(tables.front_table(case, front, picks, clock=True))
else:
    explain_no_plan(search)
plan_blocks.details(case, Scenario.COORDINATE, plans)
show_method_choice(case, result)
