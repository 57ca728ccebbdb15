"""Anneal a production plan toward the least setup cost under deadlines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.common.random_numbers import below, tolerance
from scheduling.outbound.routing.instance import Instance, Production

_NEXT_MACHINE = -1
_BARRED = 1e30
_GRAINS = 1_000  # Scores are in thousandths of a typical setup's price.
_FIRST_HEAT = 0.1 * _GRAINS  # Setups differ by a fraction of their price, and more heat would only shuffle them.
_FIRST_WEIGHT_OF_LATENESS = 0.1  # Low, so that the walk can cross late plans at first. It grows by 1 until the end.
_LATENESS_OVER_EARLINESS = 50  # Early completions only break ties.
_LONGEST_SWAPPED, _LONGEST_MOVED = 6, 3  # In lots. Longer stretches seldom stay on time.
_MOVES_BETWEEN_POLLS = 16  # Polling is slow in plain Python.


class _Lots(NamedTuple):
    """`work` is by lot and machine, and negative where barred. The last row of a matrix is the idle machine."""

    work: Grid
    setup: Grid
    price: Grid
    release: Ints
    due: Ints


class _Score(NamedTuple):
    """Sums over the lots, in the order in which they matter."""

    lateness: float
    cost: float
    completions: float


def anneal(
    control: Control, instance: Instance, deadlines: Sequence[int], seed: int, moves: int, pieces: int = 1
) -> Production:
    """The cheapest plan met that is on time, and among those the earliest; else the least late one.

    Each order is first cut into `pieces` equal lots. Lots that end up side by side become one part again.
    """
    lots = [
        (order, items)
        for order, quantity in enumerate(instance.quantity)
        for piece in range(pieces)
        if (items := (quantity + piece) // pieces)
    ]
    owner = np.array([order for order, _ in lots], np.int64)
    work = np.array([[unit * items for unit in instance.unit[order]] for order, items in lots], np.int64)
    rows = np.ix_(np.append(owner, -1), owner)
    setup, price = (np.array(matrix, np.int64)[rows].copy() for matrix in (instance.setup, instance.setup_price))
    release, due = np.array(instance.release, np.int64), np.array(deadlines, np.int64)[owner]
    table = _Lots(work, setup, price, release, due)
    machines: list[dict[int, int]] = [{}]
    for lot in _anneal(control, table, _by_deadline(table), seed, moves).tolist():
        if lot == _NEXT_MACHINE:
            machines.append({})
        else:
            order, items = lots[lot]
            machines[-1][order] = machines[-1].get(order, 0) + items
    return [list(parts.items()) for parts in machines]


def _by_deadline(lots: _Lots) -> Ints:
    """Each lot goes to the machine that finishes it first."""
    work, setup, _, release, due = lots
    chains: list[list[int]] = [[] for _ in release]
    free = release.tolist()
    for lot in np.argsort(due, kind="stable").tolist():
        end, machine = min(
            (free[machine] + int(setup[chain[-1] if chain else -1, lot] + work[lot, machine]), machine)
            for machine, chain in enumerate(chains)
            if work[lot, machine] >= 0
        )
        free[machine] = end
        chains[machine].append(lot)
    return np.array([lot for chain in chains for lot in (*chain, _NEXT_MACHINE)][:-1], np.int64)


@helper
def _measure(tour: Ints, lots: _Lots) -> _Score:
    work, setup, price, release, due = lots
    cost = late = completions = 0.0
    machine, now, before = 0, release[0], -1
    for order in tour:
        if order == _NEXT_MACHINE:
            machine, before = machine + 1, -1
            now = release[machine]
        elif work[order, machine] < 0:
            return _Score(_BARRED, 0.0, 0.0)
        else:
            now += setup[before, order] + work[order, machine]
            cost, late, completions = cost + price[before, order], late + max(0, now - due[order]), completions + now
            before = order
    return _Score(late, cost, completions)


@helper
def _reverse(tour: Ints, first: int, end: int) -> None:
    for step in range((end - first) // 2):
        tour[first + step], tour[end - 1 - step] = tour[end - 1 - step], tour[first + step]


@helper
def _change(tour: Ints, state: Ints, move: int) -> None:
    """Of four moves, one swaps two lots, one swaps two stretches around a third, and two move a short stretch."""
    size = len(tour)
    one, two = below(state, size), below(state, size)
    first, last = min(one, two), max(one, two)
    if move % 4 == 0:
        tour[first], tour[last] = tour[last], tour[first]
    elif move % 4 == 1 and last + 1 < size:
        left = first + below(state, last - first + 1)
        right = last + 1 + below(state, min(size - last, _LONGEST_SWAPPED))
        for begin, end in ((first, left), (left, last), (last, right), (first, right)):
            _reverse(tour, begin, end)
    else:
        length = min(1 + below(state, _LONGEST_MOVED), last - first)
        cut = first + length if one < two else last + 1 - length
        for begin, end in ((first, cut), (cut, last + 1), (first, last + 1)):
            _reverse(tour, begin, end)


@kernel
def _anneal(stop: Ints, lots: _Lots, start: Ints, seed: int, moves: int) -> Ints:
    tour, best, trial, count = start.copy(), start.copy(), start.copy(), len(lots.due)
    state = np.full(1, seed + 1, np.int64)
    score = record = _measure(tour, lots)
    per_money = _GRAINS * count / max(score.cost, 1.0)
    per_time = _GRAINS * count * count / len(lots.release) / max(2 * score.completions, 1.0)
    for move in range(moves if len(tour) > 1 else 0):
        if move % _MOVES_BETWEEN_POLLS == 0 and stop[0]:
            break
        for position in range(len(tour)):
            trial[position] = tour[position]
        _change(trial, state, move)
        new, progress = _measure(trial, lots), move / moves
        worsening = (new.cost - score.cost) * per_money
        worsening += (new.lateness - score.lateness) * per_time * (_FIRST_WEIGHT_OF_LATENESS + progress * progress)
        worsening += (new.completions - score.completions) * per_time / (_LATENESS_OVER_EARLINESS * count)
        if worsening <= tolerance(state, _FIRST_HEAT * (1 - progress)):
            tour, trial, score = trial, tour, new
            if score < record:
                record, best = score, tour.copy()
    return best
