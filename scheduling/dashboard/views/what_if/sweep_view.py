"""One term over a range: cost and finish time in each scenario."""

import streamlit as st

from scheduling.charts import sweep_chart
from scheduling.dashboard.shell.page_settings import Setting
from scheduling.dashboard.views.interstage import deal_terms
from scheduling.dashboard.views.what_if import axes, parts, running
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.input_sync import sync_input
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.results import Scenario
from scheduling.interstage.what_if.sweeps import sweep
from scheduling.wording import names
from scheduling.wording.what_if import findings, method, tables

_POINTS = 20
# With more orders than this, the two scenarios that search over sequences wait until they are asked for.
_FEW_ORDERS = 100
_QUICK = (Scenario.MANUFACTURER_DOMINATES, Scenario.PROVIDER_NEGOTIATES)
_SCENARIOS: Setting[tuple[Scenario, ...]] = Setting("scenarios", tuple[Scenario, ...], ())
_KEY = "what_if_scenarios"


def show(case: InterstageCase) -> None:
    axis = axes.chosen_axis(case, "sweep", _POINTS, prefer="promise")
    wanted = _SCENARIOS.get() or (Scenario if len(case.orders) <= _FEW_ORDERS else _QUICK)
    scenarios = tuple(scenario for scenario in Scenario if scenario in wanted)
    run = running.ask_for_trials(sweep, axis.term, axis.values, scenarios=scenarios)
    result, worth = run.result if run.result and run.result.trials else None, time_value_of(case)
    trials = result.trials if result else ()

    parts.finding(run, findings.sweep_finding(case, result, worth) if result else None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        axes.axis_inputs(case, axis, "Term")
        if Scenario.COORDINATE in scenarios:
            parts.worth_of_time()
    axes.show_refusals(axis)
    deal_terms.show_time_value_refusal()
    sync_input(_KEY, scenarios, list)
    st.pills(
        "Scenarios",
        list(Scenario),
        selection_mode="multi",
        format_func=names.TITLES.__getitem__,
        key=_KEY,
        on_change=lambda: _SCENARIOS.set(tuple(st.session_state[_KEY]) or scenarios),
        label_visibility="collapsed",
    )
    running.show_state(run, solved=len(trials), planned=len(axis.values), noun="values", trials=trials)
    if result:
        alt = "Transport cost and finish time of each scenario against the chosen term."
        blocks.chart(sweep_chart(case, result, worth), "sweep_chart", alt, topic=axis.term)
    parts.details(case, tables.sweep_table(case, result, worth) if result else [], axis.term, method.SWEEP)
