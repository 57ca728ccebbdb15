from contextlib import suppress
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.timetables.reading import read_timetable, with_timetable

MONDAY = {"start": "2026-03-02T06:00", "time_unit": "h"}


@pytest.fixture
def read(five_orders):
    def read(text, choices=None, **changes):
        case = five_orders.replace(**changes)
        imported = read_timetable(text, choices or Choices(), case)
        return with_timetable(case, imported), " ".join(imported.understood.notes)

    return read


def times(case):
    return [departure.time for departure in case.regular.departures]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time\n0\n8\n16\n24", [0, 8, 16, 24]),
        ("8\n16", [8, 16]),
        ("14:00", [8]),
        ("Departure (min);Trucks\n90;1\n30;2\nTotal;3", [1.5, 0.5]),
        ("Departure,Time\n1,14:00\n2,22:00\n3,06:00\n4,2:30 PM", [8, 16, 24, 32.5]),
        ("Leaves\n05:00\n30:00", [23, 24]),
        ("Date\n2026-03-02 14:00\n2026-03-04T06:00", [8, 48]),
        ("Date;Time\n02.03.2026;14:00\n;22:00\n04.03.2026;06:00", [8, 16, 48]),
        ("Day,Time\n1,14:00\n3,06:00", [8, 48]),
        ("every 8 hours from 06:00, 2 vehicles", [0, 8, 16, 24, 32]),
        ("Every 90 min from 07:00 until 10:00", [1, 2.5, 4]),
        ("every 1,5 h from 7am, 2 times.", [1, 2.5]),
        ("two trucks every 1:30 from 3 to 6", [3, 4.5, 6]),
        ("every 4 hours from 10 pm to 6 am", [16, 20, 24]),
        ("every 12 h from 06:00 until 06:00", [0, 12, 24]),
        ("daily at 08:00 and 18:00 for 2 days", [2, 12, 26, 36]),
        ("every day from 2026-03-03 07:00 until 2026-03-04", [25, 49]),
        ("every 15, unlimited vehicles", [15, 30]),
    ],
)
def test_departures_count_from_the_start(read, text, expected):
    assert times(read(text, **MONDAY)[0]) == expected


def test_equal_times_are_added_up(read):
    case, notes = read("time,vehicles\n8,2\n8,\n9,unlimited\n9,1\n10,0")
    assert [(each.time, each.vehicles) for each in case.regular.departures] == [(8, 3), (9, None), (10, 0)]
    assert "added up: 8, 9." in notes
    assert (case.start, case.time_unit) == (None, "")


def test_whatever_is_assumed_is_stated(read):
    case, notes = read("22:00\n06:00")
    assert (times(case), case.time_unit, case.start) == ([22, 30], "h", None)
    for words in ["assumed to be in h", "assumed to start at 00:00", "next day: row 2", "a departure has one"]:
        assert words in notes
    case, notes = read("time\n2026-03-03 08:00\n2026-03-02 08:00", time_unit="min")
    assert (times(case), case.start) == ([1920, 480], datetime(2026, 3, 2))
    assert "start on 2026-03-02 at 00:00" in notes


def test_an_open_rule_has_places_for_all_orders_after_the_last_is_made(read):
    case, notes = read("every 10, 1 vehicle")
    made = sum(order.m1 for order in case.orders)
    assert len([time for time in times(case) if time >= made]) == 2  # Five orders, three to a vehicle.
    assert "has no end" in notes


def test_dates_that_lost_their_format_are_pointed_out(read):
    case, notes = read("time\n46094.25\n46095.5", time_unit="h")
    assert (case.start, times(case)) == (datetime(2026, 3, 13), [6, 36])
    assert "lost their format" in notes
    assert times(read("time\n480\n46095")[0]) == [480, 46095]


def test_day_or_month_first_is_asked(read):
    with pytest.raises(AmbiguousInputError, match="--dates day-first"):
        read("time\n03/04/2026 06:00", **MONDAY)
    assert times(read("time\n03/04/2026 06:00", Choices(dates="month-first"), **MONDAY)[0]) == [48]


@pytest.mark.parametrize(
    ("text", "changes", "message"),
    [
        ("time,vehicles\nsoon,1\n8,-1", {}, r"(?s)row 2, column time: .*row 3, column vehicles: "),
        ("time\n06:00\n8", {}, "row 3, column time: .*a plain number among clock times"),
        ("time\n2026-03-01 06:00", MONDAY, "before the case starts"),
        ("time\n06:00", {"time_unit": "shifts"}, 'unit "shifts" is not known'),
        ("time,vehicles", {}, "no departures"),
        ("8", {"regular": None}, "no regular vehicles"),
        ("every 8 hours except holidays", {}, 'cannot read "except holidays"'),
        ("every 8 moons", {}, 'found "moons"'),
        ("every 0 h", {}, "above 0"),
        ("every 8 h from 25:00", {}, "expected a clock time"),
        ("every 8 h, -2 vehicles", {}, "cannot read"),
        ("every 8 from 16 until 8", {}, "ends before"),
        ("every 1 s", MONDAY, "more than 5,000 departures"),
    ],
)
def test_a_wrong_timetable_gets_its_cause(read, text, changes, message):
    with pytest.raises(InvalidInputError, match=message):
        read(text, **changes)


WORDS = (
    "every from until at for and , times vehicles h days 0 8 1/0 1.5 06:00 99:99 7pm 2026-03-02 9999-12-31 9999999999"
)


@given(words=st.lists(st.sampled_from(WORDS.split()), max_size=7))
def test_any_rule_gives_departures_or_a_message(read, words):
    with suppress(InvalidInputError):
        assert times(read(" ".join(["every", *words]))[0])
