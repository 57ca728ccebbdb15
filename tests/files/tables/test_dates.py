"""Dates, weekdays and clock times in tables and rules, and what rounding may do."""

from datetime import date, datetime, time
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import solve
from scheduling.files.choices import Choices
from scheduling.files.tables.records import with_rows
from scheduling.files.timetables.reading import read_timetable
from scheduling.models import MODELS
from tests.files.tables.sheets import MONDAY, Shown, asked, csv, read_rows, refusal, rows_of, xlsx


def departures(content, start=MONDAY, unit="h", **choices):
    case = MODELS["timetable"].example.replace(start=start, time_unit=unit)
    return sorted(it.time for it in read_timetable(content, Choices(**choices), case).departures)


FORMS = {
    **{
        title: f"{title},Time\n2026-03-03,06:00\n2026-03-02,15:00"
        for title in ("Ship date", "Departure date", "Pickup day", "Versanddatum", "When", "Päivä")
    },
    **{title: f"Date,{title}\n2026-03-03,06:00\n2026-03-02,15:00" for title in ("Departs", "Pickup time", "Uhr", "At")},
    "a weekday column": "Weekday,Time\nTue,06:00\nMon,15:00",
    "German weekdays": "Wochentag;Abfahrt\nDi.;06:00\nMontag;15:00",
    "a weekday in the cell": "Departure\nMon 15:00\nTue 06:00",
    "a weekday last": "Departure\n15:00 Mon\n06:00 Tue",
    "a bare list of weekdays": "Tuesday 6 am\nMonday 3 pm",
    "a weekday beside a date": "Day,Date,Time\nTue,2026-03-03,06:00\nMon,2026-03-02,15:00",
    "a weekday before a date": "Departure\nTue 3/3/26 06:00\nMon 3/2/26 15:00",
    "numbered days": "Day no,Time\n2,06:00\n1,15:00",
    "a date of printing": "Printed,Ship date,Time\n2026-02-27,2026-03-03,06:00\n2026-02-27,2026-03-02,15:00",
    "no colon": "Date,Time\n2026-03-02,1500\n2026-03-03,0600",
    "no colon and no zero": xlsx(S=[("Date", "Time"), (date(2026, 3, 2), 1500), (date(2026, 3, 3), 600)]),
    "no colon and no date": "Time\n1500\n0600",
    "whole hours": "Day,Hour\nMon,15\nTue,6",
    "no dashes": "Date,Time\n20260302,15:00\n20260303,06:00",
    "nothing but digits": "Departure\n202603021500\n202603030600",
    "serials": "Departure\n46083.625\n46084.25",
    "serials in two columns": "Date,Time\n46083,0.625\n46084,0.25",
    "a serial among dates": xlsx(S=[["Departure"], [datetime(2026, 3, 2, 15)], [46084.25]]),
    "time cells": xlsx(
        S=[("Ship date", "ETD"), *((date(2026, 3, d), Shown(time(h), "hh:mm", "")) for d, h in ((3, 6), (2, 15)))]
    ),
    "across": "Day,Mon,Tue\nTime,15:00,06:00",
    "a unit in the title": "Departures in minutes\nTime\n900\n1800",
    "a total in another language": "Time,Trucks\n15,2\n30,1\nRazem,3",
    "a rule in hours of the day": "daily at 15 and 6, 3 times",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_departures(form):
    assert departures(FORMS[form])[-2:] == [15, 30]


@pytest.mark.parametrize("times", ["8 and 18", "8h and 18h", "0800, 1800", "8.00 and 6 pm", "8 o'clock and 18 Uhr"])
def test_a_daily_rule_means_clock_times(times):
    assert departures(f"daily at {times} for 1 day", MONDAY.replace(hour=6)) == [2, 12]


def test_weekdays_count_from_the_start():
    wednesday = datetime(2026, 3, 4, 12)
    assert departures("Day,Time\nMon,12:00\nWed,10:00\nThu,12:00", wednesday) == [24, 120, 166]
    assert departures("Day,Time\nMon-Wed,10:00") == [10, 34, 58]
    assert departures("Tue 06:00", None) == [30]


def test_a_column_of_weeks_counts():
    assert departures("Week,Day,Time\n10,Mon,15:00\n11,Tue,06:00") == [15, 198]
    assert departures("KW,Day,Time\nKW 11,Mon,15:00\n,Tue,06:00") == [183, 198]
    assert departures("Week,Day,Time\n2,Mon,15:00\n1,Tue,06:00") == [30, 183]


@pytest.mark.parametrize("day", ["2 Mar", "Mar 2", "2-Apr"])
def test_a_date_without_a_year_is_no_weekday(day):
    assert "the date has no year" in refusal(departures, f"Date,Time\n{day},15:00")


def test_a_weekday_that_comes_again_is_asked_about():
    content = "Day,Time\nMon,10:00\nTue,10:00\nMon,15:00"
    assert "--weeks several" in asked(departures, content)
    assert [departures(content, weeks=it) for it in ("one", "several")] == [[10, 15, 34], [10, 34, 183]]


def test_a_column_that_could_hold_the_dates_is_asked_about():
    content = "Arrival date,Time\n2026-03-03,06:00\n2026-03-05,15:00"
    assert '--column "date=Arrival date"' in asked(departures, content)
    assert departures(content, columns={"date": "none"}) == [6, 15]
    assert "expected a date" in refusal(departures, "Ship date,Time\nsoon,06:00")


def test_numbers_that_could_be_either_are_asked_about():
    for content, unit, plain, dated in (("1500\n2200", "h", 1500, 15), ("46083\n46084", "min", 46083, 0)):
        assert "--moments calendar" in asked(departures, f"Time\n{content}", unit=unit)
        readings = [departures(f"Time\n{content}", unit=unit, moments=it)[0] for it in ("elapsed", "calendar")]
        assert readings == [plain, dated]
    assert departures("Time (min)\n46083", unit="min") == [46083]
    assert departures("Time\n600\n1200", unit="min") == [600, 1200]


@pytest.mark.parametrize(
    "titles", ["Due date,Due time", "Deadline date,Deadline time", "Due date,At", "Ship by date,Ship by", "Due day,Due"]
)
def test_a_deadline_with_its_date_and_its_time_in_two_columns(titles):
    content = f"Order,Processing,Release,{titles}\nA,8,02:00,2026-03-02,16:00\nB,8,06:00,2026-03-03,08:00"
    assert rows_of("deadlines", content, "release", "deadline") == [(2, 16), (6, 32)]


@pytest.mark.parametrize(
    ("due", "hours"),
    [("20260302", 24), ("46084", 48), ("Wed 3/4/26", 72), ("Wed", 72), ("Tue 14:00", 38), ("PT30H", 30)],
)
def test_due_dates_in_any_spelling(due, hours):
    assert rows_of("deadlines", f"Order,Processing,Due date\nA,1,{due}", "deadline") == [hours]


def test_a_duration_beside_a_due_date_is_not_its_time():
    assert rows_of("timetable", "Order,Work,Due date,Setup\nA,1,2026-03-02,0:30", "due") == [24]


digits = st.integers(7, 16).flatmap(lambda it: st.integers(1, 10**it).map(lambda steps: Fraction(steps, 10**it)))
cut_fractions = st.sampled_from(["0.3333333", "0.6666667", "0.1666667", "0.142857143"]).map(Fraction)


@given(st.lists(digits | cut_fractions, min_size=1, max_size=30))
def test_rounding_never_makes_a_case_that_just_fits_impossible(times):
    def written(value):
        return f"{int(value)}.{int(value % 1 * 10**16):016}"

    rows = ((f"A{at}", written(it), written(sum(times))) for at, it in enumerate(times))
    case = MODELS["deadlines"].example.replace(capacity=None)
    case = with_rows(case, read_rows(csv(("Order", "Processing", "Deadline"), *rows), Choices(), case))
    assert solve(case, "coordinate").status == "optimal"
