"""A dual simplex method for `program.py`. It works in floating point, so `certificate.py` has the last word.

Only tight rows and shares that are not keys enter the matrix. That is so small that each step factors it anew, and
so a basis needs no more than its lists.
"""

from typing import NamedTuple

import numpy as np

from scheduling.common.kernel import Ints, Record, allocation_free, helper
from scheduling.interstage.solvers.front.trip_model.matrix import Matrix, cancel, divide, factor
from scheduling.interstage.solvers.front.trip_model.program import (
    M1_WORK,
    M2_WORK,
    ROWS,
    TIGHT,
    UNITS,
    Floats,
    Program,
    Shares,
    add_prices,
    clear,
    idle_time,
    is_allowed,
    price_of,
    price_on,
    scale_of,
    set_share,
)

# How a solve ends. After `IMPOSSIBLE` the duals are a ray, over one more row than is tight.
SOLVED, ABOVE_CUTOFF, IMPOSSIBLE, STUCK = range(4)
TOLERANCE = 1e-7
_LEAST_PIVOT = 1e-9
# Added to each reduced cost, so that the larger pivot wins a tie.
_TIE = 1e-13
# A solve that takes more steps than this for each order and trip is cycling.
_MOST_STEPS = 20
# On a key's fault, or a key and another share with the same fault could trade places for ever.
_KEY_DISCOUNT = 0.999
_NO_STEP = 1e30
_NONE = -1


class Scratch(NamedTuple):
    """`rates` and `rate_prices` say how the duals and their prices change along a step."""

    matrix: Matrix
    rates: Floats
    prices: Floats
    rate_prices: Floats
    other_shares: Ints  # By order.
    steps: Floats  # By order: how far the duals go until another of its trips is as cheap as its key.
    key_rates: Floats
    key_prices: Floats
    steps_taken: Ints


class _Fault(NamedTuple):
    """A broken row, or a share that is negative or forbidden."""

    size: float
    row: int
    share: int


@helper
def new_scratch(program: Program) -> Scratch:
    size, (trips, count) = len(program.values), program.tie_costs.shape
    by_order, prices, shares = np.zeros((3, count)), np.zeros((2, 3, trips)), np.zeros(count, np.int64)
    matrix, rates, taken = (
        Matrix(np.zeros((size, size)), np.zeros(size, np.int64)),
        np.zeros(size),
        np.zeros(1, np.int64),
    )
    return Scratch(matrix, rates, prices[0], prices[1], shares, by_order[0], by_order[1], by_order[2], taken)


@allocation_free
def solve(stop: Ints, program: Program, scratch: Scratch, cutoff: float) -> int:
    """From a basis that was optimal before rows were added or trips forbidden. It stops early above `cutoff`."""
    trips, count = program.tie_costs.shape
    for _ in range(_MOST_STEPS * (count + trips)):
        scratch.steps_taken[0] += 1
        if stop[0] or not _factor_tight_rows(program, scratch):
            return STUCK
        _find_duals(program, scratch)
        _replace_forbidden_keys(program, scratch)
        _find_values(program, scratch)
        if idle_time(program) > cutoff:
            return ABOVE_CUTOFF
        fault = _worst_fault(program)
        if fault.size <= TOLERANCE:
            return SOLVED
        if _NONE < fault.share < count:
            _change_key(program, fault.share)
        elif not _mend(program, scratch, fault):
            return IMPOSSIBLE
    return STUCK


@allocation_free
def _fill_row(program: Program, row: Record, target: Floats) -> None:
    """How a row changes with the idle time, and with each share at the expense of its key."""
    shares, weights, count = program.basis.shares, program.scaled, len(program.key_values)
    made, done, first, end = row["made"], row["done"], row["seats_from"], row["seats_to"]
    target[0] = -row["is_timed"]
    for index in range(1, program.basis.counts[TIGHT]):
        share = count + index - 1
        key = shares.order[share]
        if end:
            more_units = int(first <= shares.trip[share] < end) - int(first <= shares.trip[key] < end)
            target[index] = weights[UNITS, key] * more_units
        else:
            more_made = int(shares.made[share] < made) - int(shares.made[key] < made)
            more_done = int(shares.done[share] < done) - int(shares.done[key] < done)
            target[index] = weights[M1_WORK, key] * more_made - weights[M2_WORK, key] * more_done


