"""The cheapest way through a week when orders have prices, and may be made any number of times.

With sizes an order may span trips, so there are no blocks. This goes order by order along M1's working time, and seats
one load unit after another. PROOFS.md proves the rules named here.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.common.control import Control
from scheduling.common.kernel import Grid, Ints, Records, allocation_free, helper, kernel, record_type
from scheduling.interstage.solvers.instance import EXPRESS, NEVER, REGULAR, Instance
from scheduling.interstage.solvers.offer.relaxation import STORED_CELL, Prices, Relaxation, Use, is_possible
from scheduling.interstage.solvers.shifts import first_time, latest_start, worked_by

# Orders that are alike here, by rising size. `latest` is the most M1 work by which one must be made for its due date.
_CLASS = record_type("size", "length", "latest")
# When so much M1 work is done, and the slots from `first` to just before `last` that keep the promise from then.
_MOMENT = record_type("time", "first", "last")
# Finer units, as with kilograms, are merged until a vehicle has at most so many seats.
_MOST_SEATS = 64
# A row of states is too short for the processor to run through at full speed.
_CELLS_A_ROW = 40


class _Week(NamedTuple):
    """A state is a row for the next free slot, counted from a moment's first, and a column for the spare seats.

    Column k is an open express trip with k seats left, so 0 is no open trip. Column `regular + k` is that slot's
    vehicle with k seats left.
    """

    classes: Annotated[Records, _CLASS]
    moments: Annotated[Records, _MOMENT]
    slot_step: Ints
    has_express: int
    express_window: int
    rows: int
    regular: int
    columns: int


def seating_within(instance: Instance, promise: int, most_work: float) -> Relaxation | None:
    """`None` if it would take more work than that."""
    fleet, total = instance.fleet.simplified(), int(instance.m1.sum())
    merged = _units_a_seat(instance)
    regular_seats, express_seats = -(-fleet.regular_capacity // merged), -(-fleet.express_capacity // merged)
    latest = worked_by(
        instance.m1_shifts, latest_start(instance.m2_shifts, instance.due, instance.m2) - fleet.fastest_travel
    )
    # An order of zero length is left out, which moves no other.
    orders = np.column_stack([instance.units // merged, instance.m1, np.minimum(latest, total)])[instance.m1 > 0]
    alike, counts = np.unique(orders, axis=0, return_counts=True)
    columns = max(1, express_seats) + max(1, regular_seats)
    a_row = total * (len(alike) + float(orders[:, 0].max(initial=0))) * (columns + _CELLS_A_ROW)
    if not 0 < a_row <= most_work or STORED_CELL * total * columns > most_work:
        return None
    moments = np.zeros(total + 1, _MOMENT)
    made = moments["time"] = first_time(instance.m1_shifts, np.arange(total + 1))
    moments["first"] = np.searchsorted(fleet.slot_time, made)
    moments["last"] = np.searchsorted(fleet.slot_time, made + max(-1, promise - fleet.regular_travel), side="right")
    rows = moments["last"] - moments["first"] + 1
    work = float(a_row * rows.mean() + STORED_CELL * float(total) * rows.max() * columns)
    if work > most_work:
        return None
    window, classes = promise - fleet.express_travel, np.array(list(map(tuple, alike.tolist())), _CLASS)
    has_express = int(express_seats > 0 and window >= 0)
    week = _Week(
        classes, moments, fleet.slot_step, has_express, window, int(rows.max()), max(1, express_seats), columns
    )

    def cheapest(control: Control, prices: Prices) -> Use | None:
        has_way, taken, trips = _seat(control, week, prices)
        return Use(taken, trips) if has_way else None

    share = classes["size"] / max(regular_seats, express_seats)
    return Relaxation(counts, (classes["length"], classes["size"]), share, work, cheapest)


def _units_a_seat(instance: Instance) -> int:
    """Merged seats: sizes are rounded down and capacities up. This is the choice that loses least by it."""
    capacities = [max(1, instance.fleet.regular_capacity), max(1, instance.fleet.express_capacity)]

    def kept(merged: int) -> float:
        return float((instance.units // merged).sum()) * merged * min(it / (it + -it % merged) for it in capacities)

    return max((-(-max(capacities) // seats) for seats in range(1, _MOST_SEATS + 1)), key=kept)


@kernel
def _seat(stop: Ints, week: _Week, prices: Prices) -> tuple[bool, Ints, Ints]:
    """Whether there is a way, and the orders by class and the trips by mode of the cheapest."""
    end, classes = len(week.moments) - 1, week.classes
    rest = np.full((end + 1, week.rows, week.columns), NEVER, np.int64)  # The least charge once all so far is seated.
    rest[end] = 0
    waiting = np.empty((classes[-1]["size"] + 1, week.rows, week.columns), np.int64)  # With so many units to seat.
    for made in range(end, 0, -1):
        if stop[0]:
            break
        _seat_units(week, prices, made, rest[made], waiting)
        for group in range(len(classes)):
            if classes[group]["length"] <= made <= classes[group]["latest"]:
                begun = made - classes[group]["length"]
                _make_order(week, begun, made, waiting[classes[group]["size"]], prices.orders[group], rest[begun])
    taken, trips = np.zeros(len(classes), np.int64), np.zeros(2, np.int64)
    if is_possible(rest[0, 0, 0]):
        _trace(stop, week, prices, rest, waiting, taken, trips)
    return is_possible(rest[0, 0, 0]), taken, trips


@allocation_free
def _seat_units(week: _Week, prices: Prices, made: int, seated: Grid, waiting: NDArray[np.int64]) -> None:
    """Consecutive loads: a unit takes a seat on the open trip, or that trip closes and a later one opens."""
    first, slots = week.moments[made]["first"], week.moments[made]["last"] - week.moments[made]["first"]
    for row in range(slots + 1):
        for column in range(week.columns):
            waiting[0, row, column] = seated[row, column]
    for units in range(1, len(waiting)):
        now, then = waiting[units], waiting[units - 1]
        for row in range(slots, -1, -1):
            least = prices.express + then[row, week.regular - 1] if week.has_express else NEVER
            if row < slots:
                least = min(least, now[row + 1, 0], prices.regular + then[row, week.columns - 1])
            now[row, 0] = min(least, NEVER)
            for column in range(1, week.regular):
                now[row, column] = min(least, then[row, column - 1])
            closed = now[row + week.slot_step[first + row], 0] if row < slots else NEVER
            now[row, week.regular] = closed
            for column in range(week.regular + 1, week.columns):
                now[row, column] = min(closed, then[row, column - 1])


@helper
def _carry_on(week: _Week, begun: int, made: int, row: int) -> tuple[int, bool, bool]:
    """A row once the next order is made, and whether an open express trip and an open regular one can still take it."""
    before, after = week.moments[begun], week.moments[made]
    moved = before["first"] + row - after["first"]
    return max(0, moved), after["time"] - before["time"] <= week.express_window, moved >= 0


@allocation_free
def _make_order(week: _Week, begun: int, made: int, waiting: Grid, price: int, rest: Grid) -> None:
    for row in range(week.moments[begun]["last"] - week.moments[begun]["first"] + 1):
        moved, keeps_express, keeps_regular = _carry_on(week, begun, made, row)
        _lower(rest[row, : week.regular], waiting[moved, : week.regular], keeps_express, waiting[moved, 0], price)
        _lower(rest[row, week.regular :], waiting[moved, week.regular :], keeps_regular, waiting[moved, 0], price)


@allocation_free
def _lower(target: Ints, if_open: Ints, is_open: bool, if_closed: int, price: int) -> None:
    for index in range(len(target)):
        target[index] = min(target[index], (if_open[index] if is_open else if_closed) - price)


@allocation_free
def _trace(
    stop: Ints,
    week: _Week,
    prices: Prices,
    rest: NDArray[np.int64],
    waiting: NDArray[np.int64],
    taken: Ints,
    trips: Ints,
) -> None:
    begun = row = column = 0
    while begun < len(rest) - 1 and not stop[0]:
        for group in range(len(week.classes)):
            made, size = begun + week.classes[group]["length"], week.classes[group]["size"]
            if made > week.classes[group]["latest"]:
                continue
            moved, keeps_express, keeps_regular = _carry_on(week, begun, made, row)
            kept = column if (keeps_express if column < week.regular else keeps_regular) else 0
            _seat_units(week, prices, made, rest[made], waiting[: size + 1])
            if waiting[size, moved, kept] - prices.orders[group] == rest[begun, row, column]:
                begun, taken[group] = made, taken[group] + 1
                row, column = _trace_units(week, prices, made, waiting[: size + 1], moved, kept, trips)
                break


@allocation_free
def _trace_units(
    week: _Week, prices: Prices, made: int, waiting: NDArray[np.int64], row: int, column: int, trips: Ints
) -> tuple[int, int]:
    """Count the trips that an order's units open. Returns the state after them."""
    units = len(waiting) - 1
    while units:
        charge, then = waiting[units, row, column], waiting[units - 1, row]
        if column not in (0, week.regular) and then[column - 1] == charge:
            column, units = column - 1, units - 1
        elif column:
            row, column = row + (week.slot_step[week.moments[made]["first"] + row] if column >= week.regular else 0), 0
        elif week.has_express and prices.express + then[week.regular - 1] == charge:
            column, units, trips[EXPRESS] = week.regular - 1, units - 1, trips[EXPRESS] + 1
        elif prices.regular + then[week.columns - 1] == charge:
            column, units, trips[REGULAR] = week.columns - 1, units - 1, trips[REGULAR] + 1
        else:
            row += 1
    return row, column
