"""From the duals of `simplex.py` to a proof in whole numbers.

Any multiples of rows that are not negative add up to a true inequality. So rounding can weaken a floor, but never
make it wrong.
"""

from scheduling.common.kernel import Grid, allocation_free
from scheduling.interstage.solvers.front.trip_model.program import (
    M1_WORK,
    M2_WORK,
    ROWS,
    UNITS,
    Program,
    add_prices,
    clear,
    price_on,
    scale_of,
)
from scheduling.interstage.solvers.instance import NEVER

# The sum of all terms stays below this, so that none overflows.
_ROOM = 2.0**60


@allocation_free
def proven_floor(program: Program, prices: Grid, rows: int, cutoff: int) -> int:
    """A floor on the idle time, from the duals of the first so many tight rows.

    It also forbids each order the trips on which one of its units would raise the floor above `cutoff`.
    """
    total, idle_weight = _add_rows(program, prices, rows)
    freedom, weights, (trips, count) = program.basis.freedom, program.weights, program.tie_costs.shape
    widest = 0
    for order in range(count):
        least, most = _price_range(program, prices, order)
        if least > most:
            return NEVER
        total, widest = total + least, max(widest, most - least)
    if not idle_weight:
        return NEVER if total > 0 else -NEVER
    floor = -(-total // idle_weight)
    if floor <= cutoff and cutoff - floor <= widest // idle_weight:
        room = (cutoff - floor) * idle_weight + -total % idle_weight
        for order in range(count):
            least, most = _price_range(program, prices, order)
            for trip in range(trips if most - least > room else 0):
                excess = int(price_on(prices, weights, freedom, order, trip)) - least
                # With one unit on a trip, all of the order is made by then and none of it is finished sooner.
                other_seats = (weights[UNITS, order] - 1) * prices[UNITS, trip]
                if excess > room and max(excess // weights[UNITS, order], excess - other_seats) > room:
                    freedom.trips[order] &= ~(1 << trip)
    return floor


@allocation_free
def _add_rows(program: Program, prices: Grid, rows: int) -> tuple[int, int]:
    """Fill in the prices of the rows' sum. Returns the negative of its limit, and the weight of the idle time in it."""
    basis, count, size = program.basis, len(program.key_values), 0.0
    for index in range(rows):
        limit = abs(basis.limits[basis.tight[index]]) / scale_of(program, program.rows[basis.tight[index]])
        size += abs(program.duals[index]) * (limit + 2 * count + 1)  # All orders together weigh 2 * count at most.
    clear(prices)
    total = idle_weight = 0
    for index in range(rows if 0 < size < _ROOM * _ROOM else 0):
        row = program.rows[basis.tight[index]]
        multiple = int(max(0.0, program.duals[index]) / scale_of(program, row) / size * _ROOM)
        add_prices(prices, row, multiple)
        total -= multiple * basis.limits[basis.tight[index]]
        idle_weight += multiple * row["is_timed"]
    return total, idle_weight


@allocation_free
def _price_range(program: Program, prices: Grid, order: int) -> tuple[int, int]:
    freedom, least, most = program.basis.freedom, 2 * NEVER, -2 * NEVER
    for trip in range(prices.shape[1]):
        if freedom.trips[order] >> trip & 1:
            price = int(price_on(prices, program.weights, freedom, order, trip))
            least, most = min(least, price), max(most, price)
    return least, most


@allocation_free
def forbid_misfits(program: Program, cutoff: int) -> bool:
    """Forbid the trips on which a whole order breaks a row, wherever the others ride. False if a row cannot hold.

    The linear program misses these, as it would take a share of the order.
    """
    basis, count, longest = program.basis, len(program.key_values), 0
    for order in range(count):
        longest = max(longest, program.weights[M1_WORK, order], program.weights[M2_WORK, order])
    for index in range(basis.counts[ROWS]):
        row = program.rows[index]
        if row["seats_to"] or basis.limits[index] == NEVER:
            continue
        made, done, room = row["made"], row["done"], basis.limits[index] + row["is_timed"] * cutoff
        zones = _zones(made, done)
        for order in range(count):
            room -= _least(basis.freedom.trips[order], zones, _terms(program, made, done, order))
        if room < 0:
            return False
        for order in range(count if room < longest else 0):
            terms, allowed = _terms(program, made, done, order), basis.freedom.trips[order]
            most = room + _least(allowed, zones, terms)
            misfits = zones[0] * (terms[0] > most) | zones[1] * (terms[1] > most) | zones[2] * (terms[2] > most)
            basis.freedom.trips[order] = allowed & ~misfits
    return True


@allocation_free
def _zones(made: int, done: int) -> tuple[int, int, int]:
    """The trips before both borders of a row, between them, and after both."""
    first, second = (1 << made) - 1, (1 << done) - 1
    return first & second, first ^ second, ~(first | second)


@allocation_free
def _terms(program: Program, made: int, done: int, order: int) -> tuple[int, int, int]:
    """The least that an order adds to a row with a unit in each zone."""
    freedom, m1, m2 = program.basis.freedom, program.weights[M1_WORK, order], program.weights[M2_WORK, order]
    always = m1 if freedom.made_by[order] < made else 0
    finished = m2 if freedom.done_from[order] < done else 0
    return m1 - finished, m1 if made > done else always - finished, always


@allocation_free
def _least(trips: int, zones: tuple[int, int, int], terms: tuple[int, int, int]) -> int:
    least = min(terms[0] if trips & zones[0] else NEVER, terms[1] if trips & zones[1] else NEVER)
    return min(least, terms[2] if trips & zones[2] else NEVER)
