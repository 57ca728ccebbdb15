import io
from datetime import datetime
from fractions import Fraction

import pytest
import xlsxwriter
from streamlit import config

from scheduling import Order, generate_case
from scheduling.dashboard.widgets import typed
from scheduling.files.cases.samples import samples
from scheduling.files.cases.workbook.writing import case_workbook, template_workbook
from scheduling.files.sheets.text_files import LARGEST_FILE
from scheduling.interstage.case import Names
from tests.dashboard.test_result_pages import visit
from tests.files.tables.sheets import HEADER, HOURS, Page, xlsx

FLOW_SHOPS = "instance a\n2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\ninstance b\n2 3\n0 7 1 8 2 9\n0 10 1 11 2 12\n"
START = datetime(2026, 3, 2, 6)


@pytest.fixture
def case(five_orders):
    return five_orders.replace(time_unit="h")


@pytest.fixture
def page(case):
    yield (app := visit("case", case))
    assert not app.exception


def case_of(page):
    assert not page.exception
    return page.session_state["interstage_case"]


def upload(page, content, name="data.csv"):
    page.file_uploader[0].set_value((name, content.encode() if isinstance(content, str) else content, "text/plain"))
    page.run()


def questions(page):
    return [widget for widget in (*page.radio, *page.selectbox) if "_answer_" in widget.key]


def answer(page, *values):
    for value in values:
        (question,) = [question for question in questions(page) if question.value is None]
        question.set_value(value).run()


def shown(page):
    parts = (*page.markdown, *page.error, *page.warning, *page.caption)
    return "\n".join(part.value for part in parts).replace("\\", "").replace("\u2060", "")


def times(page):
    return [(order.m1, order.m2) for order in case_of(page).orders]


def departures(page):
    return [(departure.time, departure.vehicles) for departure in case_of(page).regular.departures]


def workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return content.getvalue()


def test_a_workbook_opens_as_a_whole_case_whatever_its_name(page, case):
    other = generate_case(8, 2)
    upload(page, case_workbook(other), "case.csv")
    assert case_of(page) == other
    upload(page, template_workbook())
    assert case_of(page) not in (case, other)


def test_the_report_names_columns_totals_and_what_was_skipped(page):
    upload(page, "Week 9\nJob;Stage 1 (min);Stage 2 (min);Colour\nA;90;30;red\nB;30;45;blue\nTotal;120;75;\n")
    assert times(page) == [(90, 30), (30, 45)]
    for words in ('"Stage 1 (min)"', "2 rows", "second plant 75", "Colour", "now in min", "marked as assumed"):
        assert words in shown(page)
    page.button("interstage_upload_close").click().run()
    assert "Colour" not in shown(page)


def test_a_question_waits_and_a_changed_answer_replaces_the_upload(page, case):
    upload(page, "order;m1;m2\nA;1,250;2\n")
    assert case_of(page) == case
    assert "--decimal" not in shown(page) + questions(page)[0].label
    answer(page, "comma")
    assert times(page) == [(1.25, 2)]
    questions(page)[0].set_value("point").run()
    assert times(page) == [(1250, 2)]
    page.button("case_undo").click().run()
    assert case_of(page) == case
    assert not questions(page)


def test_answers_are_locked_once_the_case_is_edited(page):
    upload(page, "order;m1;m2\nA;1,250;2\n")
    answer(page, "comma")
    page.text_input("interstage_field_regular.capacity").set_value("9").run()
    assert questions(page)[0].disabled


def test_unknown_columns_are_asked_for_and_a_changed_kind_gives_the_orders_back(page, case):
    upload(page, "job,cut,sew\nA,1,2\nB,3,4\n")
    answer(page, "orders", "sew", "cut")
    assert times(page) == [(2, 1), (4, 3)]
    questions(page)[0].set_value("timetable").run()
    assert case_of(page) == case


def test_a_date_beside_unknown_columns_is_not_taken_for_a_timetable(page, case):
    upload(page, "job,time,cut,sew\nA,5,1,2\nB,6,3,4\n")
    assert case_of(page) == case
    assert [question.value for question in questions(page)] == [None]


