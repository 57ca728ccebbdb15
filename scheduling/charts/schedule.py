"""The Gantt chart of a plan: the first plant, the trips and the second plant on one time axis."""

import textwrap
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

from scheduling.charts import hover, style
from scheduling.charts.lanes import Band, Bands, share_lanes
from scheduling.charts.moment import moment_marks
from scheduling.charts.style import Figure, Trace, escape
from scheduling.charts.time_axis import TimeAxis
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, Regular
from scheduling.interstage.plan import Mode, Plan
from scheduling.interstage.timeline import OrderTimes, terms_of, timeline
from scheduling.wording import units
from scheduling.wording.names import shorten

# Beyond this many orders each is under three pixels wide, so neighbours on one trip are drawn as one bar.
MOST_SINGLE_ORDERS = 300

_PLANT_HEIGHT = 48
_LANE_HEIGHT = 27
_TALLEST_FLEET = 84
_QUEUE_HEIGHT = 24
_MARGINS = 98
_HATCHING = {"shape": "/", "fgcolor": "white", "fgopacity": 0.75, "size": 7, "solidity": 0.3}


def gantt(
    case: InterstageCase,
    plan: Plan,
    *,
    until: Number = 0,
    period: tuple[float, float] | None = None,
    moment: Number | None = None,
    transport: bool = True,
) -> Figure:
    """The plan over time. An order has its trip's colour at both plants, while it waits and on the vehicle.

    Give charts that are compared the same `until`, the latest of their makespans, and they share a time axis.
    `period` draws only the time between two moments, with the names that then fit on the bars. `moment` draws a line
    at that time, with the number of orders in each row. Without `transport` the rows of the vehicles are left out.
    """
    start, end = period or (0, float(max(plan.makespan, until)) * 1.01 or 1.0)
    if not start < end:
        raise InvalidInputError.at("period", f"found {start} to {end}, expected a start before the end")
    return _Gantt(case, plan, start, end).figure(moment, transport)


@dataclass(frozen=True)
class _Bar:
    start: Number
    end: Number
    lane: int
    trip: int
    labels: tuple[str, ...]  # The first that fits is written on the bar.
    hover: str


