"""The rules of the model, checked on a plan's own numbers. It shares no code with the solvers."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from scheduling.common.numbers import Number, show
from scheduling.outbound.deadlines.case import DeadlineOrder, DeadlinesCase
from scheduling.outbound.deadlines.plan import DeadlinesPlan, Piece


def check_plan(case: DeadlinesCase, plan: DeadlinesPlan) -> list[str]:
    """Every rule that the plan breaks, as sentences."""
    pieces_of: dict[str, list[Piece]] = {order.id: [] for order in case.orders}
    loads: dict[int, Number] = defaultdict(int)
    for piece in plan.pieces:
        if piece.order not in pieces_of or not 0 <= piece.trip < len(plan.departures):
            return [f"A piece of order {piece.order} names an order or a trip that does not exist."]
        pieces_of[piece.order].append(piece)
        loads[piece.trip] += piece.share
    faults = [fault for order in case.orders for fault in _order_faults(case, order, pieces_of[order.id], plan)]
    # With split production an order of zero length needs no turn on the machine.
    on_machine = [piece for piece in plan.pieces if piece.end > piece.start or not case.split_production]
    for first, second in pairwise(sorted(on_machine, key=lambda piece: (piece.start, piece.end))):
        if second.start < first.end:
            faults.append(f"Orders {first.order} and {second.order} are both on the machine at {show(second.start)}.")
    for trip in range(len(plan.departures)):
        if not loads[trip]:
            faults.append(f"Trip {trip + 1} is empty.")
        elif case.capacity is not None and loads[trip] > case.capacity:
            faults.append(f"Trip {trip + 1} carries {show(loads[trip])} orders, and a vehicle holds {case.capacity}.")
    if plan.cost != (cost := len(plan.departures) * case.trip_cost):
        faults.append(f"The plan states a cost of {show(plan.cost)}, and its trips cost {show(cost)}.")
    return faults


def _order_faults(case: DeadlinesCase, order: DeadlineOrder, pieces: list[Piece], plan: DeadlinesPlan) -> Iterator[str]:
    is_whole = sum(piece.share for piece in pieces) == 1 and all(piece.share > 0 for piece in pieces)
    if not is_whole or any(piece.end - piece.start != piece.share * order.processing for piece in pieces):
        yield f"Order {order.id} is not made exactly once."
    if len(pieces) > 1 and not case.split_production:
        yield f"Order {order.id} is interrupted."
    if len({piece.trip for piece in pieces}) > 1 and not case.split_delivery:
        yield f"Order {order.id} is split between trips."
    for piece in pieces:
        departs = plan.departures[piece.trip]
        if piece.start < order.release:
            yield f"Order {order.id} starts at {show(piece.start)}, before its release at {show(order.release)}."
        if departs < piece.end:
            yield f"Order {order.id} leaves at {show(departs)}, and is not made until {show(piece.end)}."
        if departs > order.deadline:
            yield f"Order {order.id} leaves at {show(departs)}, after its deadline at {show(order.deadline)}."
