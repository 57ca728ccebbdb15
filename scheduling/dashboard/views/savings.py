"""The sections of the page "Share the savings"."""

import streamlit as st

import scheduling
from scheduling.charts.front import deal_map
from scheduling.charts.worth_strip import worth_strip
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.dashboard.views.interstage import deal_terms, plan_blocks
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.dashboard.views.plan import today
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording import deal, findings, names, savings, units

_FEW_PLANS = 8


def heading(case: InterstageCase, sharing: Sharing | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Share the savings", anchor=False, width="content")
        if sharing:
            proven = sharing.status is Status.OPTIMAL
            st.badge(
                deal.proof_label(sharing),
                icon=f":material/{'verified' if proven else 'timelapse'}:",
                color="green" if proven else "yellow",
                help=plain(deal.proof(case, sharing)),
            )


def terms(case: InterstageCase) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            with st.container(width=240 if units.counts_working_time(case) else 190, gap="xxsmall"):
                deal_terms.time_value_input()
            with st.container(width=235):
                deal_terms.power_input()
            with st.container(width=330):
                today.benchmark_choice(case)
        deal_terms.show_time_value_refusal()
        if case.time_value is None:
            st.caption(plain(deal.assumption(case, deal_terms.time_value(case))))


def figures(case: InterstageCase, sharing: Sharing) -> None:
    saving, time, cost, payment = st.container(key="figures").columns(4)
    saving.metric(
        ":green[Joint saving]",
        plain(deal.saving(case, sharing)),
        "for the two together",
        "off",
        delta_arrow="off",
        help="What the change in finish time is worth, plus the change in transport cost.",
    )
    with time:
        plan_blocks.time_metric(case, sharing.plan, sharing.benchmark)
    with cost:
        plan_blocks.cost_metric(case, sharing.plan, sharing.benchmark)
    payment.metric(
        "Fair payment",
        plain(units.money(case, max(sharing.nash_payment, -sharing.nash_payment))),
        deal.payer(sharing.nash_payment),
        "off",
        delta_arrow="off",
        help="The Nash payment: it divides the saving by bargaining power. At equal power it is the Shapley split.",
    )


def other_worths(case: InterstageCase, coordination: Coordination, time_value: Number) -> None:
    ranges = scheduling.best_plans(coordination)
    sentence = savings.stability(case, ranges, time_value, proven=coordination.status is Status.OPTIMAL)
    blocks.section("If time is worth more, or less", sentence)
    if len(ranges) > 1:
        blocks.chart(worth_strip(case, ranges, time_value), "worth_of_time", sentence)
        with st.expander("The best plan for each worth of time", icon=":material/table:"):
            blocks.table(savings.worth_table(case, ranges))


def without_money(
    case: InterstageCase, coordination: Coordination, benchmark: Outcome | Plan, sharing: Sharing
) -> None:
    fair = scheduling.compromises(coordination, benchmark, power=sharing.surplus.power)
    if fair is None:
        return
    blocks.section("If no money changes hands", sentence := savings.without_money(case, fair))
    zoom = len(coordination.front) > _FEW_PLANS and not st.toggle("Show the whole front")
    blocks.chart(deal_map(case, coordination, sharing, fair, zoom=zoom), "compromises", sentence)
    if picks := coordination.mechanism2:
        blocks.section("From one party's pick to the other's", savings.between_picks(case, picks, sharing.time_value))


def schedules(case: InterstageCase, benchmark: Outcome | Plan, sharing: Sharing) -> None:
    """Behind a switch, since large Gantt charts would slow every change of the terms."""
    plan, title = (
        (benchmark, names.TODAY) if isinstance(benchmark, Plan) else (benchmark.plan, names.TITLES[benchmark.scenario])
    )
    if plan and plan != sharing.plan and st.toggle("Show the schedules before and after the deal"):
        before = Titled(plan, "Before", title)
        after = Titled(sharing.plan, "After", findings.trips_and_cost(case, sharing.plan))
        show_schedules(case, Scenario.COORDINATE, [before, after])