class _Gantt:
    def __init__(self, case: InterstageCase, plan: Plan, start: float, end: float) -> None:
        self.case, self.plan, self.start, self.end = case, plan, start, end
        self.axis = TimeAxis(case, start, end, plan.makespan + (case.express.return_time if case.express else 0))
        self.bands = Bands()
        self.traces: list[Trace] = []

    def figure(self, moment: Number | None, transport: bool) -> Figure:
        case, orders = self.case, timeline(self.case, self.plan)
        self._plant(case.names.m1, orders, lambda order: (order.m1_start, order.m1_end))
        if transport:
            self._queue("Waiting to leave", [(order.m1_end, order.departs, order.trip) for order in orders])
            if case.regular:
                self._unused_departures(case.regular, self._fleet("regular", 0))
            if case.express:
                self._fleet("express", case.express.return_time)
        self._queue("Waiting to start", [(order.arrives, order.m2_start, order.trip) for order in orders])
        self._plant(case.names.m2, orders, lambda order: (order.m2_start, order.m2_end))
        if moment is not None and self.start <= moment <= self.end:
            self.traces += moment_marks(case, self.plan, orders, moment, self.axis, self.bands, transport)
        return style.new_figure(self.traces, **self._layout())

    def _in_view(self, start: Number, end: Number) -> bool:
        return start <= self.end and end >= self.start

    def _plant(self, name: str, orders: list[OrderTimes], span: Callable[[OrderTimes], tuple[Number, Number]]) -> None:
        orders = [order for order in orders if self._in_view(*span(order))]
        runs = [[order] for order in orders]
        if len(orders) > MOST_SINGLE_ORDERS:
            runs = [list(run) for _, run in groupby(orders, lambda order: order.trip)]
        spans = [(span(run[0])[0], span(run[-1])[1]) for run in runs]
        lines = textwrap.wrap(shorten(name, 30), 16)[:2]
        label = style.coloured(f"<b>{'<br>'.join(map(escape, lines))}</b>", style.MANUFACTURER)
        bars = [
            _Bar(start, end, 0, run[0].trip, (run[0].id,) if len(run) == 1 else (), hover.orders(self.case, run))
            for run, (start, end) in zip(runs, spans, strict=True)
        ]
        self._bars(escape(name), self.bands.add(label, _PLANT_HEIGHT), bars)

    def _fleet(self, mode: Mode, way_back: Number) -> Band:
        travel = terms_of(self.case, mode).travel
        trips = [(index, trip) for index, trip in enumerate(self.plan.trips) if trip.mode == mode]
        trips = [
            (index, trip) for index, trip in trips if self._in_view(trip.departs, trip.departs + travel + way_back)
        ]
        lanes = share_lanes([(trip.departs, trip.departs + travel + way_back) for _, trip in trips])
        depth = max(lanes, default=0) + 1
        label = style.coloured(f"<b>{mode.capitalize()} trips</b>", style.PROVIDER)
        band = self.bands.add(label, min(depth * _LANE_HEIGHT, _TALLEST_FLEET), depth)
        bars = []
        for (index, trip), lane in zip(trips, lanes, strict=True):
            labels = (
                ", ".join(trip.orders),
                units.count(len(trip.orders), "order"),
                f"\N{MULTIPLICATION SIGN}{len(trip.orders)}",
            )
            bars.append(
                _Bar(trip.departs, trip.departs + travel, lane, index, labels, hover.trip(self.case, self.plan, index))
            )
        if bars:
            self._bars(f"{mode} trips", band, bars, hatched=mode == "express")
            key = {"name": f"{mode.capitalize()} trip", "marker": _fill("#A5AEBB", mode == "express"), "legendrank": 1}
            self.traces.append({"type": "bar", "orientation": "h", "x": [None], "y": [None], **key})
        if bars and way_back:
            self.traces.append(
                {
                    "type": "scatter",
                    "name": "Driving back",
                    "mode": "lines",
                    "x": [x for bar in bars for x in (self.axis.at(bar.end), self.axis.at(bar.end + way_back), None)],
                    "y": [y for bar in bars for y in (band.middle(bar.lane), band.middle(bar.lane), None)],
                    "line": {"color": style.NEUTRAL, "width": min(2, band.lane_height / 3), "dash": "2px,2px"},
                    "hoverinfo": "skip",
                }
            )
        return band

    def _bars(self, name: str, band: Band, bars: list[_Bar], *, hatched: bool = False) -> None:
        if not bars:
            return
        pixels = [float(bar.end - bar.start) / (self.end - self.start) * style.PLOT_WIDTH for bar in bars]
        labels = [_label(bar, width, band.lane_height) for bar, width in zip(bars, pixels, strict=True)]
        roomy = sum(pixels) / len(bars) >= 4 and band.lane_height >= 6
        self.traces.append(
            {
                "type": "bar",
                "name": name,
                "orientation": "h",
                "base": [self.axis.at(bar.start) for bar in bars],
                "x": [self.axis.length(bar.end - bar.start) for bar in bars],
                "y": [band.middle(bar.lane) for bar in bars],
                "width": band.lane_height * (0.92 if band.lanes > 1 else 1),
                "marker": {
                    **_fill([_colour(bar.trip) for bar in bars], hatched and roomy),
                    "line": {"color": style.faded(style.INK, 0.55), "width": 0.7 if roomy else 0},
                },
                "text": labels if any(labels) and band.lane_height >= 15 else None,
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textfont": {"color": style.INK, "size": 12},
                "hovertext": [bar.hover for bar in bars],
                "hoverinfo": "text",
                "showlegend": False,
            }
        )
        if slivers := [bar for bar, width in zip(bars, pixels, strict=True) if width < 0.5]:
            line = {"color": [_colour(bar.trip) for bar in slivers], "width": 2}
            self.traces.append(
                {
                    "type": "scatter",
                    "name": f"{name}, too short for a bar",
                    "mode": "markers",
                    "x": [self.axis.at(bar.start) for bar in slivers],
                    "y": [band.middle(bar.lane) for bar in slivers],
                    "marker": {"symbol": "line-ns", "size": max(band.lane_height * 0.7, 2), "line": line},
                    "hovertext": [bar.hover for bar in slivers],
                    "hoverinfo": "text",
                    "showlegend": False,
                }
            )

    def _queue(self, label: str, waits: list[tuple[Number, Number, int]]) -> None:
        """Waiting orders, piled up. They are outlines, one trace a colour, which draw far faster than bars."""
        waits = [wait for wait in waits if wait[1] > wait[0] and self._in_view(wait[0], wait[1])]
        lanes = share_lanes([(start, end) for start, end, _ in waits])
        band = self.bands.add(label, _QUEUE_HEIGHT, max(max(lanes, default=0) + 1, 3))
        thickness = band.lane_height * (0.8 if band.lane_height >= 4 else 1)
        outlines: dict[str, tuple[list[float | str | None], list[float | None]]] = {}
        for (start, end, trip), lane in zip(waits, lanes, strict=True):
            floor = band.top + band.height - lane * band.lane_height
            xs, ys = outlines.setdefault(_colour(trip), ([], []))
            left, right = self.axis.at(start), self.axis.at(end)
            xs += [left, right, right, left, None]
            ys += [floor, floor, floor - thickness, floor - thickness, None]
        shared = {"type": "scatter", "name": label, "mode": "none", "fill": "toself", "hoverinfo": "skip"}
        for colour, (xs, ys) in outlines.items():
            self.traces.append({**shared, "x": xs, "y": ys, "fillcolor": style.faded(colour, 0.7), "showlegend": False})

    def _unused_departures(self, regular: Regular, band: Band) -> None:
        used = Counter(trip.departs for trip in self.plan.trips if trip.mode == "regular")
        unused = [
            departure
            for departure in regular.departures
            if self._in_view(departure.time, departure.time)
            and used[departure.time] < (1 if departure.vehicles is None else departure.vehicles)
        ]
        if not unused:
            return
        self.traces.append(
            {
                "type": "scatter",
                "name": "Unused departure",
                "mode": "markers",
                "x": [self.axis.at(departure.time) for departure in unused],
                "y": [band.top + 1] * len(unused),
                "marker": {
                    "symbol": "triangle-down-open",
                    "size": 9 if len(unused) < 60 else 4,
                    "color": style.NEUTRAL,
                },
                "hovertext": [hover.unused(self.case, departure, used[departure.time]) for departure in unused],
                "hoverinfo": "text",
            }
        )

    def _layout(self) -> dict[str, object]:
        makespan, finish = self.plan.makespan, self.axis.at(self.plan.makespan)
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": style.GRID, "width": 1}}
        edges = [band.top + band.height + Bands.GAP / 2 for band in self.bands]
        finish_line = {"type": "line", "name": "Finish", "x0": finish, "x1": finish, "y0": 0, "y1": self.bands.bottom}
        return {
            "height": round(self.bands.bottom) + _MARGINS,
            "barmode": "overlay",
            "showlegend": True,
            "uniformtext": {"mode": "hide", "minsize": 10},
            "xaxis": self.axis.layout(),
            "yaxis": {
                "range": [self.bands.bottom, 0],
                "tickvals": [band.top + band.height / 2 for band in self.bands],
                "ticktext": [band.label for band in self.bands],
                "ticklabelstandoff": 8,
                "showgrid": False,
                "fixedrange": True,
            },
            "shapes": [
                *({**across, "y0": edge, "y1": edge, "layer": "below"} for edge in edges),
                {**finish_line, "line": {"color": style.MANUFACTURER, "width": 2, "dash": "5px,3px"}},
            ],
            "annotations": [
                {
                    "text": f"<b>Finished at {escape(units.instant(self.case, makespan))}</b>",
                    "x": finish,
                    "xanchor": "right" if makespan - self.start > (self.end - self.start) / 4 else "left",
                    "y": 1,
                    "yref": "paper",
                    "yanchor": "bottom",
                    "showarrow": False,
                    "font": {"color": style.MANUFACTURER},
                }
            ],
        }


def _label(bar: _Bar, width: float, height: float) -> str:
    """Plotly turns a label upright where it only fits that way."""
    room = max(width, height) if width >= 15 and height >= _PLANT_HEIGHT else width
    return next((escape(text) for text in bar.labels if len(text) * style.CHARACTER_WIDTH + 1 <= room), "")


def _fill(colour: str | list[str], hatched: bool) -> dict[str, object]:
    # Given a colour for each bar, Plotly would hatch in black, which hides the label.
    return {"color": "white", "pattern": {**_HATCHING, "bgcolor": colour}} if hatched else {"color": colour}


def _colour(trip: int) -> str:
    return style.TRIP_COLOURS[trip % len(style.TRIP_COLOURS)]
