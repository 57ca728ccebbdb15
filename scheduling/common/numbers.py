"""Exact times and costs: whole numbers stay `int`, all others are `Fraction`."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

Number = int | Fraction

LARGEST_VALUE = 10**9
# Totals below this many steps fit 64-bit arithmetic with room to spare, and print exactly as JSON numbers.
MOST_STEPS = 10**15

_NUMBER_TEXT = re.compile(r"[+-]?(\d{1,30}/\d{1,30}|(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][+-]?\d{1,2})?)", re.ASCII)
_DIGITS_OF_A_FLOAT = 14
_SIMPLE_DENOMINATOR = 86_400


def exact(value: object) -> Number:
    """The number that `value` stands for, from a number or text such as "0.1" or "2/3".

    Floating-point noise is dropped:

    >>> exact(0.1 + 0.2), exact(0.666666666666667), exact(4.0)
    (Fraction(3, 10), Fraction(2, 3), 4)
    """
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise ValueError("expected a number")
    if isinstance(value, Rational):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    text = str(value).strip()
    if not _NUMBER_TEXT.fullmatch(text) or re.search(r"/0+$", text):
        raise ValueError("expected a number")
    number = Fraction(text)
    if "/" not in text and len(Decimal(text).normalize().as_tuple().digits) >= _DIGITS_OF_A_FLOAT:
        number = _without_noise(number)
    return simplest(number)


def _without_noise(number: Fraction) -> Fraction:
    for candidate in (round(number, 9), number.limit_denominator(_SIMPLE_DENOMINATOR)):
        if abs(candidate - number) <= abs(number) / 10**_DIGITS_OF_A_FLOAT:
            return candidate
    return number


def simplest(number: Number) -> Number:
    """`number` as an `int` where it is whole."""
    return number.numerator if number.denominator == 1 else number


def share(part: Number, whole: Number) -> float:
    """`part` as a fraction of `whole`; 0 where `whole` is 0."""
    return float(part / whole) if whole else 0.0


def to_json(number: Number) -> int | float:
    """The nearest JSON number. It is exact for any decimal that a case can hold."""
    return int(number) if number.denominator == 1 else float(number)


def to_lossless_json(number: Number) -> int | float | str:
    """A JSON number where that is exact, and otherwise text such as "2/3"."""
    nearest = to_json(number)
    return nearest if Fraction(str(nearest)) == number == exact(nearest) else str(number)


def show(number: Number | float) -> str:
    """A number for people to read: thousands grouped, at most six decimals.

    >>> show(Fraction(2469, 2))
    '1,234.5'
    """
    return f"{round(float(number), 6) + 0.0:,.6f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class Scale:
    """The largest step that makes some exact numbers whole, so that solvers can count in steps."""

    step: Fraction

    @classmethod
    def of(cls, values: Iterable[Number]) -> "Scale":
        distinct = set(values)
        numerator = math.gcd(*(value.numerator for value in distinct))
        return cls(Fraction(numerator or 1, math.lcm(*(value.denominator for value in distinct))))

    def steps(self, value: Number) -> int:
        """The whole steps that fit in `value`."""
        return value.numerator * self.step.denominator // (value.denominator * self.step.numerator)

    def value(self, steps: int) -> Number:
        if self.step.denominator == 1:  # Far quicker than a fraction, and a plan asks once for each trip.
            return int(steps) * self.step.numerator
        return simplest(int(steps) * self.step)
