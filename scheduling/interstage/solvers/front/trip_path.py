"""Where the search over trips stands: the trips that are fixed at both ends of the schedule.

Run backwards in time, with the plants swapped, the end of a schedule is the start of another one. Both *sides*
therefore share one piece of code, in which a side's *own* plant is the one that its trips leave from.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.kernel import Ints, Records, helper, record_type

START, END = range(2)
# A word of a set of orders stays positive, and its arithmetic within 64 bits.
ORDERS_PER_WORD = 62

_NODE = record_type(
    "budget",  # What is left of it.
    "side",  # The one that the node branches on.
    "next_branch",
    "branch_end",
    "load_end",  # The loads before this one belong to the node or its ancestors.
)
_FIXED = record_type(
    "orders",
    "own_work",
    "other_work",
    "slots",  # Those that are used or passed, counted from this side.
)
_PROGRESS = record_type(
    "depth",
    "effort_left",
    "missed_branches",  # Whether a node had more than could be listed. From then on no failure is a proof.
)


class Path(NamedTuple):
    """`nodes` is by depth, with the root at 1, and `fixed` by depth and side. `placed_bits` is `placed` in words."""

    nodes: Annotated[Records, _NODE]
    fixed: Annotated[NDArray[np.void], 2, _FIXED]
    placed: Ints
    placed_bits: Ints
    sequence: Ints
    progress: Annotated[Records, _PROGRESS]


def words_for(orders: int) -> int:
    return -(-orders // ORDERS_PER_WORD)


def new_path(orders: int) -> Path:
    return Path(
        nodes=np.zeros(orders + 2, _NODE),
        fixed=np.zeros((orders + 2, 2), _FIXED),
        placed=np.zeros(orders, np.int64),
        placed_bits=np.zeros(words_for(orders), np.int64),
        sequence=np.zeros(orders, np.int64),
        progress=np.zeros(1, _PROGRESS),
    )


@helper
def start_at_root(path: Path, budget: int, effort: int) -> None:
    """Forget the last search, which may have been abandoned at any point. Nothing is ever fixed at the root."""
    for order in range(len(path.placed)):
        path.placed[order] = path.placed_bits[order // ORDERS_PER_WORD] = 0
    root, progress = path.nodes[1], path.progress[0]
    root["budget"], root["next_branch"], root["branch_end"], root["load_end"] = budget, 0, 0, 0
    progress["depth"], progress["effort_left"], progress["missed_branches"] = 1, effort, 0


@helper
def depth_of(path: Path) -> int:
    depth: int = path.progress[0]["depth"]
    return depth


@helper
def spend(path: Path, effort: int) -> None:
    path.progress[0]["effort_left"] -= effort


@helper
def orders_left(path: Path) -> int:
    depth = depth_of(path)
    left: int = len(path.placed) - path.fixed[depth, START]["orders"] - path.fixed[depth, END]["orders"]
    return left


@helper
def position_from(path: Path, side: int, index: int) -> int:
    return index if side == START else len(path.sequence) - 1 - index


@helper
def toggle_placed(path: Path, order: int) -> None:
    path.placed[order] ^= 1
    path.placed_bits[order // ORDERS_PER_WORD] ^= 1 << order % ORDERS_PER_WORD
