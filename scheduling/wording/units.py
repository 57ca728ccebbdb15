"""Times, money and shares with the case's units."""

import math
from collections.abc import Collection
from fractions import Fraction

from scheduling.common.case import Case, day_and_hour
from scheduling.common.clock import canonical_unit, seconds_in
from scheduling.common.numbers import Number, show, simplest
from scheduling.interstage.case import InterstageCase, has_hours, open_time

_WRITTEN_FIRST = ("$", "€", "£", "¥", "₹", "₩")
_SINGULARS = {unit: unit[:-1] for unit in ("shifts", "days", "weeks")}
_SINGULARS |= {"": "time unit", "s": "second", "min": "minute", "h": "hour"}
_MINUTE, _HOUR = 60, 3_600
_LENGTHS = {"weeks": 604_800, "days": 86_400, "h": _HOUR, "min": _MINUTE, "s": 1}
_CENT = Fraction(1, 100)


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
    """A time as a figure: "40 h" or "6 h 25 min". In a unit of unknown length it is "6.42 shifts", or "6.42"."""
    return " ".join(_counted(amount, unit) for amount, unit in _parts(case, value))


def _counted(amount: Number, unit: str) -> str:
    is_one = amount == 1 and unit.lower() in ("shifts", "days", "weeks")
    return f"{number(amount)} {unit[:-1] if is_one else unit}".strip()


def _parts(case: Case, value: Number) -> list[tuple[Number, str]]:
    """To the minute, or to the second where that is short or what the case counts."""
    if not (unit := seconds_in(case.time_unit)) or not value:
        return [(value, canonical_unit(case.time_unit) or case.time_unit)]
    seconds = abs(Fraction(value)) * unit
    if seconds < 1 or (unit == 1 and seconds < _MINUTE):
        return [(Fraction(value) * unit, "s")]
    has_seconds = unit == 1 or seconds < (_HOUR if unit == _MINUTE else 10 * _MINUTE)
    (first, name), *rest = _split(case, int(_nearest(seconds, 1 if has_seconds else _MINUTE)))
    return [(first if value > 0 else -first, name), *rest]


def exact_time(case: Case, seconds: int) -> str:
    """Like `time`, and never rounded."""
    return " ".join(_counted(amount, unit) for amount, unit in _split(case, seconds))


def _split(case: Case, seconds: int) -> list[tuple[Number, str]]:
    """Such as 6 h and 25 min. Days and weeks appear only in a case that counts them: "56 h" may be seven shifts."""
    parts: list[tuple[Number, str]] = []
    for name, length in _LENGTHS.items():
        if length <= min(seconds, max(_HOUR, seconds_in(case.time_unit) or 0)):
            whole, seconds = divmod(seconds, length)
            parts.append((whole, name))
    return parts


def _nearest(value: Number, step: Number) -> Number:
    """Halves go up, as they do on an invoice."""
    return math.floor(Fraction(value) / step + Fraction(1, 2)) * step


def duration(case: Case, value: Number) -> str:
    """A length of time inside a sentence: "3 h", or "3 time units"."""
    return time(case, value) if case.time_unit else count(value, "time unit")


def singular(case: Case) -> str:
    """The time unit, such as "hour"."""
    return _SINGULARS.get(canonical_unit(case.time_unit) or case.time_unit.lower(), case.time_unit)


def counts_working_time(case: Case) -> bool:
    """Whether savings leave out time in which the second plant is closed."""
    return isinstance(case, InterstageCase) and not open_time(case, "m2").never_stops


def working_unit(case: Case) -> str:
    """The unit of a column of savings, such as "working h"."""
    return f"working {case.time_unit or 'time units'}" if counts_working_time(case) else case.time_unit


def working_duration(case: Case, value: Number) -> str:
    """Time in which the second plant is open: "2 working hours" or "2 h 5 min of working time".

    It is "2 h" if the plant never stops.
    """
    if not counts_working_time(case):
        return duration(case, value)
    (amount, unit), *rest = _parts(case, value)
    if rest:
        return f"{time(case, value)} of working time"
    if name := _SINGULARS.get(unit.lower()):
        return count(amount, f"working {name}")
    return f"{number(value)} {working_unit(case)}"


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
        return f"from {_range_start(case, start, end)} to {time(case, end)}"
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
    """To the cent. Less than that keeps two digits, so that it does not read as nothing."""
    if 0 < value < _CENT:
        return f"{float(value):.{1 - math.floor(math.log10(value))}f}".rstrip("0")
    whole, cents = divmod(int(100 * _nearest(value, _CENT)), 100)
    digits = f"{whole:,}.{cents:02}".removesuffix(".00")
    return digits.removesuffix("0") if cents and not case.currency else digits


def rate(case: Case, value: Number) -> str:
    """A worth of time, given for one of the case's units, as people think of it: "€30 per working hour"."""
    return f"{money(case, rate_figure(case, value))} per {rate_unit(case)}"


def rate_figure(case: Case, value: Number) -> Number:
    """The worth of one `rate_unit`, exactly."""
    return simplest(Fraction(value) * rate_scale(case))


def rate_scale(case: Case) -> int:
    """How many of the case's units make a `rate_unit`."""
    return max(1, _HOUR // (seconds_in(case.time_unit) or _HOUR))


def rate_unit(case: Case) -> str:
    """Such as "working hour" or "day". Nobody prices a minute, so it is never less than an hour."""
    return f"{'working ' if counts_working_time(case) else ''}{'hour' if rate_scale(case) > 1 else singular(case)}"


def time_range(case: Case, low: Number, high: Number) -> str:
    """Such as "38-40 h", or "38 h 30 min to 40 h"."""
    if (last := time(case, high)) == time(case, low):
        return last
    first = _range_start(case, low, high)
    return f"{first} to {last}" if " " in first else f"{first}\N{EN DASH}{last}"


def _range_start(case: Case, low: Number, high: Number) -> str:
    """Without its unit, where the end has the same one."""
    first, last = _parts(case, low), _parts(case, high)
    is_alike = len(first) == len(last) == 1 and (first[0][1] == last[0][1] or not low)
    return number(first[0][0]) if is_alike else time(case, low)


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