@pytest.mark.parametrize("text", ["departure,vehicles\n8,2\n16,2\n", "every 8 hours, 2 vehicles, 2 times"])
def test_a_timetable_replaces_only_the_departures(page, case, text):
    upload(page, text)
    assert departures(page) == [(8, 2), (16, 2)]
    assert case_of(page).replace(regular=case.regular) == case


def test_a_timetable_brings_regular_vehicles_on_assumed_terms(page):
    page.toggle("case_offers_regular").set_value(False).run()
    upload(page, "departure\n8\n16\n")
    assert departures(page) == [(8, 1), (16, 1)]
    assert "assumed to be those of the express vehicles" in shown(page)


def test_a_workbook_without_terms_gives_its_orders_and_its_timetable(page, case):
    upload(page, workbook({"A": [["job", "p1", "p2"], ["x", 1, 2]], "B": [["departure", "vehicles"], [4, 3]]}))
    answer(page, "both")
    assert (times(page), departures(page), case_of(page).express) == ([(1, 2)], [(4, 3)], case.express)


def test_a_flow_shop_file_takes_an_instance_two_machines_and_terms(page, case):
    upload(page, FLOW_SHOPS, "shops.txt")
    answer(page, "a", "3", "1")
    assert case_of(page) == case
    answer(page, "assumed")
    assert times(page) == [(3, 1), (6, 4)]
    assert case_of(page).name == "shops"
    assert "regular.cost" in case_of(page).assumed
    questions(page)[0].set_value("b").run()
    assert times(page) == [(9, 7), (12, 10)]
    questions(page)[3].set_value("current").run()
    assert (times(page), case_of(page).express) == ([(9, 7), (12, 10)], case.express)


def test_pasted_cells_are_read_like_a_file(page):
    page.text_area("interstage_upload_text").set_value("order\tm1\tm2\n007\t23,4\t1:30\n")
    page.button("interstage_upload_paste").click().run()
    assert case_of(page).orders == (Order(id="007", m1=23.4, m2=1.5),)


def test_a_rule_counts_from_the_start_and_the_table_shows_the_clock(page):
    page.datetime_input("interstage_field_start_timetable").set_value(START).run()
    page.text_input("case_rule_text").set_value("every 8 hours from 14:00, 2 vehicles, 3 times")
    page.button("case_rule_apply").click().run()
    assert departures(page) == [(8, 2), (16, 2), (24, 2)]
    assert page.data_editor[1].value["time_clock"].iloc[-1] == "Tue 3 Mar 2026, 06:00"
    page.datetime_input("interstage_field_start_names").set_value(None).run()
    assert case_of(page).start is None
    assert "time_clock" not in page.data_editor[1].value


@pytest.mark.parametrize("rule", ["", "often", "every 8 parsecs"])
def test_a_wrong_rule_leaves_the_case(page, case, rule):
    page.text_input("case_rule_text").set_value(rule)
    page.button("case_rule_apply").click().run()
    assert "1 problem in the rule" in shown(page)
    assert case_of(page) == case


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"orders": }', "line 1, column 12"),
        ("order,m1,m2\nA,**x**,2", 'row 2, column m1: found "**x**"'),
        ("Dear all", 'expected a column "m1"'),
        (b"%PDF-1.4\0", "not a table"),
        (b"", "empty"),
    ],
)
def test_a_wrong_upload_leaves_the_case(page, case, content, message):
    upload(page, content)
    assert message in shown(page)
    assert case_of(page) == case
    assert page.button("case_undo").disabled


def test_every_fault_is_listed(page, case):
    upload(page, "order,m1,m2\n" + "".join(f"{number},-1,x\n" for number in range(20)))
    faults = page.text[0].value.splitlines()
    assert (len(faults), faults[-1]) == (40, 'row 21, column m2: found "x", expected a number')
    assert case_of(page) == case


