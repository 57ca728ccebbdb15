"""Times, money and shares with the case's units."""

from collections.abc import Collection
from fractions import Fraction

from scheduling.common.case import Case, day_and_hour
from scheduling.common.clock import seconds_in
from scheduling.common.numbers import Number, show
from scheduling.interstage.case import InterstageCase, has_hours, open_time

_WRITTEN_FIRST = ("$", "€", "£", "¥", "₹", "₩")
_SINGULARS = {unit: unit[:-1] for unit in ("seconds", "minutes", "hours", "shifts", "days", "weeks")}
_SINGULARS |= {"": "time unit", "s": "second", "min": "minute", "h": "hour", "d": "day"}
_HOUR = 3_600


def number(value: Number | float) -> str:
    """Exact up to four decimals; longer numbers are rounded.

    >>> number(1234.125), number(20 / 3), number(1 / 3000)
    ('1,234.125', '6.67', '0.000333')
    """
    value = float(value)
    if round(value, 4) == value:
        return show(value)
    return show(round(value, 2)) if abs(value) >= 1 else f"{value:.3g}"


def time(case: Case, value: Number) -> str:
    """A time as a figure: "40 h", or "40" when the case names no unit."""
    unit = case.time_unit
    if value == 1 and unit.lower() in ("seconds", "minutes", "hours", "shifts", "days", "weeks"):
        unit = unit[:-1]
    return f"{number(value)} {unit}".strip()


def duration(case: Case, value: Number) -> str:
    """A length of time inside a sentence: "3 h", or "3 time units"."""
    return time(case, value) if case.time_unit else count(value, "time unit")


def singular(case: Case) -> str:
    """The time unit, such as "hour"."""
    return _SINGULARS.get(case.time_unit.lower(), case.time_unit)


def counts_working_time(case: Case) -> bool:
    """Whether savings leave out time in which the second plant is closed."""
    return isinstance(case, InterstageCase) and not open_time(case, "m2").never_stops


def working_unit(case: Case) -> str:
    """The unit of a column of savings, such as "working h"."""
    return f"working {case.time_unit or 'time units'}" if counts_working_time(case) else case.time_unit


def working_duration(case: Case, value: Number) -> str:
    """Time in which the second plant is open: "2 working hours", or "2 h" if it never stops."""
    if not counts_working_time(case):
        return duration(case, value)
    if hours := _in_hours(case, value):
        return count(hours, "working hour")
    if singular(case) in _SINGULARS.values():
        return count(value, f"working {singular(case)}")
    return f"{number(value)} {working_unit(case)}"


def long_duration(case: Case, value: Number) -> str:
    """A night or a weekend: "56 h" reads better than "3,360 min"."""
    return f"{number(hours)} h" if (hours := _in_hours(case, value)) else duration(case, value)


def _in_hours(case: Case, value: Number) -> Number | None:
    """For an hour or more, in a case that counts hours or less."""
    seconds = seconds_in(case.time_unit) or 0
    return Fraction(value * seconds, _HOUR) if seconds <= _HOUR <= value * seconds else None


def goes_by_the_clock(case: Case, value: Number = 0) -> bool:
    """Where plants close, the time since the start says little, so a clock time stands alone."""
    return _has_hours(case) and _day_and_hour(case, value) is not None


def finish(case: Case, value: Number) -> str:
    """A finish time as a short figure: "Fri 21:00" where plants close, and else "40 h"."""
    return instant(case, value) if goes_by_the_clock(case, value) else time(case, value)


def finish_range(case: Case, soonest: Number, latest: Number) -> str:
    if soonest == latest or not goes_by_the_clock(case, latest):
        return finish(case, soonest) if soonest == latest else time_range(case, soonest, latest)
    return period(case, soonest, latest).removeprefix("from ")


def moment(case: Case, value: Number) -> str:
    """A point in time inside a sentence: "on Tue 3 Mar at 22:00 (after 40 h)", "after 40 h", or "at time 40".

    Where plants close it is "on Tue at 22:00", with the date only after the first week.
    """
    if parts := _day_and_hour(case, value):
        return f"on {parts[0]} at {parts[1]}" + ("" if goes_by_the_clock(case) else f" (after {time(case, value)})")
    return f"after {time(case, value)}" if case.time_unit else f"at time {number(value)}"


def instant(case: Case, value: Number, *, is_due: bool = False) -> str:
    """A point in time as a figure: "Tue 3 Mar 22:00 (40 h)", or "40 h" when the case has no calendar."""
    if parts := _day_and_hour(case, value, is_due=is_due):
        return " ".join(parts) + ("" if goes_by_the_clock(case) else f" ({time(case, value)})")
    return time(case, value)


def due_range(case: Case, dues: Collection[Number]) -> str:
    """Such as "by Fri 24:00", or "from Tue 24:00 to Fri 24:00"."""
    first, last = (instant(case, due, is_due=True) for due in (min(dues), max(dues)))
    return f"by {first}" if first == last else f"from {first} to {last}"


def period(case: Case, start: Number, end: Number) -> str:
    """Such as "from Tue 3 Mar 20:00 to 22:00", or "from 38 to 40 h"."""
    first, last = _day_and_hour(case, start), _day_and_hour(case, end)
    if not (first and last):
        return f"from {number(start)} to {time(case, end)}"
    return f"from {' '.join(first)} to {last[1] if first[0] == last[0] else ' '.join(last)}"


def _day_and_hour(case: Case, value: Number, *, is_due: bool = False) -> tuple[str, str] | None:
    return day_and_hour(case, value, always_dated=not _has_hours(case), is_due=is_due)


def _has_hours(case: Case) -> bool:
    return isinstance(case, InterstageCase) and has_hours(case)


def money(case: Case, value: Number) -> str:
    """An amount such as "€12.50" or "1,200 CHF"; a bare number when the case names no currency."""
    sign, digits = "-" if value < 0 else "", _money_digits(case, max(value, -value))
    if case.currency.endswith(_WRITTEN_FIRST):
        return f"{sign}{case.currency}{digits}"
    return f"{sign}{digits} {case.currency}".strip()


def _money_digits(case: Case, value: Number) -> str:
    digits = number(value)
    return f"{digits}0" if case.currency and digits[-2:-1] == "." else digits


def time_range(case: Case, low: Number, high: Number) -> str:
    return time(case, low) if low == high else f"{number(low)}\N{EN DASH}{time(case, high)}"


def money_range(case: Case, low: Number, high: Number) -> str:
    if low == high:
        return money(case, low)
    if case.currency.endswith(_WRITTEN_FIRST):
        return f"{money(case, low)}\N{EN DASH}{_money_digits(case, high)}"
    return f"{_money_digits(case, low)}\N{EN DASH}{money(case, high)}"


def percent(share: float) -> str:
    """A share that never reads as nothing when it is something.

    >>> percent(1 / 38), percent(0.5), percent(0.0003), percent(1e-7)
    ('2.6%', '50%', '0.03%', '<0.01%')
    """
    if 0 < share < 0.0001:
        return "<0.01%"
    return f"{show(round(100 * share, 2 if share < 0.001 else 1))}%"


def count(amount: Number, noun: str) -> str:
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def with_unit(label: str, unit: str) -> str:
    """The title of an axis, a column or an input."""
    return f"{label} ({unit})" if unit else label
