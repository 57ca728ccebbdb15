"""The last step: the worth of time, and the deal that follows from it."""

import streamlit as st

from scheduling.dashboard.shell.navigation import savings_page
from scheduling.dashboard.views import savings
from scheduling.dashboard.views.interstage import deal_terms, kept_deal
from scheduling.dashboard.views.interstage.assumed_mark import show_mark
from scheduling.dashboard.views.interstage.brief_button import brief_button
from scheduling.dashboard.views.interstage.current import (
    current_case,
)
from scheduling.dashboard.views.interstage.late_orders import show_late_orders
from scheduling.dashboard.views.interstage.worth_helper import worth_helper
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.wording import method, names, worth


def show() -> None:
    case = current_case()
    _ask(case)
    with st.container():  # Above the result, whose height changes as it is found.
        show_mark(with_money=True)
    found = savings.find(case)
    result, deal = found.result, found.deal
    savings.show_finding(case, found)
    with st.container():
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
        savings.other_worths(case, result)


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
