"""Anneal a production plan in which no order is split, toward the least setup cost under deadlines."""

from collections.abc import Sequence

import numpy as np

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, helper, kernel
from scheduling.common.random_numbers import below, tolerance
from scheduling.outbound.routing.instance import Instance, Production

_NEXT_MACHINE = -1
_BARRED = 1e30
_GRAINS = 1_000  # Scores are in thousandths of a typical setup's price.


def anneal(control: Control, instance: Instance, deadlines: Sequence[int], seed: int, moves: int) -> Production:
    """The cheapest plan met that is on time, and among those the earliest; else the least late one."""
    work = np.array(
        [
            [unit * items if unit >= 0 else -1 for unit in row]
            for row, items in zip(instance.unit, instance.quantity, strict=True)
        ],
        np.int64,
    )
    chains: list[list[int]] = [[] for _ in instance.release]
    free = list(instance.release)
    for order in sorted(range(instance.size), key=deadlines.__getitem__):
        end, machine = min(
            (free[machine] + instance.setup[chain[-1] if chain else -1][order] + int(work[order, machine]), machine)
            for machine, chain in enumerate(chains)
            if work[order, machine] >= 0
        )
        free[machine] = end
        chains[machine].append(order)
    start = [order for chain in chains for order in (*chain, _NEXT_MACHINE)][:-1]
    setup, price, release, due, tour = (
        np.array(values, np.int64)
        for values in (instance.setup, instance.setup_price, instance.release, deadlines, start)
    )
    production: Production = [[]]
    for order in _anneal(control, work, setup, price, release, due, tour, seed, moves).tolist():
        if order == _NEXT_MACHINE:
            production.append([])
        else:
            production[-1].append((order, instance.quantity[order]))
    return production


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
