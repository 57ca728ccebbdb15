"""Hours, sizes and due dates in every kind of file."""

import json
from datetime import datetime
from pathlib import Path

import pytest
from typer.testing import CliRunner

from scheduling import load_case
from scheduling.cli.commands import command
from scheduling.files.cases.case_file import case_text, parse_case, read_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.timetables.reading import read_timetable
from scheduling.interstage.case import open_time
from tests.files.tables.sheets import MONDAY, notes, read_orders, read_rows, refusal, xlsx
from tests.files.tables.test_dates import departures

TABLE = "Order,M1,M2,Pallets,Due date,Due time,Setup (min)\nA,2,3,2.4,2026-03-03,14:00,5\nB,8,4,1,,,5"


@pytest.fixture
def plain(five_orders):
    return five_orders.replace(time_unit="h", start=MONDAY)


@pytest.fixture
def week(plain):
    first, *others = plain.orders
    hours = {"m1": {"every": 24, "open": [[6, 14], ["44/3", 22]], "closed": [[48, 72]]}, "m2": "Mon-Fri 07:00-23:00"}
    return plain.replace(orders=[first.replace(size=3, due=40), *others], working_hours=hours, load_unit="pallets")


def sizes_and_dues(orders):
    return [(order.size, order.due) for order in orders]


def test_a_week_loads_again_as_an_equal_case(week):
    for case in (week, week.replace(load_unit=""), week.replace(pins=[{"name": "Same", "case": week}])):
        assert parse_case(case_text(case)) == decode_link(encode_link(case)).case == case
        assert read_case(case_workbook(case), Choices()).case == case


def test_a_released_week_loads_as_an_equal_case(week):
    """Never write these files again: they stand for those that users have kept."""
    released = Path(__file__).parent / "released"
    assert load_case(released / "week_1.json") == load_case(released / "week_3.xlsx") == week
    assert decode_link((released / "week_1.txt").read_text().strip()).case == week


def test_a_case_without_them_is_written_as_before(plain):
    fields = json.loads(case_text(plain))
    assert not {"working_hours", "load_unit"} & fields.keys()
    assert list(fields["orders"][0]) == ["id", "m1", "m2"]
    assert ["Format", 1] in [row[:2] for row in read_sheets(case_workbook(plain), Choices())[0].rows]


def test_an_edited_workbook_keeps_them(week):
    case = week.replace(load_unit="")
    sheets = {it.name: list(map(list, it.rows)) for it in read_sheets(case_workbook(case), Choices())}
    sheets["Orders"][2][1] = 9
    assert sizes_and_dues(read_case(xlsx(**sheets), Choices()).case.orders) == sizes_and_dues(case.orders)
    next(row for row in sheets["Terms"] if row[0] == "Second plant's hours")[1] = "Mon 6-14, Mon 9-12"
    assert "Second plant's hours: Mon 06:00-14:00 and Mon 09:00-12:00 overlap" in refusal(
        read_case, xlsx(**sheets), Choices()
    )


def test_the_columns_are_offered_but_not_used_unasked():
    assert sizes_and_dues(read_orders(TABLE, Choices(), "h").rows) == [(1, None)] * 2
    for words in (
        "could give each order's size, but is not used",
        "--column size=Pallets",
        '"due=Due time"',
        "like setups",
    ):
        assert words in notes(TABLE)
    assert "could give" not in notes("Order,M1,M2,Size\nA,1,2,XL")


@pytest.mark.parametrize(
    "choices",
    [Choices(offered="use"), *(Choices(columns={"size": "Pallets", "due": it}) for it in ("Due date", "Due time"))],
)
def test_the_columns_are_used_once_chosen(plain, choices):
    case, (understood,) = form_of("interstage").with_orders(plain, TABLE, choices)
    assert (sizes_and_dues(case.orders), case.load_unit) == ([(3, 38), (1, None)], "pallets")
    assert "rounded up (row 2)" in " ".join(understood.notes)


def test_a_case_that_has_them_takes_them_from_a_table(plain, week, tmp_path):
    assert sizes_and_dues(read_rows(TABLE, Choices(), week).rows) == [(3, 38), (1, None)]
    assert sizes_and_dues(read_rows(TABLE, Choices(), plain.replace(load_unit="pallets")).rows) == [
        (3, None),
        (1, None),
    ]
    (tmp_path / "week.json").write_text(case_text(week))
    (tmp_path / "orders.csv").write_text(TABLE.replace("2026-03-03", "2026-03-01"))
    refused = CliRunner().invoke(
        command, ["solve", str(tmp_path / "week.json"), "--orders", str(tmp_path / "orders.csv")]
    )
    assert "2026-03-01 14:00 is before the case starts" in refused.output


@pytest.mark.parametrize(
    ("rule", "times"),
    [
        ("Mon-Fri at 10:00 and 15:00 for 2 days", [10, 15, 34, 39]),
        ("weekdays at 10 and 15, 11 times", [10, 15, 34, 39, 58, 63, 82, 87, 106, 111, 178]),
        ("Mon, Wed, Fri 08:00, 2 trucks, for 1 week", [8, 56, 104]),
        ("every Tuesday at 6 am until 2026-03-10", [30, 198]),
        ("at 9 on Saturdays, 2 times", [129, 297]),
        ("Mon-Tue 10:00, Sat 8:00 and 11:00 for 6 days", [10, 34, 128, 131]),
        ("Thu-Fri every 4 hours from 06:00 until 14:00, 7 times", [78, 82, 86, 102, 106, 110, 246]),
        ("daily at 10 except Tue-Sat, 3 times", [10, 154, 178]),
        ("Mon-Sun at 10, 2 times", [10, 34]),
    ],
)
def test_rules_take_weekdays(rule, times):
    assert departures(rule) == times


def test_a_rule_starts_on_the_right_day_and_keeps_its_vehicles(plain):
    assert departures("Mon-Fri at 10, 2 times", datetime(2026, 3, 6, 12)) == [70, 94]
    assert read_timetable("Mon, Wed, Fri 08:00, 2 trucks", Choices(), plain).departures[0].vehicles == 2
    assert "names no time of day" in refusal(departures, "Mon-Fri")


def test_an_open_rule_runs_until_all_pallets_can_leave_after_the_last_shift(week):
    made = open_time(week, "m1").first(30)
    later = [it for it in read_timetable("Mon-Fri at 10", Choices(), week).departures if it.time >= made]
    assert (made > 30, len(later)) == (True, 3)  # Seven pallets, three to a truck.
