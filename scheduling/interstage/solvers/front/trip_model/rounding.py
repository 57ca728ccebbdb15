"""From the shares of a solved program to whole orders that meet its rows, by local search. It proves nothing.

Each move gives one order near a broken row its best new trip, alone or in exchange for another. Where no move helps,
the broken rows get more weight, which changes the landscape until one does.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, allocation_free, helper
from scheduling.common.random_numbers import below
from scheduling.interstage.solvers.front.trip_model.pattern import SLACK
from scheduling.interstage.solvers.front.trip_model.program import (
    M1_WORK,
    M2_WORK,
    ROWS,
    TIGHT,
    UNITS,
    Floats,
    Program,
    seats_on,
)
from scheduling.interstage.solvers.instance import NEVER

# How far below the best idle time to aim in turn, in percent of the way to the floor.
_AIMS = (50, 15, 0)
# A broken row's weight grows by this factor, and all are scaled down before they get too far apart.
_WEIGHT_GROWTH, _MOST_WEIGHT = 1.02, 1_000.0
# Room for a broken row is sometimes made far from it.
_PICKS_A_RANDOM_ONE = 5
# In mean orders: less is a rounding error.
_NOTHING = 1e-9
_NOBODY = -1


class Loading(NamedTuple):
    """`trips` and `best` are by order. The next five are by row of time, of which `rows[0]` count."""

    trips: Ints
    best: Ints
    made: Ints
    done: Ints
    is_timed: Ints
    excess: Floats
    weights: Floats
    rows: Ints
    unseated: Floats  # By trip, in mean orders, as is `excess`.
    seat_weights: Floats
    random: Ints


class _Move(NamedTuple):
    order: int
    other: int
    trip: int


@helper
def new_loading(program: Program, seed: int) -> Loading:
    trips, count = program.tie_costs.shape
    by_order, by_row = np.zeros((2, count), np.int64), np.zeros((3, len(program.rows)), np.int64)
    row_floats, trip_floats = np.zeros((2, len(program.rows))), np.zeros((2, trips))
    return Loading(
        by_order[0],
        by_order[1],
        by_row[0],
        by_row[1],
        by_row[2],
        row_floats[0],
        row_floats[1],
        np.zeros(1, np.int64),
        trip_floats[0],
        trip_floats[1],
        np.full(1, seed + 1),
    )


@allocation_free
def largest_shares(program: Program, by_order: Ints) -> None:
    """A share that beats its key will do."""
    shares, count = program.basis.shares, len(by_order)
    for order in range(count):
        by_order[order] = order
    for index in range(1, program.basis.counts[TIGHT]):
        order = shares.order[count + index - 1]
        if program.values[index] > program.key_values[order]:
            by_order[order] = count + index - 1


@allocation_free
def repair(stop: Ints, program: Program, loading: Loading, floor: int, cutoff: int, moves: int) -> tuple[bool, int]:
    """Whether an idle time up to `cutoff` was reached, and the moves tried. If so, each order is held to its trip."""
    unit, best, aim, spent = program.scales[M1_WORK], cutoff + 1, 0, 0
    largest_shares(program, loading.trips)
    for order in range(len(loading.trips)):
        loading.trips[order] = program.basis.shares.trip[loading.trips[order]]
    _measure(program, loading)
    for percent in _AIMS:
        tries, is_better = 0, True
        while tries < moves // len(_AIMS) and best > floor and not stop[0]:
            if is_better:
                lower = best - 1 - (best - 1 - floor) * percent // 100
                for row in range(loading.rows[0]):
                    loading.excess[row] += loading.is_timed[row] * (aim - lower) / unit
                aim, tries = lower, 0
            idle = aim + _extra_idle_time(loading) * unit
            is_better = idle - SLACK <= best - 1
            if is_better:
                best = int(np.ceil(idle - SLACK))
                for order in range(len(loading.trips)):
                    loading.best[order] = loading.trips[order]
            else:
                _improve(program, loading)
            tries, spent = tries + 1, spent + 1
    for order in range(len(loading.best) if best <= cutoff else 0):
        program.basis.freedom.trips[order] = 1 << loading.best[order]
    return best <= cutoff, spent


@allocation_free
def _measure(program: Program, loading: Loading) -> None:
    """With no idle time."""
    basis, weights, count = program.basis, program.scaled, 0
    for index in range(basis.counts[ROWS]):
        row = program.rows[index]
        if not row["seats_to"] and basis.limits[index] < NEVER and row["made"] + row["done"]:
            excess = -basis.limits[index] / program.scales[M1_WORK]
            for order in range(len(loading.trips)):
                excess += weights[M1_WORK, order] * (loading.trips[order] < row["made"])
                excess -= weights[M2_WORK, order] * (loading.trips[order] < row["done"])
            loading.made[count], loading.done[count], loading.is_timed[count] = (
                row["made"],
                row["done"],
                row["is_timed"],
            )
            loading.excess[count], loading.weights[count], count = excess, 1, count + 1
    loading.rows[0] = count
    for trip in range(len(loading.unseated)):
        loading.unseated[trip], loading.seat_weights[trip] = -seats_on(program, trip) / program.scales[UNITS], 1
    for order in range(len(loading.trips)):
        loading.unseated[loading.trips[order]] += weights[UNITS, order]


@allocation_free
def _extra_idle_time(loading: Loading) -> float:
    """That would mend all rows. It is endless if one of them does not depend on it."""
    extra = -float(NEVER)
    for row in range(loading.rows[0]):
        if loading.is_timed[row]:
            extra = max(extra, loading.excess[row])
        elif loading.excess[row] > _NOTHING:
            return float(NEVER)
    for trip in range(len(loading.unseated)):
        if loading.unseated[trip] > _NOTHING:
            return float(NEVER)
    return extra


@allocation_free
def _improve(program: Program, loading: Loading) -> None:
    order, allowed = _pick_order(loading), program.basis.freedom.trips
    home, best, least = loading.trips[order], _Move(order, _NOBODY, _NOBODY), _NOTHING
    for trip in range(len(loading.unseated)):
        if trip != home and allowed[order] >> trip & 1:
            change = _change(program, loading, _Move(order, _NOBODY, trip))
            if change < least:
                best, least = _Move(order, _NOBODY, trip), change
    for other in range(len(loading.trips)):
        trip = loading.trips[other]
        if trip != home and allowed[order] >> trip & allowed[other] >> home & 1:
            change = _change(program, loading, _Move(order, other, trip))
            if change < least:
                best, least = _Move(order, other, trip), change
    if least > -_NOTHING:
        _add_weight(loading)
    if best.trip != _NOBODY:
        _make(program, loading, best)


@allocation_free
def _pick_order(loading: Loading) -> int:
    """Mostly from a trip beside the border of a broken row."""
    random, trips, trip, broken = loading.random, len(loading.unseated), _NOBODY, 0
    for row in range(loading.rows[0]):
        if loading.excess[row] > _NOTHING:
            broken += 1
            if not below(random, broken):
                made, done = loading.made[row], loading.done[row]
                trip = done if made == done + 1 and below(random, 2) else max(made, done) - below(random, 2)
    for crowded in range(trips):
        if loading.unseated[crowded] > _NOTHING:
            broken += 1
            trip = trip if below(random, broken) else crowded
    if trip == _NOBODY or not below(random, _PICKS_A_RANDOM_ONE):
        return below(random, len(loading.trips))
    count = 0
    for order in range(len(loading.trips)):
        count += loading.trips[order] == trip
    pick = below(random, count)
    for order in range(len(loading.trips)):
        pick -= loading.trips[order] == trip
        if pick < 0:
            return order
    return below(random, len(loading.trips))  # The trip is empty.


@helper
def _moved(program: Program, weight: int, move: _Move) -> float:
    """From the order's trip to the new one."""
    back: float = 0.0 if move.other == _NOBODY else program.scaled[weight, move.other]
    moved: float = program.scaled[weight, move.order] - back
    return moved


