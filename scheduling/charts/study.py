"""Averages of a study with their confidence intervals, beside the published figures."""

from collections.abc import Mapping, Sequence

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace

# A mean, the half-width of its interval, and the number of instances.
Estimate = tuple[float, float | None, int]

_PUBLISHED = {"symbol": "diamond", "size": 12, "color": "white", "line": {"color": style.INK, "width": 2}}
_PATTERNS = ("", "/", ".")


def comparison_chart(
    groups: Sequence[str],
    ours: Mapping[str, Sequence[Estimate]],
    published: Sequence[float | None],
    *,
    colour: str,
    axis: str,
    in_seconds: bool = False,
) -> Figure:
    """A row for each group, with a bar for each series of `ours`. Seconds are dots on a logarithmic axis."""
    traces: list[Trace] = []
    shown = "%{x:.3~g} s" if in_seconds else "%{x:.2f}%"
    for index, (name, estimates) in enumerate(ours.items()):
        pattern = {"shape": _PATTERNS[index], "fillmode": "overlay", "fgcolor": colour}
        bar = {"color": style.faded(colour, 0.35 if index else 0.8), "pattern": pattern}
        look = {"type": "bar", "orientation": "h", "marker": bar}
        if in_seconds:
            look = {"type": "scatter", "mode": "markers", "marker": {"color": colour, "size": 11}}
        traces.append(
            {
                **look,
                "name": name,
                "x": [mean for mean, _, _ in estimates],
                "y": list(groups),
                "error_x": {"array": [margin for _, margin, _ in estimates], "color": style.NEUTRAL, "width": 3},
                "customdata": [count for _, _, count in estimates],
                "hovertemplate": f"%{{y}}<br>{name}: {shown} over %{{customdata:,}} instances<extra></extra>",
            }
        )
    if any(figure is not None for figure in published):
        hover = f"%{{y}}<br>Published: {shown}<extra></extra>"
        look = {"type": "scatter", "mode": "markers", "marker": _PUBLISHED, "hovertemplate": hover}
        traces.append({**look, "name": "Published (Fu, 2014)", "x": published, "y": list(groups), "cliponaxis": False})
    scale = {"type": "log", "dtick": 1} if in_seconds else {"rangemode": "tozero", "ticksuffix": "%"}
    return style.new_figure(
        traces,
        height=130 + len(groups) * (16 + 14 * len(ours)),
        margin={"t": 6},
        showlegend=True,
        xaxis={"title": {"text": axis}, **scale},
        yaxis={"type": "category", "range": [len(groups) - 0.5, -0.5], "showgrid": False, "ticklabelstandoff": 12},
    )
