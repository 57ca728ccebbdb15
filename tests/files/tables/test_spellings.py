from datetime import datetime, timedelta
from fractions import Fraction

import pytest

from scheduling.files.tables.spellings import UnsettledError, parse_moment, parse_number, tidy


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
    ],
)
def test_dates_with_times(text):
    assert parse_moment(tidy(text), None) == datetime(2026, 3, 14, 18, 30)


@pytest.mark.parametrize(
    ("text", "hours"), [("06:00", 6), ("6h30", 6.5), ("12 am", 0), ("12:30 PM", 12.5), ("30:00", 30)]
)
def test_clock_times(text, hours):
    assert parse_moment(tidy(text), None) == timedelta(hours=hours)


def test_day_or_month_first_is_never_guessed():
    with pytest.raises(UnsettledError):
        parse_moment("01/02/2026 06:00", None)
    assert parse_moment("01/02/2026", "day-first") == datetime(2026, 2, 1)
    assert parse_moment("01/02/2026", "month-first") == datetime(2026, 1, 2)


@pytest.mark.parametrize("text", ["2026-02-30", "2026-03-02T06:00+01:00", "13:00 pm", "6:61"])
def test_a_moment_that_does_not_exist(text):
    with pytest.raises(ValueError, match="expected"):
        parse_moment(tidy(text), None)
