"""Which plan is best for each worth of time."""

import math
from collections.abc import Sequence

from scheduling.charts import hover, style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import BestPlan
from scheduling.wording import deal, savings, units

_MOST_LABELS = 6  # As many as fit a phone.


def worth_strip(case: InterstageCase, ranges: Sequence[BestPlan], time_value: Number | float | None = None) -> Figure:
    """A block for each of `best_plans`, with a pointer at `time_value`.

    The blocks are equally wide, since the ranges can differ by orders of magnitude.
    """
    worth = math.nan if time_value is None else float(time_value)
    current = [float(it.low) <= worth <= (math.inf if it.high is None else float(it.high)) for it in ranges]
    every = math.ceil(len(ranges) / _MOST_LABELS) or 1
    anchor = current.index(True) if any(current) else 0
    traces: list[Trace] = [
        {
            "type": "bar",
            "orientation": "h",
            "y": [0] * len(ranges),
            "base": [index + 0.01 for index in range(len(ranges))],
            "x": [0.98] * len(ranges),
            "width": 1,
            "marker": {
                "color": [style.faded(*(style.TOGETHER, 0.4) if it else (style.NEUTRAL, 0.2)) for it in current]
            },
            "hovertext": [hover.point(case, "Best plan", it.plan, savings.worth_range(case, it)) for it in ranges],
            "hoverinfo": "text",
        }
    ]
    if any(current):
        traces.append(style.pointer(anchor + _position(ranges[anchor], worth)))
    ticks = range(0, len(ranges), every)
    return style.new_figure(
        traces,
        height=130,
        margin={"l": 14, "r": 14, "t": 0, "b": 52},
        showlegend=False,
        annotations=[
            {
                "text": _label(case, it),
                "x": index + 0.5,
                "y": 0,
                "showarrow": False,
            }
            for index, it in enumerate(ranges)
            if (index - anchor) % every == 0
        ],
        xaxis={
            "title": {"text": escape(f"{deal.time_value_label(case)}, not to scale"), "standoff": 6},
            "range": [0, len(ranges)],
            "tickvals": list(ticks),
            "ticktext": [units.number(units.rate_figure(case, ranges[index].low)) for index in ticks],
            "ticks": "outside",
            "showgrid": False,
            "fixedrange": True,
        },
        yaxis={"visible": False, "range": [-0.5, 0.9], "fixedrange": True},
    )


def _label(case: InterstageCase, block: BestPlan) -> str:
    time, cost = escape(units.finish(case, block.plan.makespan)), escape(units.money(case, block.plan.cost))
    if units.goes_by_the_clock(case, block.plan.makespan):
        time = f"{time.split()[0]} {time.split()[-1]}"  # A block has no room for the date.
    return f"{'' if case.time_unit else 'time '}{time}<br>{'' if case.currency else 'cost '}{cost}"


def _position(block: BestPlan, worth: float) -> float:
    """From 0 to 1 within the block. The last block has no end, so the pointer only nears its edge."""
    if block.high is not None:
        return (worth - float(block.low)) / float(block.high - block.low)
    if block.low:
        return 1 - float(block.low) / worth
    return 0.5 if worth else 0
