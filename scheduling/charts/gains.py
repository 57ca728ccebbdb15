"""What each party gains or loses against a benchmark."""

from collections.abc import Mapping

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.common.numbers import share
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Point
from scheduling.wording import findings
from scheduling.wording.names import shorten


def gains_chart(case: InterstageCase, benchmark: Point, rows: Mapping[str, Point]) -> Figure:
    """A pair of bars for each named point: the share of the benchmark's time, and of its cost, that is saved."""
    points = list(rows.values())
    sooner = [findings.time_saved_share(case, point, benchmark) for point in points]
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
            "y": [escape(label).replace(": ", ":<br>") for label in rows],
            "x": gains,
            "marker": {"color": colour},
            "hovertemplate": "%{x:.1%}<extra></extra>",
        }
        for name, colour, gains, _ in parties
    ]
    # Captions stand right of the bar or of zero, where a narrow screen cannot push them into the names.
    captions = [
        {
            "text": escape(change(case, point, benchmark) or "no change"),
            "x": max(gain, 0),
            "y": row + shift,
            "xanchor": "left",
            "xshift": 3,
            "showarrow": False,
        }
        for (*_, gains, change), shift in zip(parties, (-0.18, 0.18), strict=True)
        for row, (point, gain) in enumerate(zip(points, gains, strict=True))
    ]
    low, high = min(0, *sooner, *cheaper), max(0, *sooner, *cheaper)
    room = 0.3 * (high - low) or 0.1
    return style.new_figure(
        traces,
        height=90 + 54 * len(rows),
        margin={"l": 8, "r": 12, "t": 8, "b": 72},
        bargap=0.28,
        annotations=captions,
        xaxis={
            "title": {"text": "Gain against the benchmark"},
            "tickformat": ".1~%",
            "range": [low - room / 10, high + room],
            "zeroline": True,
            "zerolinecolor": style.NEUTRAL,
            "fixedrange": True,
        },
        yaxis={"type": "category", "autorange": "reversed", "showgrid": False, "fixedrange": True},
    )
