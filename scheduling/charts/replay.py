"""The spread of a replay's finish times, and the departures at risk."""

import math
from collections.abc import Sequence

import numpy as np

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.replay import DepartureRisk, Replay
from scheduling.wording import names, units
from scheduling.wording import replay as words

_BARS = 40


def finish_histogram(case: InterstageCase, found: Replay) -> Figure:
    """The runs that finish, as shares of all runs. No bar mixes runs that are on time with late ones."""
    planned, times = float(found.plan.makespan), found.makespans[np.isfinite(found.makespans)]
    low, high = times.min(initial=planned), times.max(initial=planned)
    width = _round_step((high - low) / _BARS or planned / 200 or 1)
    bars, counts = np.unique(np.ceil((times - planned) / width), return_counts=True)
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
                style.escape(f"{units.number(round(end - width, 9))} to {units.number(round(end, 9))} {case.time_unit}")
                + f"<br><b>{units.percent(share)}</b> of the runs"
                for end, share in zip(ends[chosen].tolist(), shares[chosen].tolist(), strict=True)
            ],
            "hoverinfo": "text",
        }
        for name, colour, chosen in (("On time", style.NEUTRAL, bars <= 0), ("Late", style.MANUFACTURER, bars > 0))
        if chosen.any()
    ]
    margin = max(2 * width, (high - low) / 20) if high > low else 20 * width
    start, end = low - margin, high + margin
    figure = style.new_figure(
        traces,
        height=340,
        margin={"t": 48},
        barmode="overlay",
        showlegend=True,
        xaxis={"title": {"text": style.time_title(case, names.FINISH_TIME)}, "range": [start, end], "showgrid": False},
        yaxis={"title": {"text": "Share of the runs"}, "tickformat": ".1~%"},
    )
    marks = [(planned, f"Planned: {units.time(case, found.plan.makespan)}", "solid")]
    if (safe := found.makespan_within(words.SAFE_SHARE)) not in (planned, math.inf):
        marks.append((safe, f"{words.SAFE_SHARE:.0%} within {words.finish(case, found, words.SAFE_SHARE)}", "dot"))
    # The labels stand on two levels, so that they never overlap.
    for level, (time, text, dash) in enumerate(reversed(marks)):
        top, line = 1.01 + 0.09 * level, {"color": style.NEUTRAL, "width": 2, "dash": dash}
        figure.add_shape(type="line", x0=time, x1=time, y0=0, y1=top, yref="paper", line=line)
        place = (time - start) / (end - start)
        side = "left" if place < 0.2 else "right" if place > 0.8 else "center"
        label = f"<b>{style.escape(text)}</b>"
        figure.add_annotation(x=time, y=top, yref="paper", text=label, showarrow=False, xanchor=side, yanchor="bottom")
    return figure


def risk_chart(case: InterstageCase, departures: Sequence[DepartureRisk]) -> Figure:
    """A bar for each departure, in the order given."""
    labels = [
        f"<b>{'' if case.start else 'Leaves at '}{style.escape(units.instant(case, it.time))}</b><br>"
        + style.escape(f"{units.count(it.orders, 'order')}, ")
        + style.escape(f"{units.time(case, it.slack)} to spare" if it.slack else "no time to spare")
        for it in departures
    ]
    rows = list(range(len(departures)))
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [it.risk for it in departures],
        "y": rows,
        "width": 0.55,
        "marker": {"color": style.PROVIDER},
        "text": [words.chance(it.risk) for it in departures],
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
