"""What a delivery costs."""

from collections.abc import Callable

from scheduling.common.numbers import Number, simplest
from scheduling.outbound.rounds.case import Objective, RoundsOrder

CostFunction = Callable[[RoundsOrder, Number], Number]


def _tardiness(order: RoundsOrder, delivered: Number) -> Number:
    return 0 if order.due is None else max(0, delivered - order.due)


COSTS: dict[Objective, CostFunction] = {
    "total_delivery": lambda _, delivered: delivered,
    "weighted_delivery": lambda order, delivered: simplest(order.weight * delivered),
    "weighted_tardiness": lambda order, delivered: simplest(order.weight * _tardiness(order, delivered)),
    "weighted_late": lambda order, delivered: order.weight if _tardiness(order, delivered) else 0,
}
