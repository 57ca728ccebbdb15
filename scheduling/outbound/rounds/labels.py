"""The dynamic program. A label says when the vehicle is back after the first so many orders, and what they cost.

PROOFS.md proves the rules that are named in the comments.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.outbound.rounds.instance import Array, Instance


class _Labels(NamedTuple):
    """By rising return and falling cost."""

    back: Array
    cost: Array


class _Parents(NamedTuple):
    """For each label, the first order of its last round, and which of the labels before that order it follows."""

    first: Array
    label: Array


class _Open(NamedTuple):
    """Rounds that may take more orders, sorted by their first order and then by departure."""

    first: Array
    label: Array  # Which of the labels before `first` the round follows.
    before: Array  # That label's cost.
    departs: Array
    cost: Array  # With the round's orders so far.

    def only(self, kept: Array) -> "_Open":
        return _Open(*(column[kept] for column in self))


@dataclass(frozen=True)
class Pass:
    """`ends` maps each round's first order to its end, if a plan beat the ceiling. No plan costs less than `bound`."""

    ends: dict[int, int] | None
    bound: Any


def search(instance: Instance, ceiling: Any, width: int, control: Control, tick: Callable[[], object]) -> Pass:
    """Look for a plan cheaper than `ceiling`, with at most `width` labels an order. Dropped labels lower the bound."""
    zero, floors = np.zeros(1, instance.dtype), instance.floors
    labels = _Labels(zero, zero)
    rounds = _Open(np.zeros(0, np.int32), np.zeros(0, np.int32), zero[:0], zero[:0], zero[:0])
    parents: list[_Parents] = []
    bound = ceiling
    for order in range(instance.size):
        if control.stopped:
            return Pass(None, min(bound, labels.cost[-1] + floors[order]))
        tick()
        rounds = _load(instance, _open(instance, rounds, order, labels), order)
        # Ceiling: a round's cost so far can only rise, and the other orders cost at least their floor.
        rounds = rounds.only(rounds.cost + floors[order + 1] < ceiling)
        if not len(rounds.first):
            return Pass(None, bound)
        back = _returns(instance, rounds, order)
        kept = _efficient(back, rounds.cost, None if instance.steepest is None else instance.steepest[order + 1])
        if len(kept) > width:  # Width: no plan through a dropped label costs less than this.
            bound = min(bound, rounds.cost[kept[-1]] + floors[order + 1])
            kept = kept[np.linspace(0, len(kept) - 1, width).round().astype(int)]
        labels = _Labels(back[kept], rounds.cost[kept])
        parents.append(_Parents(rounds.first[kept], rounds.label[kept]))
    return Pass(_ends(parents), min(bound, labels.cost[-1]))


def _open(instance: Instance, rounds: _Open, order: int, labels: _Labels) -> _Open:
    """Add a round that starts with `order` for each label, and drop those that are full or that a new one beats."""
    back, cost = labels
    lead = instance.lead[rounds.first]
    latest = np.maximum(rounds.departs, instance.made[order]) + lead - instance.lead[order]
    rival = np.searchsorted(back, latest, side="right") - 1
    # Fresh round: it reaches `order` no later, also after any wait if its way there is no longer, and has more room.
    beaten = (lead >= instance.lead[order]) & (rival >= 0) & (cost[rival] <= rounds.cost)
    rounds = rounds.only(~beaten & (rounds.first > order - instance.capacity))
    new = _Open(np.full(len(back), order, np.int32), np.arange(len(back), dtype=np.int32), cost, back, cost)
    return _Open(*map(np.concatenate, zip(rounds, new, strict=True)))


def _load(instance: Instance, rounds: _Open, order: int) -> _Open:
    """Put `order` on each round. One that must wait for it delivers its other orders later too."""
    made = instance.made[order]
    # Same departure: of rounds with the same orders that now leave together, the last is the cheapest.
    same = (rounds.first[:-1] == rounds.first[1:]) & (rounds.departs[1:] <= made)
    rounds = rounds.only(np.append(~same, True))
    waiting = np.flatnonzero((rounds.departs < made) & (rounds.first < order))
    departs = np.maximum(rounds.departs, made)
    shift = departs + instance.lead[rounds.first]
    if len(waiting):
        counts = order - rounds.first[waiting]
        starts = np.cumsum(counts) - counts
        aboard = np.arange(counts.sum()) + np.repeat(rounds.first[waiting] - starts, counts)
        costs = instance.cost(aboard, np.repeat(shift[waiting], counts) + instance.path[aboard])
        rounds.cost[waiting] = rounds.before[waiting] + np.add.reduceat(costs, starts)
    added = instance.cost(np.full(len(shift), order), shift + instance.path[order])
    return rounds._replace(departs=departs, cost=rounds.cost + added)


def _returns(instance: Instance, rounds: _Open, order: int) -> Array:
    """When each round is back if it ends with `order`. To be back before the next order is made gains nothing."""
    back = rounds.departs + instance.lead[rounds.first] + instance.path[order] + instance.from_plant[order]
    return np.asarray(np.maximum(back, instance.made[min(order + 1, instance.size - 1)]))


def _efficient(back: Array, cost: Array, steepest: Any) -> Array:
    """The labels that no other beats, by rising return and falling cost."""
    # Dominance: a vehicle that is back no later can make the same rounds no later.
    kept = np.argsort(back, kind="stable")
    kept = kept[_new_lows(cost[kept])]
    kept = kept[np.append(back[kept][:-1] < back[kept][1:], True)]
    if steepest is not None:  # Slope: an earlier return is of no use if it costs more than the delay ever could.
        kept = kept[_new_lows((cost[kept] + steepest * back[kept])[::-1])[::-1]]
    return np.asarray(kept)


def _new_lows(values: Array) -> Array:
    return np.concatenate(([True], values[1:] < np.minimum.accumulate(values)[:-1]), dtype=bool)


def _ends(parents: list[_Parents]) -> dict[int, int]:
    ends, end, label = {}, len(parents), -1
    while end:
        firsts, labels = parents[end - 1]
        first, label = int(firsts[label]), int(labels[label])
        ends[first] = end
        end = first
    return ends
