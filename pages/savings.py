"""The deal: the plan with the largest joint saving, and who pays whom."""

import streamlit as st

from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views import savings
from scheduling.dashboard.views.interstage import deal_terms, front_picks, kept_deal
from scheduling.dashboard.views.interstage.brief_button import brief_button
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.late_orders import show_late_orders
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.plan import today
from scheduling.dashboard.widgets import blocks
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.wording import agreement, findings
from scheduling.wording.savings import METHOD, no_benchmark

case = current_case()
searches.start(case, chosen_benchmark())
search, benchmark = coordination_search(case, chosen_method(case)), outcome_search(case, chosen_benchmark())
deal = deal_terms.current_deal(case, search.result, benchmark.result)
result = front_picks.against(search.result, deal.benchmark if deal else benchmark.result)

savings.heading(case, deal)
proven = deal is not None and deal.recommended.status is Status.OPTIMAL
show_progress(search, *([] if todays_plan(case) else [benchmark]), proven=proven)
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    today.show_obstacle(case)
    kept_deal.show_stale(case, deal)
    if deal:
        blocks.finding(agreement.finding(case, deal))
    elif result and result.front:
        blocks.finding(no_benchmark(benchmark.scenario, benchmark.result))
        explain_no_plan(benchmark)
    elif result:
        blocks.finding(findings.coordination_finding(case, result))
        explain_no_plan(search)
savings.terms(case, result, deal)
if deal and deal.changes_something:
    savings.figures(case, deal)
    savings.who_pays(case, deal)
show_late_orders(case, {"The deal": deal.plan} if deal else {})
brief_button()
if result and result.front:
    savings.other_worths(case, result, deal_terms.time_value(case))
if result and deal:
    savings.without_money(case, result, deal.benchmark, deal.recommended)
    savings.schedules(case, deal.benchmark, deal.sharing)
blocks.how_this_works(METHOD)
