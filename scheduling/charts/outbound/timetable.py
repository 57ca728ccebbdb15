"""Charts of timetabled shipping: the plan over time, and late weight against vehicles."""

from collections.abc import Sequence

from scheduling.charts import hover, style
from scheduling.charts.canvas import Mark, Period
from scheduling.charts.outbound.journeys import Journey, journey_rows
from scheduling.charts.outbound.rows import Trip, Work, departure_row, machine_row, new_canvas
from scheduling.charts.style import Figure, Trace
from scheduling.common.numbers import Number
from scheduling.outbound.timetable.case import TimetableCase, TimetableOrder
from scheduling.outbound.timetable.plan import Job, TimetablePlan
from scheduling.wording import units
from scheduling.wording.outbound.timetable import LATE_WEIGHT, cargoes, late_orders

_FEW_PLANS = 14


def horizon(case: TimetableCase, plan: TimetablePlan) -> Number:
    """The last departure of the timetable, unless it is so far off that the plan would shrink to a sliver."""
    last = plan.shipments[-1].departs
    return max(
        departure.time for departure in case.departures if departure.time <= 1.5 * last or departure.time == last
    )


def gantt(case: TimetableCase, plan: TimetablePlan, until: Number, period: Period | None) -> Figure:
    orders = {order.id: order for order in case.orders}
    canvas = new_canvas(case, orders, max(until, horizon(case, plan)), period, horizon(case, plan))
    work = [_work(case, plan, orders[job.order], job) for job in plan.jobs]
    trips = []
    for index, (shipment, cargo) in enumerate(zip(plan.shipments, cargoes(plan), strict=True)):
        departs, vehicles = shipment.departs, units.count(shipment.vehicles, "vehicle")
        load = f"{units.count(len(cargo), 'order')}: {', '.join(cargo)}"
        card = hover.card(f"Departure at {units.instant(case, departs)}", vehicles, load)
        trips.append(Trip(index, departs, departs, departs, (vehicles, f"{shipment.vehicles}"), card))
    machine_row(canvas, "Machine", work)
    journey_rows(canvas, [Journey([it], due=orders[it.order].due) for it in work])
    level = departure_row(canvas, "Vehicles", trips)
    used = {shipment.departs for shipment in plan.shipments}
    unused = [
        Mark(departure.time, level, hover.unused(case, departure, 0))
        for departure in case.departures
        if departure.time not in used and departure.vehicles != 0
    ]
    canvas.marks("Unused departure", unused, "triangle-up-open", 10 if len(unused) < 60 else 4)
    return canvas.figure()


def trade_off_chart(plans: Sequence[TimetablePlan], chosen: TimetablePlan | None = None) -> Figure:
    """The late weight for each number of vehicles."""
    plans = sorted(plans, key=lambda plan: plan.vehicles)
    vehicles, weights = [plan.vehicles for plan in plans], [float(plan.late_weight) for plan in plans]
    are_few = len(plans) <= _FEW_PLANS
    points: Trace = {
        "type": "scatter",
        "name": "Least late weight",
        "x": vehicles,
        "y": weights,
        "mode": "lines+markers+text" if are_few else "lines+markers",
        "text": [units.number(weight) for weight in weights],
        "textposition": "top right",
        "line": {"color": style.TOGETHER, "width": 1.5, "shape": "hv"},
        "marker": {"color": style.TOGETHER, "size": 11 if are_few else 7},
        "unselected": {"marker": {"opacity": 1}},
        "hovertext": [
            hover.card(
                units.count(plan.vehicles, "vehicle"),
                f"{LATE_WEIGHT} {units.number(plan.late_weight)}",
                units.count(late_orders(plan), "late order"),
            )
            for plan in plans
        ],
        "hoverinfo": "text",
        "cliponaxis": False,
        "showlegend": False,
    }
    traces = [points]
    if chosen:
        ring = {"symbol": "circle-open", "size": 20, "color": style.PROVIDER, "line": {"width": 2.5}}
        at = {"x": [chosen.vehicles], "y": [float(chosen.late_weight)], "marker": ring, "cliponaxis": False}
        traces.append({"type": "scatter", "name": "The plan below", "mode": "markers", "hoverinfo": "skip", **at})
    top, spread = max(weights) or 1, vehicles[-1] - vehicles[0]
    return style.new_figure(
        traces,
        height=330,
        margin={"t": 12},
        showlegend=chosen is not None,
        xaxis={
            "title": {"text": "Vehicles used"},
            "range": [vehicles[0] - 0.5, vehicles[-1] + 0.5],
            "dtick": 1 if spread <= _FEW_PLANS else None,
        },
        yaxis={"title": {"text": LATE_WEIGHT}, "range": [-0.06 * top, 1.15 * top]},
    )


def _work(case: TimetableCase, plan: TimetablePlan, order: TimetableOrder, job: Job) -> Work:
    leaves = plan.shipments[job.shipment].departs
    card = hover.card(
        f"Order {order.id}",
        f"{'Late' if job.late else 'On time'}, weight {units.number(order.weight)}",
        f"Made {units.period(case, job.start, job.end)}",
        f"Leaves {units.moment(case, leaves)}",
        "No due date" if order.due is None else f"Due {units.moment(case, order.due)}",
    )
    return Work(order.id, job.start, job.end, job.shipment, leaves, card, job.late)
