"""Working hours, sizes and due dates on the pages."""

import json
from datetime import date, datetime
from fractions import Fraction

import pytest

from scheduling.dashboard.editor.grid_edits import GridLine, sift
from scheduling.dashboard.editor.tables import grid_columns
from scheduling.files.cases.form import form_of
from scheduling.files.cases.samples import sample_tables, samples
from scheduling.interstage.time_units import in_time_unit
from tests.dashboard.test_result_pages import figures, visit
from tests.dashboard.test_uploads import case_of, questions, shown, upload

MONDAY = datetime(2026, 3, 2, 6)
TWO_SHIFTS = "Mon-Fri 06:00-22:00"
ORDERS = [{"id": "A", "m1": 8, "m2": 4, "size": 5, "due": 18}, {"id": "B", "m1": 2, "m2": 6, "size": 2, "due": 34}]


@pytest.fixture
def week(five_orders):
    return five_orders.replace(
        time_unit="h",
        start=MONDAY,
        load_unit="pallets",
        working_hours={"m1": TWO_SHIFTS, "m2": TWO_SHIFTS},
        regular=None,
        express=five_orders.express.replace(capacity=4, travel=1, vehicles=None),
        orders=ORDERS,
    )


def choose(page, plant, preset):
    return page.button_group(f"case_hours_{plant}").set_value(preset).run()


def type_hours(page, text):
    return page.text_input("interstage_field_working_hours.m1").set_value(text).run()


def question(page, words):
    return next(it for it in questions(page) if words in it.label)


def test_a_preset_gives_a_case_its_start_and_unit_and_says_so(five_orders):
    page = choose(visit("case", five_orders), "m2", "Two shifts")
    case = case_of(page)
    assert (case.working_hours.m2, case.time_unit, case.start.weekday()) == (TWO_SHIFTS, "h", 0)
    assert "had no start" in page.info[0].value
    assert page.get("plotly_chart")
    assert case_of(page.button("case_undo").click().run()) == five_orders


def test_hours_in_a_unit_of_unknown_length_wait_until_it_is_known(five_orders):
    page = type_hours(visit("case", five_orders.replace(time_unit="shifts")), "daily 6-14")
    assert "under Names and units" in shown(page)
    page.text_input("interstage_field_time_unit").set_value("h").run()
    assert case_of(page).working_hours.m1 == "daily 6-14"


def test_refused_hours_stay_in_their_box(week):
    page = type_hours(visit("case", week), "Mon-Fri 6-14, Fri 12-20")
    assert "overlap" in shown(page)
    assert page.text_input("interstage_field_working_hours.m1").value == "Mon-Fri 6-14, Fri 12-20"
    assert case_of(page) == week
    assert not choose(page, "m1", "One shift").error


def test_closed_days_outlast_a_preset(week):
    page = visit("case", week.replace(working_hours={"m1": {"every": 24, "open": [[0, 8]], "closed": [[20, 70]]}}))
    page.date_input("case_hours_m1_day").set_value(date(2026, 3, 6)).run()
    page.button("case_hours_m1_day_both").click().run()
    hours = case_of(choose(page, "m1", "Two shifts")).working_hours
    closed = ["2026-03-03 02:00-00:00", "2026-03-04", "2026-03-05 00:00-04:00", "2026-03-06"]
    assert (hours.m1, hours.m2) == (", closed ".join([TWO_SHIFTS, *closed]), "24/7, closed 2026-03-06")


def test_due_dates_are_shown_and_typed_on_the_clock_and_outlast_other_edits(week):
    page = visit("case", week)
    first, second = page.session_state["interstage_draft_orders"].base
    assert (first["due"], second["due"]) == ("Mon 2026-03-02", "Tue 2026-03-03 16:00")
    assert "Capacity (pallets)" in [box.label for box in page.text_input]

    def edited(**cells):
        lines = [GridLine(first | cells, first), GridLine(second, second)]
        columns = grid_columns(week, form_of(week.model).orders, ["due"])
        return sift(week, lines, columns, lambda case, rows: case.replace(orders=rows)).case

    assert edited(m1="3") == week.replace(orders=[ORDERS[0] | {"m1": 3}, ORDERS[1]])
    assert edited(due="Thu 14:30").orders[0].due == Fraction(161, 2)
    page.datetime_input[0].set_value(datetime(2026, 3, 9, 6)).run()
    assert page.session_state["interstage_draft_orders"].base[0]["due"] == "Mon 2026-03-09"


def test_sizes_are_offered_and_bring_the_capacities_along(five_orders):
    page = visit("case", five_orders)
    upload(page, "order,m1,m2,Pallets\nA,1,2,7\n")
    assert (case_of(page).orders[0].size, question(page, "Pallets").value) == (7, "Pallets")
    assert "The capacities counted orders, and now count pallets" in shown(page)
    assert case_of(question(page, "Pallets").set_value("none").run()).load_unit == ""
    question(page, "Pallets").set_value("Pallets").run()
    page.text_input("interstage_upload_regular.capacity").set_value("26").run()
    assert case_of(page).regular.capacity == 26


