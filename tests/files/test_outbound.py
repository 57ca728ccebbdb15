import csv
import io
import json
from datetime import datetime
from fractions import Fraction
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduling import (
    DeadlinesCase,
    InvalidInputError,
    RoundsCase,
    TimetableCase,
    generate_case,
    load_case,
    load_orders,
    solve,
)
from scheduling.common.case import Case
from scheduling.files.cases.case_file import case_text, parse_case, read_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.samples import samples
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.choices import Choices
from scheduling.files.results import exports
from scheduling.files.sheets.opening import read_sheets
from scheduling.files.tables.records import with_rows
from scheduling.files.timetables.reading import read_timetable, with_timetable
from scheduling.models import MODELS
from scheduling.solving import scenarios_of
from tests.conftest import OUTBOUND
from tests.files.tables.sheets import read_rows

RELEASED = Path(__file__).parent / "released"
MONDAY = datetime(2026, 3, 2, 6)
DEADLINES, TIMETABLE, ROUNDS = (MODELS[model].example for model in ("deadlines", "timetable", "rounds"))

amounts = st.integers(0, 1000) | st.builds(Fraction, st.integers(0, 10**5), st.sampled_from([3, 7, 10, 1000]))
ids = st.sampled_from(["007", "=1+1", "Total", "1:30", " a ", "#"]) | st.text(min_size=1, max_size=6).filter(str.strip)
capacities = st.none() | st.integers(1, 9)
about = {
    "capacity": capacities,
    "name": st.text(max_size=8),
    "time_unit": st.sampled_from(["", "h", "min", "shifts"]),
    "start": st.none() | st.just(MONDAY),
}


def orders(**fields):
    order = st.fixed_dictionaries({"id": ids, "processing": amounts, **fields})
    return st.lists(order, min_size=1, max_size=4, unique_by=lambda it: it["id"])


def cases(kind, **fields):
    return st.fixed_dictionaries({**about, **fields}).map(lambda drawn: kind(**drawn))


departures = st.fixed_dictionaries({"time": amounts, "vehicles": capacities | st.just(0)})
CASES = {
    "deadlines": cases(
        DeadlinesCase,
        orders=orders(release=amounts, deadline=amounts),
        trip_cost=amounts,
        split_production=st.booleans(),
        split_delivery=st.booleans(),
    ),
    "timetable": cases(
        TimetableCase,
        orders=orders(weight=amounts, due=st.none() | amounts),
        departures=st.lists(departures, max_size=3, unique_by=lambda it: it["time"]),
    ),
    "rounds": cases(
        RoundsCase,
        orders=orders(from_plant=amounts, to_next=amounts, weight=amounts, due=st.none() | amounts),
        objective=st.sampled_from(list(form_of("rounds").terms[-1].choices)),
    ),
}


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def loaded(content):
    return read_case(content, Choices()).case


def sheets_of(content):
    return {sheet.name: sheet.rows for sheet in read_sheets(content, Choices())}


def column(case, name):
    return [getattr(order, name) for order in case.orders]


@pytest.mark.parametrize("model", CASES)
@settings(max_examples=6)
@given(data=st.data())
def test_every_form_loads_again_as_an_equal_case(model, data):
    case = data.draw(CASES[model])
    assert parse_case(case_text(case)) == case
    assert decode_link(encode_link(case)).case == case
    assert loaded(case_workbook(case)) == case


@pytest.mark.parametrize("model", OUTBOUND)
def test_released_files_still_load(model):
    text = (RELEASED / f"{model}_1.json").read_text(encoding="utf-8")
    case = load_case(RELEASED / f"{model}_1.xlsx")
    assert json.loads(case_text(case)) == json.loads(text)
    assert parse_case(text) == case == decode_link((RELEASED / f"{model}_1.txt").read_text()).case


@pytest.mark.parametrize("model", CASES)
def test_every_field_is_declared(model):
    form = form_of(model)
    own = set(form.model.case_type.model_fields) - set(Case.model_fields)
    assert {part.path for part in (*form.terms, *form.tables)} >= own
    for table in form.tables:
        assert [field.name for field in table.fields] == list(table.record.model_fields)


@pytest.mark.parametrize("model", OUTBOUND)
def test_the_template_reads_the_same_once_edited(model):
    sheets = sheets_of(template_workbook(model))
    sheets["Terms"] = [row for row in sheets["Terms"] if row[0] != "Checksum"]
    assert loaded(workbook(**sheets)) == MODELS[model].example


@pytest.mark.parametrize("model", OUTBOUND)
def test_samples_and_random_cases_are_of_their_model(model):
    assert {case.model for case in samples(model).values()} == {model}
    case = generate_case(6, 3, model=model)
    assert (case.model, len(case.orders)) == (model, 6)
    assert case == generate_case(6, 3, model=model) != generate_case(6, 4, model=model)
    with pytest.raises(InvalidInputError, match="promise: is a factor of interstage cases"):
        generate_case(6, 3, model=model, promise="tight")


@pytest.mark.parametrize("model", CASES)
def test_results_go_out_with_dates_and_leave_the_case_as_it_was(model):
    case = MODELS[model].example.replace(start=MONDAY)
    results = [solve(case, scenario) for scenario in scenarios_of(case)]
    content = case_workbook(case, results)
    assert loaded(content) == case
    last = list(sheets_of(content).values())[-1]
    assert MONDAY in last[3]
    rows = list(csv.DictReader(io.StringIO(exports.result_csv(case, results[-1]).decode("utf-8-sig"))))
    assert sorted(row["Order"] for row in rows) == column(case, "id")
    assert (rows[0]["Started"], rows[0]["Plan status"]) == ("2026-03-02 06:00:00", "Proven optimal")


