"""The axis of finish times on a map of plans. Distances on it are working time, which is what a deal counts."""

from fractions import Fraction
from typing import NamedTuple

from scheduling.charts import closed_time, style
from scheduling.charts.folded_axis import FoldedAxis
from scheduling.charts.labels import Range
from scheduling.interstage.case import InterstageCase, open_time
from scheduling.wording import names, units

_MOST_NAMED_PAUSES = 4
_MOST_MARKED_PAUSES = 30
_TICKS_WIDTH = 320  # So few ticks stay level and apart on a phone too, where the letters are smaller.


class FinishAxis(NamedTuple):
    layout: dict[str, object]
    shapes: list[dict[str, object]]
    notes: list[dict[str, object]]


def finish_axis(case: InterstageCase, shown: Range) -> FinishAxis:
    """For the working time `shown`. Its ticks are finish times, and a dotted line stands where the plant closes."""
    if not units.counts_working_time(case):
        return FinishAxis({"title": {"text": style.time_title(case, names.FINISH_TIME)}}, [], [])
    hours = open_time(case, "m2")
    start, end = (float(hours.last(Fraction(max(work, 0)))) for work in shown)
    if (pauses := closed_time.pauses(case, "m2", start, end)) is None:
        return FinishAxis({"title": {"text": style.time_title(case, names.WORKING_TIME)}}, [], [])
    axis = FoldedAxis(case, start, end, pauses, width=_TICKS_WIDTH)
    label = f"{names.FINISH_TIME}, without closed hours"
    ticks = {
        **axis.layout(),
        "tickangle": 0,
        "tickvals": [float(hours.worked(tick)) for tick in axis.ticks()],
        "title": {"text": label if units.goes_by_the_clock(case) else style.time_title(case, label)},
    }
    places = {float(hours.worked(first)): last - first for first, last in pauses if last < end}
    upright = {"type": "line", "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    line = {"color": style.NEUTRAL, "width": 1, "dash": "2px,3px"}
    # At the foot, since the benchmark's label is often at the top of such a line.
    foot = {"y": 0, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    late = shown[1] - (shown[1] - shown[0]) / 5  # From here on, words after the line would leave the plot.
    font = {"color": style.NEUTRAL, "size": 11}
    return FinishAxis(
        ticks,
        [{**upright, "x0": x, "x1": x, "line": line} for x in places if len(places) <= _MOST_MARKED_PAUSES],
        [
            {**foot, "x": x, "text": style.escape(f"Closed for {units.duration(case, length)}"), "font": font}
            | {"xanchor": "right" if x > late else "left"}
            for x, length in places.items()
            if len(places) <= _MOST_NAMED_PAUSES
        ],
    )