@allocation_free
def _factor_tight_rows(program: Program, scratch: Scratch) -> bool:
    size = program.basis.counts[TIGHT]
    for index in range(size):
        _fill_row(program, program.rows[program.basis.tight[index]], scratch.matrix.cells[index])
    return factor(scratch.matrix, size)


@allocation_free
def _cancel(program: Program, scratch: Scratch, vector: Floats, prices: Floats) -> None:
    """Replace the vector by the multiples of the tight rows that add up to its negative, and price them."""
    size = program.basis.counts[TIGHT]
    cancel(scratch.matrix, vector, size)
    clear(prices)
    for index in range(size):
        add_prices(prices, program.rows[program.basis.tight[index]], vector[index])


@allocation_free
def _find_duals(program: Program, scratch: Scratch) -> None:
    shares, costs, count = program.basis.shares, program.tie_costs, len(program.key_values)
    for order in range(count):
        scratch.other_shares[order] = 0
    program.duals[0] = 1
    for index in range(1, program.basis.counts[TIGHT]):
        order = shares.order[count + index - 1]
        program.duals[index] = costs[shares.trip[count + index - 1], order] - costs[shares.trip[order], order]
        scratch.other_shares[order] += 1
    _cancel(program, scratch, program.duals, scratch.prices)


@helper
def _price_of_key(program: Program, prices: Floats, order: int) -> float:
    shares = program.basis.shares
    return price_of(prices, program.scaled, order, shares.trip[order], shares.made[order], shares.done[order])


@allocation_free
def _replace_forbidden_keys(program: Program, scratch: Scratch) -> None:
    """An order with no other share is not in the matrix, so it simply moves to its cheapest trip."""
    basis, (trips, count) = program.basis, program.tie_costs.shape
    for order in range(count):
        if not (is_allowed(basis, order) or scratch.other_shares[order]):
            least = _NO_STEP
            for trip in range(trips):
                price = price_on(scratch.prices, program.scaled, basis.freedom, order, trip)
                if price + program.tie_costs[trip, order] < least and basis.freedom.trips[order] >> trip & 1:
                    least = price + program.tie_costs[trip, order]
                    set_share(basis, order, order, trip)


@helper
def _add_share(program: Program, share: int, order: int, value: float) -> None:
    sums, weights, shares = program.sums, program.scaled, program.basis.shares
    sums[M1_WORK, shares.made[share] + 1] += value * weights[M1_WORK, order]
    sums[M2_WORK, shares.done[share] + 1] += value * weights[M2_WORK, order]
    sums[UNITS, shares.trip[share] + 1] += value * weights[UNITS, order]


@allocation_free
def _accumulate(sums: Floats) -> None:
    for trip in range(1, sums.shape[1]):
        for weight in range(3):
            sums[weight, trip] += sums[weight, trip - 1]


@helper
def _excess(program: Program, index: int, idle: float) -> float:
    sums, row = program.sums, program.rows[index]
    seats = sums[UNITS, row["seats_to"]] - sums[UNITS, row["seats_from"]]
    time = sums[M1_WORK, row["made"]] - sums[M2_WORK, row["done"]] - row["is_timed"] * idle
    excess: float = seats + time - program.basis.limits[index] / scale_of(program, row)
    return excess


