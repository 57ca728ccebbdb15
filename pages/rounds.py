"""One vehicle's delivery rounds, beside two simple rules."""

from functools import partial

import streamlit as st

from scheduling.charts.outbound.rounds import gantt
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.outbound import frame, plans
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.outbound.model import COORDINATE
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.rules import leave_at_once, leave_full
from scheduling.wording.outbound import rounds as words

# More rounds than this blur into stripes, so the charts open on the first few.
MOST_ROUNDS_AT_ONCE, FIRST_ROUNDS = 50, 12

case = state.case_of_type(RoundsCase)
solve = searches.solve(case, COORDINATE)
result, rules = solve.result, {words.LEAVE_FULL: leave_full(case), words.LEAVE_AT_ONCE: leave_at_once(case)}

frame.heading(solve)
show_progress(solve)
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    if result:
        blocks.finding(words.comparison(case, result, rules))
    if result and (best := result.plan):
        title = "The best rounds" if solve.proven else "The best found so far"
        plans.show_figures(words.figures(case, best))
        brief = partial(gantt, brief=True)
        charts = [plans.Shown(plan, name, words.outline(case, plan), brief) for name, plan in rules.items()]
        charts.insert(0, plans.Shown(best, title, words.outline(case, best)))
        opening = 1 if len(best.rounds) <= MOST_ROUNDS_AT_ONCE else FIRST_ROUNDS / len(best.rounds)
        plans.show_gantts(case, charts, len(case.orders), opening=opening)
        st.subheader("Against the simple rules", anchor=False)
        side_by_side([title, *rules], words.comparison_rows(case, best, rules))
        plans.show_tables(case, {title: best, **rules})
    else:
        frame.why_no_plan(solve)
    blocks.how_this_works(words.METHOD)
frame.edit_data()
