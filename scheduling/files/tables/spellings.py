"""Numbers, durations and dates as people write them. A wrong one raises `ValueError` with what was expected."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Literal

from scheduling.common.clock import seconds_in
from scheduling.common.numbers import Number, exact

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day-first", "month-first"]

_GROUPING_SIGN = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(\{0}\d{{2,3}})*\{0}\d{{3}}(\{1}\d*)?"
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,6})?))?", re.ASCII)
_WITH_UNIT = re.compile(r"([+-]?[\d.,' ]*\d) ?([^\W\d_]+)\.? ?")
_TIME_OF_DAY = re.compile(r"(\d{1,2})(?:[:h]([0-5]\d))?(?::([0-5]\d)(?:\.\d+)?)? ?([ap]\.?m\.?|uhr|h)?", re.ASCII)
_NUMERIC_DATE = re.compile(r"(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?:(?:,? |t)(.+))?", re.ASCII)
_NAMED_DATE = re.compile(r"(?:[a-z]+,? )??(\d{1,2}\.?[ -][a-z]+\.?|[a-z]+\.? \d{1,2},?)[ -](\d{4}|\d\d)(?:,? (.+))?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_EXPECTED_MOMENT = "expected a number, a clock time such as 06:30, or a date and time such as 2026-03-02 06:30"


class UnsettledError(Exception):
    """The text can be read in two ways, and no choice was given."""


def tidy(text: str) -> str:
    """Plain digits, spaces and minus signs, in lower case."""
    if not text.isascii():
        kept = "".join(character for character in text if unicodedata.category(character) != "Cf")
        # Folding 1½ or 10² would run the digits together.
        text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in kept)
    return " ".join(text.replace("\N{MINUS SIGN}", "-").lower().split())


def decimal_mark_of(text: str) -> DecimalMark | None:
    """The decimal mark that a number gives away, if it does."""
    digits = re.sub(r"^[^\d.,+-]+|[^\d]+$", "", text)
    marks = re.findall(r"[.,]", digits)
    if not marks or not re.fullmatch(r"[+-]?[\d.,' \u2019]+(e[+-]?\d+)?", digits) or _EITHER_WAY.fullmatch(digits):
        return None
    last_is_decimal = marks.count(marks[-1]) == 1
    if not last_is_decimal and not re.search(r"[.,]\d{3}$", digits):
        return None
    return "point" if (marks[-1] == ".") == last_is_decimal else "comma"


def parse_number(text: str, mark: DecimalMark | None) -> Number:
    """
    >>> parse_number("1.234,5", None), parse_number("1,234", "point"), parse_number("1 234", None)
    (Fraction(2469, 2), 1234, 1234)
    """
    if mark is None and _EITHER_WAY.fullmatch(text):
        raise UnsettledError
    decimal, grouping = ",." if (mark or decimal_mark_of(text)) == "comma" else ".,"
    text = _GROUPING_SIGN.sub("", text)
    if grouping in text:
        if not re.fullmatch(_GROUPED.format(grouping, decimal), text):
            raise ValueError(f"expected a number with a decimal {mark}" if mark else "expected a number")
        text = text.replace(grouping, "")
    return exact(text.replace(decimal, "."))


def without_currency(text: str) -> str:
    signs = "".join(character for character in text if unicodedata.category(character) == "Sc")
    return text.strip(f"{signs} ")


def parse_seconds(text: str, mark: DecimalMark | None, colon: Literal["h:mm", "m:ss"] | None) -> Number | None:
    """The seconds of a duration such as 1:30, 1:30:00, 90 min or 1 h 30 min; `None` for any other text."""
    if clock := _CLOCK.fullmatch(re.sub(r"^(\d+) ?h ?(\d\d)$", r"\1:\2:00", text)):
        minutes = 60 * int(clock[1]) + int(clock[2])
        if clock[3]:
            return 60 * minutes + Fraction(clock[3].replace(",", "."))
        if colon is None:
            raise UnsettledError
        return minutes * (60 if colon == "h:mm" else 1)
    total: Number = 0
    position = 0
    while position < len(text):
        part = _WITH_UNIT.match(text, position)
        seconds = part and seconds_in(part[2])
        if not part or not seconds:
            return None
        total, position = total + parse_number(part[1], mark) * seconds, part.end()
    return total if text else None


def since_midnight(moment: time) -> timedelta:
    return datetime.combine(date.min, moment.replace(tzinfo=None)) - datetime.min


def looks_like_a_date(text: str) -> bool:
    return bool(_NUMERIC_DATE.fullmatch(text))


def date_order_of(text: str) -> DateOrder | None:
    """The order that a date gives away, if it does. Dates with dots put the day first wherever they are used."""
    found = _NUMERIC_DATE.fullmatch(text)
    if not found or len(found[1]) > 2:
        return None
    if int(found[3]) > 12:
        return "month-first"
    return "day-first" if int(found[1]) > 12 or found[2] == "." else None


def parse_moment(text: str, order: DateOrder | None) -> timedelta | datetime | None:
    """A clock time as the time since midnight, or a date and time; `None` for any other text."""
    if found := _NUMERIC_DATE.fullmatch(text):
        first, second, third, clock = int(found[1]), int(found[3]), int(found[4]), found[5]
        if len(found[1]) > 2:
            return _moment(first, second, third, clock)
        order = order or date_order_of(text)
        if order is None and first != second:
            raise UnsettledError
        return _moment(third, *((second, first) if order == "day-first" else (first, second)), clock)
    if found := _NAMED_DATE.fullmatch(text):
        name, day = re.sub(r"[^a-z]", "", found[1])[:3], re.sub(r"\D", "", found[1])
        return _moment(int(found[2]), _MONTHS.index(name) + 1, int(day), found[3]) if name in _MONTHS else None
    if re.search(r"\d:\d|\dh\d|\d ?[ap]\.?m\.?$", text):
        return _time_of_day(text)
    return None


def _moment(year: int, month: int, day: int, clock: str | None) -> datetime:
    try:
        midnight = datetime(year + 2000 * (year < 100), month, day)
        return midnight + _time_of_day(clock) if clock else midnight
    except (ValueError, OverflowError):
        raise ValueError("expected a date and time that exist, with no time zone") from None


def _time_of_day(text: str) -> timedelta:
    """Hours past 24 are allowed, for the days after the first."""
    if (clock := _CLOCK.fullmatch(text)) and len(clock[1]) < 7:
        return timedelta(seconds=float(parse_seconds(text, None, "h:mm") or 0))
    found = _TIME_OF_DAY.fullmatch(text)
    half = found and (found[4] or " ")[0]
    if not found or (half in ("a", "p") and not 1 <= int(found[1]) <= 12):
        raise ValueError(_EXPECTED_MOMENT)
    hours = int(found[1]) % 12 + 12 * (half == "p") if half in ("a", "p") else int(found[1])
    return timedelta(hours=hours, minutes=int(found[2] or 0), seconds=int(found[3] or 0))
