"""Time units, and the step between a case's times and the calendar."""

from datetime import datetime, timedelta
from fractions import Fraction
from functools import lru_cache

from scheduling.common.numbers import Number, simplest

_SECONDS = {"s": 1, "min": 60, "h": 3_600, "days": 86_400, "weeks": 604_800}
_SPELLINGS = {
    "s": "s sec secs second seconds sek sekunde sekunden secondes segundos secondi seconden",
    "min": "min mins minute minutes minuten minuto minutos minuti minuty minut minuter minutter mn",
    "h": "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren godz godziny timmar",
    "days": "d day days tag tage tagen jour jours dia dias días giorni dagen",
    "weeks": "w wk wks week weeks woche wochen semaines semanas",
}
UNIT_SPELLINGS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def canonical_unit(text: str) -> str | None:
    """One of "s", "min", "h", "days" and "weeks"; `None` for a unit of unknown length, such as "shifts"."""
    return UNIT_SPELLINGS.get(text.strip().rstrip(".").casefold())


@lru_cache(64)  # It is asked for every cell of a timetable.
def seconds_in(unit: str) -> int | None:
    """
    >>> seconds_in("Hours"), seconds_in("shifts")
    (3600, None)
    """
    return _SECONDS.get(canonical_unit(unit) or "")


def clock_time(start: datetime | None, unit: str, value: Number | float) -> datetime | None:
    """The moment `value` units after `start`, to the second. `None` where the calendar cannot tell."""
    seconds = seconds_in(unit)
    if start is None or seconds is None:
        return None
    try:
        return start + timedelta(seconds=round(value * seconds))
    except OverflowError:
        return None


def in_units(duration: timedelta, unit: str) -> Number:
    """A duration, to the millisecond, in a unit of known length."""
    seconds = seconds_in(unit)
    if seconds is None:
        raise ValueError(f"the length of the unit {unit!r} is not known")
    return simplest(Fraction(round(duration / timedelta(milliseconds=1)), 1_000 * seconds))


def elapsed(start: datetime, unit: str, moment: datetime) -> Number:
    """The units from `start` to `moment`. Clocks are taken not to change for summer time."""
    return in_units(moment - start, unit)
