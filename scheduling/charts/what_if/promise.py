"""The 3PL's cost against the delivery promise, as exact steps."""

from scheduling.charts import hover, style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.charts.what_if import marks
from scheduling.common.status import Status
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Point
from scheduling.interstage.what_if.promise import PromiseCurve, Step
from scheduling.wording import names, units
from scheduling.wording.what_if.findings import step_today

_LABEL_HEIGHT = 0.06  # As a share of the curve's height.
_FEW_STEPS = 12


def promise_chart(case: InterstageCase, curve: PromiseCurve) -> Figure:
    """A dot at each breakpoint. An incomplete curve ends at its last known one."""
    upward: dict[str, object] = {"title": {"text": style.cost_title(case, names.TRANSPORT_COST)}}
    across: dict[str, object] = {"title": {"text": style.time_title(case, "Delivery promise")}}
    if not (steps := curve.steps):
        return style.new_figure([], xaxis=across, yaxis=upward)
    today, now = case.responsiveness, step_today(case, curve)
    promises, costs = [float(step.promise) for step in steps], [float(step.cost) for step in steps]
    in_view = promises if today is None else [*promises, float(today)]
    width = max(in_view) - min(in_view) or max(in_view) or 1
    start, end = max(min(in_view) - width / 10, -width / 50), max(in_view) + width * 0.4
    is_complete = curve.status is Status.OPTIMAL
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": "Least cost" if is_complete else "Least cost, as far as known",
            "x": [*promises, end] if is_complete else promises,
            "y": [*costs, costs[-1]] if is_complete else costs,
            "line": {"color": style.PROVIDER, "width": 2.5, "shape": "hv"},
            "hoverinfo": "skip",
        },
        {
            "type": "scatter",
            "mode": "markers",
            "name": "Breakpoint",
            "x": promises,
            "y": costs,
            "marker": {"color": style.PROVIDER, "size": 10 if len(steps) < 30 else 6},
            "hovertext": [
                hover.point(case, f"From a promise of {units.time(case, it.promise)}", Point(it.makespan, it.cost))
                for it in steps
            ],
            "hoverinfo": "text",
        },
        style.legend_square("Cannot be kept", marks.NO_PLAN),
    ]
    shapes, labels = [marks.no_plan_band(start, promises[0])], _labels(case, steps, now)
    room = (max(costs) - min(costs) or costs[0] or 1) / 8
    bottom, top = min(costs) - room, max(costs) + room
    if today is not None:
        # It rises only to the curve, since the steps' labels stand above that.
        shapes.append(marks.today_line(today) | {"yref": "y", "y0": bottom, "y1": float(now.cost) if now else top})
        labels.append(marks.today_label(today, units.time(case, today)) | {"y": 0, "xanchor": "left", "xshift": 3})
    upward["range"] = [bottom, top]
    across["range"] = [start, end]
    return style.new_figure(traces, height=440, shapes=shapes, annotations=labels, xaxis=across, yaxis=upward)


def _labels(case: InterstageCase, steps: tuple[Step, ...], now: Step | None) -> list[marks.Layout]:
    """Above and right of a dot, where a falling curve leaves room; dots too close to the last label get none."""
    costs = [step.cost for step in steps]
    room, labelled = _LABEL_HEIGHT * (max(costs) - min(costs)), [steps[-1]]
    for step in reversed(steps[:-1]):
        matters = len(steps) <= _FEW_STEPS or step in (steps[0], now)
        if matters and all(abs(float(step.cost - other.cost)) >= room for other in labelled):
            labelled.append(step)
    return [
        {
            "text": escape(f"{units.money(case, step.cost)} from {units.time(case, step.promise)}"),
            "x": float(step.promise),
            "y": float(step.cost),
            "xanchor": "left",
            "yanchor": "bottom",
            "xshift": 4,
            "yshift": 1,
            "showarrow": False,
        }
        for step in labelled
    ]
