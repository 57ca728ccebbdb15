"""The fronts of several variants on one map."""

from collections.abc import Sequence

from scheduling.charts import hover, style
from scheduling.charts.style import Figure, Trace
from scheduling.common.status import Status
from scheduling.interstage.results import Scenario
from scheduling.wording import findings, names
from scheduling.wording.variants import Variant

# Blue and orange belong to the parties. Each colour has a shape too, for colour-blind readers.
LOOKS = (
    (style.NEUTRAL, "circle", "●"),
    (style.TOGETHER, "square", "■"),
    ("#B565C9", "diamond", "◆"),
    ("#B8960C", "triangle-up", "▲"),
    ("#E0566F", "triangle-down", "▼"),
    ("#7B7BEA", "star", "★"),
    ("#7C9F2E", "cross", "✚"),
)


def fronts_chart(variants: Sequence[Variant], benchmark: Scenario) -> Figure:
    """Each variant's front, and its benchmark as a hollow mark. Variants in other units than the first are left out."""
    traces: list[Trace] = []
    for index, (variant, (colour, symbol, _)) in enumerate(zip(variants, LOOKS, strict=False)):
        if not variant.has_units_of(variants[0]):
            continue
        # Earlier variants are drawn larger, so that they still show where a later one has the same plan.
        extra = (len(variants) - 1 - index) * min(2.0, 4 / len(variants))
        if (together := variant.coordination) and (front := together.front):
            proven, title = together.status is Status.OPTIMAL, variant.name
            traces.append(
                {
                    "type": "scatter",
                    "name": style.escape(names.shorten(title, 30)) + ("" if proven else " (not proven)"),
                    "x": [float(plan.makespan) for plan in front],
                    "y": [float(plan.cost) for plan in front],
                    "mode": "lines+markers",
                    "legendgroup": str(index),
                    "line": {"color": colour, "width": 1.5, "shape": "hv", "dash": "solid" if proven else "dot"},
                    "marker": {"color": colour, "symbol": symbol, "size": (9 if len(front) <= 25 else 5) + 2 * extra},
                    "hovertext": [hover.point(variant.case, title, plan, findings.trip_mix(plan)) for plan in front],
                    "hoverinfo": "text",
                }
            )
        traces += [
            {
                "type": "scatter",
                "x": [float(point.makespan)],
                "y": [float(point.cost)],
                "mode": "markers",
                "marker": {"color": colour, "symbol": f"{symbol}-open", "size": 15 + 2 * extra, "line": {"width": 2}},
                "hovertext": [hover.point(variant.case, variant.name, point, names.TITLES[benchmark])],
                "hoverinfo": "text",
                "showlegend": False,
                "legendgroup": str(index),
            }
            for point in variant.points(benchmark)
        ]
    case = variants[0].case
    return style.new_figure(
        traces,
        height=420,
        margin={"t": 12},
        showlegend=True,
        legend={"itemclick": "toggle", "traceorder": "normal"},
        xaxis={"title": {"text": style.time_title(case, names.FINISH_TIME)}},
        yaxis={"title": {"text": style.cost_title(case, names.TRANSPORT_COST)}},
    )