def test_names_stay_text(page):
    rows = [["job", "![x](y)", "<b>x</b>"], ["=1+1", 1, 2]]
    upload(page, workbook({"<b>x<b>": rows, "=1+1": rows}), "![x](y).xlsx")
    answer(page, "orders", "<b>x<b>", "![x](y)", "<b>x</b>")
    assert case_of(page).orders[0].id == "=1+1"
    markdown = [part.value for part in page.markdown] + [text for radio in page.radio for text in radio.options]
    assert "![x](y)" in shown(page)
    assert not [text for text in markdown if "![x]" in text or "<b>" in text]


def test_the_uploader_has_the_limit_of_the_reader():
    assert config.get_option("server.maxUploadSize") * 2**20 == LARGEST_FILE


@pytest.mark.parametrize(
    ("text", "value"), [("23,4", "23.4"), ("1.234", "1.234"), ("1.234,5", "1234.5"), ("0:40", "2/3"), ("90 min", "1.5")]
)
def test_a_typed_cell_is_exact(case, text, value):
    assert typed.duration(case, text) == Fraction(value)


@pytest.mark.parametrize(("unit", "text"), [("h", "1,234"), ("min", "1:30"), ("", "1:30"), ("h", "1,2,3")])
def test_a_typed_cell_is_never_guessed(case, unit, text):
    with pytest.raises(ValueError, match=r"two ways|expected"):
        typed.duration(case.replace(time_unit=unit), text)


def test_a_typed_departure_may_be_a_date_but_not_a_bare_clock_time(case):
    assert typed.moment(case.replace(start=START), "2026-03-03 07:30") == 25.5
    with pytest.raises(ValueError, match="names no day"):
        typed.moment(case.replace(start=START), "07:30")


def test_orders_under_unknown_titles_are_not_passed_over_for_the_timetable(page):
    orders = [["job", "Casting", "Machining"], ["x", 1, 2], ["y", 5, 3]]
    upload(page, workbook({"Week": orders, "Trucks": [["departure", "vehicles"], [4, 3]]}))
    answer(page, "both", "Week", "Casting", "Machining")
    assert (times(page), departures(page)) == ([(1, 2), (5, 3)], [(4, 3)])
    assert "11 terms are not yours" in shown(page)


def test_own_orders_drop_the_names_of_a_sample(page):
    page.session_state["interstage_case"] = samples()["sofas"]
    upload(page, "order,Joinery,m2\nA,1,2\n")
    assert case_of(page).names == Names(m1="Joinery")


def test_a_file_in_minutes_is_shown_in_minutes(page):
    upload(page, "order,m1 (min),m2 (min)\nA,85,90\n")
    assert page.session_state["interstage_draft_orders"].base[0].items() >= {"m1": "85", "m2": "90"}.items()
    assert typed.duration(case_of(page), "85 min") == case_of(page).orders[0].m1


def test_hidden_rows_count_until_one_choice_leaves_them_out(page):
    upload(page, xlsx(S=Page([HEADER, *HOURS], hidden=(2,))), "week.xlsx")
    (choice,) = questions(page)
    assert (len(case_of(page).orders), choice.value) == (5, "keep")
    assert "1 hidden or filtered row was read too" in shown(page)
    choice.set_value("skip").run()
    assert (len(case_of(page).orders), [it.value for it in questions(page)]) == (4, ["skip"])


@pytest.mark.parametrize(
    "table", ["Order,Operation,Time\nA,Cut,1\nA,Sew,2\nB,Cut,3\nB,Sew,4", "Order,A,B\nM1,1,3\nM2,2,4"]
)
def test_other_layouts_are_known_to_be_orders(page, table):
    upload(page, table.encode())
    assert case_of(page).orders == (Order(id="A", m1=1, m2=2), Order(id="B", m1=3, m2=4))


def test_a_rules_trucks_stay_at_their_clock_times_when_the_start_moves(page):
    def start_at(hour):
        page.datetime_input("interstage_field_start_timetable").set_value(datetime(2026, 3, 2, hour)).run()
        return [departure.time for departure in case_of(page).regular.departures][:2]

    page.text_input("case_rule_text").set_value("every day at 10:00 and 15:00 for 5 days")
    page.button("case_rule_apply").click().run()
    assert start_at(12) == [3, 22]
    assert "1 departure now lies before the start" in shown(page)
    assert start_at(6) == [4, 9]
