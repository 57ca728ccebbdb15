"""The look that all charts share. Every colour reads on a light and on a dark page; text takes the page's colour."""

import html
from typing import Any, TypeAlias

import plotly.graph_objects as go

from scheduling.interstage.case import InterstageCase
from scheduling.wording.units import with_unit

Figure: TypeAlias = go.Figure
Trace = dict[str, Any]

MANUFACTURER = "#2F83CC"
PROVIDER = "#D9700A"
TOGETHER = "#14957E"
NEUTRAL = "#848E9C"
GRID = "rgba(132,142,156,0.2)"
CLEAR = "rgba(0,0,0,0)"
INK = "#1C2430"
# Paul Tol's "light" scheme, made for colour-blind readers and dark labels.
TRIP_COLOURS = ("#44BB99", "#EEDD88", "#77AADD", "#FFAABB", "#BBCC33", "#99DDFF", "#EE8866")

# Labels are placed before the chart's width is known; these are the sizes on a laptop.
PLOT_WIDTH = 780
CHARACTER_WIDTH = 6.6

_AXIS = {"gridcolor": GRID, "zeroline": False, "automargin": True, "title": {"standoff": 8}, "exponentformat": "none"}
_TEMPLATE = {
    "layout": {
        "plot_bgcolor": CLEAR,
        "hovermode": "closest",
        "hoverlabel": {"align": "left", "bgcolor": "white", "bordercolor": NEUTRAL, "font": {"color": INK}},
        "xaxis": {**_AXIS, "separatethousands": True},
        "yaxis": {**_AXIS, "separatethousands": True},
        "legend": {
            "orientation": "h",
            "x": 0,
            "xref": "container",
            "y": 0,
            "yref": "container",
            "yanchor": "bottom",
            "bgcolor": CLEAR,
            "itemclick": False,
            "itemdoubleclick": False,
        },
    }
}


def new_figure(traces: list[Trace], **layout: object) -> Figure:
    margin = {"l": 8, "r": 12, "t": 26, "b": 72}
    return go.Figure(traces, {"template": _TEMPLATE, "font": {"size": 13}, "margin": margin, **layout})


def escape(text: str) -> str:
    """Users' text for Plotly, which would render tags in it and fill in `%{...}`."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def coloured(text: str, colour: str) -> str:
    return f'<span style="color:{colour}">{text}</span>'


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def time_title(case: InterstageCase, label: str) -> str:
    return escape(with_unit(label, case.time_unit or "time units"))


def cost_title(case: InterstageCase, label: str) -> str:
    return escape(with_unit(label, case.currency or "money units"))
