"""What `pricing.py` needs of a relaxed offer. Orders that it cannot tell apart are a *class*, and share a price."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.kernel import Ints, helper
from scheduling.interstage.solvers.instance import NEVER

Floats = NDArray[np.float64]

# A cell that is stored takes about this many times as long as one that is only read. This also limits the memory.
STORED_CELL = 16


class Prices(NamedTuple):
    """Of a trip of each mode, and of an order of each class."""

    regular: int
    express: int
    orders: Ints


class Use(NamedTuple):
    """What a relaxed offer takes: orders by class, and trips by mode."""

    orders: Ints
    trips: Ints


class Relaxation(NamedTuple):
    """By class: its orders, the `traits` that its price goes with, and the share of a vehicle that one order fills.

    `cheapest` gives `None` if there is no offer at all, means nothing once stopped, and visits about `work` cells.
    """

    counts: Ints
    traits: tuple[Ints, ...]
    shares: Floats
    work: float
    cheapest: Callable[[Control, Prices], Use | None]


@helper
def is_possible(charge: int) -> bool:
    """Prices move a `NEVER` a little, but not by half."""
    return charge < NEVER // 2
