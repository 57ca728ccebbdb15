"""The charts that only the lessons draw."""

from collections.abc import Mapping

from scheduling.charts import style
from scheduling.charts.style import Figure, Trace, escape
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import terms_of, timeline
from scheduling.wording import units
from scheduling.wording.names import shorten


def trip_bill_chart(case: InterstageCase, rows: Mapping[str, Plan | str]) -> Figure:
    """Each plan's cost as a bar with a block for each trip. A text stands in for a row that has no plan."""
    plans = {place: plan for place, plan in enumerate(rows.values()) if isinstance(plan, Plan)}
    traces: list[Trace] = []
    for mode, colour in (("regular", style.faded(style.PROVIDER, 0.45)), ("express", style.PROVIDER)):
        trips = [(place, trip) for place, plan in plans.items() for trip in plan.trips if trip.mode == mode]
        if trips:
            blocks = {
                "y": [place for place, _ in trips],
                "x": [float(terms_of(case, trip.mode).cost) for _, trip in trips],
                "hovertext": [units.count(len(trip.orders), "order") for _, trip in trips],
                "marker": {"color": colour, "line": {"color": "white", "width": 1.5}},
            }
            name = f"One {mode} trip"
            traces.append({"type": "bar", "orientation": "h", "name": name, "hoverinfo": "text", **blocks})
    captions = [
        {
            "text": escape(units.money(case, row.cost) if isinstance(row, Plan) else row),
            "x": float(row.cost) if isinstance(row, Plan) else 0,
            "y": place,
            "xanchor": "left",
            "xshift": 4,
            "showarrow": False,
        }
        for place, row in enumerate(rows.values())
    ]
    dearest = float(max(plan.cost for plan in plans.values()))
    return style.new_figure(
        traces,
        height=120 + 38 * len(rows),
        barmode="stack",
        showlegend=True,
        annotations=captions,
        xaxis={"title": {"text": style.cost_title(case, "Transport cost")}, "range": [0, 1.25 * dearest or 1]},
        yaxis={
            "tickvals": list(range(len(rows))),
            "ticktext": [escape(label) for label in rows],
            "range": [len(rows) - 0.5, -0.5],
            "showgrid": False,
            "fixedrange": True,
        },
    )


def delivery_chart(case: InterstageCase, before: Plan, after: Plan) -> Figure:
    """How long each order takes between the plants, in two plans with one sequence, against the promise."""
    places = list(range(len(before.sequence)))
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": name,
            "x": places,
            "y": [float(order.arrives - order.m1_end) for order in timeline(case, plan)],
            "marker": {"color": colour},
            "hoverinfo": "y",
        }
        for name, plan, colour in (("Promise", before, style.MANUFACTURER), ("Guarantee", after, style.PROVIDER))
    ]
    if case.responsiveness is not None:
        line = {"color": style.NEUTRAL, "width": 2, "dash": "5px,3px"}
        ends = {"x": [-0.5, len(places) - 0.5], "y": [float(case.responsiveness)] * 2}
        traces.append({"type": "scatter", "name": "Old limit", "mode": "lines", "line": line, **ends})
    return style.new_figure(
        traces,
        height=330,
        margin={"b": 110},
        xaxis={"tickvals": places, "ticktext": [escape(shorten(it, 12)) for it in before.sequence], "showgrid": False},
        yaxis={"title": {"text": style.time_title(case, "Delivery")}, "rangemode": "tozero"},
    )
