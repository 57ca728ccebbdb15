"""Numbers, money, durations and moments as they are typed or pasted. What is unclear raises `ValueError`."""

import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from scheduling.common.case import Case
from scheduling.common.clock import canonical_unit, clock_time, seconds_in
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, simplest, to_lossless_json
from scheduling.common.records import quote
from scheduling.files.spellings import numbers
from scheduling.files.spellings.dates import DAY, Stamp, parse_stamp
from scheduling.files.spellings.money import same_currency, split_money
from scheduling.files.spellings.numbers import DecimalMark, UnsettledError, tidy
from scheduling.files.tables.calendar import Calendar
from scheduling.wording import units

CaseT = TypeVar("CaseT", bound=Case)
Parser = Callable[[Case, str], Number]

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_ANSWERS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def shown(value: Number, parse: Parser | None = None) -> str:
    """Text that reads back as exactly `value`. As money, 1.234 could be a thousand and more, so it gets a zero."""
    text = str(to_lossless_json(value))
    return f"{text}0" if parse is money and _THOUSANDS_OR_DECIMALS.fullmatch(text) else text


def shown_rate(case: Case, value: Number) -> str:
    """Text that `rate` reads back as exactly `value`."""
    return shown(units.rate_figure(case, value), money)


def shown_duration(case: Case, value: Number) -> str:
    """For an input of its own. "1 h 25 min" stands for 17/12 h, and for any time where the case counts minutes."""
    text, seconds = shown(value), Fraction(value * (seconds_in(case.time_unit) or 0))
    if not (counts_less_than_hours(case) or "/" in text):
        return text
    if seconds and seconds.denominator == 1:
        return units.exact_time(case, int(seconds))
    return text if "/" in text else f"{text} {canonical_unit(case.time_unit)}"


def counts_less_than_hours(case: Case) -> bool:
    return units.rate_scale(case) > 1


def column_form(case: Case, durations: Collection[Number]) -> Callable[[Number], str]:
    """One form for all cells: hours and minutes, such as 0:40, where some would otherwise show as fractions."""
    minutes = Fraction(seconds_in(case.time_unit) or 0, 60)
    if minutes <= 1 or any(it * minutes % 1 for it in durations) or not any("/" in shown(it) for it in durations):
        return shown
    return lambda time: "{}:{:02}".format(*divmod(int(time * minutes), 60))


def shown_limit(case: Case, value: Number) -> str:
    """Like `shown`, as a date and time where that is exact. A day alone runs to its end."""
    if when := clock_time(case.start, case.time_unit, value):
        clock = f" {when:%H:%M:%S}".removesuffix(":00")
        with suppress(ValueError, OverflowError):
            day, clock = (when - DAY, "") if clock == " 00:00" and value else (when, clock)
            if moment(case, text := f"{day:%a} {day.date()}{clock}", is_a_limit=True) == value:
                return text
    return shown(value)


def read(place: str, text: str, parse: Callable[[str], Number]) -> Number:
    try:
        return parse(text)
    except ValueError as error:
        raise InvalidInputError.at(place, f"found {quote(text.strip() or None)}, {error}") from None


def number(text: str) -> Number:
    """
    >>> number("23,4"), number("1.250"), number("2/3")
    (Fraction(117, 5), Fraction(5, 4), Fraction(2, 3))
    """
    text = tidy(text)
    try:
        return numbers.parse_number(text, _mark(text))
    except UnsettledError:
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise ValueError(f"which can be read in two ways; write {whole} or {decimal}") from None


def whole_number(text: str) -> int:
    if _THOUSANDS_OR_DECIMALS.fullmatch(tidy(text)):
        raise ValueError("which can be read in two ways; write a whole number without a point or a comma")
    with suppress(ValueError):
        if isinstance(value := number(text), int):
            return value
    raise ValueError("expected a whole number")


def amount(_: Case, text: str) -> Number:
    """The `Parser` of a number without a unit."""
    return number(text)


def count(_: Case, text: str) -> Number:
    """The `Parser` of a whole number."""
    return whole_number(text)


def flag(_: Case, text: str) -> bool:
    if (answer := _ANSWERS.get(text.strip().casefold())) is None:
        raise ValueError("expected yes or no")
    return answer


