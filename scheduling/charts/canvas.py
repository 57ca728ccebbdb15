"""What every Gantt chart is drawn on: labelled rows over one time axis, with bars, piles, lines and marks."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scheduling.charts import style
from scheduling.charts.lanes import Band, Bands, share_lanes
from scheduling.charts.style import Figure, Trace, escape
from scheduling.charts.time_axis import TimeAxis
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.wording.names import shorten

Period = tuple[float, float]

PLANT_HEIGHT = 48
LANE_HEIGHT = 27
_QUEUE_HEIGHT = 24
_MARGINS = 98
# The browser makes an element for each bar, mark and outline, several times over. So many are drawn as one.
_MANY = 150
_NARROW = 4  # Pixels. Narrower bars have no room for a label, an outline or hatching.
_HATCHING = {"shape": "/", "fgcolor": "white", "fgopacity": 0.75, "size": 7, "solidity": 0.3}


@dataclass(frozen=True)
class Bar:
    start: Number
    end: Number
    lane: int
    colour: str
    labels: tuple[str, ...]  # The first that fits is written on the bar.
    hover: str


class Stretch(NamedTuple):
    """A level line or strip. `y` is in pixels from the top, as `Band.middle` gives it."""

    start: Number
    end: Number
    y: float
    colour: str = style.NEUTRAL


class Mark(NamedTuple):
    time: Number
    y: float
    hover: str
    colour: str = style.NEUTRAL


class Canvas:
    """Shows `period`, or else the time from 0 to `until`. Nothing after `latest` is drawn on it.

    Each call adds a few traces however many things it draws, which keeps large charts quick.
    """

    def __init__(self, case: Case, until: Number, period: Period | None, latest: Number = 0) -> None:
        shown: Period = period or (0, float(until) * 1.01 or 1.0)
        self.start, self.end = shown
        if not self.start < self.end:
            raise InvalidInputError.at("period", f"found {self.start} to {self.end}, expected a start before the end")
        self.axis = TimeAxis(case, self.start, self.end, latest)
        self.bands = Bands()
        self.lane_names: dict[float, str] = {}  # Labels of single lanes, by their middles.
        self.margin: dict[str, float] = {}
        self.traces: list[Trace] = []
        self.shapes: list[dict[str, object]] = []
        self.notes: list[dict[str, object]] = []

    def in_view(self, start: Number, end: Number) -> bool:
        return start <= self.end and end >= self.start

    def pixels(self, duration: Number | float) -> float:
        return float(duration) / float(self.axis.drawn(self.start, self.end)) * style.PLOT_WIDTH

    def width(self, start: Number, end: Number) -> float:
        return self.pixels(self.axis.drawn(start, end))

    def pixel_span(self, start: Number, end: Number) -> tuple[float, float]:
        """Where the part in view lies on the plot."""
        return max(self.axis.pixel(start), 0), min(self.axis.pixel(end), style.PLOT_WIDTH)

    def bars(self, name: str, band: Band, bars: Sequence[Bar], *, hatched: bool = False, fill: float = 0.92) -> None:
        """A bar takes the share `fill` of its lane's height, or all of a band that has one lane."""
        if not bars:
            return
        pixels = [self.width(bar.start, bar.end) for bar in bars]
        height = band.lane_height * (fill if band.lanes > 1 else 1)
        is_crowded = sum(pixels) / len(bars) < _NARROW
        sized = list(zip(bars, pixels, strict=True))
        narrow = [bar for bar, width in sized if width < _NARROW]
        if is_crowded and len(narrow) > _MANY:
            strips = [Stretch(it.start, it.end, band.middle(it.lane), it.colour) for it in narrow]
            self.strips(f"{name}, narrow", strips, height, 1)
            self.hovers(name, [Mark(it.start, band.middle(it.lane), it.hover) for it in narrow])
            bars = [bar for bar, width in sized if width >= _NARROW]
        labels = [label_of(bar, self.width(bar.start, bar.end), band.lane_height) for bar in bars]
        roomy = not is_crowded and band.lane_height >= 6
        self.traces.append(
            {
                "type": "bar",
                "name": name,
                "orientation": "h",
                "base": [self.axis.at(bar.start) for bar in bars],
                "x": [self.axis.length(self.axis.drawn(bar.start, bar.end)) for bar in bars],
                "y": [band.middle(bar.lane) for bar in bars],
                "width": height,
                "marker": {
                    **_fill([bar.colour for bar in bars], hatched and roomy),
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
        slivers = [Mark(bar.start, band.middle(bar.lane), bar.hover, bar.colour) for bar, width in sized if width < 0.5]
        self.marks(f"{name}, too short for a bar", slivers, "line-ns", max(band.lane_height * 0.7, 2), key=False)

    def bar_key(self, name: str, *, hatched: bool = False) -> None:
        key = {"name": name, "marker": _fill("#A5AEBB", hatched), "legendrank": 1}
        self.traces.append({"type": "bar", "orientation": "h", "x": [None], "y": [None], **key})

    def marks(self, name: str, marks: Sequence[Mark], symbol: str, size: float, *, key: bool = True) -> None:
        """Marks of one kind. The legend shows it in their colour, or in grey if they differ."""
        marks = [mark for mark in marks if self.in_view(mark.time, mark.time)]
        if not marks:
            return
        colours = [mark.colour for mark in marks]
        shared = {"type": "scatter", "name": name, "mode": "markers"}
        self.traces.append(
            {
                **shared,
                "x": [self.axis.at(mark.time) for mark in marks],
                "y": [mark.y for mark in marks],
                "marker": _marker(symbol, size, colours),
                "hovertext": [mark.hover for mark in marks],
                "hoverinfo": "text",
                "cliponaxis": False,
                "showlegend": False,
            }
        )
        if key and not self._has_key(name):
            colour = style.NEUTRAL if colours[0] in style.TRIP_COLOURS else colours[0]
            self.traces.append({**shared, "x": [None], "y": [None], "marker": _marker(symbol, 10, colour)})

    def hovers(self, name: str, marks: Sequence[Mark]) -> None:
        """Unseen points that answer the pointer, which strips cannot. They cost the browser no element."""
        self.traces.append(
            {
                "type": "scatter",
                "name": f"{name}, under the pointer",
                "mode": "none",
                "x": [self.axis.at(mark.time) for mark in marks],
                "y": [mark.y for mark in marks],
                "hovertext": [mark.hover for mark in marks],
                "hoverinfo": "text",
                "showlegend": False,
            }
        )

    def lines(self, name: str, stretches: Iterable[Stretch], width: float, dash: str = "solid") -> None:
        """Level lines of one kind, named once in the legend."""
        for colour, group in self._by_colour(stretches).items():
            self.traces.append(
                {
                    "type": "scatter",
                    "name": name,
                    "mode": "lines",
                    "x": [x for it in group for x in (self.axis.at(it.start), self.axis.at(it.end), None)],
                    "y": [y for it in group for y in (it.y, it.y, None)],
                    "line": {"color": colour, "width": width, "dash": dash},
                    "hoverinfo": "skip",
                    "showlegend": not self._has_key(name),
                }
            )

    def strips(self, name: str, stretches: Iterable[Stretch], thickness: float, opacity: float) -> None:
        """Outlines, one trace a colour, which draw far faster than bars."""
        half, edge, groups = thickness / 2, self.axis.at(self.start), self._by_colour(stretches)
        is_joined = sum(map(len, groups.values())) > _MANY
        for colour, group in groups.items():
            ends = [(self.axis.at(it.start), self.axis.at(it.end)) for it in group]
            levels = [(it.y + half, it.y - half) for it in group]
            xs: object
            ys: object
            if is_joined:  # One outline goes from the edge to each strip and back the same way, which encloses nothing.
                xs = np.array([(edge, right, right, left, left, edge) for left, right in ends]).ravel()
                ys = np.array([(low, low, high, high, low, low) for low, high in levels]).ravel()
            else:
                xs = [x for left, right in ends for x in (left, right, right, left, None)]
                ys = [y for low, high in levels for y in (low, low, high, high, None)]
            self.traces.append(
                {
                    "type": "scatter",
                    "name": name,
                    "mode": "none",
                    "x": xs,
                    "y": ys,
                    "fill": "toself",
                    "fillcolor": style.faded(colour, opacity),
                    "hoverinfo": "skip",
                    "showlegend": False,
                    "zorder": -1,
                }
            )

    def areas(self, name: str, stretches: Sequence[Stretch], thickness: float) -> None:
        """Faint strips of one colour behind the bars, named in the legend."""
        self.strips(name, stretches, thickness, 0.22)
        if stretches:
            self.square_key(name, style.faded(stretches[0].colour, 0.3))

    def square_key(self, name: str, colour: str) -> None:
        if not self._has_key(name):
            self.traces.append(style.legend_square(name, colour))

    def queue(self, label: str, waits: Iterable[tuple[Number, Number, int]]) -> None:
        """A row of waiting orders, piled up. Each is a start, an end and the index of its trip."""
        shown = [wait for wait in waits if wait[1] > wait[0] and self.in_view(wait[0], wait[1])]
        lanes = share_lanes([(start, end) for start, end, _ in shown])
        band = self.bands.add(label, _QUEUE_HEIGHT, max(max(lanes, default=0) + 1, 3))
        piled = [
            Stretch(start, end, band.middle(band.lanes - 1 - lane), trip_colour(trip))
            for (start, end, trip), lane in zip(shown, lanes, strict=True)
        ]
        self.strips(label, piled, band.lane_height * (0.8 if band.lane_height >= 4 else 1), 0.7)

    def figure(self) -> Figure:
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": style.GRID, "width": 1}}
        edges = [band.top + band.height + Bands.GAP / 2 for band in self.bands]
        ticks = {band.top + band.height / 2: band.label for band in self.bands if band.label} | self.lane_names
        return style.new_figure(
            self.traces,
            height=round(self.bands.bottom) + _MARGINS,
            margin=self.margin,
            barmode="overlay",
            showlegend=True,
            uniformtext={"mode": "hide", "minsize": 10},
            xaxis=self.axis.layout(),
            yaxis={
                "range": [self.bands.bottom, 0],
                "tickvals": list(ticks),
                "ticktext": list(ticks.values()),
                "ticklabelstandoff": 8,
                "showgrid": False,
                "fixedrange": True,
            },
            shapes=[*({**across, "y0": edge, "y1": edge, "layer": "below"} for edge in edges), *self.shapes],
            annotations=self.notes,
        )

    def _by_colour(self, stretches: Iterable[Stretch]) -> dict[str, list[Stretch]]:
        groups: dict[str, list[Stretch]] = {}
        for stretch in stretches:
            if stretch.end > stretch.start and self.in_view(stretch.start, stretch.end):
                groups.setdefault(stretch.colour, []).append(stretch)
        return groups

    def _has_key(self, name: str) -> bool:
        return any(trace.get("name") == name and trace.get("showlegend", True) for trace in self.traces)


def trip_colour(trip: int) -> str:
    return style.TRIP_COLOURS[trip % len(style.TRIP_COLOURS)]


def row_title(name: str, colour: str) -> str:
    """The label of a party's row, on at most two lines."""
    lines = textwrap.wrap(shorten(name, 30), 16)[:2]
    return style.coloured(f"<b>{'<br>'.join(map(escape, lines))}</b>", colour)


def label_of(bar: Bar, width: float, height: float) -> str:
    """Plotly turns a label upright where it only fits that way."""
    room = max(width, height) if width >= 15 and height >= PLANT_HEIGHT else width
    return next((escape(text) for text in bar.labels if len(text) * style.CHARACTER_WIDTH + 1 <= room), "")


def _fill(colour: str | list[str], hatched: bool) -> dict[str, object]:
    # Given a colour for each bar, Plotly would hatch in black, which hides the label.
    return {"color": "white", "pattern": {**_HATCHING, "bgcolor": colour}} if hatched else {"color": colour}


def _marker(symbol: str, size: float, colour: str | list[str]) -> dict[str, object]:
    if symbol == "line-ns":  # It has an outline and no inside.
        return {"symbol": symbol, "size": size, "line": {"color": colour, "width": 2}}
    outline = {"color": style.faded(style.INK, 0.7), "width": 1 if size >= 7 else 0}
    return {"symbol": symbol, "size": size, "color": colour, "line": outline}
