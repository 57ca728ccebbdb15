"""A plan made by hand or uploaded, with its broken rules and its place among the best plans."""

import streamlit as st

from scheduling import Scenario
from scheduling.dashboard import bargaining, searches, state, widgets
from scheduling.dashboard.method_choice import chosen_method
from scheduling.dashboard.own_plan import desk, editor, transfer, verdict
from scheduling.dashboard.progress import show_progress
from scheduling.dashboard.text import plain
from scheduling.interstage.draft import plan_of
from scheduling.wording import tables
from scheduling.wording.broken_rules import broken_promises, broken_rules
from scheduling.wording.method import READING_THE_CHART
from scheduling.wording.own_plan import METHOD

case = state.current_case()
scenarios = [scenario for scenario in Scenario if scenario is not Scenario.COORDINATE]
searches.start(*scenarios)
together, alone = searches.coordination(chosen_method(case)), [searches.outcome(scenario) for scenario in scenarios]
outcomes = [search.result for search in alone if search.result]
front = bargaining.against(together.result, searches.outcome(state.benchmark()).result)
draft = desk.draft()
plan = plan_of(case, draft)
broken, late = broken_rules(case, plan), broken_promises(case, plan)

with st.container(gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.title("Plan it yourself", anchor=False, width="stretch")
        editor.toolbar(case, verdict.starting_points(outcomes, front))
    with st.container(gap="xsmall"):  # One slot whatever it holds, or the inputs below would lose their focus.
        if notice := desk.notice():
            st.caption(f":material/info: {plain(notice)}")
        verdict.summary(case, plan, broken, late, front)
    with st.container(gap="xsmall"):
        editor.controls(case, draft, plan)
    editor.chart(case, plan, {name for breach in broken for name in breach.orders}, can_be_run=not broken)
with st.container():
    verdict.breaches(broken, late)
with st.container():
    verdict.standing(case, None if broken else plan, outcomes, front)
show_progress(together, *alone)
transfer.section(case, draft, plan, can_be_run=not broken)
with st.expander("Trips", icon=":material/local_shipping:"):
    widgets.table(tables.trip_table(case, plan, clock=True))
with st.expander("Orders", icon=":material/list:"):
    widgets.table(tables.order_table(case, plan, clock=True))
widgets.how_this_works(f"{METHOD}\n{READING_THE_CHART}")
