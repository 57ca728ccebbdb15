"""The best delivery rounds, for the case's objective or for any cost that never falls with time."""

import math
import threading
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import pairwise
from numbers import Rational, Real

from scheduling.common.control import Control, Throttle
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact, show, simplest
from scheduling.common.records import quote
from scheduling.outbound.model import COORDINATE, Result, Solving
from scheduling.outbound.rounds.case import RoundsCase, RoundsOrder
from scheduling.outbound.rounds.checker import check_plan
from scheduling.outbound.rounds.costs import CostFunction
from scheduling.outbound.rounds.instance import Instance
from scheduling.outbound.rounds.labels import search
from scheduling.outbound.rounds.plan import RoundsPlan
from scheduling.outbound.rounds.rules import drive, leave_at_once, leave_full

# A narrow pass finds a good plan soon, and that plan prunes the next pass.
_WIDTHS = (8, 512, 8_192, 131_072)
_MOST_LABELS = 50_000_000  # Each keeps 8 bytes to trace the plan back, so 400 MB.


def solve(run: Solving[RoundsCase, RoundsPlan], cost: CostFunction | None = None) -> Result[RoundsPlan]:
    case, instance = run.case, Instance(run.case, cost)
    best = min(leave_full(case, cost), leave_at_once(case, cost), key=lambda plan: plan.objective)
    bound = instance.value(instance.floors[0])
    throttle = Throttle(0.5)

    def tick() -> None:
        if throttle.due():
            run.report(best, bound)

    for width in _WIDTHS:
        if bound >= best.objective or run.control.stopped or width * instance.size > _MOST_LABELS:
            break
        found = search(instance, instance.steps(best.objective), width, run.control, tick)
        if found.ends:
            best = _plan(case, found.ends, cost)
        bound = max(bound, instance.value(found.bound))
    return run.result(best, bound)


def _plan(case: RoundsCase, ends: dict[int, int], cost: CostFunction | None) -> RoundsPlan:
    return drive(case, lambda first, _: ends[first], cost)


def best_rounds(
    case: RoundsCase,
    cost: Callable[[RoundsOrder, Number], Number | float],
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[Result[RoundsPlan]], object] | None = None,
) -> Result[RoundsPlan]:
    """The rounds with the least sum of `cost(order, delivery time)`, in place of the case's objective.

    The cost of an order must never fall as time passes. If it is seen to, `InvalidInputError` is raised.
    """
    seen: dict[str, dict[Number, Number]] = {order.id: {} for order in case.orders}

    def exact_cost(order: RoundsOrder, time: Number) -> Number:
        costs = seen[order.id]
        if time not in costs:
            costs[time] = _finite(cost(order, time), order, time)
        return costs[time]

    with Control(time_limit, stop) as control:
        result = solve(
            Solving(case, COORDINATE, control, partial(check_plan, cost=exact_cost), on_progress), exact_cost
        )
    for name, costs in seen.items():
        times = sorted(costs)
        for early, late in pairwise(times):
            if costs[late] < costs[early]:
                fall = f"{show(costs[early])} at {show(early)} to {show(costs[late])} at {show(late)}"
                raise InvalidInputError.at(f"cost of order {quote(name)}", f"falls from {fall}; it must never fall")
    return result


def _finite(value: object, order: RoundsOrder, time: Number) -> Number:
    if isinstance(value, Rational):
        return int(value) if isinstance(value, bool) else exact(value)
    if isinstance(value, Real | Decimal) and math.isfinite(value):
        return simplest(Fraction(str(value)))
    place = f"cost of order {quote(order.id)} at {show(time)}"
    raise InvalidInputError.at(place, f"found {quote(value)}, expected a finite number")
