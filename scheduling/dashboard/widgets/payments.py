"""Dividing a surplus on a page, whatever model it comes from."""

import math
from collections.abc import Callable
from fractions import Fraction

import streamlit as st

from scheduling.charts.payments import payment_band, payment_span
from scheduling.charts.waterfall import waterfall_chart
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.common.surplus import Surplus
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.input_sync import starting_value
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import deal, names

_MOST_STOPS = 120
_CAUSES = (names.FINISH_TIME, names.TRANSPORT_COST)


@st.fragment
def try_a_payment(case: Case, surplus: Surplus, causes: tuple[str, str] = _CAUSES) -> None:
    """For a model that keeps no deal. The payment lasts for the session, and only this part is redrawn."""
    tried: dict[Surplus, Number] = st.session_state.setdefault("tried_payments", {})
    payment = tried.get(surplus, surplus.nash_payment)
    payment_slider(case, surplus, payment, surplus.nash_payment, lambda amount: tried.update({surplus: amount}))
    show_payment(case, surplus, payment, causes)


def payment_slider(
    case: Case, surplus: Surplus, payment: Number, fair: Number, on_change: Callable[[Number], None]
) -> None:
    """Exact amounts replace any round one that reads the same."""
    amounts = (*_round_amounts(surplus), surplus.payment_min, surplus.payment_max, fair, payment)
    stops = {plain(deal.short_payment(case, amount)): amount for amount in amounts}
    key = f"payment_{hash(frozenset(stops))}"  # With other stops, the old slider's place would mean another amount.
    shown = starting_value(key, plain(deal.short_payment(case, payment)))
    st.select_slider(
        "Try a payment",
        sorted(stops, key=stops.__getitem__),
        shown,
        key=key,
        on_change=lambda: on_change(stops[st.session_state[key]]),
    )


def show_payment(case: Case, surplus: Surplus, payment: Number, causes: tuple[str, str] = _CAUSES) -> None:
    """Who would walk away, and the waterfalls."""
    blocks.chart(payment_band(case, surplus, payment), "payments", deal.payment_range(case, surplus))
    verdict = deal.verdict(case, surplus, payment)
    if min(surplus.gains(payment)) < 0:
        st.error(plain(verdict), icon=":material/directions_walk:")
    else:
        st.success(plain(verdict), icon=":material/handshake:")
    blocks.chart(waterfall_chart(case, surplus, payment, causes=causes), "waterfall", f"Waterfalls. {verdict}")


def _round_amounts(surplus: Surplus) -> list[Number]:
    start, end = payment_span(surplus)
    finest = Fraction(end - start) / _MOST_STOPS
    unit = Fraction(10) ** math.floor(math.log10(finest))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= finest)
    return [index * step for index in range(math.ceil(start / step), math.floor(end / step) + 1)]