@pytest.mark.parametrize(
    ("day", "kept", "monday"), [("2025-11-05", False, "2025-11-03"), ("2027-01-06", True, "2027-01-04")]
)
def test_one_click_moves_the_start_to_the_week_of_the_due_dates(week, day, kept, monday):
    page = visit("case", week)
    upload(page, f"order,m1,m2,Pallets,Due\nC,1,2,3,{day} 10:00\n")
    (order,) = case_of(page).orders
    assert (order.id, order.size, order.due is not None) == ("C", 3, kept)
    assert f"The first due date, {day}, is" in shown(page)
    case = case_of(question(page, "Move the start").set_value("move").run())
    assert (str(case.start), case.orders[0].due) == (f"{monday} 06:00:00", 52)
    assert case_of(page.button("case_undo").click().run()) == week


def test_a_faulty_column_keeps_only_itself_out(week):
    page = visit("case", week)
    upload(page, "order,m1,m2,Pallets,Due\nC,1,2,0,9\nD,1,2,4,12\n")
    assert [(it.size, it.due) for it in case_of(page).orders] == [(1, 9), (1, 12)]
    assert "The sizes were left out. Row 2, column Pallets" in shown(page)


def test_kilograms_too_many_for_the_vehicles_come_in_with_new_capacities(week):
    page = visit("case", week)
    upload(page, "order,m1,m2,Load (kg)\nC,1,2,900000\n")
    case = case_of(question(page, "capacities anew").set_value("lift").run())
    assert (case.orders[0].size, case.load_unit, case.express.capacity) == (900_000, "kg", None)
    assert "counted pallets, and now count kg" in shown(page)


def test_the_sample_spreadsheet_holds_the_samples_orders_but_not_its_hours():
    sample, (table,) = samples()["furniture_week"], sample_tables("interstage")
    page = visit("case", sample.replace(orders=sample.orders[:3]))  # The whole week takes long to solve.
    upload(page, table.read_bytes(), table.name)
    assert in_time_unit(case_of(page), "h").orders == sample.orders
    assert {"working_hours.m1", "working_hours.m2"} <= set(case_of(page).assumed)


def test_a_case_with_no_start_begins_on_the_monday_of_its_first_due_date(five_orders):
    page = visit("case", five_orders)
    upload(page, "order,m1,m2,Due\nA,1,2,2026-03-05\n")
    assert case_of(page).start == datetime(2026, 3, 2)


def test_only_a_case_without_hours_says_that_plants_never_stop(five_orders, week):
    assert "never to stop" not in shown(visit("overview", week))
    page = visit("overview", five_orders)
    assert shown(page).count("never to stop") == 1
    assert page.button("way_to_hours").click().run().title[0].value == "Case"


def test_figures_count_working_time(week):
    """Two trips finish on Monday at 21:00, and one finishes two working hours later, on Tuesday at 07:00."""
    orders = [{"id": "A", "m1": 2, "m2": 2}, {"id": "B", "m1": 10, "m2": 2}]
    case = week.replace(orders=orders, responsiveness=None)
    page = visit("coordinate", case)
    page.main.selectbox[0].select_index(0).run()
    assert figures(page)[4].replace("\u2060", "") == "Mon 21:00"
    assert page.metric[4].delta.replace("\\", "") == "2 working hours sooner (11.8%)"
    assert len(page.radio("search_method_widget").options) == 1


def test_folding_is_a_setting_of_the_link(week):
    def axis(page):
        return json.loads(page.get("plotly_chart")[0].proto.spec)["layout"]["xaxis"]

    page = visit("manufacturer_dominates", week.replace(orders=[{"id": "A", "m1": 20, "m2": 4}]))
    folded = axis(page)
    page.toggle("fold_closed_time").set_value(False).run()
    assert axis(page) != folded
    assert page.session_state["interstage_view"] == {"fold": False}


@pytest.mark.parametrize(("cure", "dues"), [("extension", [13, 37]), ("undated", [None, None])])
def test_relaxed_due_dates_list_the_late_orders_and_come_back(week, cure, dues):
    case = week.replace(orders=[ORDERS[0] | {"due": 10}, ORDERS[1]])
    page = visit("manufacturer_dominates", case)
    page.button(f"cure_{cure}").click().run()
    assert [order.due for order in case_of(page).orders] == dues
    assert page.dataframe[0].value[["Order", "Was due"]].to_numpy().tolist() == [["A", "Mon 16:00"]]
    assert case_of(page.button("restore_due_dates").click().run()) == case
    page.button("case_undo").click().run()
    assert case_of(page.button("case_undo").click().run()) == case


def test_some_of_an_orders_pallets_move_to_a_trip_that_carries_others_of_them(week):
    def loads(page):
        return list(page.dataframe[0].value["Load"])

    page = visit("plan", week.replace(orders=[ORDERS[0] | {"size": 6}]))
    assert loads(page) == ["4 of 4 pallets", "2 of 4 pallets"]
    page.button_group("own_plan_chosen").set_value(["A"]).run()
    page.text_input("own_plan_part").set_value("0").run()
    assert "expected 1 or more" in shown(page)
    assert page.selectbox("own_plan_trip").disabled
    page.text_input("own_plan_part").set_value("3").run()
    trips = page.selectbox("own_plan_trip")
    trips.set_value(next(it for it in trips.options if it.startswith("Trip 2"))).run()
    assert loads(page) == ["1 of 4 pallets", "5 of 4 pallets"]
    assert page.text_input("own_plan_part").value == ""
