"""The manufacturer sets the sequence, and the 3PL keeps the delivery promise as cheaply as it can."""

from scheduling import Scenario
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.interstage.outcome_page import show_outcome
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules

case = current_case()
outcome, _ = show_outcome(Scenario.MANUFACTURER_DOMINATES)
plans = {}
if outcome and outcome.plan:
    plans["The plan"] = outcome.plan
    show_schedules(case, Scenario.MANUFACTURER_DOMINATES, [Titled(outcome.plan)])
plan_blocks.details(case, Scenario.MANUFACTURER_DOMINATES, plans)
