"""The deal: the plan with the largest joint saving, and who pays whom."""

from scheduling.dashboard.views import savings
from scheduling.dashboard.views.interstage.brief_button import brief_button
from scheduling.dashboard.views.interstage.current import (
    current_case,
)
from scheduling.dashboard.views.interstage.late_orders import show_late_orders
from scheduling.dashboard.widgets import blocks
from scheduling.wording.savings import METHOD

case = current_case()
found = savings.find(case)
result, deal = found.result, found.deal

savings.heading(case, deal)
savings.show_finding(case, found)
savings.terms(case, result, deal)
if deal and deal.changes_something:
    savings.figures(case, deal)
    savings.who_pays(case, deal)
show_late_orders(case, {"The deal": deal.plan} if deal else {})
brief_button()
if result and result.front:
    savings.other_worths(case, result)
if result and deal:
    savings.without_money(case, result, deal.benchmark, deal.recommended)
    savings.schedules(case, deal.benchmark, deal.sharing)
blocks.how_this_works(METHOD)
