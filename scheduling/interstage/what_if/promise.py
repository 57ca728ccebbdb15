"""The price of responsiveness: the 3PL's least cost for each delivery promise, when the manufacturer dominates."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from scheduling.common.control import Control, Throttle
from scheduling.common.kernel import Ints
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.interstage import reasons
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.results import Scenario
from scheduling.interstage.solvers.delivery.fixed_sequence import cheapest_then_shortest, smallest_promise
from scheduling.interstage.solvers.delivery.line import ANY_COST, Line
from scheduling.interstage.solvers.instance import NEVER


@dataclass(frozen=True)
class Step:
    """From this `promise` until the next step's, the 3PL pays `cost`. `makespan` is that at the promise itself."""

    promise: Number
    cost: Number
    makespan: Number


@dataclass(frozen=True)
class PromiseCurve:
    """Steps by rising promise. No plan keeps a promise below the first; the last goes on for ever.

    The cost falls at each step but one: where Johnson's sequence takes over from the due dates' order, it may rise.

    With the status `feasible` each step is exact, and those for longer promises are still missing.
    """

    status: Status
    steps: tuple[Step, ...] = ()
    reason: str | None = None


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
        steps: list[Step] = []
        for step in _steps(control, encoding):
            if step is None:
                reason = f"{control.cause} before the curve was complete."
                return PromiseCurve(Status.FEASIBLE if steps else Status.UNKNOWN, tuple(steps), reason)
            steps.append(step)
            if on_progress and throttle.due():
                on_progress(PromiseCurve(Status.FEASIBLE, tuple(steps)))
        if steps:
            return PromiseCurve(Status.OPTIMAL, tuple(steps))
        reason = reasons.why_no_plan(control, encoding, Scenario.MANUFACTURER_DOMINATES)
        return PromiseCurve(Status.INFEASIBLE, reason=reason)


def _steps(control: Control, encoding: Encoding) -> Iterator[Step | None]:
    """The due dates' order holds below the least promise that Johnson's keeps. `None` says that a proof is missing."""
    instance, (johnson, *fallback) = encoding.instance, encoding.manufacturer_sequences
    for by_due in fallback:
        found = smallest_promise(control, instance, johnson)
        if control.stopped or (found and found[2] < found[1]):
            yield None
        yield from _steps_of(control, encoding, by_due, found[1] - 1 if found else NEVER)
    yield from _steps_of(control, encoding, johnson, NEVER)


def _steps_of(control: Control, encoding: Encoding, sequence: Ints, longest: int) -> Iterator[Step | None]:
    """One sequence's steps, for promises up to `longest`."""
    instance, budget, low = encoding.instance, ANY_COST, 0
    least_cost = Line.of(instance, sequence, longest).cheapest(control).floor
    while budget >= least_cost:
        if not (found := smallest_promise(control, instance, sequence, budget, low)):
            yield None
            return
        start, promise, floor = found
        ranked = cheapest_then_shortest(control, Line.of(instance, sequence, promise), lambda _: None, start=start)
        best = ranked.best or start
        is_exact = floor >= promise and (ranked.least_cost, ranked.least_makespan) == (best.cost, best.makespan)
        plan = encoding.plan(best)
        yield Step(encoding.time.value(promise), plan.cost, plan.makespan) if is_exact else None
        budget, low = best.cost - 1, promise + 1
