"""The spread of a replay's finish times, and the departures and due dates at risk."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from scheduling.charts import style
from scheduling.charts.finish_axis import finish_axis
from scheduling.charts.style import Figure, Trace
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.open_arrays import OpenArrays
from scheduling.interstage.replay import DepartureRisk, DueDateRisk, Replay
from scheduling.wording import names, units
from scheduling.wording import replay as words

_BARS = 40


def finish_histogram(case: InterstageCase, found: Replay) -> Figure:
    """The runs that finish, as shares of all runs. No bar mixes runs that are on time with late ones.

    Bars are of equal working time, or a weekend would leave most of the chart empty.
    """
    hours, finishes = open_time(case, "m2"), found.makespans[np.isfinite(found.makespans)]
    plant = OpenArrays(hours, finishes.max(initial=float(found.plan.makespan)), 0)
    planned, times = float(plant.worked(np.array(float(found.plan.makespan)))), plant.worked(finishes)
    low, high = times.min(initial=planned), times.max(initial=planned)
    width = _round_step((high - low) / _BARS or planned / 200 or 1)
    is_late = np.where(finishes > float(found.plan.makespan), 1, -np.inf)  # Also if only by closed time.
    bars, counts = np.unique(np.maximum(np.ceil((times - planned) / width), is_late), return_counts=True)
    ends, shares = planned + bars * width, counts / len(found.makespans)
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": name,
            "x": (ends[chosen] - width / 2).tolist(),
            "y": shares[chosen].tolist(),
            "width": width * 0.92,
            "marker": {"color": colour},
            "hovertext": [
                style.escape(_stretch(case, end - width, end)) + f"<br><b>{units.percent(share)}</b> of the runs"
                for end, share in zip(ends[chosen].tolist(), shares[chosen].tolist(), strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, colour, chosen in (("On time", style.NEUTRAL, bars <= 0), ("Late", style.MANUFACTURER, bars > 0))
        if chosen.any()
    ]
    margin = max(2 * width, (high - low) / 20) if high > low else 20 * width
    start, end = low - margin, high + margin
    axis = finish_axis(case, (start, end))
    figure = style.new_figure(
        traces,
        height=340,
        margin={"t": 48},
        barmode="overlay",
        showlegend=True,
        shapes=axis.shapes,
        annotations=axis.notes,
        xaxis={**axis.layout, "range": [start, end], "showgrid": False},
        yaxis={"title": {"text": "Share of the runs"}, "tickformat": ".1~%"},
    )
    marks = [(planned, f"Planned: {units.finish(case, found.plan.makespan)}", "solid")]
    if (safe := found.makespan_within(words.SAFE_SHARE)) not in (float(found.plan.makespan), math.inf):
        text = f"{words.SAFE_SHARE:.0%} {words.within(case)} {words.finish(case, found, words.SAFE_SHARE)}"
        marks.append((float(plant.worked(np.array(safe))), text, "dot"))
    # The labels stand on two levels, so that they never overlap.
    for level, (time, text, dash) in enumerate(reversed(marks)):
        top, line = 1.01 + 0.09 * level, {"color": style.NEUTRAL, "width": 2, "dash": dash}
        figure.add_shape(type="line", x0=time, x1=time, y0=0, y1=top, yref="paper", line=line)
        place = (time - start) / (end - start)
        side = "left" if place < 0.2 else "right" if place > 0.8 else "center"
        label = f"<b>{style.escape(text)}</b>"
        figure.add_annotation(x=time, y=top, yref="paper", text=label, showarrow=False, xanchor=side, yanchor="bottom")
    return figure


def _stretch(case: InterstageCase, low: float, high: float) -> str:
    """The finish times between two working times."""
    hours = open_time(case, "m2")
    start, end = hours.last(round(Fraction(low), 9)), hours.first(round(Fraction(high), 9))
    if units.goes_by_the_clock(case):
        return units.finish_range(case, start, end)
    return f"{units.time(case, start)} to {units.time(case, end)}"


def risk_chart(case: InterstageCase, departures: Sequence[DepartureRisk]) -> Figure:
    """A bar for each departure, in the order given."""
    labels = [
        f"<b>{'' if case.start else 'Leaves at '}{style.escape(units.instant(case, it.time))}</b><br>"
        + style.escape(f"{units.count(it.orders, 'order')}, ")
        + style.escape(words.to_spare(case, it))
        for it in departures
    ]
    return _risk_bars(labels, [it.risk for it in departures], style.PROVIDER)


def due_risk_chart(case: InterstageCase, orders: Sequence[DueDateRisk]) -> Figure:
    """A bar for each order, in the order given."""
    labels = [
        f"<b>Order {style.escape(names.shorten(it.order, 24))}</b>, "
        f"due {style.escape(units.instant(case, it.due, is_due=True))}<br>" + style.escape(words.to_spare(case, it))
        for it in orders
    ]
    return _risk_bars(labels, [it.risk for it in orders], style.MANUFACTURER)


def _risk_bars(labels: list[str], risks: list[float], colour: str) -> Figure:
    rows = list(range(len(risks)))
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": risks,
        "y": rows,
        "width": 0.55,
        "marker": {"color": colour},
        "text": [words.chance(risk) for risk in risks],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return style.new_figure(
        [bars],
        height=70 + 44 * len(rows),
        margin={"t": 4, "b": 56, "r": 24},
        xaxis={"title": {"text": "Runs that miss it"}, "range": [0, 1], "tickformat": ".0%", "tickangle": 0},
        yaxis={"tickvals": rows, "ticktext": labels, "range": [len(rows) - 0.5, -0.5], "showgrid": False},
    )


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
