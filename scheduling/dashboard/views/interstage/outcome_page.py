"""The top of the three pages whose scenario ends in a single plan."""

from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import current_case, outcome_search
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.widgets import blocks
from scheduling.interstage.results import Outcome, Scenario
from scheduling.wording.doubts import dominance_notes
from scheduling.wording.findings import outcome_finding


def show_outcome(scenario: Scenario) -> tuple[Outcome | None, Outcome | None]:
    """Draw the title, the finding and the figures. Returns the outcome so far, and the benchmark's."""
    case, is_benchmark = current_case(), scenario is Scenario.MANUFACTURER_DOMINATES
    searches.start(case, Scenario.MANUFACTURER_DOMINATES, scenario)
    search = outcome_search(case, scenario)
    others = [] if is_benchmark else [outcome_search(case, Scenario.MANUFACTURER_DOMINATES)]
    outcome, benchmark = search.result, others[0].result if others else None
    plan_blocks.heading(case, search)
    show_progress(search, *others)
    if outcome:
        blocks.finding(outcome_finding(case, outcome, benchmark))
    if outcome and outcome.plan and outcome.point:
        plan_blocks.figures(case, outcome.plan, outcome.point, benchmark.point if benchmark else None)
        blocks.note(dominance_notes(case, [outcome, benchmark]))
    else:
        explain_no_plan(search)
    return outcome, benchmark
