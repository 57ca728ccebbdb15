"""A plan made by hand or uploaded, with its broken rules and its place among the best plans."""

import streamlit as st

from scheduling import Scenario
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import front_picks
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.plan import drafts, plan_controls, transfer, verdict
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.draft import plan_of
from scheduling.wording import tables
from scheduling.wording.broken_rules import broken_promises, broken_rules
from scheduling.wording.method import READING_THE_CHART
from scheduling.wording.own_plan import METHOD

case = current_case()
scenarios = [scenario for scenario in Scenario if scenario is not Scenario.COORDINATE]
searches.start(case, *scenarios)
together, alone = (
    coordination_search(case, chosen_method(case)),
    [outcome_search(case, scenario) for scenario in scenarios],
)
outcomes = [search.result for search in alone if search.result]
front = front_picks.against(together.result, outcome_search(case, chosen_benchmark()).result)
draft = drafts.draft()
plan = plan_of(case, draft)
broken, late = broken_rules(case, plan), broken_promises(case, plan)

with st.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title("Plan it yourself", anchor=False, width="stretch")
        plan_controls.toolbar(case, verdict.starting_points(outcomes, front))
    with st.container(gap="xsmall"):  # One slot whatever it holds, or the inputs below would lose their focus.
        if notice := drafts.notice():
            st.caption(f":material/info: {plain(notice)}")
        verdict.summary(case, plan, broken, late, front)
    with st.container(gap="xsmall"):
        plan_controls.controls(case, draft, plan)
    plan_controls.chart(case, plan, {name for breach in broken for name in breach.orders}, can_be_run=not broken)
with st.container():
    verdict.breaches(broken, late)
with st.container():
    verdict.standing(case, None if broken else plan, outcomes, front)
show_progress(together, *alone)
transfer.section(case, draft, plan, can_be_run=not broken)
with st.expander("Trips", icon=":material/local_shipping:"):
    blocks.table(tables.trip_table(case, plan, clock=True))
with st.expander("Orders", icon=":material/list:"):
    blocks.table(tables.order_table(case, plan, clock=True))
blocks.how_this_works(f"{METHOD}\n{READING_THE_CHART}")
