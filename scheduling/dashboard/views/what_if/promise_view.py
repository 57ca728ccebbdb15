"""The price of responsiveness."""

import streamlit as st

from scheduling.charts import promise_chart
from scheduling.common.status import Status
from scheduling.dashboard.views.what_if import parts, running
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.what_if.promise import promise_curve
from scheduling.wording.what_if import findings, method, tables

_TOPIC = "price-of-the-promise"


def show(case: InterstageCase) -> None:
    run = running.ask(promise_curve, size=lambda it: len(it.steps))
    curve = run.result
    steps = len(curve.steps) if curve else 0
    is_complete = curve is not None and curve.status in (Status.OPTIMAL, Status.INFEASIBLE)

    parts.finding(run, findings.promise_finding(case, curve) if curve else None)
    running.show_state(run, solved=steps, planned=steps if is_complete else None, noun="steps")
    if curve and curve.steps:
        st.caption("The least transport cost for each promise when the manufacturer dominates. Every step is proven.")
        alt = "The 3PL's transport cost falls in steps as the delivery promise grows."
        blocks.chart(promise_chart(case, curve), "promise_chart", alt, topic=_TOPIC)
    elif curve and curve.status is Status.INFEASIBLE and curve.reason:
        st.warning(plain(curve.reason), icon=":material/lightbulb:")
    parts.details(case, tables.promise_table(case, curve) if curve else [], _TOPIC, method.PROMISE)