def money(case: Case, text: str) -> Number:
    """An amount such as 120, €120, 120 EUR or 120,-. Nothing is converted, so another currency is refused."""
    figure, currency = split_money(tidy(text), case.currency)
    if currency and case.currency and not same_currency(currency, case.currency):
        raise ValueError(f"but the case is in {case.currency}; convert it, or change the case's currency")
    if not _THOUSANDS_OR_DECIMALS.fullmatch(figure):
        return number(figure)
    whole = int(re.sub("[.,]", "", figure))
    if currency and "," in figure:
        return whole  # The pages themselves write €1,200.
    raise ValueError(f"which can be read in two ways; write {whole} or {shown(Fraction(whole, 1000), money)}")


def rate(case: Case, text: str) -> Number:
    """A worth of time, typed for one `units.rate_unit`, as the worth of one of the case's units."""
    return simplest(Fraction(money(case, text), units.rate_scale(case)))


def with_currency(case: Case, amounts: Iterable[str | None]) -> Case:
    """A case without a currency takes the first that is typed, so that a second one is noticed."""
    named = (split_money(text).currency for text in amounts if text and not case.currency)
    currency = next(filter(None, named), "")
    return case.replace(currency=currency) if currency else case


def with_anchor(case: CaseT, column: str, texts: Iterable[str | None]) -> CaseT:
    """Once a date is typed in a column, its times stay on the calendar when the start moves."""
    calendar, stamps = Calendar(case.start, case.time_unit), []
    for text in (text for text in texts if text and case.start and column not in case.clock_times):
        with suppress(ValueError, UnsettledError):
            stamps.append(parse_stamp(tidy(text), None))
    calendar.anchor(column, [stamp for stamp in stamps if stamp and stamp.day is not None])
    return case.replace(**calendar.fields(case.clock_times)) if calendar.anchors[column] else case


def duration(case: Case, text: str) -> Number:
    """A number of the case's units, or a form such as 1:30 or 90 min."""
    text, unit = tidy(text), case.time_unit
    try:
        seconds = numbers.parse_seconds(text, _mark(text), None if canonical_unit(unit) in ("min", "s") else "h:mm")
    except UnsettledError:
        raise ValueError("which can be read in two ways; write it like 90 min, 1.5 h or 1:30:00") from None
    return number(text) if seconds is None else simplest(Fraction(seconds) / _unit_seconds(case))


# By the kind of a what-if's term or a lesson's estimate.
PARSERS: dict[str, Parser] = {"time": duration, "money": money, "count": count}


def moment(case: Case, text: str, *, is_a_limit: bool = False) -> Number:
    """A time since the start, or a date and time. A limit that names only a day runs to the end of it."""
    try:
        stamp = parse_stamp(tidy(text), None)
    except UnsettledError:
        raise ValueError("which could have the day or the month first; write it like 2026-03-02 06:30") from None
    if stamp is None or (stamp.day is None and not case.start):
        return duration(case, text)
    if case.start is None:
        raise ValueError("but a date needs the start of production; set that first")
    if stamp.day is None:
        raise ValueError(f"which names no day; write a number, or a date and time such as {case.start:%Y-%m-%d %H:%M}")
    _unit_seconds(case)
    try:
        whole_day = is_a_limit and stamp.clock is None
        return Calendar(case.start, case.time_unit).place(Stamp(stamp.day, DAY) if whole_day else stamp)
    except InvalidInputError as error:
        cause = error.problems[0].cause
        raise ValueError("which is before production starts" if "before" in cause else f"which {cause}") from None


def on_the_clock(case: Case, text: str | None, parse: Callable[[str], Number]) -> str | None:
    """The date and time that a typed moment stands for, if it can be read."""
    try:
        when = clock_time(case.start, case.time_unit, parse(text or ""))
    except ValueError:
        return None
    return None if when is None else f"{when:%a} {when.day} {when:%b %Y, %H:%M:%S}".removesuffix(":00")


def _mark(text: str) -> DecimalMark | None:
    """The page itself shows decimal points, so only a comma can be in doubt."""
    return None if "," in text else "point"


def _unit_seconds(case: Case) -> int:
    if (seconds := seconds_in(case.time_unit)) is None:
        raise ValueError("expected a plain number, unless the time unit is one such as h, min or days")
    return seconds
