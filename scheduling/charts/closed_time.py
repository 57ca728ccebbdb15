"""Which closed time a chart shows, and which it can fold away."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from scheduling.charts import style
from scheduling.charts.folded_axis import FoldedAxis
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.interstage.hours.open_time import Period, joined
from scheduling.interstage.hours.working_hours import PLANTS, Plant

MOST_PAUSES = 400  # With more in view, each is under two pixels wide.

_FOLD_PIXELS = 9
_MOST_FOLD_PIXELS = 110  # Of all folds together.


def pauses(case: InterstageCase, plant: Plant, start: Number | float, end: Number | float) -> list[Period] | None:
    """The plant's closed periods in view; `None` where they are too many to draw."""
    hours, view = open_time(case, plant), (Fraction(max(float(start), 0)), Fraction(end))
    if next(islice(hours.periods(*view), MOST_PAUSES, None), None):
        return None
    return list(hours.pauses(*view))


def folded_axis(case: InterstageCase, start: float, end: float) -> FoldedAxis | None:
    """The axis of a Gantt chart without nights and weekends; `None` where there is nothing to fold.

    It depends on no plan, so charts that are compared still share it.
    """
    closed = [pauses(case, plant, start, end) or [] for plant in PLANTS]
    closings = [closes for closes, _ in closed[0] if closes > start]
    busy = [period for it in closed for period in _between(it, start, end)] + list(_usual_trips(case, closings))
    idle = _between(joined(busy), start, end)
    rest = end - start - float(sum(last - first for first, last in idle))
    kept = rest * min(_FOLD_PIXELS, _MOST_FOLD_PIXELS / (len(idle) or 1)) / style.PLOT_WIDTH
    folds = [(first, last) for first, last in idle if last - first > 2 * kept]
    return FoldedAxis(case, start, end, folds, kept) if folds and rest > (end - start) * 1e-9 else None


def _usual_trips(case: InterstageCase, first_plant_closes: list[Number]) -> Iterator[Period]:
    """When a vehicle may be on the road though both plants are closed: by the timetable, or with the last order."""
    if regular := case.regular:
        yield from ((it.time, it.time + regular.travel) for it in regular.departures if it.vehicles != 0)
    if express := case.express:
        yield from ((closes, closes + express.travel) for closes in first_plant_closes)


def _between(periods: list[Period], start: float, end: float) -> list[Period]:
    """What sorted periods leave free from `start` to `end`."""
    low, high = Fraction(start), Fraction(end)
    edges = [low, *(min(max(edge, low), high) for period in periods for edge in period), high]
    return [(first, last) for first, last in zip(edges[::2], edges[1::2], strict=True) if first < last]
