"""The price of responsiveness: the 3PL's least cost for each delivery promise, when the manufacturer dominates."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

from scheduling.common.control import Control, Throttle
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage import reasons
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.solvers.delivery.fixed_sequence import cheapest_then_shortest, smallest_promise
from scheduling.interstage.solvers.delivery.line import ANY_COST, Line


@dataclass(frozen=True)
class Step:
    """From this `promise` until the next step's, the 3PL pays `cost`. `makespan` is that at the promise itself."""

    promise: Number
    cost: Number
    makespan: Number


@dataclass(frozen=True)
class PromiseCurve:
    """Steps by rising promise and falling cost. No plan keeps a promise below the first; the last goes on for ever.

    With the status `feasible` each step is exact, and those for longer promises are still missing.
    """

    status: Status
    steps: tuple[Step, ...] = ()
    reason: str | None = None


def working_promise(case: InterstageCase, time_limit: float) -> Number | None:
    """The smallest promise found that the manufacturer's sequence can keep. Every scenario has a plan with it."""
    with Control(time_limit, None) as control:
        encoding = Encoding(case.essentials().replace(responsiveness=None))
        found = smallest_promise(control, encoding.instance, encoding.instance.johnson)
        return encoding.time.value(found[1]) if found else None


def promise_curve(
    case: InterstageCase,
    *,
    time_limit: float = 10.0,
    stop: threading.Event | None = None,
    on_progress: Callable[[PromiseCurve], object] | None = None,
) -> PromiseCurve:
    """Every breakpoint, exactly: each is the smallest promise that allows a lower cost than the one before."""
    with Control(time_limit, stop) as control:
        encoding, throttle = Encoding(case.essentials().replace(responsiveness=None)), Throttle()
        instance = encoding.instance
        if shortage := reasons.seat_shortage(encoding, instance.johnson):
            return PromiseCurve(Status.INFEASIBLE, reason=shortage)
        steps: list[Step] = []
        budget, low = ANY_COST, 0
        least_cost = Line.of(instance, instance.johnson).cheapest(control).floor
        while budget >= least_cost and (found := smallest_promise(control, instance, instance.johnson, budget, low)):
            start, promise, floor = found
            line = Line.of(instance, instance.johnson, promise)
            ranked = cheapest_then_shortest(control, line, lambda _: None, start=start)
            best = ranked.best or start
            if floor < promise or (ranked.least_cost, ranked.least_makespan) != (best.cost, best.makespan):
                break
            plan = encoding.plan(best)
            steps.append(Step(encoding.time.value(promise), plan.cost, plan.makespan))
            budget, low = best.cost - 1, promise + 1
            if on_progress and throttle.due():
                on_progress(PromiseCurve(Status.FEASIBLE, tuple(steps)))
        if budget < least_cost:
            return PromiseCurve(Status.OPTIMAL, tuple(steps))
        reason = f"{control.cause} before the curve was complete."
        return PromiseCurve(Status.FEASIBLE if steps else Status.UNKNOWN, tuple(steps), reason)
