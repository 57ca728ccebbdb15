"""The last step: the worth of time, and the deal that follows from it."""

import streamlit as st

from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell.navigation import savings_page
from scheduling.dashboard.views import savings
from scheduling.dashboard.views.interstage import deal_terms, kept_deal
from scheduling.dashboard.views.interstage.assumed_mark import show_mark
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
from scheduling.dashboard.views.interstage.worth_helper import worth_helper
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import todays_plan
from scheduling.wording import agreement, findings, method, names, worth
from scheduling.wording.savings import no_benchmark


def show() -> None:
    case = current_case()
    _ask(case)
    with st.container():  # Above the result, whose height changes as it is found.
        show_mark(with_money=True)
    searches.start(case, chosen_benchmark())
    search, benchmark = coordination_search(case, chosen_method(case)), outcome_search(case, chosen_benchmark())
    result = search.result
    deal = deal_terms.current_deal(case, result, benchmark.result)
    proven = deal is not None and deal.recommended.status is Status.OPTIMAL
    show_progress(search, *([] if todays_plan(case) else [benchmark]), proven=proven)
    with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
        kept_deal.show_stale(case, deal)
        if deal:
            blocks.finding(agreement.finding(case, deal))
        elif result and result.front:
            blocks.finding(no_benchmark(benchmark.scenario, benchmark.result))
            explain_no_plan(benchmark)
        elif result:
            blocks.finding(findings.coordination_finding(case, result))
            explain_no_plan(search)
        if deal and deal.scenario:
            st.caption(plain(f"“{names.TITLES[deal.scenario]}” stands for no deal. {method.SUMMARIES[deal.scenario]}"))
        if deal and deal.changes_something:
            savings.figures(case, deal)
    if deal and result:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            with st.container(width="content", gap="xsmall"):
                brief_button()
            kept_deal.keep_button(case, deal)
            st.page_link(savings_page(), label="See it in full on Share the savings", icon=":material/arrow_forward:")
        show_late_orders(case, {"The deal": deal.plan})
        savings.other_worths(case, result, deal_terms.time_value(case))


def _ask(case: InterstageCase) -> None:
    with st.container(border=True, gap="xsmall"):
        st.markdown(plain(worth.question(case)))
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            with st.container(width=340, gap="xxsmall"):
                deal_terms.time_value_input()
            worth_helper()
        deal_terms.show_time_value_refusal()
        if case.time_value_source:
            st.caption(plain(case.time_value_source))
