"""Words beside the bars of a Gantt chart that are too narrow to hold them."""

from collections.abc import Sequence
from typing import NamedTuple
from unicodedata import east_asian_width

from scheduling.charts import style
from scheduling.charts.canvas import LANE_HEIGHT, Canvas
from scheduling.charts.lanes import Band, share_lanes
from scheduling.charts.style import escape
from scheduling.wording.names import shorten

MOST_TAGS = 64  # Upright names that fit side by side.

_TAG_ROOM = style.PLOT_WIDTH - 10  # The line of the finish time stands at the right edge.
_TAG_PITCH = 13
_LONGEST_TAG = 14
_LEADER = 16
_GAP = 3
_NARROWEST = 0.8  # The share of the usual plot width below which words would run into each other.
_QUIET = {"hoverinfo": "skip", "showlegend": False}
_CLEAR_BARS = {"type": "bar", "marker": {"color": style.CLEAR, "line": {"width": 0}}, **_QUIET}


class Tag(NamedTuple):
    name: str
    pixel: float


class Caption(NamedTuple):
    """Text in a lane that begins or ends at `pixel`."""

    text: str
    pixel: float
    lane: int
    is_on_the_right: bool


def tag_height(tags: Sequence[Tag]) -> float:
    return max((_width(shorten(tag.name, _LONGEST_TAG)) + _LEADER for tag in tags), default=0)


def draw_tags(canvas: Canvas, name: str, band: Band, tags: Sequence[Tag]) -> None:
    """Upright names above a row, each on a line to its bar."""
    if not tags:
        return
    pitch = min(_TAG_PITCH, _TAG_ROOM / len(tags))
    places, axis, foot = spread([tag.pixel for tag in tags], pitch), canvas.axis, band.top - _LEADER
    texts = [shorten(tag.name, _LONGEST_TAG) for tag in tags]
    leaders = {
        "x": [x for tag, at in zip(tags, places, strict=True) for x in (*map(axis.at_pixel, (at, tag.pixel)), None)],
        "y": [foot + 1, band.top, None] * len(tags),
        "line": {"color": style.NEUTRAL, "width": 1},
    }
    # Only a bar can turn its text upright, and Plotly hides that text on a screen where it has no room.
    holders = {
        "x": [axis.at_pixel(at) for at in places],
        "base": band.top,
        "y": [_GAP - _LEADER] * len(tags),
        "width": [_room(canvas, text) for text in texts],
        "text": [escape(text) for text in texts],
        "textangle": -90,
        "textposition": "outside",
        "outsidetextfont": {"size": 11},
    }
    canvas.traces.append({"type": "scatter", "name": f"{name}, lines to names", "mode": "lines", **leaders, **_QUIET})
    canvas.traces.append({**_CLEAR_BARS, "name": f"{name}, names", **holders})


def spread(pixels: Sequence[float], pitch: float) -> list[float]:
    """Places at least `pitch` apart on the plot, as near as can be to the rising `pixels`.

    >>> spread([100, 102, 300], 10)
    [96.0, 106.0, 300.0]
    """
    groups: list[tuple[float, int]] = []  # Each is the sum of where its members would have it begin, and their count.
    for index, pixel in enumerate(pixels):
        total, count = pixel - index * pitch, 1
        while groups and groups[-1][0] / groups[-1][1] > total / count:
            more, others = groups.pop()
            total, count = total + more, count + others
        groups.append((total, count))
    low, high = pitch / 2, _TAG_ROOM - (len(pixels) - 0.5) * pitch
    shifts = [min(max(total / count, low), high) for total, count in groups for _ in range(count)]
    return [shift + index * pitch for index, shift in enumerate(shifts)]


def fit_captions(spans: Sequence[tuple[float, float]], texts: Sequence[str]) -> list[Caption]:
    """A lane for each span of pixels that also has room for its text."""
    widths = [_width(text) for text in texts]
    on_the_right = [
        right + width / _NARROWEST <= style.PLOT_WIDTH for (_, right), width in zip(spans, widths, strict=True)
    ]
    taken = [
        (round(left), round(right + width)) if fits else (round(left - width), round(right))
        for (left, right), width, fits in zip(spans, widths, on_the_right, strict=True)
    ]
    return [
        Caption(text, right if fits else left, lane, fits)
        for text, (left, right), lane, fits in zip(texts, spans, share_lanes(taken), on_the_right, strict=True)
    ]


def draw_captions(canvas: Canvas, name: str, band: Band, captions: Sequence[Caption]) -> None:
    """In clear bars, a trace for each side, so that they too are hidden on a narrow screen."""
    for side, sign in ((True, 1), (False, -1)):
        if shown := [it for it in captions if it.is_on_the_right is side]:
            canvas.traces.append(
                {
                    **_CLEAR_BARS,
                    "name": name,
                    "orientation": "h",
                    "base": [canvas.axis.at_pixel(it.pixel) for it in shown],
                    "x": [sign * _room(canvas, it.text) for it in shown],
                    "y": [band.middle(it.lane) for it in shown],
                    "width": LANE_HEIGHT,
                    "text": [escape(it.text) for it in shown],
                    "textangle": 0,
                    "textposition": "inside",
                    "insidetextanchor": "start",
                    "insidetextfont": {"size": 11, "color": style.CAPTION},
                }
            )


def _width(text: str) -> float:
    """In pixels, with a gap on either side."""
    wide = sum(letter in "MW" or east_asian_width(letter) in "FW" for letter in text)
    return (len(text) + 0.6 * wide) * style.CHARACTER_WIDTH + 2 * _GAP


def _room(canvas: Canvas, text: str) -> float:
    """The length on the axis of a bar that holds the text until the plot is too narrow for it."""
    pixels = _width(text) / _NARROWEST
    return canvas.axis.length(canvas.axis.drawn(canvas.start, canvas.end) * pixels / style.PLOT_WIDTH)
