"""The four outcomes side by side and on one map, and what each party gains or loses."""

import streamlit as st

from scheduling import Point, Scenario
from scheduling.charts import outcome_map
from scheduling.charts.gains import gains_chart
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views import overview
from scheduling.dashboard.views.interstage import front_picks, plan_blocks
from scheduling.dashboard.views.interstage.brief_button import brief_button
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.interstage.late_orders import show_late_orders
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.start import steps
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import findings, method, names

case = current_case()
searches.start(case, *Scenario)
singles = {scenario: outcome_search(case, scenario) for scenario in Scenario if scenario != "coordinate"}
together, benchmark = coordination_search(case), singles[chosen_benchmark()]
coordination = front_picks.against(together.result, benchmark.result)
picks = coordination.mechanism2 if coordination else None
baseline = benchmark.result.point if benchmark.result else None

with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
    st.title(plain(case.name) or "Overview", anchor=False, help=plain(case.description) or None, width="content")
    steps.invitation()
manufacturer, provider = map(plain, findings.roles(case))
st.markdown(f":blue[{manufacturer}] :orange[{provider}]")
show_progress(*singles.values(), together)
with st.container():
    if coordination:
        blocks.finding(findings.coordination_finding(case, coordination, benchmark.scenario))
    if coordination and coordination.front and not picks:
        front_picks.why_no_picks(benchmark)
    elif not (coordination and coordination.front):
        explain_no_plan(together)
overview.show_cards(case, singles.values(), together, coordination, benchmark)
overview.show_hours_note(case)

outcomes = [search.result for search in singles.values() if search.result and search.result.point]
plans = {names.TITLES[it.scenario]: it.plan for it in outcomes if it.plan}
show_late_orders(case, plans | (names.named_picks(picks) if picks else {}))
if outcomes or (coordination and coordination.front):
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.subheader(
            "Finish time against cost", anchor=False, width="content", help="Lower and further left is better."
        )
        plan_blocks.benchmark_choice()
    blocks.chart(outcome_map(case, outcomes, coordination), "map", "The outcomes by finish time and transport cost.")

rows: dict[str, Point] = {
    names.TITLES[it.scenario]: it.point for it in outcomes if it.point and it.scenario is not benchmark.scenario
}
if picks:
    rows |= {f"Coordinate: {name}": plan for name, plan in names.named_picks(picks).items()}
if baseline and rows:
    st.subheader("What each party gains or loses", anchor=False)
    blocks.chart(gains_chart(case, baseline, rows), "gains", "Each party's gain or loss in each scenario.")
if coordination and coordination.front:
    brief_button()
blocks.how_this_works(method.MODEL + "".join(f"\n- **{names.TITLES[it]}.** {method.SUMMARIES[it]}" for it in Scenario))
