"""Mechanism 2 on a page: the Overview's card for it, and the choice of a plan on the front."""

from dataclasses import replace

import streamlit as st

from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.shell import state
from scheduling.dashboard.views.interstage import plan_blocks
from scheduling.dashboard.views.interstage.current import current_case
from scheduling.dashboard.views.interstage.no_plan import offer_remedies
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal import picks as deal_picks
from scheduling.interstage.deal.agreement import stale_agreement
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome
from scheduling.wording import doubts, findings, names, tables, units
from scheduling.wording.status import Proof, picks_proof

FRONT_KEY = "front"
_LIST_KEY = "front_list"


def against(coordination: Coordination | None, benchmark: Outcome | Plan | None) -> Coordination | None:
    """The coordination with Mechanism 2 for this benchmark in place of its own."""
    if coordination is None:
        return None
    return deal_picks.against(coordination, benchmark) if benchmark else replace(coordination, mechanism2=None)


def why_no_picks(benchmark: SearchHandle[Outcome]) -> None:
    outcome, when = benchmark.result, names.when(benchmark.scenario)
    if outcome and outcome.status is Status.INFEASIBLE:
        reason = f"There is no benchmark to compare with, since no plan is possible {when}. {outcome.reason or ''}"
    else:
        reason = f"There is no benchmark to compare with yet, since no plan has been found for {when}."
    st.info(plain(reason), icon=":material/lightbulb:")
    if outcome and outcome.status is Status.INFEASIBLE:
        offer_remedies(outcome.scenario)


def range_metrics(case: InterstageCase, coordination: Coordination) -> None:
    """From the manufacturer's pick to the 3PL's; the whole front when there is no benchmark."""
    picks = coordination.mechanism2
    fastest, cheapest = coordination.front[0], coordination.front[-1]
    sooner = cheaper = None
    if picks:
        fastest, cheapest = picks.manufacturer_first, picks.provider_first
        sooner = findings.time_change(case, fastest, picks.benchmark)
        cheaper = findings.cost_change(case, cheapest, picks.benchmark)
    if fastest == cheapest:
        plan_blocks.time_metric(case, fastest, picks.benchmark if picks else None)
        plan_blocks.cost_metric(case, fastest, picks.benchmark if picks else None)
        return
    for label, value, gain in (
        (plan_blocks.TIME_LABEL, units.finish_range(case, fastest.makespan, cheapest.makespan), sooner),
        (plan_blocks.COST_LABEL, units.money_range(case, cheapest.cost, fastest.cost), cheaper),
    ):
        st.metric(label, plain(value), plain(f"up to {gain}") if gain else None, "green", delta_arrow="off")


def pick_metrics(case: InterstageCase, picks: Mechanism2) -> None:
    points: dict[str, Point] = {
        "Benchmark": picks.benchmark,
        f":blue[{names.MANUFACTURER_PICK}]": picks.manufacturer_first,
        f":orange[{names.PROVIDER_PICK}]": picks.provider_first,
    }
    *columns, last = st.container(key="picks").columns(4)
    for column, (label, point) in zip(columns, points.items(), strict=True):
        gains = [change(case, point, picks.benchmark) for change in (findings.time_change, findings.cost_change)]
        note = ", ".join(filter(None, gains)) or ("without an agreement" if label == "Benchmark" else "no change")
        value = plain(_both(case, point))
        column.metric(label, value, plain(note), "green" if any(gains) else "off", delta_arrow="off")
    last.metric(
        "Price of dominance",
        f":blue[{units.percent(picks.manufacturer_price)}] · :orange[{units.percent(picks.provider_price)}]",
        "manufacturer · 3PL",
        "off",
        delta_arrow="off",
        help=f"The share of its {'working' if units.counts_working_time(case) else 'finish'} time, or of its cost, "
        "that a party loses when the other one picks the plan.",
    )


def pick_notes(case: InterstageCase, coordination: Coordination, benchmark: Outcome | None) -> None:
    if picks := coordination.mechanism2:
        notes = doubts.price_of_dominance(case, picks), doubts.dominance_notes(case, [benchmark, coordination])
        blocks.note(" ".join(notes))


def proof(case: InterstageCase, coordination: Coordination | None, benchmark: SearchHandle[Outcome]) -> Proof | None:
    """`None` where there are no picks."""
    status = benchmark.result.status if benchmark.result else None
    return picks_proof(case, coordination, status) if coordination else None


def chosen_index(coordination: Coordination) -> int:
    """The plan that was clicked or chosen, at first the kept deal's, or else the manufacturer's pick."""
    picks, front = coordination.mechanism2, coordination.front
    if (makespan := state.CHOSEN_PLAN.get()) is None:
        case = current_case()
        first = (None if stale_agreement(case) else case.deal.agreed) or (picks and picks.manufacturer_first)
        makespan = float(first.makespan) if first else 0
    return max((index for index, plan in enumerate(front) if float(plan.makespan) <= makespan), default=0)


def take_click(front: tuple[Plan, ...]) -> None:
    for point in st.session_state[FRONT_KEY].selection.points:
        index = point.get("customdata")
        if isinstance(index, int) and index < len(front):
            _choose(front[index].makespan)


def plan_list(case: InterstageCase, coordination: Coordination, index: int) -> None:
    plans = {}
    for number, plan in enumerate(coordination.front, 1):
        parts = (f"Plan {number}", _both(case, plan), tables.plan_note(plan, coordination.mechanism2))
        plans[" · ".join(filter(None, parts))] = plan.makespan
    # A new list for each front. While a search goes on, the browser would report an entry of the last one as a choice.
    key = f"{_LIST_KEY}_{hash(tuple(plans))}"
    st.session_state[key] = list(plans)[index]
    st.selectbox(
        "Choose a plan" if blocks.on_phone() else "Click a point above, or choose a plan",
        list(plans),
        key=key,
        width=480,
        on_change=lambda: _choose(plans[st.session_state[key]]),
    )


def _choose(makespan: Number) -> None:
    state.CHOSEN_PLAN.set(float(makespan))


def _both(case: InterstageCase, point: Point) -> str:
    cost = units.money(case, point.cost)
    return (
        f"{units.finish(case, point.makespan)} · {cost}"
        if case.time_unit or case.currency
        else f"time {units.number(point.makespan)} · cost {cost}"
    )
