"""The line across a Gantt chart at one moment, with the number of orders that it meets in each row."""

from scheduling.charts.lanes import Bands
from scheduling.charts.style import Trace, escape
from scheduling.charts.time_axis import TimeAxis
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import OrderTimes
from scheduling.interstage.whereabouts import Stage, whereabouts
from scheduling.wording.whereabouts import roll_call

_COLOUR = "#C2336B"


def moment_marks(
    case: InterstageCase,
    plan: Plan,
    orders: list[OrderTimes],
    moment: Number,
    axis: TimeAxis,
    bands: Bands,
    transport: bool,
) -> list[Trace]:
    at = whereabouts(orders, moment)
    modes = [mode for mode, terms in (("regular", case.regular), ("express", case.express)) if terms]
    riding = [[order for order in at[Stage.ON_THE_ROAD] if plan.trips[order.trip].mode == mode] for mode in modes]
    between = [at[Stage.WAITING_TO_LEAVE], *riding] if transport else []
    rows = [at[Stage.FIRST_PLANT], *between, at[Stage.WAITING_TO_START], at[Stage.SECOND_PLANT]]
    # A split order counts once in each row that holds some of it. Due dates have a further row, with no orders.
    met = [(band, list({it.id: it for it in row}.values())) for band, row in zip(bands, rows, strict=False) if row]
    x, shared = axis.at(moment), {"type": "scatter", "showlegend": False, "cliponaxis": False}
    line = {"mode": "lines", "line": {"color": _COLOUR, "width": 2}, "hoverinfo": "skip"}
    counts = {
        "x": [x] * len(met),
        "y": [
            band.top + (5 if band in (bands[0], bands[len(rows) - 1]) else band.height / 2) for band, _ in met
        ],  # Off the names.
        "mode": "markers+text",
        "marker": {"color": _COLOUR, "size": [max(19, 9 * len(str(len(row)))) for _, row in met], "opacity": 1},
        "text": [str(len(row)) for _, row in met],
        "textfont": {"color": "white", "size": 12},
        "hovertext": [escape(roll_call(row)) for _, row in met],
        "hoverinfo": "text",
    }
    return [
        {**shared, "name": "Moment", "x": [x, x], "y": [0, bands.bottom], **line},
        {**shared, "name": "Orders at the moment", **counts},
    ]
