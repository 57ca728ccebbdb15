"""The rules of delivery rounds, on the case's own numbers and apart from the solver."""

from scheduling.common.numbers import Number, show
from scheduling.common.records import quote
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.costs import COSTS, CostFunction
from scheduling.outbound.rounds.plan import RoundsPlan


def check_plan(case: RoundsCase, plan: RoundsPlan, cost: CostFunction | None = None) -> list[str]:
    """Every rule that a plan breaks. `cost` replaces the case's objective."""
    if [delivery.order for delivery in plan.deliveries] != [order.id for order in case.orders]:
        return ["The plan must deliver each order once, in the order of the case."]
    faults = [*_machine_faults(case, plan), *_vehicle_faults(case, plan)]
    cost = cost or COSTS[case.objective]
    for order, delivery in zip(case.orders, plan.deliveries, strict=True):
        if delivery.cost != (owed := cost(order, delivery.delivered)):
            faults.append(f"Order {quote(order.id)} costs {show(owed)}, not {show(delivery.cost)}.")
    if plan.objective != (total := sum(delivery.cost for delivery in plan.deliveries)):
        faults.append(f"The costs add up to {show(total)}, not {show(plan.objective)}.")
    return faults


def _machine_faults(case: RoundsCase, plan: RoundsPlan) -> list[str]:
    faults = []
    free: Number = 0
    for order, delivery in zip(case.orders, plan.deliveries, strict=True):
        if delivery.start < free:
            faults.append(f"Order {quote(order.id)} starts before the machine is free at {show(free)}.")
        if delivery.end - delivery.start != order.processing:
            faults.append(f"Order {quote(order.id)} takes {show(order.processing)} to make.")
        free = delivery.end
    return faults


def _vehicle_faults(case: RoundsCase, plan: RoundsPlan) -> list[str]:
    faults = []
    orders = {order.id: order for order in case.orders}
    back: Number = 0
    for number, tour in enumerate(plan.rounds, 1):
        if not tour.deliveries:
            faults.append(f"Round {number} is empty.")
            continue
        if case.capacity is not None and len(tour.deliveries) > case.capacity:
            faults.append(f"Round {number} has {len(tour.deliveries)} orders; the vehicle holds {case.capacity}.")
        if tour.departs < back:
            faults.append(f"Round {number} leaves before the vehicle is back at {show(back)}.")
        arrival = tour.departs + orders[tour.deliveries[0].order].from_plant
        for delivery in tour.deliveries:
            if delivery.end > tour.departs:
                faults.append(f"Round {number} leaves before order {quote(delivery.order)} is made.")
            if delivery.delivered != arrival:
                faults.append(f"Order {quote(delivery.order)} arrives at {show(arrival)}.")
            arrival = delivery.delivered + (orders[delivery.order].to_next or 0)
        back = tour.deliveries[-1].delivered + orders[tour.deliveries[-1].order].from_plant
        if tour.back != back:
            faults.append(f"Round {number} is back at {show(back)}, not {show(tour.back)}.")
    return faults
