"""Is there a plan within a makespan and a budget? Branch and bound over single orders, exact for every fleet.

Like the search over trips it fixes both ends, keeps dominating orders first, and bounds by the ideal middle.
"""

from collections.abc import Generator

import numpy as np

from scheduling.common.control import Control
from scheduling.interstage.solvers.delivery import Line
from scheduling.interstage.solvers.frontier import Box
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution

_BOUND_BEAM = 32
Search = Generator[None, None, Solution | None]


def search_sequences(control: Control, instance: Instance, box: Box) -> Search:
    """Yields after each bound, so that it can be paused. It returns `None` only with a proof that no plan exists."""
    stack: list[tuple[list[int], list[int]]] = [([], [])]
    while stack:
        head, tail = stack.pop()
        placed = {*head, *tail}
        middle = [order for order in instance.johnson.tolist() if order not in placed]
        is_leaf = len(middle) <= 1
        line = Line.of(instance, np.array([*head, *middle, *tail], np.int64))
        beam = NEVER if is_leaf else _BOUND_BEAM
        answer = line.cheapest(control, *box, beam=beam, any_will_do=True)
        if answer.solution:
            return answer.solution
        if is_leaf:
            if answer.floor <= box.cost:  # Stopped before the leaf was settled.
                stack.append((head, tail))
            yield
            continue
        sides = []
        for candidates in (
            [([*head, order], tail) for order in _undominated(instance, placed, from_end=False)],
            [(head, [order, *tail]) for order in _undominated(instance, placed, from_end=True)],
        ):
            alive = []
            for node in candidates:
                bound = _ideal_between(instance, *node).cheapest(control, *box, beam=_BOUND_BEAM, any_will_do=True)
                if bound.floor <= box.cost:
                    alive.append(node)
                yield
            sides.append(alive)
            if not alive:
                break
        stack.extend(reversed(min(sides, key=len)))
    return None


def _undominated(instance: Instance, placed: set[int], from_end: bool) -> list[int]:
    ranked, other = (instance.by_m2, instance.m1) if from_end else (instance.by_m1, instance.m2)
    found: list[int] = []
    for order in ranked.tolist():
        if order not in placed and (not found or other[order] > other[found[-1]]):
            found.append(order)
    return found


def _ideal_between(instance: Instance, head: list[int], tail: list[int]) -> Line:
    free = np.ones(instance.size, bool)
    free[head + tail] = False
    m1, m2 = instance.m1, instance.m2
    return Line(
        instance.fleet,
        instance.by_m1,
        np.concatenate([m1[head], np.sort(m1[free]), m1[tail]]),
        np.concatenate([m2[head], np.sort(m2[free])[::-1], m2[tail]]),
    )
