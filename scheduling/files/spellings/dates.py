"""Dates, weekdays and clock times as people write them. A wrong one raises `ValueError` with what was expected."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Literal, NamedTuple

from scheduling.common.numbers import Number
from scheduling.common.weekdays import WEEKDAY_NAMES, WEEKDAYS_PATTERN, Weekdays, parse_weekdays
from scheduling.files.spellings.measures import plain_text
from scheduling.files.spellings.numbers import UnsettledError, parse_seconds

DateOrder = Literal["day-first", "month-first"]

DAY = timedelta(days=1)
_WEEKDAYS_FIRST = re.compile(rf"({WEEKDAYS_PATTERN}),? ?(?:at |um )?(.*)")
_WEEKDAYS_LAST = re.compile(rf"(.+?),? (?:on )?\(?({WEEKDAYS_PATTERN})\)?")
_MONTHS = (
    "jan janv ene gen",
    "feb fev",
    "mar mrz maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic",
)
_TIME_OF_DAY = re.compile(r"(\d{1,2})(?:[:h.]([0-5]\d))?(?::([0-5]\d)(?:\.\d+)?)? ?([ap]\.?m\.?|uhr|h|hrs|o'clock)?")
_DIGITS_OF_A_CLOCK = re.compile(r"(\d?\d)([0-5]\d)|(\d\d)([0-5]\d)([0-5]\d)")
_THEN_A_CLOCK = r"(?:(?:,? (?:at )?|t)(.+))?"
_NUMERIC_DATE = re.compile(rf"(\d{{1,4}})([./-])(\d{{1,2}})\2(\d{{1,4}}){_THEN_A_CLOCK}", re.ASCII)
_DATE_IN_DIGITS = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:[ t_-](.+)|(\d{4}|\d{6}))", re.ASCII)
_NAMED_DATE = re.compile(
    r"(\d{1,2}(?:\.|st|nd|rd|th)?[ -]?[a-z]{3,}\.?,?|[a-z]{3,}\.? \d{1,2}(?:st|nd|rd|th)?,?)[ -]?(\d{4}|\d\d)"
    r"(?:,? (?:at )?(.+))?"
)
_MONTH = rf"(?:{'|'.join(' '.join(_MONTHS).split())})[a-z]*\.?"
_WITHOUT_A_YEAR = re.compile(rf"(?:\d\d?\.?[ -]?{_MONTH}|{_MONTH}[ -]\d\d?)(?:,? \d\d?:.*)?")
_SERIALS = range(43_831, 54_789)  # How a spreadsheet stores the years 2020 to 2049.
_SERIAL_ZERO = datetime(1899, 12, 30)
_EXPECTED = "expected a number, a clock time such as 06:30, or a date and time such as 2026-03-02 06:30"


class Stamp(NamedTuple):
    """A moment on the calendar. `day` is a date, weekdays, or the number of a day from 1; a part can be missing."""

    day: date | Weekdays | int | None
    clock: timedelta | None


def parse_stamp(text: str, order: DateOrder | None) -> Stamp | None:
    """`None` for a text that is no date, weekday or clock time. A weekday beside a date must be that date's.

    >>> parse_stamp("wed 3/4/26", None).day, parse_stamp("mon-wed 15:00", None).day
    (datetime.date(2026, 3, 4), (0, 1, 2))
    """
    if _WITHOUT_A_YEAR.fullmatch(text):
        raise ValueError("but the date has no year; write it like 2026-03-02")
    weekdays, rest = _split_weekdays(text)
    if found := _dated(rest, order or date_order_of(text)):
        if weekdays and (found[0].weekday(),) != weekdays:
            raise ValueError(f"but {found[0]} is a {WEEKDAY_NAMES[found[0].weekday()]}")
        return _stamp(*found)
    if weekdays:
        return Stamp(weekdays, time_of_day(rest) if rest else None)
    return Stamp(None, time_of_day(text)) if re.search(r"\d:\d|\dh\d|\d ?([ap]\.?m\.?|uhr)$", text) else None


def date_order_of(text: str) -> DateOrder | None:
    """The order that a date gives away, if it does. Dates with dots put the day first wherever they are used."""
    weekdays, rest = _split_weekdays(text) if re.search(r"\d[./-]\d+[./-]\d", text) else ((), "")
    found = _NUMERIC_DATE.fullmatch(rest)
    if not found or len(found[1]) > 2:
        return None
    if int(found[3]) > 12:
        return "month-first"
    if int(found[1]) > 12 or found[2] == ".":
        return "day-first"
    orders: tuple[DateOrder, ...] = ("day-first", "month-first")
    with suppress(ValueError):
        fitting = [it for it in orders if weekdays and (day := _dated(rest, it)) and day[0].weekday() in weekdays]
        return fitting[0] if len(fitting) == 1 else None
    return None


def looks_like_a_date(text: str) -> bool:
    return bool(_NUMERIC_DATE.fullmatch(_split_weekdays(text)[1]))


def date_of_number(number: Number) -> Stamp | None:
    """The date that a plain number could stand for: 20260304, 202603041500, or a spreadsheet's 46083.625."""
    if int(number) in _SERIALS:
        moment = _SERIAL_ZERO + timedelta(seconds=round(number * 86_400))
        return Stamp(moment.date(), since_midnight(moment.time()) or None)
    with suppress(ValueError):
        if isinstance(number, int) and (found := _dated(f"{number}0000" if number < 10**8 else str(number), None)):
            return _stamp(found[0], found[1] if number >= 10**8 else None)
    return None


