"""Mechanism 1: the 3PL trades the delivery promise for a guaranteed finish time."""

from scheduling import Scenario
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.interstage.outcome_page import show_outcome
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.wording import findings

case = current_case()
outcome, benchmark = show_outcome(Scenario.PROVIDER_NEGOTIATES)
plans = {}
if outcome and outcome.plan:
    plans["After"] = outcome.plan
    if benchmark and benchmark.plan:
        plans["Before"] = benchmark.plan
    rules = {"Before": "The manufacturer dominates", "After": "Only the finish time is guaranteed"}
    charts = [
        Titled(plan, title, f"{rules[title]}: {findings.trips_and_cost(case, plan)}.")
        for title, plan in reversed(plans.items())
    ]
    show_schedules(case, Scenario.PROVIDER_NEGOTIATES, charts)
plan_blocks.details(case, Scenario.PROVIDER_NEGOTIATES, plans)
