"""The rows of machines and vehicles that outbound Gantt charts share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from scheduling.charts import hover, style
from scheduling.charts.canvas import (
    LANE_HEIGHT,
    PLANT_HEIGHT,
    Bar,
    Canvas,
    Mark,
    Period,
    Stretch,
    row_title,
    trip_colour,
)
from scheduling.charts.lanes import Band, share_lanes
from scheduling.charts.plant_row import MOST_SINGLE_ORDERS
from scheduling.common.case import Case
from scheduling.common.numbers import Number
from scheduling.wording import units

LATE = "#E0455A"
LONGEST_NAME = 14

_TALLEST_FLEET = 84
_DEPARTURES_HEIGHT = 34
_MOST_GUIDES = 30
_MOST_STACKED = 3  # Marks below the first.


@dataclass(frozen=True)
class Work:
    """A stretch of a machine's time on one order, which `leaves` on the trip with the index `trip`."""

    order: str
    start: Number
    end: Number
    trip: int
    leaves: Number
    hover: str
    is_late: bool = False


@dataclass(frozen=True)
class Trip:
    """A vehicle leaves, is loaded until `ends`, and is `back`. The first of `labels` that fits is shown."""

    index: int
    departs: Number
    ends: Number
    back: Number
    labels: tuple[str, ...]
    hover: str


def new_canvas(case: Case, ids: Iterable[str], until: Number, period: Period | None, latest: Number) -> Canvas:
    """All charts of a case leave the same room for the orders' `ids`, so that their time axes line up."""
    canvas = Canvas(case, until * Fraction(103, 100), period, latest)  # A caption at the very end needs room.
    letters = max(len("Deliveries"), min(max(map(len, ids)), LONGEST_NAME))
    canvas.margin = {"l": 14 + letters * style.CHARACTER_WIDTH, "t": 14}
    return canvas


def machine_row(canvas: Canvas, name: str, work: Sequence[Work], height: float = PLANT_HEIGHT) -> Band:
    """`work` is by rising start. Late orders are hatched."""
    band = canvas.bands.add(row_title(name, style.MANUFACTURER), height)
    shown = [it for it in work if canvas.in_view(it.start, it.end)]
    if len(shown) > MOST_SINGLE_ORDERS:
        shown = _joined(shown)
    for is_late in (False, True):
        bars = [
            Bar(it.start, it.end, 0, trip_colour(it.trip), _names(it.order), it.hover)
            for it in shown
            if it.is_late == is_late
        ]
        canvas.bars("Late work" if is_late else "Work", band, bars, hatched=is_late)
    if any(it.is_late for it in shown):
        canvas.bar_key("Late order", hatched=True)
    return band


def vehicle_row(canvas: Canvas, name: str, trips: Sequence[Trip]) -> tuple[Band, dict[int, float]]:
    """Trips that take time, with their way back. Returns the row, and the height of each trip in view by its index."""
    shown = [trip for trip in trips if canvas.in_view(trip.departs, trip.back)]
    lanes = share_lanes([(trip.departs, trip.back) for trip in shown])
    depth = max(lanes, default=0) + 1
    band = canvas.bands.add(row_title(name, style.PROVIDER), min(depth * LANE_HEIGHT, _TALLEST_FLEET), depth)
    placed = list(zip(shown, lanes, strict=True))
    bars = [Bar(it.departs, it.ends, lane, trip_colour(it.index), it.labels, it.hover) for it, lane in placed]
    canvas.bars("Trips", band, bars)
    back = [Stretch(it.ends, it.back, band.middle(lane)) for it, lane in placed]
    canvas.lines("Driving back", back, min(2, band.lane_height / 3), "2px,2px")
    return band, {it.index: band.middle(lane) for it, lane in placed}


def departure_row(canvas: Canvas, name: str, trips: Sequence[Trip]) -> float:
    """Trips as the moments at which they leave, each with a line up through the chart. Returns the marks' height."""
    shown = [trip for trip in trips if canvas.in_view(trip.departs, trip.departs)]
    # Marks that would cover each other stand one below the other, as far as there is room.
    size, room = (14, 11) if len(shown) <= _MOST_GUIDES else (8, 9)
    lanes = share_lanes([(left := round(canvas.pixels(it.departs)), left + room) for it in shown])
    symbol, depth = "triangle-up", max(lanes, default=0)
    if depth > _MOST_STACKED and len(shown) > _MOST_GUIDES:  # Strokes stay apart where triangles cannot.
        symbol, size, depth = "line-ns", 14, 0
    depth = min(depth, _MOST_STACKED)
    band = canvas.bands.add(row_title(name, style.PROVIDER), _DEPARTURES_HEIGHT + 12 * depth)
    level = band.top + 9
    marks = [
        Mark(trip.departs, level + 12 * min(lane, depth), trip.hover, trip_colour(trip.index))
        for trip, lane in zip(shown, lanes, strict=True)
    ]
    canvas.marks("Departure", marks, symbol, size)
    if len(shown) <= _MOST_GUIDES:
        line = {"color": style.faded(style.NEUTRAL, 0.75), "width": 1}
        for time in {trip.departs: None for trip in shown}:
            at = canvas.axis.at(time)
            canvas.shapes.append(
                {"type": "line", "x0": at, "x1": at, "y0": 0, "y1": level, "line": line, "layer": "below"}
            )
        _caption_departures(canvas, shown, band.top + band.height - 6)
    return level


def load_labels(orders: Sequence[str]) -> tuple[str, ...]:
    return ", ".join(orders), units.count(len(orders), "order"), f"\N{MULTIPLICATION SIGN}{len(orders)}"


def _names(order: str) -> tuple[str, ...]:
    """The first word stands for a name that is too long for its bar."""
    first, *rest = order.split() or [""]
    return (order, f"{first}…") if rest else (order,)


def _caption_departures(canvas: Canvas, trips: Sequence[Trip], y: float) -> None:
    """All get the same kind of label, the longest for which every one has room, even on a phone."""
    at_time: dict[Number, list[Trip]] = {}
    for trip in trips:
        at_time.setdefault(trip.departs, []).append(trip)
    times = sorted(at_time)
    room = min((canvas.pixels(b - a) for a, b in pairwise(times)), default=style.PLOT_WIDTH) / 3
    for choice in range(min((len(trip.labels) for trip in trips), default=0)):
        texts = [" + ".join(trip.labels[choice] for trip in at_time[time]) for time in times]
        if max(map(len, texts)) * style.CHARACTER_WIDTH <= room:
            canvas.notes += [
                {
                    "text": style.escape(text),
                    "x": canvas.axis.at(time),
                    "y": y,
                    "showarrow": False,
                    "font": {"size": 12},
                }
                for text, time in zip(texts, times, strict=True)
            ]
            return


def _joined(work: Sequence[Work]) -> list[Work]:
    """Neighbours on one trip as one bar."""
    runs = [[work[0]]]
    for it in work[1:]:
        last = runs[-1][-1]
        if (last.end, last.trip, last.is_late) == (it.start, it.trip, it.is_late):
            runs[-1].append(it)
        else:
            runs.append([it])
    return [run[0] if len(run) == 1 else _as_one(run) for run in runs]


def _as_one(run: Sequence[Work]) -> Work:
    title = f"{len(run)} {'late ' if run[0].is_late else ''}orders, {run[0].order} to {run[-1].order}"
    return replace(run[0], order="", end=run[-1].end, hover=hover.card(title, "Zoom to a period to see each."))
