"""The packaging plant, with setups, routes and windows: planning separately beside planning together."""

from dataclasses import replace
from functools import partial

import streamlit as st

from scheduling.charts.outbound.routing import gantt
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.outbound import frame, plans
from scheduling.dashboard.views.routing import show_route_maps
from scheduling.dashboard.widgets import blocks, payments
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.outbound.model import COORDINATE, SEPARATE
from scheduling.outbound.routing.case import RoutingCase
from scheduling.wording import deal, names
from scheduling.wording.outbound import routing as words
from scheduling.wording.outbound.routing_comparison import Comparison, caught_up

case = state.case_of_type(RoutingCase)
searches.start(case, SEPARATE, COORDINATE)
separate, search = searches.solve(case, SEPARATE), searches.solve(case, COORDINATE, title="Coordinated")
together = replace(search, result=caught_up(separate.result, search.result))

frame.heading(together, about="Coordinated plan")
show_progress(separate, search)
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    comparison = Comparison(case, separate.result, together.result) if together.result else None
    if comparison:
        blocks.finding(comparison.finding())
    if comparison and (found := comparison.plans()):
        plans.show_figures(comparison.figures())
        if caveat := comparison.caveat():
            st.caption(plain(caveat))
        if comparison.before is None:
            frame.why_no_plan(separate, "With no separate plan to compare with, there is no saving to share.")
        draw = partial(gantt, like=comparison.before)
        charts = [plans.Shown(plan, title, words.outline(case, plan), draw) for title, plan in found.items()]
        plans.show_gantts(case, charts, len(case.orders))
        show_route_maps(case, found)
        if surplus := comparison.surplus:
            st.subheader("The two plans in figures", anchor=False)
            side_by_side(list(found), comparison.rows())
            blocks.section("Who pays whom", deal.payment_range(case, surplus))
            payments.try_a_payment(case, surplus, (words.SETUP_COST, names.TRANSPORT_COST))
        plans.show_tables(case, dict(reversed(found.items())))
    else:
        frame.why_no_plan(together)
    blocks.how_this_works(words.METHOD)
frame.edit_data()