@helper
def _row_change(loading: Loading, row: int, home: int, trip: int, m1: float, m2: float) -> float:
    made, done = loading.made[row], loading.done[row]
    more_made = (m1 if trip < made else 0.0) - (m1 if home < made else 0.0)
    return more_made - (m2 if trip < done else 0.0) + (m2 if home < done else 0.0)


@allocation_free
def _change(program: Program, loading: Loading, move: _Move) -> float:
    """In the weighted sum of all excess."""
    m1, m2, units = _moved(program, M1_WORK, move), _moved(program, M2_WORK, move), _moved(program, UNITS, move)
    home, total = loading.trips[move.order], 0.0
    for trip, more in ((home, -units), (move.trip, units)):
        total += loading.seat_weights[trip] * (
            max(0.0, loading.unseated[trip] + more) - max(0.0, loading.unseated[trip])
        )
    for row in range(loading.rows[0]):
        excess = loading.excess[row]
        after = excess + _row_change(loading, row, home, move.trip, m1, m2)
        total += loading.weights[row] * (max(0.0, after) - max(0.0, excess))
    return total


@allocation_free
def _make(program: Program, loading: Loading, move: _Move) -> None:
    m1, m2, units = _moved(program, M1_WORK, move), _moved(program, M2_WORK, move), _moved(program, UNITS, move)
    home = loading.trips[move.order]
    for row in range(loading.rows[0]):
        loading.excess[row] += _row_change(loading, row, home, move.trip, m1, m2)
    loading.unseated[home] -= units
    loading.unseated[move.trip] += units
    loading.trips[move.order] = move.trip
    if move.other != _NOBODY:
        loading.trips[move.other] = home


@allocation_free
def _add_weight(loading: Loading) -> None:
    kinds = (loading.excess[: loading.rows[0]], loading.weights), (loading.unseated, loading.seat_weights)
    heaviest = 0.0
    for excess, weights in kinds:
        for row in range(len(excess)):
            weights[row] *= _WEIGHT_GROWTH if excess[row] > _NOTHING else 1
            heaviest = max(heaviest, weights[row])
    for excess, weights in kinds:
        for row in range(len(excess) if heaviest > _MOST_WEIGHT else 0):
            weights[row] = max(1.0, weights[row] / 2)
