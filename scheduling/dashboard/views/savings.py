"""The sections of the page "Share the savings"."""

from functools import partial
from typing import NamedTuple

import streamlit as st

import scheduling
from scheduling.charts.front import deal_map
from scheduling.charts.worth_strip import worth_strip
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.progress import show_progress
from scheduling.dashboard.background.searches import SearchHandle
from scheduling.dashboard.views.interstage import deal_terms, front_picks, kept_deal, plan_blocks
from scheduling.dashboard.views.interstage.current import chosen_benchmark, coordination_search, outcome_search
from scheduling.dashboard.views.interstage.method_choice import chosen_method
from scheduling.dashboard.views.interstage.no_plan import explain_no_plan
from scheduling.dashboard.views.interstage.schedules import Titled, show_schedules
from scheduling.dashboard.views.interstage.worth_helper import worth_helper
from scheduling.dashboard.views.plan import today
from scheduling.dashboard.widgets import blocks, payments, typed
from scheduling.dashboard.widgets.text import plain
from scheduling.dashboard.widgets.typed_input import TypedInput, show_why_refused
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, todays_plan
from scheduling.interstage.deal.savings import Sharing, sharing_of, time_value_of
from scheduling.interstage.plan import Plan, point_of
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.wording import agreement, findings, names, savings, units
from scheduling.wording import deal as words
from scheduling.wording.status import Proof
from scheduling.wording.variants import time_and_cost

_FEW_PLANS = 8
_PLAN_KEY = "deal_plan"


class Found(NamedTuple):
    """`result` has Mechanism 2 against the deal's benchmark."""

    search: SearchHandle[Coordination]
    benchmark: SearchHandle[Outcome]
    result: Coordination | None
    deal: Deal | None


def find(case: InterstageCase) -> Found:
    searches.start(case, chosen_benchmark())
    search, benchmark = coordination_search(case, chosen_method(case)), outcome_search(case, chosen_benchmark())
    deal = deal_terms.current_deal(case, search.result, benchmark.result)
    return Found(
        search, benchmark, front_picks.against(search.result, deal.benchmark if deal else benchmark.result), deal
    )


