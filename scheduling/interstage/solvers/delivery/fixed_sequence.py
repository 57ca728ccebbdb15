"""The two scenarios that keep the manufacturer's sequence: the cheapest deliveries, then the shortest makespan."""

from collections.abc import Callable
from dataclasses import dataclass

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.line import ANY_COST, NARROW_BEAM, Line
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution

# Past this many orders times slots, a greedy plan goes first in case the table takes long.
_SLOW_TABLE = 20_000


@dataclass(frozen=True)
class Ranked:
    """The best solution so far, with a floor on the cost and one on the makespan at that solution's cost."""

    best: Solution | None
    least_cost: int
    least_makespan: int

    @property
    def is_infeasible(self) -> bool:
        return self.least_cost > ANY_COST


def cheapest_then_shortest(
    control: Control,
    line: Line,
    report: Callable[[Ranked], None],
    makespan: int = NEVER,
    start: Solution | None = None,
) -> Ranked:
    """Deliveries within the line's promise and `makespan`. `start` is a solution that is known to qualify."""
    best, floor = start, 0
    passes = [(NARROW_BEAM, True), (NEVER, True)]
    if best is None and len(line.release) * len(line.fleet.slot_time) > _SLOW_TABLE:
        passes.insert(0, (1, False))
    for beam, with_table in passes:
        if best is None and beam == NEVER and floor <= ANY_COST:  # A beam found nothing, so there may be nothing.
            best, if_free = line.any_deliveries(control, makespan)
            floor = max(floor, if_free)
        budget = best.cost - 1 if best else ANY_COST
        if floor <= budget:
            answer = line.cheapest(control, makespan, budget, beam=beam, with_table=with_table)
            best, floor = answer.solution or best, max(floor, min(answer.floor, budget + 1))
            report(Ranked(best, floor, line.least_makespan))
    if best is None:
        return Ranked(None, floor, line.least_makespan)
    best, least_makespan = line.shorten(control, best, best.cost)
    return Ranked(best, floor, least_makespan)


def smallest_promise(
    control: Control, instance: Instance, sequence: Ints, budget: int = ANY_COST, at_least: int = 0
) -> tuple[Solution, int, int] | None:
    """Deliveries within a budget with the shortest longest wait, that wait, and a floor on it; `None` if not found."""
    low = floor = max(at_least, instance.fleet.fastest_travel)
    probe, high, best = instance.horizon, instance.horizon + 1, None
    while low < high and not control.stopped:
        answer = Line.of(instance, sequence, probe).cheapest(control, budget=budget, any_will_do=True)
        if answer.solution:
            best, high = answer.solution, int(answer.solution.waits(instance).max())
        else:
            low = probe + 1
            floor = low if answer.floor > budget else floor
        probe = (low + high - 1) // 2
    return (best, high, floor) if best else None