@pytest.mark.parametrize("model", ["interstage", "rounds"])
@pytest.mark.parametrize("order", [(0, 2, 1, 3), (3, 1, 2, 0), (0, 3, 2, 1)])
def test_the_columns_of_the_terms_may_stand_in_any_order(model, order):
    template = template_workbook(model)
    sheets = sheets_of(template)
    sheets["Terms"] = [[row[at] for at in order] for row in sheets["Terms"]]
    assert loaded(workbook(**sheets)) == loaded(template)


def test_typed_terms_are_not_said_to_be_skipped():
    content = case_workbook(ROUNDS.replace(start=MONDAY))
    assert read_case(content, Choices()).understood[0].notes == ()


def test_terms_with_no_values_are_called_that():
    with pytest.raises(InvalidInputError, match="no term has a value"):
        loaded(workbook(Terms=[["Regular capacity", None, 3], ["Regular price", None, 5]]))


def test_faults_of_all_sheets_come_together():
    terms = [["Model", "deadlines"], ["Work may be interrupted", "perhaps"], ["Regular price", 4]]
    with pytest.raises(InvalidInputError) as refusal:
        loaded(workbook(Terms=terms, Orders=[["Order", "Processing", "Deadline"], ["A", 1, "soon"]]))
    causes = ('expected "yes" or "no"', 'of the model "deadlines"', "Capacity: is missing", 'found "soon"')
    assert [cause in str(problem) for cause, problem in zip(causes, refusal.value.problems, strict=True)] == [True] * 4


def test_an_assumed_start_suits_both_the_orders_and_the_timetable():
    case = loaded(
        workbook(
            Terms=[["Model", "timetable"], ["Capacity", "unlimited"]],
            Orders=[["Job", "Processing", "Due"], ["A", 2, datetime(2026, 3, 3, 9)]],
            Timetable=[["Departure"], [datetime(2026, 3, 2, 8)]],
        )
    )
    assert (case.start, column(case, "due"), case.departures[0].time) == (datetime(2026, 3, 2), [33], 8)


@pytest.mark.parametrize(
    ("release", "deadline", "times", "note"),
    [
        ("2", "9.5", (2, Fraction(19, 2)), ""),
        ("30 min", "2 days", (Fraction(1, 2), 48), ""),
        ("", "2:30 pm", (0, Fraction(17, 2)), ""),
        ("22:00", "07:00", (16, 25), "on the next day"),
        ("2026-03-02 08:00", "2026-03-03 00:00", (2, 18), ""),
        ("2026-03-03", "2026-03-03", (18, 42), "to the end of that day"),
        ("2026-02-27", "13/03/2026 06:00", (0, 264), "counts as the start"),
    ],
)
def test_moments_are_numbers_clock_times_or_dates(release, deadline, times, note):
    text = f"Job,Duration (min),Release date,Due date\nA,90,{release},{deadline}\n"
    imported = read_rows(text, Choices(), DEADLINES.replace(start=MONDAY))
    (order,) = imported.rows
    assert (order.processing, order.release, order.deadline) == (Fraction(3, 2), *times)
    assert note in " ".join(imported.understood.notes)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,2026-03-01 10:00", "row 2, column deadline: 2026-03-01 10:00 is before the case starts"),
        ("A,1,14:00\nB,1,9", "row 3, column deadline: .* a plain number among clock times"),
        ("A,1,soon", "expected a number, a clock time"),
        ("A,1,9999-12-31", "past the end of the calendar"),
        ("A,1,", "row 2, column deadline: is empty"),
        ("A,1,2\nA,1,2", "also in row 2"),
        ("", "a header and no orders"),
    ],
)
def test_a_faulty_table_names_the_place(rows, message):
    with pytest.raises(InvalidInputError, match=message):
        read_rows(f"id,processing,deadline\n{rows}\n", Choices(), DEADLINES.replace(start=MONDAY))


def test_a_date_and_a_time_may_have_a_column_each():
    text = "Order,Work,Due date,Due time\nA,1,2026-03-03,08:00\nB,1,2026-03-03,\nC,1,2026-03-03,00:00\nD,1,,\n"
    imported = read_rows(text, Choices(), TIMETABLE.replace(start=MONDAY))
    assert [order.due for order in imported.rows] == [26, 42, 18, None]


def test_empty_cells_take_their_defaults_and_a_load_is_queried():
    text = "Order;Processing time;From plant;To next;Weight (kg);Due\nA;1,5;2;1;;never\nB;1;2;;4;8\nTotal;2,5;4;;;"
    imported = read_rows(text, Choices(), ROUNDS)
    case = with_rows(ROUNDS, imported)
    assert [column(case, name) for name in ("to_next", "weight", "due")] == [[1, None], [1, 4], [None, 8]]
    assert "not as a load" in imported.understood.notes[-1]


def test_a_rule_runs_until_every_order_can_ship():
    case = with_timetable(TIMETABLE, read_timetable("every 6 hours", Choices(), TIMETABLE))
    assert [departure.time for departure in case.departures] == [6, 12, 18, 24]
    with pytest.raises(InvalidInputError, match="has no timetable"):
        read_timetable("every 6 hours", Choices(), ROUNDS)


def test_a_notebook_loads_the_orders_of_any_model(tmp_path):
    (path := tmp_path / "orders.csv").write_text("id,work,when\nA,1:30,14:00\n")
    (order,) = load_orders(path, model="timetable", time_unit="h", start=MONDAY, columns={"due": "when"})
    assert (order.processing, order.due) == (Fraction(3, 2), 8)
