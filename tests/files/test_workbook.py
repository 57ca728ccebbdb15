import csv
import io
import json
import zipfile
from datetime import datetime, time
from fractions import Fraction
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from scheduling import InterstageCase, InvalidInputError, Order, Pin, Scenario, load_case, load_orders, save_case, solve
from scheduling.files.cases.case_file import case_text, holds_case, parse_case, read_case
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.overrides import Overrides
from scheduling.files.cases.workbook.reading import case_in
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.choices import AmbiguousInputError, Choices
from scheduling.files.results.exports import comparison_csv, result_csv, result_json
from scheduling.files.sheets.cells import Sheet

RELEASED = Path(__file__).with_name("released")
AWKWARD = ["=1+1", "007", " a ", "a\r\nb", "\x00\x1b", "_x0041_x0042_", "<r>x</r>", "Order", "NA", "1e3", "#", "Total"]
EVERYTHING = {
    "name": "Łódź =1+1",
    "description": "A made-up case.\nIt sets every field.",
    "time_unit": "h",
    "currency": "€",
    "start": "2026-03-02T06:00",
    "names": {"manufacturer": "Maker", "3pl": "Carrier", "m1": "Cutting", "m2": "Sewing"},
    "time_value": "12.5",
    "responsiveness": 30,
    "regular": {
        "capacity": None,
        "travel": "2/3",
        "cost": "10.1",
        "departures": [{"time": 8, "vehicles": None}, {"time": "1/7", "vehicles": 0}],
    },
    "express": {"capacity": 2, "travel": 1, "return": "0.5", "cost": 7, "vehicles": 3},
    "orders": [
        {"id": "007", "m1": "2/3", "m2": "1/100003"},
        {"id": " =A1 ", "m1": 0, "m2": "0.1"},
        {"id": "Total", "m1": "2/3", "m2": "0.1"},
    ],
}


