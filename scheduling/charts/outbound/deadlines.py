"""The Gantt chart of a plan with deadlines: the machine, each order in its window, and the trips."""

from scheduling.charts import hover
from scheduling.charts.canvas import Period
from scheduling.charts.outbound.journeys import Journey, journey_rows
from scheduling.charts.outbound.rows import Trip, Work, departure_row, load_labels, machine_row, new_canvas
from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.deadlines.plan import DeadlinesPlan, Piece
from scheduling.wording import units
from scheduling.wording.outbound.deadlines import cargo, load_text, loads


def horizon(case: DeadlinesCase, plan: DeadlinesPlan) -> Number:
    """The last deadline, unless it is so far off that the work would shrink to a sliver."""
    return min(max(order.deadline for order in case.orders), max(2 * plan.pieces[-1].end, plan.departures[-1]))


def gantt(case: DeadlinesCase, plan: DeadlinesPlan, until: Number, period: Period | None) -> Figure:
    orders = {order.id: order for order in sorted(case.orders, key=lambda order: (order.release, order.deadline))}
    canvas = new_canvas(
        case, orders, max(until, horizon(case, plan)), period, max(order.deadline for order in case.orders)
    )
    work = [_work(case, plan, orders[piece.order], piece) for piece in plan.pieces]
    pieces: dict[str, list[Work]] = {name: [] for name in orders}
    for piece in work:
        pieces[piece.order].append(piece)
    trips = []
    for index, (departs, load) in enumerate(zip(plan.departures, loads(plan), strict=True)):
        title = f"Trip {index + 1}, load {load_text(case, load)}"
        card = hover.card(title, f"Leaves {units.moment(case, departs)}", cargo(load))
        trips.append(Trip(index, departs, departs, departs, load_labels(list(load))[1:], card))
    machine_row(canvas, "Machine", work)
    journey_rows(canvas, [Journey(pieces[it.id], (it.release, it.deadline)) for it in orders.values()])
    departure_row(canvas, "Trips", trips)
    return canvas.figure()


def _work(case: DeadlinesCase, plan: DeadlinesPlan, order: DeadlineOrder, piece: Piece) -> Work:
    leaves = plan.departures[piece.trip]
    card = hover.card(
        f"Order {order.id}" + ("" if piece.share == 1 else f", {units.percent(float(piece.share))} of it"),
        f"Window {units.period(case, order.release, order.deadline)}",
        f"Made {units.period(case, piece.start, piece.end)}",
        f"Leaves on trip {piece.trip + 1} {units.moment(case, leaves)}",
    )
    return Work(order.id, piece.start, piece.end, piece.trip, leaves, card)
