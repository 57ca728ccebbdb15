"""The Gantt chart of delivery rounds: the machine, each order's way to its site, and the vehicle."""

from scheduling.charts import hover
from scheduling.charts.canvas import LANE_HEIGHT, Mark, Period, trip_colour
from scheduling.charts.outbound.journeys import Journey, journey_rows
from scheduling.charts.outbound.rows import LATE, Trip, Work, load_labels, machine_row, new_canvas, vehicle_row
from scheduling.charts.style import Figure
from scheduling.common.numbers import Number
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.plan import Round, RoundsPlan
from scheduling.wording import units


def horizon(case: RoundsCase, plan: RoundsPlan) -> Number:
    return plan.rounds[-1].back


def gantt(case: RoundsCase, plan: RoundsPlan, until: Number, period: Period | None, *, brief: bool = False) -> Figure:
    """A `brief` chart has all deliveries on one line, in place of a line for each order."""
    canvas = new_canvas(
        case, (order.id for order in case.orders), max(until, horizon(case, plan)), period, horizon(case, plan)
    )
    journeys = _journeys(case, plan)
    work = [journey.last for journey in journeys]
    trips = [_trip(case, index, tour) for index, tour in enumerate(plan.rounds)]
    if not brief:
        machine_row(canvas, "Machine", work)
        vehicle_row(canvas, "Vehicle", trips)
        journey_rows(canvas, journeys)
        return canvas.figure()
    machine_row(canvas, "Machine", work, LANE_HEIGHT)
    vehicle_row(canvas, "Vehicle", trips)
    band = canvas.bands.add("Deliveries", 18)
    size = 9 if sum(canvas.in_view(it.ends, it.ends) for it in journeys) <= 60 else 4
    marks = [(it.last, Mark(it.ends, band.middle(0), it.last.hover, trip_colour(it.last.trip))) for it in journeys]
    canvas.marks("Delivered", [mark for it, mark in marks if not it.is_late], "circle", size)
    canvas.marks("Late", [mark._replace(colour=LATE) for it, mark in marks if it.is_late], "x", size + 2)
    return canvas.figure()


def _journeys(case: RoundsCase, plan: RoundsPlan) -> list[Journey]:
    dues = {order.id: order.due for order in case.orders}
    journeys = []
    for index, tour in enumerate(plan.rounds):
        for it in tour.deliveries:
            due = dues[it.order]
            overdue = 0 if due is None else max(it.delivered - due, 0)
            lines = [
                f"Made {units.period(case, it.start, it.end)}",
                f"Leaves on round {index + 1} {units.moment(case, tour.departs)}",
                f"Delivered {units.moment(case, it.delivered)}",
            ]
            if due is not None:
                verdict = f"{units.duration(case, overdue)} late" if overdue else "on time"
                lines.append(f"Due {units.moment(case, due)}: {verdict}")
            card = hover.card(f"Order {it.order}", *lines)
            work = Work(it.order, it.start, it.end, index, tour.departs, card, overdue > 0)
            journeys.append(Journey([work], due=due, delivered=it.delivered))
    return journeys


def _trip(case: RoundsCase, index: int, tour: Round) -> Trip:
    orders = [delivery.order for delivery in tour.deliveries]
    card = hover.card(
        f"Round {index + 1}",
        f"On the road {units.period(case, tour.departs, tour.back)}",
        f"{units.count(len(orders), 'order')}: {', '.join(orders)}",
    )
    return Trip(index, tour.departs, tour.deliveries[-1].delivered, tour.back, load_labels(orders), card)
