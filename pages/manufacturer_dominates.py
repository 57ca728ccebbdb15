"""The manufacturer sets the sequence, and the 3PL keeps the delivery promise as cheaply as it can."""

from scheduling import Scenario
from scheduling.dashboard import widgets
from scheduling.dashboard.outcome_page import show_outcome
from scheduling.dashboard.schedules import Titled, show_schedules
from scheduling.dashboard.state import current_case

case = current_case()
outcome, _ = show_outcome(Scenario.MANUFACTURER_DOMINATES)
plans = {}
if outcome and outcome.plan:
    plans["The plan"] = outcome.plan
    show_schedules(case, Scenario.MANUFACTURER_DOMINATES, [Titled(outcome.plan)])
widgets.details(case, Scenario.MANUFACTURER_DOMINATES, plans)
