"""A sequence as load units, counted from its start, and their cutting into pieces. No order is listed unit by unit."""

from typing import NamedTuple

from scheduling.common.kernel import Ints, helper


class Windows(NamedTuple):
    """By position: when it is made, when it must arrive, and the units up to and with it. None of them ever falls."""

    release: Ints
    due: Ints
    ends: Ints


@helper
def count_up_to(rising: Ints, limit: int) -> int:
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        if rising[middle] <= limit:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def units_before(ends: Ints, position: int) -> int:
    units: int = ends[position - 1] if position else 0
    return units


@helper
def position_after(ends: Ints, units: int) -> int:
    """The position of the next unit when so many are shipped."""
    return units if ends[-1] == len(ends) else count_up_to(ends, units)


@helper
def add_pieces(ends: Ints, loads: Ints, cuts: Ints, count: int, load: int, end: int) -> int:
    """After `count` pieces, put the next units up to `end` on a load, a piece for each order. Returns the new count."""
    shipped = units_before(cuts, count)
    position = position_after(ends, shipped)
    while shipped < end:
        shipped = min(end, ends[position])
        loads[count], cuts[count] = load, shipped
        count, position = count + 1, position + 1
    return count
