"""The deal: the plan with the largest joint saving, and who pays whom."""

import streamlit as st

from scheduling import share_savings
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views import savings
from scheduling.dashboard.views.interstage import deal_terms, front_picks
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
from scheduling.dashboard.widgets import blocks, payments
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.wording import deal, findings
from scheduling.wording.savings import METHOD, no_benchmark

case = current_case()
searches.start(case, chosen_benchmark())
search, benchmark = coordination_search(case, chosen_method(case)), outcome_search(case, chosen_benchmark())
given = todays_plan(case)
before = given or benchmark.result
result = front_picks.against(search.result, before)
time_value = deal_terms.time_value(case)
sharing = share_savings(result, before, time_value, power=deal_terms.power()) if result and before else None

savings.heading(case, sharing)
show_progress(search, *([] if given else [benchmark]))
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    today.show_obstacle(case)
    if sharing:
        blocks.finding(deal.finding(case, sharing, None if given else benchmark.scenario))
    elif result and result.front:
        blocks.finding(no_benchmark(benchmark.scenario, benchmark.result))
        explain_no_plan(benchmark)
    elif result:
        blocks.finding(findings.coordination_finding(case, result))
        explain_no_plan(search)
savings.terms(case)
if sharing and sharing.saving:
    savings.figures(case, sharing)
    if notes := deal.caveats(case, sharing):
        st.caption(plain(notes))
    blocks.section("Who pays whom", deal.payment_range(case, sharing.surplus))
    payments.try_a_payment(case, sharing.surplus)
show_late_orders(case, {"The deal": sharing.plan} if sharing else {})
brief_button()
if result and result.front:
    savings.other_worths(case, result, time_value)
if result and before and sharing:
    savings.without_money(case, result, before, sharing)
    savings.schedules(case, before, sharing)
blocks.how_this_works(METHOD)