def cells(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def read(sheets, **choices):
    """Skips the process that the reader starts for each file."""
    found = [Sheet(name, [[None if c == "" else c for c in row] for row in rows]) for name, rows in sheets.items()]
    return case_in(found, Choices(**choices), Overrides())


def edited(terms=(), content=None, **sheets):
    book = cells(content or template_workbook())
    for label, value in dict(terms).items():
        row = next((row for row in book["Terms"] if row[0] == label), None)
        book["Terms"].append([label, value]) if row is None else row.__setitem__(1, value)
    return book | sheets


def notes(imported):
    return " ".join(note for account in imported.understood for note in account.notes)


texts = st.text(max_size=12) | st.sampled_from([*AWKWARD, "min", "shifts", " H "])
moments = st.datetimes() | st.datetimes().map(lambda moment: moment.replace(microsecond=0))
capacities, fleets = st.none() | st.integers(1, 10**9), st.none() | st.integers(0, 9)


@st.composite
def cases(draw):
    step = draw(st.sampled_from([1, 3, 100, 3600, 100_003, 10**8]))
    amounts = st.integers(0, 10**9).map(lambda steps: Fraction(steps, step))
    record = st.fixed_dictionaries
    mode = {"capacity": capacities, "travel": amounts, "cost": amounts}
    departures = st.lists(record({"time": amounts, "vehicles": fleets}), max_size=5, unique_by=lambda d: d["time"])
    modes = {
        "regular": record(mode | {"departures": departures}),
        "express": record(mode | {"return": amounts, "vehicles": fleets}),
    }
    order = record({"id": texts.filter(str.strip), "m1": amounts, "m2": amounts})
    optional = dict.fromkeys(["name", "description", "time_unit", "currency"], texts)
    optional |= {"start": moments, "time_value": amounts, "responsiveness": amounts}
    optional |= {"names": record({}, optional=dict.fromkeys(["manufacturer", "3pl", "m1", "m2"], texts))}
    offered = {name: modes[name] for name in draw(st.sampled_from([["regular"], ["express"], list(modes)]))}
    orders = st.lists(order, min_size=1, max_size=5, unique_by=lambda order: order["id"])
    return InterstageCase(**draw(record({"orders": orders, **offered}, optional=optional)))


@settings(max_examples=60)
@given(cases())
@example(InterstageCase(**EVERYTHING | {"orders": [{"id": name, "m1": 1, "m2": 1} for name in AWKWARD]}))
def test_every_case_comes_back_equal(case):
    assert read(cells(case_workbook(case))).case == case


@settings(max_examples=25)
@given(cases(), st.lists(st.tuples(texts.filter(str.strip), cases()), min_size=1, max_size=3))
@example(InterstageCase(**EVERYTHING), [(name, InterstageCase(**EVERYTHING)) for name in AWKWARD[:6]])
def test_every_pin_comes_back_equal(case, pinned):
    pins = {pin.name: pin for pin in (Pin(name=name, case=variant) for name, variant in pinned)}
    case = case.replace(pins=list(pins.values()))
    assert read(cells(case_workbook(case))).case == case
    assert parse_case(case_text(case)) == case
    assert decode_link(encode_link(case)).case == case


@pytest.mark.parametrize("name", ["format_1.xlsx", "format_1.json"])
def test_files_of_earlier_releases_open_whole(name):
    assert load_case(RELEASED / name) == InterstageCase(**EVERYTHING)


def test_a_released_workbook_still_opens_after_an_edit():
    book = edited({"Express price": 8}, (RELEASED / "format_1.xlsx").read_bytes())
    book["Orders"][-1] = ["New", "1:30", 2]
    book["Timetable"].append(["20:00", 2])
    book["Timetable"][1:3] = [["14:00", "Unlimited"]]
    case = read(book).case
    assert (case.express.cost, case.orders[0].m1, case.orders[-1].m1) == (8, Fraction(2, 3), Fraction(3, 2))
    assert [(each.time, each.vehicles) for each in case.regular.departures] == [(8, None), (14, 2)]


def test_the_suffix_chooses_what_is_saved_and_the_content_what_is_read(five_orders, tmp_path):
    save_case(five_orders, tmp_path / "case.XLSX")
    renamed = (tmp_path / "case.XLSX").rename(tmp_path / "case.json")
    assert zipfile.is_zipfile(renamed)
    assert holds_case(renamed.read_bytes())
    assert load_case(renamed) == five_orders
    with pytest.raises(InvalidInputError, match="written as"):
        save_case(five_orders, tmp_path / "case.ods")


def test_a_workbook_of_orders_is_no_case(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "orders.xlsx") as book:
        sheet = book.add_worksheet("Week 9")
        sheet.write_row(0, 0, ["Name", "M1 (min)", "M2 (min)"])
        sheet.write_row(1, 0, ["T", 90, 30])
    assert not holds_case((tmp_path / "orders.xlsx").read_bytes())
    assert load_orders(tmp_path / "orders.xlsx", time_unit="h") == (Order(id="T", m1=1.5, m2=0.5),)
    with pytest.raises(InvalidInputError, match='has "Week 9", and no sheet "Terms"'):
        load_case(tmp_path / "orders.xlsx")


@pytest.mark.parametrize("choice", [{"decimal": "dot"}, {"shet": "A"}, {"columns": {"m3": "A"}}, {"columns": "A"}])
def test_a_wrong_choice_is_refused(choice):
    with pytest.raises(InvalidInputError, match=f"^{next(iter(choice))}: "):
        load_orders("unread.csv", **choice)


def test_results_stand_beside_a_case_that_loads_again(five_orders):
    case = five_orders.replace(name="=1+1", time_unit="h", currency="=2+2", start="2026-03-02T06:00")
    content = case_workbook(case, [solve(case, scenario) for scenario in Scenario])
    book = cells(content)
    assert read_case(content, Choices()).case == case
    assert list(book)[:5] == ["Comparison", "Terms", "Orders", "Timetable", "Manufacturer dominates"]
    assert book["Comparison"][0][0] == "=1+1"
    assert book["Comparison"][4][:7] == ["3PL dominates", 43, datetime(2026, 3, 4, 1), 20, -3, 11, "Proven optimal"]
    assert [(row[1], row[3]) for row in book["Front"][3:]] == [(37, 31), (38, 24), (43, 20)]
    assert [row[0] for row in book["3PL negotiates"][4:]] == ["1", "3", "2", "5", "4"]
    assert sum(row[6] for row in book["Trips"] if row[0] == "3PL's pick") == 24
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_scenario_with_no_plan_gives_its_reason(five_orders):
    case = five_orders.replace(responsiveness=1)
    results = [solve(case, scenario) for scenario in Scenario]
    book = cells(case_workbook(case, results))
    assert book["Comparison"][3][3] == "Proven impossible"
    assert results[0].reason in book["Comparison"][3][4]
    assert list(book)[4:] == ["Fastest plan", "Cheapest plan", "Trips", "Front"]
    assert "Proven impossible" in result_csv(case, results[0]).decode()


def test_csv_and_json_hold_a_result_and_no_formula(five_orders):
    case = five_orders.replace(orders=[Order(id="=1+1", m1=2, m2=3), Order(id="é, 007", m1=4, m2=1)])
    result = solve(case, "manufacturer-dominates")
    rows = list(csv.DictReader(io.StringIO(result_csv(case, result).decode("utf-8-sig"))))
    assert [(row["Order"], row["Made"]) for row in rows] == [("'=1+1", "2"), ("é, 007", "6")]
    assert json.loads(result_json(case, result))["plan"]["sequence"] == ["=1+1", "é, 007"]
    assert f"Manufacturer dominates,{result.makespan},{result.cost}," in comparison_csv(case, [result]).decode()


def test_the_template_is_a_case_and_takes_values_as_people_type_them():
    assert len(read(edited()).case.orders) == 5
    typed = {"Regular travel time": time(1, 30), "Express travel time": "45 min", "Regular trip price": "1.234,50 €"}
    typed |= {"Start": "13.03.2026 06:00", "Express capacity": " Unlimited", "Delivery promise": "", "Name": ""}
    case = read(edited(typed, Orders=[["Job", "P1", "P2"], ["A", 1, 2], ["B", 3, 4], ["Total", 4, 6]])).case
    assert (case.regular.travel, case.express.travel, case.regular.cost) == (1.5, 0.75, 1234.5)
    assert (case.start, case.express.capacity, case.responsiveness) == (datetime(2026, 3, 13, 6), None, None)
    assert (case.name, len(case.orders)) == ("Untitled case", 2)


def test_a_new_time_unit_converts_whatever_is_labelled_with_the_old():
    content = case_workbook(InterstageCase(**EVERYTHING | {"orders": [{"id": "A", "m1": 2, "m2": 1}]}))
    case = read(edited({"Time unit": "min"}, content)).case
    assert (case.orders[0].m1, case.regular.travel, case.regular.departures[0].time) == (120, 40, 480)
    assert case.time_value == Fraction(125, 600)


def test_a_home_made_workbook_with_a_rule():
    terms = [["Our deal"], [None, "regular.capacity", 2], [None, "Regular travel (min)", 30], [None, "regular cost", 9]]
    terms += [[None, "Unit", "h"], [None, "Departures", "every 8 hours from 06:00, 2 vehicles"]]
    imported = read({"Sheet1": [["id", "m1", "m2"], ["A", 7, 1]], "Sheet2": terms})
    assert (imported.case.regular.travel, imported.case.express) == (0.5, None)
    assert [(each.time, each.vehicles) for each in imported.case.regular.departures] == [(6, 2), (14, 2)]
    assert "assumed to start at 00:00" in notes(imported)


def test_the_faults_of_all_sheets_come_at_once():
    terms = {"Regular trip price": -1, "Regular capacity": 2.5, "Express travel time": "soon", "Express vehicles": ""}
    terms |= {"Start": "06:00", "Delivery promis": 3, "regular.travel": 4}
    orders, timetable = [["Order", "M1", "M2"], ["A", -1, 1], ["A", 1, 1]], [["Departure", "Vehicles"], [8, 1.5]]
    with pytest.raises(InvalidInputError) as error:
        read(edited(terms, Orders=orders, Timetable=timetable))
    expected = [
        'row 7, Start: found "06:00", expected a date and time',
        "row 17, Regular capacity: found 2.5, expected a whole number",
        "row 19, Regular trip price: found -1, expected a number from 0",
        'row 23, Express travel time: found "soon"',
        'row 26, Express vehicles: is missing; give a number or "unlimited"',
        '"Delivery promis" is not a known term; did you mean "Delivery promise"?',
        '"regular.travel" is also given in row 18',
        'sheet "Orders", row 2, column M1',
        'sheet "Orders", row 3, column Order',
        'sheet "Timetable", row 2, column Vehicles',
    ]
    for problem, words in zip(error.value.problems, expected, strict=True):
        assert words in str(problem)


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"Format": 5, "Novelty": 1}, "has format 5, and this version reads format 4; update Interstage$"),
        ({"Model": "knapsack"}, 'found "knapsack", expected "interstage"'),
        ({"Timetable rule": "every 8 h"}, "has departures too"),
    ],
)
def test_a_workbook_that_cannot_be_followed_is_refused(terms, message):
    with pytest.raises(InvalidInputError, match=message):
        read(edited(terms))


def test_an_ambiguous_term_is_asked_about():
    with pytest.raises(AmbiguousInputError, match=r"row 19, Regular trip price: .*--decimal"):
        read(edited({"Regular trip price": "1,250"}))
    assert read(edited({"Regular trip price": "1,250"}), decimal="point").case.regular.cost == 1250


def test_a_term_that_is_typed_over_is_no_longer_assumed(five_orders):
    saved = case_workbook(five_orders.replace(assumed=["regular.cost", "express.cost", "regular.departures"]))
    case = read(edited({"Express trip price": 8, "Bargaining power": 0.4}, saved)).case
    assert (case.assumed, case.deal.power) == (("regular.cost", "regular.departures"), Fraction(2, 5))
