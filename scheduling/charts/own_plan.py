"""The charts of a plan that is being made by hand."""

from collections.abc import Collection, Iterable

from scheduling.charts import hover, style
from scheduling.charts.front import LOOKS, MAP_HEIGHT, Mark, OutcomeMap
from scheduling.charts.interstage import gantt
from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Outcome
from scheduling.interstage.timeline import timeline
from scheduling.wording import names

_BROKEN = "#E0242F"
_CHOSEN = "#7A3FE0"


def draft_gantt(
    case: InterstageCase,
    plan: Plan,
    chosen: Collection[str],
    broken: Collection[str],
    *,
    zoom: bool = False,
    moment: Number | None = None,
    fold: bool = False,
) -> Figure:
    """The Gantt chart with some orders outlined. A bar's `customdata` lists its orders' places in the sequence.

    `zoom` shows the time around the chosen orders. `moment` and `fold` are as for `gantt`.
    """
    rows = timeline(case, plan)
    # In a broken plan the first plant can still be at work when the second is done.
    until = max(plan.makespan, rows[-1].m1_end)
    period = None
    if zoom and until and (near := [row for row in rows if row.id in chosen]):
        margin = float(until) * 5 / len(rows)
        start, end = min(min(it.m1_start, it.departs) for it in near), max(max(it.m1_end, it.m2_end) for it in near)
        period = max(0.0, float(start) - margin), min(float(until) * 1.01, float(end) + margin)
    figure = gantt(case, plan, until=until, period=period, moment=moment, fold=fold)
    place = {name: index for index, name in enumerate(plan.sequence)}
    aboard: dict[str, tuple[str, ...]] = {hover.orders(case, [row]): (row.id,) for row in rows}
    aboard |= {hover.trip(case, plan, index): trip.orders for index, trip in enumerate(plan.trips)}
    for trace in figure.data:
        if trace.type == "bar" and trace.hovertext:
            bars = [aboard.get(text, ()) for text in trace.hovertext]
            colours = [_outline(bar, chosen, broken) for bar in bars]
            line = trace.marker.line
            line.width = [3 if colour == _CHOSEN else 2 if colour else line.width for colour in colours]
            line.color = [colour or line.color for colour in colours]
            trace.customdata = [" ".join(str(place[name]) for name in bar) for bar in bars]
            # Plotly fails on a click if only one of the two has a font.
            trace.selected = trace.unselected = {"marker": {"opacity": 1}, "textfont": {"color": style.INK}}
    for name, colour, orders in (("Chosen", _CHOSEN, chosen), ("Breaks a rule", _BROKEN, broken)):
        if orders:
            key = style.legend_square(name, colour)
            figure.add_trace({**key, "marker": {**key["marker"], "symbol": "square-open", "line": {"width": 2}}})
    return figure


def own_plan_map(
    case: InterstageCase, plan: Point | None, outcomes: Iterable[Outcome], coordination: Coordination
) -> Figure:
    """The plan among the scenarios' outcomes and the front."""
    marks = [Mark(names.TITLES[it.scenario], it.point, *LOOKS[it.scenario]) for it in outcomes if it.point]
    if plan:
        marks.insert(0, Mark("Your plan", plan, style.NASH, "circle"))
    chart = OutcomeMap(
        case, [*coordination.front, *coordination.lower_front, *(mark.point for mark in marks)], MAP_HEIGHT
    )
    chart.front(coordination, None)
    return chart.figure(marks)


def _outline(orders: tuple[str, ...], chosen: Collection[str], broken: Collection[str]) -> str | None:
    if any(name in broken for name in orders):
        return _BROKEN
    return _CHOSEN if orders and all(name in chosen for name in orders) else None
