"""The linear program: give each order's shares to so many trips in turn, so that M2 stands idle the least.

The makespan is M2's work plus that idle time. Each row limits a difference of sums over the first trips. Loops over
orders run along plain arrays, so that they compile to vector instructions.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.kernel import Grid, Ints, Record, Records, allocation_free, helper, record_type
from scheduling.common.random_numbers import below
from scheduling.interstage.solvers.instance import NEVER

Floats = NDArray[np.float64]

# The three weights of an order.
M1_WORK, M2_WORK, UNITS = range(3)
# Allowed trips are the bits of one number.
MOST_TRIPS = 62

# M1 work of the first `made` trips - M2 work of the first `done` + units on the trips from `seats_from` to before
# `seats_to` - the idle time if `is_timed`. That is at most the row's limit.
ROW = record_type("made", "done", "seats_from", "seats_to", "is_timed")
# Each trip has these rows. Others are added as they are needed, up to as many again.
SEATS, SEATS_UP_TO, SEATS_FROM, LEAVES, ARRIVES, LEAD, _ROWS_A_TRIP = range(7)
# `Basis.counts` holds the number of rows, and of those that are tight.
ROWS, TIGHT = range(2)

# Costs that break ties, as nearly all else costs nothing. They must stay far below a step of time, and above rounding.
_TIE_COST_IN_STEPS, _MOST_TIE_COST, _LEAST_TIE_COST = 0.05, 1e-6, 1e-9


class Freedom(NamedTuple):
    """By order. `trips` has a bit for each trip that it may ride.

    One that is split is all made for the trip `made_by`, and none of it is finished before the trip `done_from`.
    """

    trips: Ints
    made_by: Ints
    done_from: Ints


class Shares(NamedTuple):
    """A share of an order rides `trip`. Its M1 work counts with the trip `made`, and its M2 work with `done`.

    Each order's *key* comes first, and takes what its other shares leave. Those number the tight rows less one.
    """

    order: Ints
    trip: Ints
    made: Ints
    done: Ints


class Basis(NamedTuple):
    """What a node of the search hands to its branches. All is a view of `memory`, which is copied in one go."""

    memory: Ints
    counts: Ints
    limits: Ints
    tight: Ints
    freedom: Freedom
    shares: Shares


class Program(NamedTuple):
    """`scaled` is `weights` over their `scales`, so that a mean order weighs 1. The last four hold the solution."""

    weights: Grid
    scales: Floats
    scaled: Floats
    tie_costs: Floats  # By trip and order.
    rows: Records
    basis: Basis
    values: Floats  # The idle time, then the shares that are not keys.
    key_values: Floats
    sums: Floats  # By weight, of the first so many trips.
    duals: Floats


@helper
def new_program(weights: Grid, turns: Ints, trips: int, floor: int, seed: int) -> Program:
    """With no limit but a floor on the idle time. An order's key is the trip that its turn in a sequence falls on."""
    count, most_tight = len(turns), 3 * trips + 3
    time = max(1.0, (weights[M1_WORK].sum() + weights[M2_WORK].sum()) / (2 * count))
    scales, scaled = np.full(3, time), np.zeros((3, count))
    scales[UNITS] = weights[UNITS].sum() / count
    rows, tie_costs, random = np.zeros(2 * _ROWS_A_TRIP * trips, ROW), np.zeros((trips, count)), np.full(1, seed + 1)
    basis = _new_basis(count, len(rows), most_tight)
    tie_cost = min(_MOST_TIE_COST, max(_LEAST_TIE_COST, _TIE_COST_IN_STEPS / (count * time)))
    for order in range(count):
        home = turns[order] * trips // count
        for weight in range(3):
            scaled[weight, order] = weights[weight, order] / scales[weight]
        for trip in range(trips):
            tie_costs[trip, order] = tie_cost * (abs(trip - home) + below(random, 1_000) / 1_001) / trips
        basis.freedom.trips[order], basis.freedom.made_by[order] = (1 << trips) - 1, trips
        set_share(basis, order, order, home)
    _add_first_rows(rows, basis, trips, floor)
    values, duals, sums = np.zeros(most_tight), np.zeros(most_tight), np.zeros((3, trips + 1))
    return Program(weights, scales, scaled, tie_costs, rows, basis, values, np.zeros(count), sums, duals)


@helper
def _new_basis(count: int, rows: int, tight: int) -> Basis:
    memory = np.zeros(2 + rows + tight + 3 * count + 4 * (count + tight), np.int64)
    rest = memory[2 + rows + tight :]
    freedom, shares = rest[: 3 * count].reshape(3, count), rest[3 * count :].reshape(4, count + tight)
    return Basis(
        memory,
        memory[:2],
        memory[2 : 2 + rows],
        memory[2 + rows : 2 + rows + tight],
        Freedom(freedom[0], freedom[1], freedom[2]),
        Shares(shares[0], shares[1], shares[2], shares[3]),
    )


