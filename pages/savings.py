"""The deal: the plan with the largest joint saving, and who pays whom."""

import streamlit as st

from scheduling import share_savings
from scheduling.dashboard import bargaining, deal_terms, payments, savings, searches, state, widgets
from scheduling.dashboard.brief_button import brief_button
from scheduling.dashboard.method_choice import chosen_method
from scheduling.dashboard.own_plan import today
from scheduling.dashboard.progress import show_progress
from scheduling.dashboard.text import plain
from scheduling.wording import deal, findings
from scheduling.wording.savings import METHOD, no_benchmark

case = state.current_case()
searches.start(state.benchmark())
search, benchmark = searches.coordination(chosen_method(case)), searches.outcome(state.benchmark())
given = today.benchmark(case)
before = given or benchmark.result
result = bargaining.against(search.result, before)
time_value = deal_terms.time_value(case)
sharing = share_savings(result, before, time_value, power=deal_terms.power()) if result and before else None

savings.heading(case, sharing)
show_progress(search, *([] if given else [benchmark]))
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    today.show_obstacle(case)
    if sharing:
        widgets.finding(deal.finding(case, sharing, None if given else benchmark.scenario))
    elif result and result.front:
        widgets.finding(no_benchmark(benchmark.scenario, benchmark.result))
        widgets.why_no_plan(benchmark)
    elif result:
        widgets.finding(findings.coordination_finding(case, result))
        widgets.why_no_plan(search)
savings.terms(case)
if sharing and sharing.saving:
    savings.figures(case, sharing)
    if notes := deal.caveats(case, sharing):
        st.caption(plain(notes))
    savings.section("Who pays whom", deal.payment_range(case, sharing.surplus))
    payments.try_a_payment(case, sharing.surplus)
brief_button()
if result and result.front:
    savings.other_worths(case, result, time_value)
if result and before and sharing:
    savings.without_money(case, result, before, sharing)
    savings.schedules(case, before, sharing)
widgets.how_this_works(METHOD)
