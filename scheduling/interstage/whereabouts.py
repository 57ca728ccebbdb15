"""Where the orders of a plan are at one moment."""

from bisect import bisect_right
from collections.abc import Iterable
from enum import IntEnum

from scheduling.common.numbers import Number
from scheduling.interstage.timeline import OrderTimes


class Stage(IntEnum):
    """The stages that an order passes, in their order."""

    NOT_STARTED = 0
    FIRST_PLANT = 1
    WAITING_TO_LEAVE = 2
    ON_THE_ROAD = 3
    WAITING_TO_START = 4
    SECOND_PLANT = 5
    FINISHED = 6


def whereabouts(orders: Iterable[OrderTimes], moment: Number) -> dict[Stage, list[OrderTimes]]:
    """The orders in each stage. At the very moment of a change an order is in the later stage.

    From `timeline`, a split order is where its last load is. From `consignments`, each of its loads counts.
    """
    found: dict[Stage, list[OrderTimes]] = {stage: [] for stage in Stage}
    for it in orders:
        changes = (it.m1_start, it.m1_end, it.departs, it.arrives, it.m2_start, it.m2_end)
        found[Stage(bisect_right(changes, moment))].append(it)
    return found
