"""The row that follows each order: its window, its work, its wait, its ride and its due date."""

from collections.abc import Sequence
from dataclasses import dataclass

from scheduling.charts import style
from scheduling.charts.canvas import Bar, Canvas, Mark, Stretch, trip_colour
from scheduling.charts.lanes import Band, share_lanes
from scheduling.charts.outbound.rows import LATE, LONGEST_NAME, Work
from scheduling.common.numbers import Number
from scheduling.wording.names import shorten

# Up to this many orders in view each have a line of their own, with their name.
MOST_NAMED = 24

_TALLEST = 240
_MOST_SHARED_LANES = 30
_MOST_SHARING = 120


@dataclass(frozen=True)
class Journey:
    """One order. `delivered` is `None` where its way ends as it leaves the plant."""

    work: Sequence[Work]
    window: tuple[Number, Number] | None = None
    due: Number | None = None
    delivered: Number | None = None

    @property
    def last(self) -> Work:
        return self.work[-1]

    @property
    def ends(self) -> Number:
        return self.last.leaves if self.delivered is None else self.delivered

    @property
    def span(self) -> tuple[Number, Number]:
        start, end = self.window or (self.work[0].start, self.ends)
        return min(start, self.work[0].start), max(end, self.ends)


def journey_rows(canvas: Canvas, journeys: Sequence[Journey]) -> None:
    """Few orders have a named line each, in the sequence given. More share lines."""
    shown = [journey for journey in journeys if canvas.in_view(journey.work[0].start, journey.ends)]
    is_named = 0 < len(shown) <= MOST_NAMED
    lanes = list(range(len(shown))) if is_named else share_lanes([journey.span for journey in shown])
    depth = max(lanes, default=0) + 1
    if is_named:
        band = canvas.bands.add("", depth * (22 if depth <= 8 else 17), depth)
    elif depth <= _MOST_SHARED_LANES and len(shown) <= _MOST_SHARING:
        band = canvas.bands.add("Orders", min(max(depth * 14, 28), _TALLEST), depth)
    else:  # Thin shared lanes look like confetti. In the sequence of leaving, the orders form one staircase.
        shown.sort(key=lambda journey: (journey.last.leaves, journey.last.trip, journey.last.end))
        lanes = list(range(len(shown)))
        band = canvas.bands.add("Orders", _TALLEST, len(shown))
    placed = list(zip(shown, lanes, strict=True))
    _windows(canvas, band, placed)
    _waits(canvas, band, placed)
    _work(canvas, band, placed)
    _ends(canvas, band, placed, is_named=is_named)
    if is_named:
        canvas.lane_names |= {
            band.middle(lane): style.escape(shorten(it.last.order, LONGEST_NAME)) for it, lane in placed
        }


def _windows(canvas: Canvas, band: Band, placed: Sequence[tuple[Journey, int]]) -> None:
    windows = [Stretch(*it.window, band.middle(lane)) for it, lane in placed if it.window]
    canvas.areas("Window", windows, band.lane_height * (0.76 if band.lane_height >= 3 else 1))


def _waits(canvas: Canvas, band: Band, placed: Sequence[tuple[Journey, int]]) -> None:
    waits = [
        Stretch(work.end, work.leaves, band.middle(lane), trip_colour(work.trip))
        for journey, lane in placed
        for work in journey.work
    ]
    # Dots turn to noise, and draw slowly, once there are many.
    if band.lane_height >= 9 and len(waits) <= 100:
        canvas.lines("Waiting", [wait._replace(colour=style.NEUTRAL) for wait in waits], 1.5, "2px,3px")
    else:
        canvas.strips("Waiting", waits, min(band.lane_height, 2), 0.7)
    rides = [
        Stretch(it.last.leaves, it.ends, band.middle(lane), trip_colour(it.last.trip))
        for it, lane in placed
        if it.delivered is not None
    ]
    canvas.strips("On board", rides, min(band.lane_height, 4), 1)


def _work(canvas: Canvas, band: Band, placed: Sequence[tuple[Journey, int]]) -> None:
    if band.lane_height < 3:  # Bars would be too thin to see.
        pieces = [(work, band.middle(lane)) for journey, lane in placed for work in journey.work]
        canvas.strips("Work", [Stretch(it.start, it.end, y, trip_colour(it.trip)) for it, y in pieces], 3, 1)
        dots = [Mark(it.end, y, it.hover, trip_colour(it.trip)) for it, y in pieces]
        apart = {(canvas.axis.pixel(it.time) // 3, it.y // 3): it for it in dots}  # The others would be hidden.
        canvas.marks("Orders", list(apart.values()), "square", 3, key=False)
        canvas.hovers("Orders", dots)
        return
    for is_late in (False, True):
        bars = [
            Bar(work.start, work.end, lane, trip_colour(work.trip), (), work.hover)
            for journey, lane in placed
            for work in journey.work
            if work.is_late == is_late
        ]
        canvas.bars("Late orders" if is_late else "Orders", band, bars, hatched=is_late, fill=0.76)


def _ends(canvas: Canvas, band: Band, placed: Sequence[tuple[Journey, int]], *, is_named: bool) -> None:
    size = 9 if is_named else max(3, min(band.lane_height * 0.6, 7 if len(placed) <= 100 else 4))
    ends = [(it, Mark(it.ends, band.middle(lane), it.last.hover, trip_colour(it.last.trip))) for it, lane in placed]
    if is_named:
        dues = [Mark(it.due, mark.y, mark.hover) for it, mark in ends if it.due is not None]
        canvas.marks("Due", dues, "line-ns", 13)
        overdue = [
            Stretch(it.due, it.ends, mark.y, LATE) for it, mark in ends if it.last.is_late and it.due is not None
        ]
        canvas.areas("Past due", overdue, band.lane_height * 0.76)
        leaving = [
            Mark(work.leaves, mark.y, work.hover, trip_colour(work.trip))
            for it, mark in ends
            for work in it.work
            if it.delivered is None and not work.is_late
        ]
        canvas.marks("Leaves", leaving, "circle", 8, key=False)
    delivered = [mark for it, mark in ends if it.delivered is not None and not it.last.is_late]
    canvas.marks("Delivered", delivered, "circle", size)
    canvas.marks("Late", [mark._replace(colour=LATE) for it, mark in ends if it.last.is_late], "x", size + 2)