def clock_of_number(number: Number) -> timedelta | None:
    """The clock time that a number such as 1500 or 630 could stand for."""
    is_a_clock = isinstance(number, int) and 0 <= number <= 2_400 and number % 100 < 60
    return timedelta(hours=number // 100, minutes=int(number % 100)) if is_a_clock else None


def since_midnight(moment: time) -> timedelta:
    return datetime.combine(date.min, moment.replace(tzinfo=None)) - datetime.min


def time_of_day(text: str) -> timedelta:
    """Hours past 24 are allowed, for the days after the first."""
    if re.fullmatch(r"\d{1,6}:[\d:.,]+", text) and (seconds := parse_seconds(text, None, "h:mm")) is not None:
        return timedelta(seconds=float(seconds))
    if (digits := _DIGITS_OF_A_CLOCK.fullmatch(text)) and int(digits[1] or digits[3]) <= 24:
        return time_of_day(":".join(filter(None, digits.groups())))
    found = _TIME_OF_DAY.fullmatch(text)
    half = found and (found[4] or " ")[0]
    if not found or not (1 <= int(found[1]) <= 12 if half in ("a", "p") else int(found[1]) <= 99):
        raise ValueError(_EXPECTED)
    hours = int(found[1]) % 12 + 12 * (half == "p") if half in ("a", "p") else int(found[1])
    return timedelta(hours=hours, minutes=int(found[2] or 0), seconds=int(found[3] or 0))


def _split_weekdays(text: str) -> tuple[Weekdays, str]:
    plain = text if text.isascii() else plain_text(text)
    if _NAMED_DATE.fullmatch(plain):  # "Mar 3, 2026" is no Tuesday.
        return (), plain
    if found := _WEEKDAYS_FIRST.fullmatch(plain):
        return parse_weekdays(found[1]), found[2]
    if found := _WEEKDAYS_LAST.fullmatch(plain):
        return parse_weekdays(found[2]), found[1]
    return (), plain


def _dated(text: str, order: DateOrder | None) -> tuple[date, str | None] | None:
    """A date, and the text of its clock time."""
    if found := _NUMERIC_DATE.fullmatch(text):
        first, second, third = int(found[1]), int(found[3]), int(found[4])
        if len(found[1]) > 2:
            return _date(first, second, third), found[5]
        if order is None and first != second:
            _date(third, first, second)
            raise UnsettledError
        return _date(third, *((second, first) if order == "day-first" else (first, second))), found[5]
    if found := _DATE_IN_DIGITS.fullmatch(text):
        return _date(int(found[1]), int(found[2]), int(found[3])), found[4] or found[5]
    if found := _NAMED_DATE.fullmatch(text):
        name, day = re.sub(r"\d+(?:st|nd|rd|th)?|[^a-z]", "", found[1]), int(re.sub(r"\D", "", found[1]))
        month = next((at for at, names in enumerate(_MONTHS, 1) if name.startswith(tuple(names.split()))), None)
        return (_date(int(found[2]), month, day), found[3]) if month else None
    return None


def _date(year: int, month: int, day: int) -> date:
    try:
        return date(year + 2000 * (year < 100), month, day)
    except ValueError:
        raise ValueError("expected a date and time that exist, with no time zone") from None


def _stamp(day: date, clock: str | None) -> Stamp:
    try:
        return Stamp(day, time_of_day(clock) if clock else None)
    except ValueError:
        raise ValueError("expected a date and time that exist, with no time zone") from None
