"""Cost and finish time of each scenario against one term."""

from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple

from scheduling.charts import hover, style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.charts.time_axis import TimeAxis
from scheduling.charts.what_if import marks
from scheduling.common.numbers import Number, exact
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import assumed_time_value
from scheduling.interstage.results import Scenario
from scheduling.interstage.what_if.sweeps import Sweep
from scheduling.interstage.what_if.terms import TERMS
from scheduling.wording import names, units
from scheduling.wording.status import status_label
from scheduling.wording.what_if import figures, terms

_Place = Callable[[Number], float | str]


class _Look(NamedTuple):
    colour: str
    symbol: str
    size: int
    dash: str


# Scenarios often agree, so each is drawn smaller than the one beneath it.
_LOOKS = {
    Scenario.MANUFACTURER_DOMINATES: _Look(style.MANUFACTURER, "square", 12, "solid"),
    Scenario.PROVIDER_DOMINATES: _Look(style.PROVIDER, "diamond", 10, "solid"),
    Scenario.PROVIDER_NEGOTIATES: _Look(style.PROVIDER, "triangle-down", 9, "dot"),
    Scenario.COORDINATE: _Look(style.TOGETHER, "circle", 7, "solid"),
}
_HEIGHT = 540
_STRIP_ROW = 0.04


def sweep_chart(case: InterstageCase, sweep: Sweep, time_value: Number | float | None = None) -> Figure:
    """Two panels over one axis, and below them a strip of the values at which a scenario has no plan.

    Coordinating is drawn as its best plan at `time_value`; by default the case's worth of time, or an assumed one.
    """
    given = case.time_value if time_value is None else exact(time_value)
    worth = assumed_time_value(case) if given is None else given
    scenarios = list(sweep.trials[0].results) if sweep.trials else []
    place, finish_axis = _finish_axis(case, sweep, worth)
    traces = [trace for scenario in scenarios for trace in _lines(case, sweep, scenario, worth, place)]
    gaps = [gap for scenario in scenarios if (gap := _without_plan(case, sweep, scenario, worth))]
    traces += [{**gap, "y": [row] * len(gap["x"])} for row, gap in enumerate(gaps)]
    traces += _legend(sweep)
    edges = _edges(sweep.values)
    shapes, labels = _bands(sweep, edges), []
    if (today := TERMS[sweep.term].current(case)) is not None and edges[0] <= today <= edges[-1]:
        shapes.append(marks.today_line(today))
        labels.append(marks.today_label(today, terms.amount(case, sweep.term, today)))
    floor = _STRIP_ROW * len(gaps) + (0.02 if gaps else 0)
    middle = (1 + floor) / 2
    figure = style.new_figure(
        traces,
        height=_HEIGHT,
        margin={"b": 84},
        shapes=shapes,
        annotations=labels,
        xaxis={
            "title": {"text": marks.axis_title(case, sweep.term)},
            "range": [edges[0], edges[-1]],
            "anchor": "y3" if gaps else "y2",
            "dtick": 1 if TERMS[sweep.term].kind == "count" and edges[-1] - edges[0] < 12 else None,
        },
    )
    shared = figure.layout.yaxis.to_plotly_json()
    figure.update_layout(yaxis2=shared)
    return figure.update_layout(
        yaxis={"title": {"text": style.cost_title(case, names.TRANSPORT_COST)}, "domain": [middle + 0.04, 1]},
        yaxis2={**finish_axis, "domain": [floor, middle - 0.04]},
        yaxis3={
            "domain": [0, max(floor - 0.02, 0.001)],
            "range": [len(gaps) - 0.5, -0.5],
            "tickvals": [(len(gaps) - 1) / 2],
            "ticktext": ["No plan"],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
            "visible": bool(gaps),
        },
    )


def _finish_axis(case: InterstageCase, sweep: Sweep, worth: Number) -> tuple[_Place, marks.Layout]:
    """The calendar where plants close. Working time would not do, since the term may be the hours themselves."""
    points = (figures.point(result, worth) for trial in sweep.trials for result in trial.results.values())
    latest = max((point.makespan for point in points if point), default=0)
    if not units.goes_by_the_clock(case, latest + 1):
        return float, {"title": {"text": style.time_title(case, names.FINISH_TIME)}}
    layout: marks.Layout = {"title": {"text": names.FINISH_TIME}, "type": "date", "tickformat": "%a %-d %b %H:%M"}
    return TimeAxis(case, 0, 1, latest).at, layout


