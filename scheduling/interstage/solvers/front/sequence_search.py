"""Is there a plan within a makespan and a budget? Branch and bound over single orders, exact for every fleet.

Like the search over trips it fixes both ends, keeps dominating orders first, and bounds by the ideal middle.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution

# A bound need not be exact, only valid. Past this beam a node costs more than the nodes that it saves.
_BOUND_BEAM = 32
Search = Generator[None, None, Solution | None]


class _Node(NamedTuple):
    """The orders that are fixed at both ends of the sequence."""

    head: list[int]
    tail: list[int]


def search_sequences(control: Control, instance: Instance, box: Box) -> Search:
    """Yields after each bound, so that it can be paused. It returns `None` only with a proof that no plan exists."""
    stack = [_Node([], [])]
    while stack:
        node = stack.pop()
        middle = _unplaced(instance.johnson, node)
        is_leaf = len(middle) <= 1
        line = Line.of(instance, np.array([*node.head, *middle, *node.tail], np.int64))
        answer = line.cheapest(control, *box, beam=NEVER if is_leaf else _BOUND_BEAM, any_will_do=True)
        if answer.solution:
            return answer.solution
        if is_leaf:
            if answer.floor <= box.cost:  # Stopped before the leaf was settled.
                stack.append(node)
            yield
        else:
            children = yield from _fewer_children(control, instance, box, node)
            stack.extend(reversed(children))
    return None


def _fewer_children(control: Control, instance: Instance, box: Box, node: _Node) -> Generator[None, None, list[_Node]]:
    """Either side: every sequence has a next order at each end, so the children of one end cover them all."""
    head, tail = node
    sides = []
    for children in (
        [_Node([*head, order], tail) for order in _undominated(_unplaced(instance.by_m1, node), instance.m2)],
        [_Node(head, [order, *tail]) for order in _undominated(_unplaced(instance.by_m2, node), instance.m1)],
    ):
        alive = []
        for child in children:
            bound = _ideal_between(instance, child).cheapest(control, *box, beam=_BOUND_BEAM, any_will_do=True)
            if bound.floor <= box.cost:
                alive.append(child)
            yield
        sides.append(alive)
        if not alive:
            break
    return min(sides, key=len)


def _unplaced(orders: Ints, node: _Node) -> list[int]:
    placed = {*node.head, *node.tail}
    return [order for order in orders.tolist() if order not in placed]


def _undominated(by_own_work: list[int], other_work: Ints) -> list[int]:
    """Dominant orders first: one that is no longer on this end's plant and no shorter on the other can go first.

    That needs the two to take the same room on a vehicle and to have no due dates of their own.
    """
    found: list[int] = []
    for order in by_own_work:
        if not found or other_work[order] > other_work[found[-1]]:
            found.append(order)
    return found


def _ideal_between(instance: Instance, node: _Node) -> Line:
    """Ideal line: no sequence of the middle is made sooner or due later, at any position."""
    head, tail = node
    free = np.ones(instance.size, bool)
    free[head + tail] = False
    m1, m2 = instance.m1, instance.m2
    return Line(
        instance.fleet,
        instance.by_m1,
        np.concatenate([m1[head], np.sort(m1[free]), m1[tail]]),
        np.concatenate([m2[head], np.sort(m2[free])[::-1], m2[tail]]),
    )