@allocation_free
def _find_values(program: Program, scratch: Scratch) -> None:
    """With the keys alone the tight rows miss their limits. The other shares and the idle time make up for that."""
    basis, sums, count, size = program.basis, program.sums, len(program.key_values), program.basis.counts[TIGHT]
    clear(sums)
    for order in range(count):
        program.key_values[order] = 1
        _add_share(program, order, order, 1.0)
    _accumulate(sums)
    for index in range(size):
        program.values[index] = -_excess(program, basis.tight[index], 0.0)
    divide(scratch.matrix, program.values, size)
    for trip in range(sums.shape[1] - 1, 0, -1):
        for weight in range(3):
            sums[weight, trip] -= sums[weight, trip - 1]
    for index in range(1, size):
        order, value = basis.shares.order[count + index - 1], program.values[index]
        program.key_values[order] -= value
        _add_share(program, count + index - 1, order, value)
        _add_share(program, order, order, -value)
    _accumulate(sums)


@allocation_free
def _worst_fault(program: Program) -> _Fault:
    basis, count, worst = program.basis, len(program.key_values), _Fault(0.0, _NONE, _NONE)
    for row in range(basis.counts[ROWS]):
        excess = _excess(program, row, program.values[0])
        if excess > worst.size:
            worst = _Fault(excess, row, _NONE)
    for index in range(1, basis.counts[TIGHT]):
        other = count + index - 1
        order = basis.shares.order[other]
        for share, value in ((other, program.values[index]), (order, _KEY_DISCOUNT * program.key_values[order])):
            size = -value if is_allowed(basis, share) else abs(value)
            if size > worst.size:
                worst = _Fault(size, _NONE, share)
    return worst


@helper
def _swap(shares: Shares, one: int, other: int) -> None:
    for field in shares:
        field[one], field[other] = field[other], field[one]


@allocation_free
def _change_key(program: Program, order: int) -> None:
    """A key cannot leave the basis, so it trades places with its order's largest other share."""
    shares, count, best = program.basis.shares, len(program.key_values), 0
    for index in range(1, program.basis.counts[TIGHT]):
        if shares.order[count + index - 1] == order and (not best or program.values[index] > program.values[best]):
            best = index
    _swap(shares, order, count + best - 1)


@allocation_free
def _mend(program: Program, scratch: Scratch, fault: _Fault) -> bool:
    """Charge ever more for the fault, until a tight row comes loose or an order spreads. False if neither ever does."""
    basis, count, size = program.basis, len(program.key_values), program.basis.counts[TIGHT]
    _find_rates(program, scratch, fault)
    loose, step = _first_loose_row(program, scratch)
    order, trip = _first_spreading_order(program, scratch, fault.size, step)
    if order == _NONE and loose == _NONE:
        basis.tight[size], scratch.rates[size] = basis.tight[0] if fault.row == _NONE else fault.row, fault.row != _NONE
        for index in range(size + 1):
            program.duals[index] = scratch.rates[index]
        return False
    if order != _NONE and fault.row != _NONE:
        basis.tight[size], basis.counts[TIGHT] = fault.row, min(size + 1, len(basis.tight) - 1)
        set_share(basis, count + size - 1, order, trip)
    elif order != _NONE:
        set_share(basis, fault.share, order, trip)
    elif fault.row != _NONE:
        basis.tight[loose] = fault.row
    else:
        basis.tight[loose], basis.counts[TIGHT] = basis.tight[size - 1], size - 1
        _swap(basis.shares, count + size - 2, fault.share)
    return True


@allocation_free
def _find_rates(program: Program, scratch: Scratch, fault: _Fault) -> None:
    if fault.row == _NONE:
        place = fault.share - len(program.key_values) + 1
        for index in range(program.basis.counts[TIGHT]):
            scratch.rates[index] = 0
        scratch.rates[place] = 1 if program.values[place] > 0 else -1
    else:
        _fill_row(program, program.rows[fault.row], scratch.rates)
    _cancel(program, scratch, scratch.rates, scratch.rate_prices)
    if fault.row != _NONE:
        add_prices(scratch.rate_prices, program.rows[fault.row], 1.0)


@allocation_free
def _first_loose_row(program: Program, scratch: Scratch) -> tuple[int, float]:
    loose, least = _NONE, _NO_STEP
    for index in range(program.basis.counts[TIGHT]):
        if scratch.rates[index] < -_LEAST_PIVOT:
            step = (max(0.0, program.duals[index]) + _TIE) / -scratch.rates[index]
            if step < least:
                loose, least = index, step
    return loose, least


