"""Dividing a surplus on a page, whatever model it comes from."""

import math
from fractions import Fraction

import streamlit as st

from scheduling.charts.payments import payment_band, payment_span
from scheduling.charts.waterfall import waterfall_chart
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.common.surplus import Surplus
from scheduling.dashboard.widgets import blocks
from scheduling.dashboard.widgets.text import plain
from scheduling.wording import deal, names

_MOST_STOPS = 120


@st.fragment
def try_a_payment(
    case: Case, surplus: Surplus, causes: tuple[str, str] = (names.FINISH_TIME, names.TRANSPORT_COST)
) -> None:
    """A slider that starts at the Nash payment, who would walk away, and the waterfalls. It redraws only itself."""
    stops = {plain(deal.short_payment(case, amount)): amount for amount in _stops(surplus)}
    fair = plain(deal.short_payment(case, surplus.nash_payment))
    # A new surplus gets a new slider, which starts at its own fair payment.
    chosen = st.select_slider("Try a payment", sorted(stops, key=stops.__getitem__), fair, key=f"payment_{surplus}")
    payment = stops[chosen]
    blocks.chart(payment_band(case, surplus, payment), "payments", deal.payment_range(case, surplus))
    verdict = deal.verdict(case, surplus, payment)
    if min(surplus.gains(payment)) < 0:
        st.error(plain(verdict), icon=":material/directions_walk:")
    else:
        st.success(plain(verdict), icon=":material/handshake:")
    blocks.chart(waterfall_chart(case, surplus, payment, causes=causes), "waterfall", f"Waterfalls. {verdict}")


def _stops(surplus: Surplus) -> list[Number]:
    """Round amounts, then the exact ones that matter, which replace any that read the same."""
    start, end = payment_span(surplus)
    finest = Fraction(end - start) / _MOST_STOPS
    unit = Fraction(10) ** math.floor(math.log10(finest))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= finest)
    grid = [index * step for index in range(math.ceil(start / step), math.floor(end / step) + 1)]
    return [*grid, surplus.payment_min, surplus.payment_max, surplus.nash_payment]