def heading(case: InterstageCase, deal: Deal | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Share the savings", anchor=False, width="content")
        if deal:
            proof = Proof(deal.sharing.status, agreement.proof_label(deal), agreement.proof(case, deal))
            blocks.proof_badge(proof, "Saving" if agreement.saves_most(deal) else "")
        if deal and deal.is_kept:
            st.badge("Kept with the case", icon=":material/bookmark:", color="blue")


def show_finding(case: InterstageCase, found: Found) -> None:
    """How the search stands, and then the deal in a sentence, or why there is none."""
    search, benchmark, result, deal = found
    proven = deal is not None and deal.recommended.status is Status.OPTIMAL
    show_progress(search, *([] if todays_plan(case) else [benchmark]), proven=proven)
    with st.container():  # One slot whatever it holds, or the inputs below would move and lose their focus.
        today.show_obstacle(case)
        kept_deal.show_stale(case, deal)
        if deal:
            blocks.finding(agreement.finding(case, deal))
        elif result and result.front:
            blocks.finding(savings.no_benchmark(benchmark.scenario, benchmark.result))
            explain_no_plan(benchmark)
        elif result:
            blocks.finding(findings.coordination_finding(case, result))
            explain_no_plan(search)


def terms(case: InterstageCase, coordination: Coordination | None, deal: Deal | None) -> None:
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", width="content"):
                with st.container(width=310, gap="xxsmall"):
                    deal_terms.time_value_input()
                worth_helper()
            with st.container(width=330):
                today.benchmark_choice(case)
        deal_terms.show_time_value_refusal()
        if case.time_value is None:
            st.caption(plain(words.assumption(case, time_value_of(case))))
        elif case.time_value_source:
            st.caption(plain(case.time_value_source))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            with st.container(width=235):
                deal_terms.power_input()
            if coordination and deal:
                _plan_choice(case, coordination, deal)
                kept_deal.keep_button(case, deal)


def _plan_choice(case: InterstageCase, coordination: Coordination, deal: Deal) -> None:
    """The plans by which the two together do not lose, the two best first."""
    best, unpaid = deal.recommended, deal.without_payment
    notes = {point_of(unpaid.plan): "Best with no payment", point_of(best.plan): "Largest saving"}
    found = {point_of(it): sharing_of(best, it) for it in (best.plan, unpaid.plan, *coordination.front, deal.plan)}
    options = {}
    for point, sharing in found.items():
        if sharing.saving >= 0:
            parts = (notes.get(point), time_and_cost(case, point), f"saves {units.money(case, sharing.saving)}")
            options[" · ".join(filter(None, parts))] = sharing.plan
            if point == point_of(deal.plan):
                st.session_state[_PLAN_KEY] = list(options)[-1]

    def changed() -> None:
        if plan := options.get(st.session_state[_PLAN_KEY]):
            is_unpaid = point_of(plan) == point_of(unpaid.plan) != point_of(best.plan)
            kept_deal.keep(case, deal, plan, 0 if is_unpaid else None, "choose the deal's plan")

    st.selectbox("Plan", list(options), key=_PLAN_KEY, on_change=changed, width=420)


def figures(case: InterstageCase, deal: Deal) -> None:
    saving, time, cost, payment = st.container(key="figures").columns(4)
    saving.metric(
        ":green[Joint saving]",
        plain(units.money(case, deal.sharing.saving)),
        "for the two together",
        "off",
        delta_arrow="off",
        help="What the change in finish time is worth, plus the change in transport cost.",
    )
    with time:
        plan_blocks.time_metric(case, deal.plan, deal.sharing.benchmark)
    with cost:
        plan_blocks.cost_metric(case, deal.plan, deal.sharing.benchmark)
    payment.metric(
        "Fair payment" if deal.payment == deal.fair_payment else "Your payment",
        plain(units.money(case, max(deal.payment, -deal.payment))),
        words.payer(deal.payment),
        "off",
        delta_arrow="off",
        help="The fair payment divides the saving by bargaining power: Nash's rule, and at equal power Shapley's.",
    )
    notes = [] if deal.sharing.status is Status.OPTIMAL else [agreement.proof(case, deal)]
    if caveats := " ".join([*notes, words.promise_note(case, deal.plan)]).strip():
        st.caption(plain(caveats))


def who_pays(case: InterstageCase, deal: Deal) -> None:
    """The payment is part of the case, so its inputs stand in no fragment."""
    surplus, fair = deal.sharing.surplus, deal.fair_payment
    sign = 1 if (deal.payment or fair) >= 0 else -1

    def pay(amount: Number) -> None:
        kept_deal.keep(case, deal, deal.plan, None if amount == fair else amount, "change the payment")

    label = units.with_unit("3PL pays" if sign > 0 else "Manufacturer pays", case.currency)
    box = TypedInput(
        "payment",
        label,
        lambda: typed.shown(sign * deal.payment, typed.money),
        lambda text: pay(sign * typed.read(label, text, partial(typed.money, case)) if text.strip() else fair),
    )
    with st.container(horizontal=True, vertical_alignment="bottom", key="payment_row"):
        with st.container():
            blocks.section("Who pays whom", words.payment_range(case, surplus))
        help = plain(f"Leave it empty for the fair payment: {words.payment(case, fair)}.")
        box.draw("deal_payment", width=190, help=help)
    show_why_refused(box.name)
    payments.payment_slider(case, surplus, deal.payment, fair, pay)
    payments.show_payment(case, surplus, deal.payment)


def other_worths(case: InterstageCase, coordination: Coordination) -> None:
    time_value, ranges = time_value_of(case), scheduling.best_plans(coordination)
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
    st.caption(savings.COMPROMISES)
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
