"""The joint saving over two terms."""

import streamlit as st

from scheduling.charts import saving_map_chart
from scheduling.dashboard.views.interstage import deal_terms, plan_blocks
from scheduling.dashboard.views.interstage.current import chosen_benchmark
from scheduling.dashboard.views.what_if import axes, parts, running
from scheduling.dashboard.widgets import blocks
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.what_if.sweeps import saving_map
from scheduling.wording.what_if import findings, method, tables

_COLUMNS, _ROWS = 7, 5
_TOPIC = "saving-map"


def show(case: InterstageCase) -> None:
    across = axes.chosen_axis(case, "across", _COLUMNS, prefer="promise")
    down = axes.chosen_axis(case, "down", _ROWS, prefer="express-price", without=across.term)
    run = running.ask_for_trials(
        saving_map, (across.term, across.values), (down.term, down.values), benchmark=chosen_benchmark()
    )
    grid, worth = run.result if run.result and run.result.trials else None, time_value_of(case)
    trials = grid.trials if grid else ()

    parts.finding(run, findings.map_finding(case, grid, worth) if grid else None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        axes.axis_inputs(case, across, "Across")
        parts.worth_of_time()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        axes.axis_inputs(case, down, "Up")
        plan_blocks.benchmark_choice()
    axes.show_refusals(across, down)
    deal_terms.show_time_value_refusal()
    planned = len(across.values) * len(down.values)
    running.show_state(run, solved=len(trials), planned=planned, noun="pairs", trials=trials)
    if grid:
        alt = "What coordinating saves for each pair of values of the two terms."
        blocks.chart(saving_map_chart(case, grid, worth), "saving_map_chart", alt, topic=_TOPIC)
    parts.details(case, tables.map_table(case, grid, worth) if grid else [], _TOPIC, method.MAP)
