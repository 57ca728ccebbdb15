"""The look that all charts share. Every colour reads on a light and on a dark page; text takes the page's colour."""

import html
from typing import Any, TypeAlias

import plotly.graph_objects as go

from scheduling.common.case import Case
from scheduling.wording.units import with_unit

Figure: TypeAlias = go.Figure
Trace = dict[str, Any]

MANUFACTURER = "#2F83CC"
PROVIDER = "#D9700A"
TOGETHER = "#14957E"
NASH = "#9467D0"
KALAI_SMORODINSKY = "#C9558F"
LOSS = "#D1495B"
CAPTION = "#737D8C"
DUE = "#66707F"
NEUTRAL = "#848E9C"
GRID = "rgba(132,142,156,0.2)"
CLEAR = "rgba(0,0,0,0)"
INK = "#1C2430"
# Paul Tol's "light" scheme, made for colour-blind readers and dark labels.
TRIP_COLOURS = ("#44BB99", "#EEDD88", "#77AADD", "#FFAABB", "#BBCC33", "#99DDFF", "#EE8866")

# Labels are placed before the chart's width is known; these are the sizes on a laptop.
PLOT_WIDTH = 780
CHARACTER_WIDTH = 6.6

_AXIS = {
    "automargin": True,
    "exponentformat": "none",
    "gridcolor": GRID,
    "separatethousands": True,
    "showgrid": True,
    "tickfont": {"size": 13},
    "ticklabelstandoff": 4,
    "title": {"standoff": 12, "font": {"size": 13}},
    "zeroline": False,
}
# Not a template: Streamlit writes its theme over the template, which is how text gets the page's colour.
_LAYOUT = {
    "template": {"layout": {"hovermode": "closest"}},
    "font": {"size": 13},
    "margin": {"l": 8, "r": 12, "t": 26, "b": 72, "pad": 0},
    "plot_bgcolor": CLEAR,
    "hoverlabel": {"align": "left", "bgcolor": "white", "bordercolor": NEUTRAL, "font": {"color": INK, "size": 13}},
    "xaxis": _AXIS,
    "yaxis": _AXIS,
    "legend": {
        "orientation": "h",
        "x": 0,
        "xref": "container",
        "y": 0,
        "yref": "container",
        "yanchor": "bottom",
        "bgcolor": CLEAR,
        "font": {"size": 13},
        "itemclick": False,
        "itemdoubleclick": False,
    },
}


def new_figure(traces: list[Trace], **layout: object) -> Figure:
    return go.Figure(traces, _merged(_LAYOUT, layout))


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """What `update_layout` does, which takes longer than building the whole figure."""
    merged = dict(base)
    for key, value in changes.items():
        is_nested = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if is_nested else value
    return merged


def legend_square(name: str, colour: str) -> Trace:
    """A legend entry for an area, whose own entry would be a thin line."""
    marker = {"symbol": "square", "size": 14, "color": colour}
    return {"type": "scatter", "name": name, "x": [None], "y": [None], "mode": "markers", "marker": marker}


def escape(text: str) -> str:
    """Users' text for Plotly, which would render tags in it and fill in `%{...}`."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def coloured(text: str, colour: str) -> str:
    return f'<span style="color:{colour};fill-opacity:1">{text}</span>'


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def time_title(case: Case, label: str) -> str:
    return escape(with_unit(label, case.time_unit or "time units"))


def cost_title(case: Case, label: str) -> str:
    return escape(with_unit(label, case.currency or "money units"))


def pointer(x: float) -> Trace:
    """A triangle that points down at a strip of height 1 around y = 0."""
    marker = {"symbol": "triangle-down", "size": 17, "color": TOGETHER}
    look = {"mode": "markers", "marker": marker, "hoverinfo": "skip", "cliponaxis": False}
    return {"type": "scatter", "x": [x], "y": [0.66], **look}
