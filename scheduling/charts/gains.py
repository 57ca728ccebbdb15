"""What each party gains or loses against a benchmark."""

from collections.abc import Mapping

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.common.numbers import share
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Point
from scheduling.wording import findings, units
from scheduling.wording.names import shorten


def gains_chart(case: InterstageCase, benchmark: Point, rows: Mapping[str, Point]) -> Figure:
    """A pair of bars for each named point: the share of the benchmark's time, and of its cost, that is saved."""
    points = list(rows.values())
    sooner = [share(benchmark.makespan - point.makespan, benchmark.makespan) for point in points]
    cheaper = [share(benchmark.cost - point.cost, benchmark.cost) for point in points]
    parties = [
        (f"{shorten(case.names.manufacturer, 30)}: finish time", style.MANUFACTURER, sooner, findings.time_change),
        (f"{shorten(case.names.provider, 30)}: transport cost", style.PROVIDER, cheaper, findings.cost_change),
    ]
    traces: list[Trace] = [
        {
            "type": "bar",
            "orientation": "h",
            "name": escape(name),
            "y": [escape(label) for label in rows],
            "x": gains,
            "text": [
                escape(_caption(change(case, point, benchmark), gain))
                for point, gain in zip(points, gains, strict=True)
            ],
            "textposition": "outside",
            "constraintext": "none",
            "cliponaxis": False,
            "marker": {"color": colour},
            "hoverinfo": "skip",
        }
        for name, colour, gains, change in parties
    ]
    low, high = min(0, *sooner, *cheaper), max(0, *sooner, *cheaper)
    room = 0.3 * (high - low) or 0.1
    return style.new_figure(
        traces,
        height=90 + 54 * len(rows),
        margin={"l": 8, "r": 12, "t": 8, "b": 72},
        bargap=0.28,
        xaxis={
            "title": {"text": "← loses · gains →"},
            "tickformat": ".1~%",
            "range": [low - room if low else -room / 10, high + room],
            "zeroline": True,
            "zerolinecolor": style.NEUTRAL,
            "fixedrange": True,
        },
        yaxis={"type": "category", "autorange": "reversed", "ticklabelstandoff": 8, "fixedrange": True},
    )


def _caption(change: str, gain: float) -> str:
    return f"{change} ({units.percent(abs(gain))})" if gain else change or "no change"
