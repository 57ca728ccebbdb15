"""What was given as a clock time stays at that clock time when the start moves."""

from datetime import datetime

import pytest

from scheduling import InvalidInputError
from scheduling.files.cases.case_file import case_text, parse_case, read_case
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.overrides import Overrides
from scheduling.files.cases.routing.sheets import with_order_table
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.files.tables.records import with_rows
from scheduling.files.timetables.reading import read_timetable, with_timetable
from scheduling.models import MODELS
from tests.files.tables.sheets import read_rows

MONDAY, SUNDAY_AT_SIX, AT_SIX = datetime(2026, 3, 2), datetime(2026, 3, 1, 6), datetime(2026, 3, 2, 6)
RULE = "every day at 10:00 and 15:00 for 1 day"


@pytest.fixture
def timetabled(five_orders):
    def timetabled(text, start=MONDAY):
        case = five_orders.replace(start=start, time_unit="h")
        return with_timetable(case, read_timetable(text, Choices(), case))

    return timetabled


def times(case):
    return [departure.time for departure in case.regular.departures]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (RULE, [4, 9]),
        ("10:00\n15:00", [4, 9]),
        ("2026-03-02 10:00\n2026-03-02 15:00", [28, 33]),
        ("Mon 10:00\nMon 15:00", [28, 33]),
        ("10\n15", [10, 15]),
        ("every 5 from 10, 2 times", [10, 15]),
    ],
)
def test_departures_stay_as_they_were_given(timetabled, text, expected):
    assert times(with_start(timetabled(text), SUNDAY_AT_SIX)[0]) == expected


def test_a_first_start_and_a_cleared_one(timetabled):
    case = timetabled(RULE, None)
    started, _ = with_start(case, AT_SIX)
    assert (times(started), with_start(started, None)[0]) == ([4, 9], case)


def test_a_departure_before_the_new_start_is_named(timetabled):
    case, note = with_start(timetabled(RULE), MONDAY.replace(hour=12))
    assert (times(case), note[:20]) == ([3], "1 departure now lies")


def test_plain_numbers_replace_clock_times(timetabled):
    case = timetabled(RULE)
    assert not with_timetable(case, read_timetable("8\n9", Choices(), case)).clock_times


def test_files_and_links_remember_it(timetabled):
    case = timetabled(RULE)
    assert decode_link(encode_link(case)).case == parse_case(case_text(case)) == case
    for content in (case_text(case), case_workbook(case)):
        assert read_case(content, Choices()).case == case
        assert read_case(content, Choices(), Overrides(start=AT_SIX)).case == with_start(case, AT_SIX)[0]


def test_releases_deadlines_and_windows_stay_too():
    case = MODELS["deadlines"].example.replace(start=MONDAY)
    table = "Order,Work,Release,Deadline\nA,1,,2026-03-02 16:00\nB,1,08:00,2026-03-03"
    case = with_rows(case, read_rows(table, Choices(), case))
    assert [(it.release, it.deadline) for it in with_start(case, AT_SIX)[0].orders] == [(0, 10), (2, 42)]
    with pytest.raises(InvalidInputError, match='after the “Deadline” of order "A"'):
        with_start(case, MONDAY.replace(hour=17))
    table = "Order,Customer,Quantity,Pallets,From,To\nA-101,Dairy,1,1,08:00,16:00"
    case, _ = with_order_table(MODELS["routing"].example.replace(start=MONDAY), table, Choices())
    assert with_start(case, AT_SIX)[0].orders[0].window == (2, 10)
