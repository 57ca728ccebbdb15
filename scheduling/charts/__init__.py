"""Plotly figures of plans and fronts. They need no Streamlit: `gantt(case, plan).show()` works in a notebook."""

from scheduling.charts.any_plan import gantt
from scheduling.charts.front import deal_map, front_chart, outcome_map
from scheduling.charts.waterfall import waterfall_chart
from scheduling.charts.what_if.promise import promise_chart
from scheduling.charts.what_if.savings import changes_chart, saving_map_chart
from scheduling.charts.what_if.sweep import sweep_chart
from scheduling.charts.worth_strip import worth_strip

__all__ = [
    "changes_chart",
    "deal_map",
    "front_chart",
    "gantt",
    "outcome_map",
    "promise_chart",
    "saving_map_chart",
    "sweep_chart",
    "waterfall_chart",
    "worth_strip",
]
