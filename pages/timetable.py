"""Orders that ship on a timetable: which are late, and what fewer vehicles would mean."""

import streamlit as st

from scheduling import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.outbound import frame, plans
from scheduling.dashboard.views.timetable import find_trade_off, show_trade_off
from scheduling.dashboard.widgets import blocks
from scheduling.outbound.model import COORDINATE
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.wording.outbound import timetable as words

case = state.case_of_type(TimetableCase)
solve, choices = searches.solve(case, COORDINATE, title="The best plan"), find_trade_off(case)
result = solve.result

frame.heading(solve, words.proof(result) if result else "")
show_progress(solve, choices)
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    if result:
        blocks.finding(words.WORDING.finding(case, result))
    if result and (best := result.plan):
        title = "The best plan" if result.status is Status.OPTIMAL else "The best found so far"
        plans.show_figures(words.figures(case, best))
        plans.show_gantts(case, [plans.Shown(best, title, words.outline(best))], len(case.orders))
        other = show_trade_off(case, best, choices.result) if choices.result else {}
        plans.show_tables(case, {title: best, **other})
    else:
        frame.why_no_plan(solve)
    blocks.how_this_works(words.METHOD)
frame.edit_data()
