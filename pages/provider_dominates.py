"""The 3PL offers the vehicles that suit it, and the manufacturer makes the best of them."""

from scheduling import Scenario
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.interstage.outcome_page import show_outcome
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.wording import findings

case = current_case()
outcome, _ = show_outcome(Scenario.PROVIDER_DOMINATES)
plans = {}
if outcome and outcome.offer and outcome.plan:
    offer, answer = outcome.offer, outcome.plan
    plans = {"The manufacturer's answer": answer, "The 3PL's offer": offer}
    charts = [
        Titled(offer, "1 · The 3PL's offer", findings.offer_note(case, offer)),
        Titled(answer, "2 · The manufacturer's answer", findings.answer_note(case, offer, answer)),
    ]
    show_schedules(case, Scenario.PROVIDER_DOMINATES, charts)
plan_blocks.details(case, Scenario.PROVIDER_DOMINATES, plans)
