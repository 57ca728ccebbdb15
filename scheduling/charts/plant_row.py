"""A plant's row in a Gantt chart: its orders, broken where it closes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from scheduling.charts import captions, closed_time, hover, style
from scheduling.charts.canvas import PLANT_HEIGHT, Bar, Canvas, Stretch, label_of, row_title, trip_colour
from scheduling.charts.lanes import Band
from scheduling.charts.style import escape
from scheduling.interstage.case import InterstageCase, has_due_dates, has_hours, has_sizes, open_time
from scheduling.interstage.hours.open_time import ALWAYS, OpenTime, Period
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.timeline import OrderTimes

# Beyond this many orders each is under three pixels wide, so neighbours on one trip are drawn as one bar.
MOST_SINGLE_ORDERS = 300

_SPANS: dict[Plant, Callable[[OrderTimes], Period]] = {
    "m1": lambda order: (order.m1_start, order.m1_end),
    "m2": lambda order: (order.m2_start, order.m2_end),
}
_STRIPE_HEIGHT = 7
_MOST_STRIPES = 4


def draw_plant(canvas: Canvas, case: InterstageCase, plant: Plant, orders: Sequence[OrderTimes]) -> Band:
    name, span = getattr(case.names, plant), _SPANS[plant]
    closed = closed_time.pauses(case, plant, canvas.start, canvas.end)
    hours = ALWAYS if closed is None else open_time(case, plant)
    orders = [order for order in orders if canvas.in_view(*span(order))]
    runs = [[order] for order in orders]
    if len(orders) > MOST_SINGLE_ORDERS:
        runs = [list(run) for _, run in groupby(orders, lambda order: order.trip)]
    pieces = [_pieces(canvas, case, hours, run, (span(run[0])[0], span(run[-1])[1])) for run in runs]
    tags = _tags(canvas, pieces) if has_hours(case) or has_sizes(case) or has_due_dates(case) else []
    band = canvas.bands.add(row_title(name, style.MANUFACTURER), PLANT_HEIGHT, headroom=captions.tag_height(tags))
    canvas.bars(escape(name), band, [replace(bar, labels=()) if tags else bar for bars in pieces for bar in bars])
    captions.draw_tags(canvas, escape(name), band, tags)
    foot = Band(
        "", band.top + band.height - _MOST_STRIPES * _STRIPE_HEIGHT, _MOST_STRIPES * _STRIPE_HEIGHT, _MOST_STRIPES
    )
    stripes = [it for run, bars in zip(runs, pieces, strict=True) if len(run) == 1 for it in _stripes(run[0], bars)]
    canvas.bars(f"{escape(name)}, other trips", foot, stripes, fill=1)
    if closed is None:
        canvas.traces.append(style.legend_square(f"Zoom in to see when {escape(name)} is closed", style.CLEAR))
    canvas.areas("Closed", [Stretch(*pause, band.middle(0)) for pause in closed or ()], band.height)
    return band


def _pieces(
    canvas: Canvas, case: InterstageCase, hours: OpenTime, run: Sequence[OrderTimes], span: Period
) -> list[Bar]:
    """A bar for each stretch of work that is in view."""
    spans = [span]
    if not hours.never_stops and span[0] < span[1]:
        spans = list(hours.periods(max(span[0], Fraction(canvas.start)), min(span[1], Fraction(canvas.end))))
    labels, card = (run[0].id,) if len(run) == 1 else (), hover.orders(case, run)
    return [Bar(start, end, 0, trip_colour(run[0].trip), labels, card) for start, end in spans]


def _tags(canvas: Canvas, pieces: Sequence[Sequence[Bar]]) -> list[captions.Tag]:
    """None if every name fits its bar, or if they are too many."""
    widest = [max(bars, key=lambda bar: bar.end - bar.start) for bars in pieces if bars]
    if len(widest) > captions.MOST_TAGS or not all(bar.labels for bar in widest):
        return []
    if all(label_of(bar, canvas.width(bar.start, bar.end), PLANT_HEIGHT) for bar in widest):
        return []
    return [captions.Tag(bar.labels[0], sum(canvas.pixel_span(bar.start, bar.end)) / 2) for bar in widest]


def _stripes(order: OrderTimes, bars: Sequence[Bar]) -> Iterator[Bar]:
    """The bar itself has the colour of the trip that arrives last."""
    others = [trip for trip in order.trips if trip != order.trip][:_MOST_STRIPES]
    for place, trip in enumerate(others, 1):
        yield from (replace(bar, lane=_MOST_STRIPES - place, colour=trip_colour(trip), labels=()) for bar in bars)
