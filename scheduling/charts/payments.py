"""The payments that both parties accept."""

from fractions import Fraction

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.common.surplus import Surplus
from scheduling.wording import deal


def payment_span(surplus: Surplus) -> tuple[Number, Number]:
    """The payments worth looking at: those that both accept, and some that each party refuses."""
    margin = surplus.saving * Fraction(2, 5) or 1
    return surplus.payment_min - margin, surplus.payment_max + margin


def payment_band(case: Case, surplus: Surplus, payment: Number) -> Figure:
    """Where each party walks away, where both gain, and where this payment lies."""
    start, end = payment_span(surplus)
    low, high = surplus.payment_min, surplus.payment_max
    zones = (
        (start, low, "Manufacturer<br>walks away", style.MANUFACTURER),
        (low, high, "Both gain", style.TOGETHER),
        (high, end, "3PL<br>walks away", style.PROVIDER),
    )
    bars: Trace = {
        "type": "bar",
        "orientation": "h",
        "y": [0] * len(zones),
        "base": [float(left) for left, *_ in zones],
        "x": [float(right - left) for left, right, *_ in zones],
        "width": 1,
        "marker": {"color": [style.faded(colour, 0.3) for *_, colour in zones]},
        "hoverinfo": "skip",
    }
    return style.new_figure(
        [bars, style.pointer(float(payment))],
        height=108,
        margin={"l": 6, "r": 6, "t": 0, "b": 42},
        showlegend=False,
        annotations=[
            {"text": text, "x": float(left + right) / 2, "y": 0, "showarrow": False} for left, right, text, _ in zones
        ],
        xaxis={
            "range": [float(start), float(end)],
            "tickvals": [float(low), float(high)],
            "ticktext": [escape(deal.short_payment(case, it)).replace(" pays ", " pays<br>", 1) for it in (low, high)],
            "tickangle": 0,
            "ticks": "outside",
            "showgrid": False,
            "fixedrange": True,
        },
        yaxis={"visible": False, "range": [-0.5, 0.9], "fixedrange": True},
    )
