from datetime import date, timedelta
from fractions import Fraction

import pytest

from scheduling.files.spellings.dates import parse_stamp
from scheduling.files.spellings.numbers import UnsettledError, parse_number, parse_seconds, tidy


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("1,234,567.5", Fraction(2469135, 2)),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", Fraction(1, 8)),
        ("1234,500", Fraction(2469, 2)),
        ("1 234,500", Fraction(2469, 2)),
        ("1,5E+03", 1500),
    ],
)
def test_a_number_that_settles_its_own_marks(text, meant):
    assert parse_number(tidy(text), None) == meant


@pytest.mark.parametrize("text", ["1,2,3", "1.2.3", "1 2", "10²", "1½", "nan", "1/0", "1e999", "1_000"])
def test_other_text_is_no_number(text):
    with pytest.raises(ValueError, match="expected a number"):
        parse_number(tidy(text), None)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-14T18:30:00",
        "2026/03/14 18:30",
        "14/03/2026 18:30",
        "3/14/26 6:30 PM",
        "14.03.2026, 18:30 Uhr",
        "14-Mar-2026 18:30",
        "Sat, March 14, 2026 6:30pm",
        "Mar 14th, 2026 at 18:30",
        "Samstag, 14. März 2026 18:30",
        "Sat 14/3/26 18:30",
        "14.03.2026 18.30 (Sa)",
        "20260314 1830",
        "20260314T183000",
        "202603141830",
    ],
)
def test_dates_with_times(text):
    assert parse_stamp(tidy(text), None) == (date(2026, 3, 14), timedelta(hours=18.5))


@pytest.mark.parametrize(
    ("text", "hours"), [("06:00", 6), ("6h30", 6.5), ("12 am", 0), ("12:30 PM", 12.5), ("30:00", 30)]
)
def test_clock_times(text, hours):
    assert parse_stamp(tidy(text), None) == (None, timedelta(hours=hours))


def test_day_or_month_first_is_never_guessed():
    with pytest.raises(UnsettledError):
        parse_stamp("01/02/2026 06:00", None)
    assert parse_stamp("01/02/2026", "day-first").day == date(2026, 2, 1)
    assert parse_stamp("01/02/2026", "month-first").day == date(2026, 1, 2)


@pytest.mark.parametrize("text", ["2026-02-30", "2026-03-02T06:00+01:00", "13:00 pm", "6:61"])
def test_a_moment_that_does_not_exist(text):
    with pytest.raises(ValueError, match="expected"):
        parse_stamp(tidy(text), None)


def test_a_weekday_settles_a_date_and_must_agree_with_it():
    assert parse_stamp("wed 3/4/26", None).day == date(2026, 3, 4)
    assert parse_stamp("fri 3/4/26", None).day == date(2026, 4, 3)
    with pytest.raises(ValueError, match="2026-03-04 is a Wednesday"):
        parse_stamp("mon 2026-03-04", None)


@pytest.mark.parametrize(
    ("text", "days"),
    [("Mon 15:00", (0,)), ("Mittwoch, 15 Uhr", (2,)), ("3 pm Fri", (4,)), ("Fri-Mon 1500", (0, 4, 5, 6))],
)
def test_weekdays_with_times(text, days):
    assert parse_stamp(tidy(text), None) == (days, timedelta(hours=15))


@pytest.mark.parametrize(
    "text",
    [
        *("1 02:30:00", "1 days 02:30:00", "1 day, 2:30:00", "1.02:30:00", "1:02:30:00", "1d 2h 30m", "26:30 h"),
        *("PT26H30M", "P1DT2H30M", "PT26.5H", "P0DT26H30M0S", "1 day and 150 minutes", "1590:00 min"),
    ],
)
def test_durations_as_programs_write_them(text):
    assert parse_seconds(tidy(text), None, None) == 26.5 * 3600
