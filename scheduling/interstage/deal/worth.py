"""Three sums that lead from figures which a plant knows to the worth of one period of time, such as an hour."""

from fractions import Fraction

from scheduling.common.numbers import Number, simplest


def from_running_cost(people: Number, wage: Number, machines: Number) -> Number:
    """The second plant can stop sooner. `wage` is for one person, and both it and `machines` are for one period."""
    return _in_cents(people * wage + machines)


def from_overtime(people: Number, wage: Number, premium: Number) -> Number:
    """A late finish is made up in overtime, which costs the wage and `premium` percent of it."""
    return _in_cents(people * wage * (1 + Fraction(premium) / 100))


def from_margin(margin: Number, periods: Number, sold: Number) -> Number:
    """The plant earns `margin` in so many `periods`, and can fill `sold` percent of the freed time with more orders."""
    return _in_cents(Fraction(margin) / periods * sold / 100)


def _in_cents(amount: Number) -> Number:
    """So that the figure which is shown is the one that is used. Less than a cent stays as it is."""
    return simplest(round(Fraction(amount), 2) or Fraction(amount))