def _lines(case: InterstageCase, sweep: Sweep, scenario: Scenario, worth: Number, place: _Place) -> list[Trace]:
    look, title = _LOOKS[scenario], names.TITLES[scenario]
    results = [trial.results[scenario] for trial in sweep.trials]
    points = [figures.point(result, worth) for result in results]
    cards = [
        hover.point(case, title, point, f"With {terms.settings(case, trial.changes)}", status_label(result))
        if point
        else ""
        for trial, result, point in zip(sweep.trials, results, points, strict=True)
    ]
    # White, not clear: another scenario's mark beneath would fill it in.
    fills = ["white" if it.status is Status.FEASIBLE else look.colour for it in results]
    line = {"color": look.colour, "width": 1.5, "dash": look.dash}
    common = {"type": "scatter", "mode": "lines+markers", "name": title, "line": line}
    shared = {
        **common,
        "x": [float(trial.changes[sweep.term]) for trial in sweep.trials],
        "marker": {
            "color": fills,
            "size": look.size,
            "symbol": look.symbol,
            "line": {"width": 1.5, "color": look.colour},
        },
        "hovertext": cards,
        "hoverinfo": "text",
        "showlegend": False,
    }
    return [
        {**shared, "y": [float(point.cost) if point else None for point in points]},
        {**shared, "y": [place(point.makespan) if point else None for point in points], "yaxis": "y2"},
        # An entry of its own, or the legend would be hollow whenever the first point is.
        {**common, "x": [None], "y": [None], "marker": {"size": look.size, "symbol": look.symbol}, "showlegend": True},
    ]


def _without_plan(case: InterstageCase, sweep: Sweep, scenario: Scenario, worth: Number) -> Trace | None:
    """The scenario's own mark where no plan exists, and a question mark where that is not known."""
    trials = [trial for trial in sweep.trials if not figures.point(trial.results[scenario], worth)]
    if not trials:
        return None
    look, proven = _LOOKS[scenario], [figures.is_impossible(trial, scenario) for trial in trials]
    return {
        "type": "scatter",
        "mode": "markers+text",
        "name": f"{names.TITLES[scenario]}: no plan",
        "x": [float(trial.changes[sweep.term]) for trial in trials],
        "yaxis": "y3",
        "marker": {"color": look.colour, "symbol": look.symbol, "size": 9, "opacity": list(map(int, proven))},
        "text": ["" if it else "<b>?</b>" for it in proven],
        "textfont": {"color": look.colour},
        "hovertext": [
            f"<b>{names.TITLES[scenario]}</b><br>With {escape(terms.settings(case, trial.changes))}<br>"
            + status_label(trial.results[scenario])
            for trial in trials
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }


def _legend(sweep: Sweep) -> list[Trace]:
    statuses = {result.status for trial in sweep.trials for result in trial.results.values()}
    entries = []
    if Status.FEASIBLE in statuses:
        hollow = {"size": 9, "color": "white", "line": {"width": 1.5, "color": style.NEUTRAL}}
        entries.append({**style.legend_square("White centre: not proven best", style.NEUTRAL), "marker": hollow})
    if Status.INFEASIBLE in statuses:
        entries.append(style.legend_square("Impossible for the scenarios marked in it", marks.NO_PLAN))
    return entries


def _edges(values: tuple[Number, ...]) -> list[float]:
    """Each value's stretch of the axis reaches halfway to its neighbours."""
    margin = float(values[-1] - values[0]) / 30 or 1
    return [float(values[0]) - margin, *(float(a + b) / 2 for a, b in pairwise(values)), float(values[-1]) + margin]


def _bands(sweep: Sweep, edges: list[float]) -> list[marks.Layout]:
    impossible = [any(figures.is_impossible(trial, it) for it in trial.results) for trial in sweep.trials]
    runs = [list(run) for shaded, run in groupby(range(len(impossible)), impossible.__getitem__) if shaded]
    return [marks.no_plan_band(edges[run[0]], edges[run[-1] + 1]) for run in runs]