@allocation_free
def _first_spreading_order(program: Program, scratch: Scratch, fault: float, most_step: float) -> tuple[int, int]:
    """And the trip to which it spreads. Orders that do not mend the fault by themselves move whole, saving a step."""
    _find_steps(program, scratch)
    while True:
        first, least = _NONE, most_step
        for order in range(len(scratch.steps)):
            if scratch.steps[order] < least:
                first, least = order, scratch.steps[order]
        if first == _NONE:
            return _NONE, _NONE
        trip = _next_trip(program, scratch, first)
        if trip == _NONE:
            continue
        rate = price_on(scratch.rate_prices, program.scaled, program.basis.freedom, first, trip)
        fault -= scratch.key_rates[first] - rate
        if fault <= TOLERANCE or scratch.other_shares[first]:
            return first, trip
        set_share(program.basis, first, first, trip)
        _price_key(program, scratch, first)
        _next_trip(program, scratch, first)


@helper
def _price_key(program: Program, scratch: Scratch, order: int) -> None:
    tie_cost = program.tie_costs[program.basis.shares.trip[order], order]
    scratch.key_rates[order] = _price_of_key(program, scratch.rate_prices, order)
    scratch.key_prices[order] = _price_of_key(program, scratch.prices, order) + tie_cost


@helper
def _step(loss: float, gain: float, is_allowed_trip: bool) -> float:
    """How far the duals go until a trip that is dearer by `loss` is as cheap. It has no branch, to suit vectors."""
    step: float = np.divide(max(0.0, loss) + _TIE, max(gain, _LEAST_PIVOT))
    return step if is_allowed_trip & (gain > _LEAST_PIVOT) else _NO_STEP


@allocation_free
def _find_steps(program: Program, scratch: Scratch) -> None:
    """`_next_trip` for all orders at once, which is most of the method's work."""
    freedom, steps, (trips, count) = program.basis.freedom, scratch.steps, program.tie_costs.shape
    m1, m2, units = program.scaled[M1_WORK], program.scaled[M2_WORK], program.scaled[UNITS]
    for order in range(count):
        _price_key(program, scratch, order)
        steps[order] = _NO_STEP
    for trip in range(trips):
        prices, rates, costs = scratch.prices, scratch.rate_prices, program.tie_costs[trip]
        m1_price, m2_price, unit_price = prices[M1_WORK, trip], prices[M2_WORK, trip], prices[UNITS, trip]
        m1_rate, m2_rate, unit_rate = rates[M1_WORK, trip], rates[M2_WORK, trip], rates[UNITS, trip]
        for order in range(count):
            price = m1[order] * m1_price + m2[order] * m2_price + units[order] * unit_price + costs[order]
            gain = scratch.key_rates[order] - (m1[order] * m1_rate + m2[order] * m2_rate + units[order] * unit_rate)
            step = _step(price - scratch.key_prices[order], gain, freedom.trips[order] & (1 << trip) != 0)
            steps[order] = min(step, steps[order])
    for order in range(count):
        if freedom.done_from[order]:  # It is split, so its three weights are priced on different trips.
            _next_trip(program, scratch, order)


@allocation_free
def _next_trip(program: Program, scratch: Scratch, order: int) -> int:
    """The first to get as cheap as the order's key. Its step is noted."""
    freedom, first, least = program.basis.freedom, _NONE, _NO_STEP
    for trip in range(len(program.tie_costs)):
        gain = scratch.key_rates[order] - price_on(scratch.rate_prices, program.scaled, freedom, order, trip)
        price = price_on(scratch.prices, program.scaled, freedom, order, trip) + program.tie_costs[trip, order]
        step = _step(price - scratch.key_prices[order], gain, freedom.trips[order] & (1 << trip) != 0)
        if step < least:
            first, least = trip, step
    scratch.steps[order] = least
    return first
