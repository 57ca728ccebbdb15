"""Orders with release dates and deadlines: planning separately beside planning together."""

from dataclasses import replace

import streamlit as st

from scheduling import Status, Surplus
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.outbound import frame, plans
from scheduling.dashboard.widgets import blocks, payments
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.model import COORDINATE, SEPARATE
from scheduling.wording import deal, names
from scheduling.wording.outbound import deadlines as words

case = state.case_of_type(DeadlinesCase)
searches.start(case, SEPARATE, COORDINATE)
separate, together = searches.solve(case, SEPARATE), searches.solve(case, COORDINATE, title="Coordinated")
variants, own = words.variants(case), words.variant_of(case)
apart, joint = {own: separate}, {own: together}
if not (separate.running or together.running):  # The other variants would take CPU from the case's own.
    rest = {title: variant for title, variant in variants.items() if title != own}
    for variant in rest.values():
        searches.start(variant, SEPARATE, COORDINATE)
    apart |= {title: searches.solve(variant, SEPARATE) for title, variant in rest.items()}
    joint |= {title: searches.solve(variant, COORDINATE, title="Coordinated") for title, variant in rest.items()}
apart_results, joint_results = (
    {title: solves[title].result if title in solves else None for title in variants} for solves in (apart, joint)
)
found = {
    title: solve.result.plan
    for title, solve in (("Separate", separate), ("Coordinated", together))
    if solve.result and solve.result.plan
}
before, after = found.get("Separate"), found.get("Coordinated")

frame.heading(together, about="Coordinated plan")
others = [
    replace(it, title=f"{it.title}, {title.lower()}")
    for title in joint
    if title != own
    for it in (apart[title], joint[title])
]
show_progress(separate, together, *others)
with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
    if together.result:
        blocks.finding(words.comparison(case, separate.result, together.result))
    if after:
        plans.show_figures(words.comparison_figures(case, before, after) if before else words.figures(case, after))
    else:
        frame.why_no_plan(together)
    charts = [plans.Shown(plan, title, words.trips_and_cost(case, plan)) for title, plan in found.items()]
    plans.show_gantts(case, charts, len(case.orders))

    blocks.section("If orders may be split", words.variants_finding(joint_results))
    side_by_side(
        [f"{title} (this case)" if title == own else title for title in variants],
        words.variant_rows(case, list(apart_results.values()), list(joint_results.values())),
    )

    if before and after and before.cost > after.cost:
        surplus = Surplus(0, before.cost - after.cost)
        blocks.section("Who pays whom", deal.payment_range(case, surplus))
        if together.result and together.result.status is not Status.OPTIMAL:
            st.caption("The coordinated plan is not proven best, so there may be more to share.")
        payments.try_a_payment(case, surplus, ("New schedule", names.TRANSPORT_COST))
    plans.show_tables(case, dict(reversed(found.items())))
    blocks.how_this_works(words.METHOD)
frame.edit_data()
