"""The labels of the search in `labels.py`: a linked list for each number of whole orders shipped, none dominated."""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Grid, Ints, Records, allocation_free, helper, record_type
from scheduling.interstage.solvers.instance import NEVER

LABEL = record_type(
    "shipped",  # In load units, as are seats and reach.
    "layer",  # The position of the next unit.
    "cost",
    "slot",  # The next free one.
    "seats",  # Spare ones on the open fast trip.
    "reach",  # How much is made when that trip leaves.
    "floor",  # No plan that goes on from here costs less.
    "parent",
    "move",  # What led here from the parent.
    "next",  # In its layer, or among the rows that were given back.
)
_LABEL_BYTES = LABEL.itemsize
_USAGE = record_type("rows", "first_given_back")

DRAFT = 0  # The row in which a label is built.
NO_LABEL = DRAFT  # The draft is in no list, so its number can end one.
# A search that needs more gives up, and proves nothing.
_MOST_BYTES = 240_000_000


class Pool(NamedTuple):
    """`free_at[label]` is when each express vehicle is free, rising. `layers` holds each layer's first label."""

    labels: Records
    free_at: Grid
    layers: Ints
    usage: Records


@helper
def new_pool(orders: int, vehicles: int, rows: int) -> Pool:
    """An empty pool. Its draft is the label that has shipped nothing."""
    layers, usage = np.zeros(orders + 1, np.int64), np.zeros(1, _USAGE)
    usage[0]["rows"] = 1
    return Pool(np.zeros(rows, LABEL), np.zeros((rows, vehicles), np.int64), layers, usage)


@allocation_free
def spare_rows(pool: Pool) -> int:
    spare: int = len(pool.labels) - pool.usage[0]["rows"]
    return spare


@allocation_free
def is_too_large(pool: Pool) -> bool:
    return bool(pool.usage[0]["rows"] * (_LABEL_BYTES + pool.free_at.shape[1] * pool.free_at.itemsize) > _MOST_BYTES)


@helper
def doubled(pool: Pool) -> Pool:
    rows, vehicles = pool.free_at.shape
    labels, free_at = np.zeros(2 * rows, LABEL), np.zeros((2 * rows, vehicles), np.int64)
    for row in range(rows):
        labels[row] = pool.labels[row]
        for vehicle in range(vehicles):
            free_at[row, vehicle] = pool.free_at[row, vehicle]
    return Pool(labels, free_at, pool.layers, pool.usage)


@helper
def copy_label(pool: Pool, source: int, target: int) -> None:
    pool.labels[target] = pool.labels[source]
    for vehicle in range(pool.free_at.shape[1]):
        pool.free_at[target, vehicle] = pool.free_at[source, vehicle]


@helper
def _dominates(pool: Pool, label: int, other: int) -> bool:
    """Label dominance: with no more spent and no less left, a label can copy any way in which the other goes on."""
    ours, theirs = pool.labels[label], pool.labels[other]
    if ours["cost"] > theirs["cost"] or ours["slot"] > theirs["slot"] or ours["shipped"] < theirs["shipped"]:
        return False
    if ours["seats"] < theirs["seats"] or ours["reach"] < theirs["reach"]:
        return False
    vehicle, vehicles = 0, pool.free_at.shape[1]
    while vehicle < vehicles and pool.free_at[label, vehicle] <= pool.free_at[other, vehicle]:
        vehicle += 1
    return bool(vehicle == vehicles)


@helper
def _link(pool: Pool, label: int) -> None:
    layer = pool.labels[label]["layer"]
    pool.labels[label]["next"], pool.layers[layer] = pool.layers[layer], label


@helper
def _give_back(pool: Pool, label: int) -> None:
    """Labels leave their layer before they are extended, so this one is nobody's parent."""
    usage = pool.usage[0]
    pool.labels[label]["next"], usage["first_given_back"] = usage["first_given_back"], label


@helper
def _take_row(pool: Pool) -> int:
    usage = pool.usage[0]
    row: int = usage["first_given_back"]
    if row == NO_LABEL:
        row = usage["rows"]
        usage["rows"] += 1
    else:
        usage["first_given_back"] = pool.labels[row]["next"]
    return row


@helper
def add_draft(pool: Pool) -> None:
    """Add the draft to its layer unless it is dominated, and drop the labels that it dominates."""
    layer = pool.labels[DRAFT]["layer"]
    previous, other = NO_LABEL, pool.layers[layer]
    while other != NO_LABEL:
        if _dominates(pool, other, DRAFT):
            return
        following = pool.labels[other]["next"]
        if _dominates(pool, DRAFT, other):
            if previous == NO_LABEL:
                pool.layers[layer] = following
            else:
                pool.labels[previous]["next"] = following
            _give_back(pool, other)
        else:
            previous = other
        other = following
    row = _take_row(pool)
    copy_label(pool, DRAFT, row)
    _link(pool, row)


@allocation_free
def layer_size(pool: Pool, layer: int) -> int:
    size, label = 0, pool.layers[layer]
    while label != NO_LABEL:
        size, label = size + 1, pool.labels[label]["next"]
    return size


@helper
def _is_more_promising(pool: Pool, label: int, other: int) -> bool:
    """By the floor, the units shipped, and when the express fleet is back or else the open trip's reach."""
    ours, theirs = pool.labels[label], pool.labels[other]
    if ours["floor"] != theirs["floor"]:
        return bool(ours["floor"] < theirs["floor"])
    if ours["shipped"] != theirs["shipped"]:
        return bool(ours["shipped"] > theirs["shipped"])
    if pool.free_at.shape[1]:
        return bool(pool.free_at[label, -1] < pool.free_at[other, -1])
    return bool(ours["reach"] > theirs["reach"])


@allocation_free
def trim_layer(pool: Pool, layer: int, beam: int, members: Ints) -> int:
    """Keep a layer's `beam` most promising labels, and return the lowest floor among the others.

    `members` is room for the layer's labels, and has exactly their number.
    """
    label = pool.layers[layer]
    for index in range(len(members)):
        members[index], label = label, pool.labels[label]["next"]
    pool.layers[layer] = NO_LABEL
    for kept in range(beam):
        best = kept
        for index in range(kept + 1, len(members)):
            if _is_more_promising(pool, members[index], members[best]):
                best = index
        members[kept], members[best] = members[best], members[kept]
        _link(pool, members[kept])
    floor = NEVER
    for index in range(beam, len(members)):
        floor = min(floor, pool.labels[members[index]]["floor"])
        _give_back(pool, members[index])
    return floor


@allocation_free
def cheapest_label(pool: Pool, layer: int) -> int:
    best: int = pool.layers[layer]
    label = best
    while label != NO_LABEL:
        if pool.labels[label]["cost"] < pool.labels[best]["cost"]:
            best = label
        label = pool.labels[label]["next"]
    return best
