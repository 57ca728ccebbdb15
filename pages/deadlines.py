"""Orders with release dates and deadlines: planning separately beside planning together."""

from scheduling.dashboard.outbound import frame
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.model import COORDINATE, SEPARATE
from scheduling.wording.units import count

case = frame.current_case(DeadlinesCase)
frame.start(case, SEPARATE, COORDINATE)
separate, together = frame.scenario(case, SEPARATE), frame.scenario(case, COORDINATE)
frame.heading(together)
frame.show_progress(separate, together)
if together.result and together.result.plan:
    frame.finding(f"Planned together, the orders leave on {count(len(together.result.plan.trips), 'trip')}.")
else:
    frame.why_no_plan(together)
frame.edit_data()