@helper
def _add_first_rows(rows: Records, basis: Basis, trips: int, floor: int) -> None:
    for trip in range(trips):
        own = rows[_ROWS_A_TRIP * trip :]
        own[SEATS]["seats_from"] = own[SEATS_FROM]["seats_from"] = trip
        own[SEATS]["seats_to"] = own[SEATS_UP_TO]["seats_to"] = own[LEAVES]["made"] = own[LEAD]["made"] = trip + 1
        own[SEATS_FROM]["seats_to"] = trips
        own[ARRIVES]["done"] = own[LEAD]["done"] = trip
        own[ARRIVES]["is_timed"] = own[LEAD]["is_timed"] = 1
    for row in range(len(rows)):
        basis.limits[row] = NEVER
    basis.counts[ROWS], basis.counts[TIGHT] = _ROWS_A_TRIP * trips, 1
    basis.tight[0], basis.limits[ARRIVES] = ARRIVES, -floor


@helper
def set_share(basis: Basis, index: int, order: int, trip: int) -> None:
    shares, freedom = basis.shares, basis.freedom
    shares.order[index], shares.trip[index] = order, trip
    shares.made[index], shares.done[index] = min(trip, freedom.made_by[order]), max(trip, freedom.done_from[order])


@helper
def is_allowed(basis: Basis, share: int) -> bool:
    shares, freedom = basis.shares, basis.freedom
    order, trip = shares.order[share], shares.trip[share]
    is_current = shares.made[share] <= freedom.made_by[order] and shares.done[share] >= freedom.done_from[order]
    return bool(is_current and freedom.trips[order] >> trip & 1)


@helper
def tighten(program: Program, trip: int, kind: int, limit: int) -> None:
    limits, row = program.basis.limits, _ROWS_A_TRIP * trip + kind
    limits[row] = min(limits[row], limit)


@helper
def seats_on(program: Program, trip: int) -> int:
    seats: int = program.basis.limits[_ROWS_A_TRIP * trip + SEATS]
    return seats


@helper
def require_lead(program: Program, made: int, done: int, lead: int) -> bool:
    """The idle time and the M2 work of the first `done` trips exceed the M1 work of the first `made` by `lead`.

    False if that is known already, or there is no room for the row.
    """
    basis, index = program.basis, _ROWS_A_TRIP * len(program.tie_costs)
    while index < basis.counts[ROWS] and (program.rows[index]["made"], program.rows[index]["done"]) != (made, done):
        index += 1
    if index == len(program.rows) or basis.limits[index] <= -lead:
        return False
    row = program.rows[index]
    row["made"], row["done"], row["is_timed"], basis.limits[index] = made, done, 1, -lead
    basis.counts[ROWS] = max(basis.counts[ROWS], index + 1)
    return True


@helper
def scale_of(program: Program, row: Record) -> float:
    scale: float = program.scales[UNITS if row["seats_to"] else M1_WORK]
    return scale


@helper
def sum_of(program: Program, weight: int, trips: int) -> float:
    """Over the first so many trips of the solution, in steps of time or in load units."""
    total: float = program.sums[weight, trips] * program.scales[weight]
    return total


@helper
def idle_time(program: Program) -> float:
    """Of the solution, in steps of time."""
    time: float = program.values[0] * program.scales[M1_WORK]
    return time


@allocation_free
def clear(grid: Floats | Grid) -> None:
    for row in range(grid.shape[0]):
        for column in range(grid.shape[1]):
            grid[row, column] = 0


@helper
def add_prices(prices: Floats | Grid, row: Record, dual: float) -> None:
    """What a row charges for each weight on each trip."""
    for trip in range(row["made"]):
        prices[M1_WORK, trip] += dual
    for trip in range(row["done"]):
        prices[M2_WORK, trip] -= dual
    for trip in range(row["seats_from"], row["seats_to"]):
        prices[UNITS, trip] += dual


@helper
def price_of(prices: Floats | Grid, weights: Floats | Grid, order: int, trip: int, made: int, done: int) -> float:
    price: float = (
        weights[M1_WORK, order] * prices[M1_WORK, made]
        + weights[M2_WORK, order] * prices[M2_WORK, done]
        + weights[UNITS, order] * prices[UNITS, trip]
    )
    return price


@helper
def price_on(prices: Floats | Grid, weights: Floats | Grid, freedom: Freedom, order: int, trip: int) -> float:
    made, done = min(trip, freedom.made_by[order]), max(trip, freedom.done_from[order])
    return price_of(prices, weights, order, trip, made, done)
