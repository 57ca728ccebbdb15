"""Is there a plan within a makespan and a budget? Branch and bound over single orders, exact for every fleet.

Like the search over trips it fixes both ends, keeps dominating orders first, and bounds by the ideal middle. It is
also exact with working hours, sizes, due dates and a promise.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Ints
from scheduling.interstage.solvers.delivery.ideal import ideal_line
from scheduling.interstage.solvers.delivery.line import Line
from scheduling.interstage.solvers.front.frontier import Box
from scheduling.interstage.solvers.instance import NEVER, Instance, Solution

# A bound need not be exact, only valid. Past this beam a node costs more than the nodes that it saves.
_BOUND_BEAM = 32
# What a unit of effort buys: a bound takes longer with more orders.
_BOUNDS_TIMES_ORDERS = 200
Search = Generator[None, None, Solution | None]


class _Node(NamedTuple):
    """The orders that are fixed at both ends of the sequence."""

    head: list[int]
    tail: list[int]


def search_sequences(control: Control, instance: Instance, box: Box, promise: int = NEVER) -> Search:
    """Yields after each bound, so that it can be paused. It returns `None` only with a proof that no plan exists."""
    stack = [_Node([], [])]
    while stack:
        node = stack.pop()
        middle = _unplaced(instance.by_due, node)
        is_leaf = len(middle) <= 1
        line = Line.of(instance, np.array([*node.head, *middle, *node.tail], np.int64), promise)
        answer = line.cheapest(control, *box, beam=NEVER if is_leaf else _BOUND_BEAM, any_will_do=True)
        if answer.solution:
            return answer.solution
        if is_leaf:
            if answer.floor <= box.cost:  # Stopped before the leaf was settled.
                stack.append(node)
            yield
        else:
            children = yield from _fewer_children(control, instance, box, promise, node)
            stack.extend(reversed(children))
    return None


def search_on(control: Control, search: Search, effort: int, orders: int) -> tuple[bool, Solution | None]:
    """Let a paused search go on. Returns whether it has ended, and with what."""
    try:
        for _ in range(effort * max(1, _BOUNDS_TIMES_ORDERS // orders)):
            next(search)
            if control.stopped:
                break
    except StopIteration as end:
        return True, end.value
    return False, None


def _fewer_children(
    control: Control, instance: Instance, box: Box, promise: int, node: _Node
) -> Generator[None, None, list[_Node]]:
    """Either side: every sequence has a next order at each end, so the children of one end cover them all."""
    head, tail = node
    sides = []
    firsts = _candidates(instance, _unplaced(instance.by_m1, node), instance.m2, promise)
    lasts = _candidates(instance, _unplaced(instance.by_m2, node), instance.m1, promise)
    if instance.has_due_dates:
        firsts.sort(key=instance.due.__getitem__)
        lasts.sort(key=instance.due.__getitem__, reverse=True)
    for children in (
        [_Node([*head, order], tail) for order in firsts],
        [_Node(head, [order, *tail]) for order in lasts],
    ):
        alive = []
        for child in children:
            bound = ideal_line(instance, *child, promise=promise).cheapest(
                control, *box, beam=_BOUND_BEAM, any_will_do=True
            )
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


def _candidates(instance: Instance, by_own_work: list[int], other_work: Ints, promise: int) -> list[int]:
    """Dominant orders first: one that is no longer on this end's plant and no shorter on the other can go first.

    The two must be of one size, to trade seats. The swap makes the orders between them sooner and may finish them
    later, so under a promise or any due date only orders that are alike in everything stand for each other.
    """
    if instance.has_due_dates or promise < NEVER:
        columns = (instance.m1, instance.m2, instance.units, instance.due)
        return list({tuple(column[order] for column in columns): order for order in by_own_work}.values())
    found: list[int] = []
    longest: dict[int, int] = {}  # On the other plant, by size.
    for order in by_own_work:
        if other_work[order] > longest.get(size := instance.units[order], -1):
            found.append(order)
            longest[size] = other_work[order]
    return found
