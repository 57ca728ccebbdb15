"""Plotly figures of plans and fronts. They need no Streamlit: `gantt(case, plan).show()` works in a notebook."""

from scheduling.charts.front import front_chart, outcome_map
from scheduling.charts.schedule import gantt

__all__ = ["front_chart", "gantt", "outcome_map"]
