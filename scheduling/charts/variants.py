"""The fronts of several variants on one map."""

from collections.abc import Sequence

from scheduling.charts import hover, style
from scheduling.charts.style import Figure, Trace
from scheduling.charts.time_axis import TimeAxis
from scheduling.common.status import Status
from scheduling.interstage.case import has_hours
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
    # Variants may differ in their hours, so the calendar is all that they share.
    latest = max((point.makespan for it in variants for each in Scenario for point in it.points(each)), default=0)
    axes = [TimeAxis(it.case, 0, 1, latest) for it in variants]
    is_dated = any(has_hours(it.case) for it in variants) and all(isinstance(it.at(0), str) for it in axes)
    for index, (variant, (colour, symbol, _)) in enumerate(zip(variants, LOOKS, strict=False)):
        if not variant.has_units_of(variants[0]):
            continue
        place = axes[index].at if is_dated else float
        # Earlier variants are drawn larger, so that they still show where a later one has the same plan.
        extra = (len(variants) - 1 - index) * min(2.0, 4 / len(variants))
        if (together := variant.coordination) and (front := together.front):
            proven, title = together.status is Status.OPTIMAL, variant.name
            traces.append(
                {
                    "type": "scatter",
                    "name": style.escape(names.shorten(title, 30)) + ("" if proven else " (not proven)"),
                    "x": [place(plan.makespan) for plan in front],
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
                "x": [place(point.makespan)],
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
    calendar = {**axes[0].layout(), "range": None, "title": {"text": names.FINISH_TIME}}
    return style.new_figure(
        traces,
        height=420,
        margin={"t": 12},
        showlegend=True,
        legend={"itemclick": "toggle", "traceorder": "normal"},
        xaxis=calendar if is_dated else {"title": {"text": style.time_title(case, names.FINISH_TIME)}},
        yaxis={"title": {"text": style.cost_title(case, names.TRANSPORT_COST)}},
    )
