"""Pinned variants of the case side by side: what differs, the outcomes, and the fronts laid over each other."""

import streamlit as st

from scheduling import Scenario
from scheduling.charts.variants import LOOKS, fronts_chart
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import (
    chosen_benchmark,
    coordination_search,
    current_case,
    outcome_search,
)
from scheduling.dashboard.views.variants import compared, pin_controls
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.side_by_side import side_by_side
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import names
from scheduling.wording import variants as words

case, benchmark = current_case(), chosen_benchmark()
cases = compared(case)
for scenario in Scenario:
    for variant in cases.values():
        searches.start(variant, scenario)
variants, shown = [], []
for name, variant in cases.items():
    found = [coordination_search(variant) if it == "coordinate" else outcome_search(variant, it) for it in Scenario]
    variants.append(words.Variant(name, variant, {search.scenario: search.result for search in found}))
    shown += found
alike = [it for it in variants if it.has_units_of(variants[0])]
titles, marks = list(cases), [(colour, sign) for colour, _, sign in LOOKS[: len(cases)]]

st.title("Compare variants", anchor=False)
show_progress(*shown)
if len(alike) > 1:
    blocks.finding(words.variants_finding(alike, benchmark))
elif len(variants) > 1:
    blocks.finding("The variants count time or money in different units, so they are listed but not ranked.")
elif case.pins:
    blocks.finding("Now change the promise, a price or anything else, and the changed case appears beside the pin.")
else:
    blocks.finding("Pin the case as it is, then change the promise, a price or anything else to see both side by side.")
pin_controls(case)

if differing := words.difference_rows(list(cases.values())):
    st.subheader("What differs", anchor=False)
    side_by_side(titles, differing, marks)

st.subheader("Finish time and cost", anchor=False)
side_by_side(titles, words.outcome_rows(variants), marks)
st.caption(
    ("Every result is proven." if words.all_proven(variants) else "A plan with no note is proven optimal.")
    + (f" Changes are against “{plain(titles[0])}”." if len(alike) > 1 else "")
)

if any(it.points(Scenario.COORDINATE) for it in alike):
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.subheader("The fronts", anchor=False, width="content", help="Lower and further left is better.")
        plan_blocks.benchmark_choice()
    blocks.chart(fronts_chart(variants, benchmark), "fronts", "Each variant's efficient plans by finish time and cost.")
    notes = [
        f"Lines join the plans open to both when they coordinate. A hollow mark is the outcome {names.when(benchmark)}."
    ]
    if len({it.case.essentials().replace(responsiveness=None) for it in alike}) < len(alike):
        notes.append("Variants with the same orders and vehicles share a front: the promise does not bind it.")
    if len(alike) < len(variants):
        notes.append(f"Variants in other units than “{plain(titles[0])}” are left out.")
    st.caption(" ".join(notes))
blocks.how_this_works(words.HOW_IT_WORKS)
