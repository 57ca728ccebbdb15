"""Anneal a production plan toward the least setup cost under deadlines."""

from collections.abc import Sequence

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.common.random_numbers import below, tolerance
from scheduling.outbound.routing.instance import Instance, Production

_NEXT_MACHINE = -1
_BARRED = 1e30
_GRAINS = 1_000  # Scores are in thousandths of a typical setup's price.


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
    tour = _by_deadline(work, setup, release, due)
    machines: list[dict[int, int]] = [{}]
    for lot in _anneal(control, work, setup, price, release, due, tour, seed, moves).tolist():
        if lot == _NEXT_MACHINE:
            machines.append({})
        else:
            order, items = lots[lot]
            machines[-1][order] = machines[-1].get(order, 0) + items
    return [list(parts.items()) for parts in machines]


def _by_deadline(work: Grid, setup: Grid, release: Ints, due: Ints) -> Ints:
    """Each lot goes to the machine that finishes it first."""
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
def _measure(tour: Ints, work: Grid, setup: Grid, price: Grid, release: Ints, due: Ints) -> tuple[float, float, float]:
    """The setup cost, the total lateness and the sum of the completions."""
    cost = late = completions = 0.0
    machine, now, before = 0, release[0], -1
    for order in tour:
        if order == _NEXT_MACHINE:
            machine, before = machine + 1, -1
            now = release[machine]
        elif work[order, machine] < 0:
            return 0.0, _BARRED, 0.0
        else:
            now += setup[before, order] + work[order, machine]
            cost, late, completions = cost + price[before, order], late + max(0, now - due[order]), completions + now
            before = order
    return cost, late, completions


@helper
def _reverse(tour: Ints, first: int, end: int) -> None:
    for step in range((end - first) // 2):
        tour[first + step], tour[end - 1 - step] = tour[end - 1 - step], tour[first + step]


@kernel
def _anneal(
    stop: Ints, work: Grid, setup: Grid, price: Grid, release: Ints, due: Ints, start: Ints, seed: int, moves: int
) -> Ints:
    tour, best, trial, size = start.copy(), start.copy(), start.copy(), len(start)
    state = np.zeros(1, np.int64)
    state[0] = seed + 1
    cost, late, completions = _measure(tour, work, setup, price, release, due)
    record = (late, cost, completions)
    per_money = _GRAINS * len(due) / max(cost, 1.0)
    per_time = _GRAINS * len(due) * len(due) / len(release) / max(2 * completions, 1.0)
    for move in range(moves if size > 1 else 0):
        if move % 16 == 0 and stop[0]:
            break
        for position in range(size):
            trial[position] = tour[position]
        one, two = below(state, size), below(state, size)
        first, last = min(one, two), max(one, two)
        if move % 4 == 0:
            trial[first], trial[last] = trial[last], trial[first]
        elif move % 4 == 1 and last + 1 < size:  # Two stretches change places around a third.
            left, right = first + below(state, last - first + 1), last + 1 + below(state, min(size - last, 6))
            for begin, end in ((first, left), (left, last), (last, right), (first, right)):
                _reverse(trial, begin, end)
        else:  # A short stretch moves to the other end.
            length = min(1 + below(state, 3), last - first)
            cut = first + length if one < two else last + 1 - length
            for begin, end in ((first, cut), (cut, last + 1), (first, last + 1)):
                _reverse(trial, begin, end)
        new_cost, new_late, new_completions = _measure(trial, work, setup, price, release, due)
        progress = move / moves
        change = (new_cost - cost) * per_money + (new_late - late) * per_time * (0.1 + progress * progress)
        change += (new_completions - completions) * per_time / (50 * len(due))
        if change <= tolerance(state, 0.1 * _GRAINS * (1 - progress)):
            tour, trial, cost, late, completions = trial, tour, new_cost, new_late, new_completions
            if (late, cost, completions) < record:
                record, best = (late, cost, completions), tour.copy()
    return best
