"""Changing a plant's shifts or its closed days, while the other stays as it is."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from scheduling.common.clock import clock_time, elapsed
from scheduling.interstage.hours.cycle import Hours
from scheduling.interstage.hours.text import parse_hours

_DAY = timedelta(days=1)


def has_shifts(hours: Hours | str | None, shifts: str) -> bool:
    """Whether it is open just then in a usual week, however that was written."""
    return isinstance(hours, str) and sorted(parse_hours(hours).in_the_week()) == parse_hours(shifts).in_the_week()


def with_shifts(hours: Hours | str | None, shifts: str, start: datetime, unit: str) -> str:
    """
    >>> with_shifts("daily 6-14, closed 6.3.2026 12-18", "Mon-Fri 08:00-16:00", datetime(2026, 3, 2), "h")
    'Mon-Fri 08:00-16:00, closed 2026-03-06 12:00-18:00'
    """
    closures = parse_hours(hours).closures if isinstance(hours, str) else []
    if isinstance(hours, Hours):
        moments = ((clock_time(start, unit, first), clock_time(start, unit, last)) for first, last in hours.closed)
        closures = [(first, last) for first, last in moments if first and last]
    return ", ".join([shifts, *(f"closed {text}" for closure in closures for text in _written(*closure))])


def with_closed_day(hours: Hours | str | None, day: date, start: datetime, unit: str) -> Hours | str:
    """The day must not lie before that of the start."""
    midnight = datetime.combine(day, time())
    if isinstance(hours, Hours):
        period = max(0, elapsed(start, unit, midnight)), elapsed(start, unit, midnight + _DAY)
        return hours.replace(closed=tuple(dict.fromkeys((*hours.closed, period))))
    if hours and any(first <= midnight <= last - _DAY for first, last in parse_hours(hours).closures):
        return hours
    return f"{(hours or '24/7').rstrip('.')}, closed {day}"


def _written(first: datetime, last: datetime) -> Iterator[str]:
    """Text holds whole days, or a stretch of less than a day."""
    while first < last:
        midnight = datetime.combine(first.date(), time())
        if first == midnight and (days := (last - first).days):
            end = first + days * _DAY
            yield str(first.date()) + (f" to {(end - _DAY).date()}" if days > 1 else "")
        else:
            end = last if last - first < _DAY else midnight + _DAY
            yield f"{first.date()} {first:%H:%M}-{end:%H:%M}"
        first = end
