"""Values that are too fine to be computed exactly. Each is rounded the way that leaves a plan more room."""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import TypeVar

from scheduling.common.numbers import MOST_STEPS, Number, simplest

Name = TypeVar("Name")

_DECIMALS_KEPT = 6
_TENTHS_OF_A_SECOND_IN_A_WEEK = 6_048_000
_ROOM_FOR_THE_REST_OF_THE_CASE = 1_000
_NEAR = Fraction(1, 10**7)


def rounded(
    columns: Mapping[Name, Sequence[Number | None]], limits: Collection[Name] = ()
) -> tuple[dict[Name, list[Number | None]], str]:
    """The columns as a case can hold them, and a note if any value changed. `limits` go up, and the others down.

    A value that was cut off a simple fraction, such as 0.66666667, becomes that fraction.
    """
    values = {(value, name in limits) for name, column in columns.items() for value in column if value is not None}
    cut = {(value, is_a_limit): _simple(value) for value, is_a_limit in values if not _is_tidy(value)}
    # If all long values are such fractions they are meant so, but a limit could have been added up from their digits.
    is_meant = not limits and None not in cut.values()
    changes = {
        (value, is_a_limit): near
        for (value, is_a_limit), near in cut.items()
        if near is not None and (is_meant or (near > value) == is_a_limit)
    }
    total = sum(
        max(filter(None, column), default=0) if name in limits else math.fsum(filter(None, column))
        for name, column in columns.items()
    )
    if not _fits([changes.get(key, key[0]) for key in values], total):
        changes |= {key: _cut(*key) for key in values if key not in changes and not _is_on_the_grid(key[0])}
    result = {
        name: [None if value is None else changes.get((value, name in limits), value) for value in column]
        for name, column in columns.items()
    }
    return result, _note(changes)


def _fits(values: Sequence[Number], total: Number | float) -> bool:
    most, parts = MOST_STEPS / _ROOM_FOR_THE_REST_OF_THE_CASE / max(1, total), 1
    return all((parts := math.lcm(parts, value.denominator)) <= most for value in values)


def _is_on_the_grid(number: Number) -> bool:
    return 10**_DECIMALS_KEPT % number.denominator == 0 or _TENTHS_OF_A_SECOND_IN_A_WEEK % number.denominator == 0


def _is_tidy(number: Number) -> bool:
    return number.denominator <= 1_000 or _is_on_the_grid(number)


def _simple(number: Number) -> Number | None:
    near = Fraction(round(number * 3_600), 3_600)
    return simplest(near) if abs(near - number) <= _NEAR else None


def _cut(number: Number, is_a_limit: bool) -> Number:
    steps = (math.ceil if is_a_limit else math.floor)(number * 10**_DECIMALS_KEPT)
    return simplest(Fraction(steps, 10**_DECIMALS_KEPT))


def _note(changes: Mapping[tuple[Number, bool], Number]) -> str:
    if not changes:
        return ""
    (value, _), near = min(changes.items())
    shown = f"{float(near):.15g}" if 10**_DECIMALS_KEPT % near.denominator == 0 else near
    count = f"{len(changes):,} value{'s were' if len(changes) > 1 else ' was'}"
    return f"{count} rounded, such as {float(value):.15g} to {shown}."
