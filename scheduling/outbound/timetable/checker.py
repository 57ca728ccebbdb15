"""The rules of timetabled shipping, on the case's own numbers and apart from the solver."""

from collections import Counter

from scheduling.common.numbers import Number, show
from scheduling.common.records import quote
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.plan import TimetablePlan


def check_plan(case: TimetableCase, plan: TimetablePlan) -> list[str]:
    """Every rule that a plan breaks."""
    if Counter(job.order for job in plan.jobs) != Counter(order.id for order in case.orders):
        return ["The plan must make each order of the case once."]
    if lost := [job.order for job in plan.jobs if not 0 <= job.shipment < len(plan.shipments)]:
        return [f"Order {quote(order)} is in no shipment." for order in lost]
    return [*_job_faults(case, plan), *_shipment_faults(case, plan)]


def _job_faults(case: TimetableCase, plan: TimetablePlan) -> list[str]:
    faults = []
    orders = {order.id: order for order in case.orders}
    free: Number = 0
    late_weight: Number = 0
    for job in plan.jobs:
        order, departs = orders[job.order], plan.shipments[job.shipment].departs
        if job.start < free:
            faults.append(f"Order {quote(order.id)} starts before the machine is free at {show(free)}.")
        if job.end - job.start != order.processing:
            faults.append(f"Order {quote(order.id)} takes {show(order.processing)} to make.")
        if job.end > departs:
            faults.append(f"Order {quote(order.id)} is not made by its departure at {show(departs)}.")
        is_late = order.due is not None and departs > order.due
        if job.late != is_late:
            faults.append(f"Order {quote(order.id)} is {'late' if is_late else 'on time'}, but not marked so.")
        late_weight += order.weight if is_late else 0
        free = job.end
    if plan.late_weight != late_weight:
        faults.append(f"The late weight is {show(late_weight)}, not {show(plan.late_weight)}.")
    return faults


def _shipment_faults(case: TimetableCase, plan: TimetablePlan) -> list[str]:
    faults = []
    offered = {departure.time: departure.vehicles for departure in case.departures}
    loads = Counter(job.shipment for job in plan.jobs)
    for index, shipment in enumerate(plan.shipments):
        name = f"The shipment at {show(shipment.departs)}"
        if index and shipment.departs <= plan.shipments[index - 1].departs:
            faults.append(f"{name} must leave later than the one before it.")
        if shipment.departs not in offered:
            faults.append(f"{name} is not in the timetable.")
        elif (most := offered[shipment.departs]) is not None and shipment.vehicles > most:
            faults.append(f"{name} uses {shipment.vehicles} vehicles; the timetable has {most}.")
        if loads[index] > (places := shipment.vehicles * (case.capacity or len(case.orders))):
            faults.append(f"{name} has {loads[index]} orders for {places} places.")
    return faults
