"""The guided start, and the marks on terms that the user has not given."""

from datetime import datetime

import pytest

from scheduling import generate_case, solve
from scheduling.files.cases.clock_times import with_start
from scheduling.files.cases.interstage.stand_ins import TIMETABLE, TWO_SHIFTS, needs_timetable, suited
from scheduling.files.cases.samples import samples
from scheduling.interstage.assumed import TERMS, with_assumed
from scheduling.interstage.case import Names, confirmed
from tests.dashboard.test_result_pages import visit
from tests.dashboard.test_uploads import answer, case_of, questions, shown, upload, workbook

BICYCLES = samples()["bicycle_frames"]
ORDERS = "order,m1,m2\nA,9,12\nB,14,8\nC,10,10\n"
MONDAY = datetime(2026, 3, 2)


def marks(page):
    return [line for line in shown(page).splitlines() if line.startswith(":orange-badge[Assumed]")]


def fitted(orders, given=(), **changes):
    before = confirmed(with_assumed(BICYCLES, TERMS), *given)
    return suited(before.replace(orders=orders, **changes), before)


def many(count, **order):
    return [{"id": str(number), "m1": 2, "m2": 1, **order} for number in range(count)]


def test_a_samples_terms_are_marked_after_an_upload_but_not_what_was_typed():
    page = visit("case", BICYCLES)
    page.text_input("interstage_sidebar_regular.cost").set_value("200").run()
    upload(page, ORDERS)
    assert set(TERMS) - set(case_of(page).assumed) == {"regular.cost", "start"}
    labels = [page.text_input(f"interstage_sidebar_{it}.cost").label for it in ("regular", "express")]
    assert [it.endswith("assumed") for it in labels] == [False, True]


def test_confirmed_and_own_terms_stay_so_at_the_next_upload():
    own = BICYCLES.replace(name="Mine", description="", names=Names(), assumed=("express.cost",))
    page = visit("case", own)
    upload(page, ORDERS)
    assert case_of(page).assumed == ("express.cost",)
    page = visit("case", own.replace(assumed=()))
    upload(page, ORDERS)
    assert "the worth of time and the promise are as before" in shown(page)


def test_a_random_cases_terms_are_marked_too():
    page = visit("case", generate_case(6, 1))
    page.text_input("interstage_sidebar_regular.cost").set_value("200").run()
    upload(page, ORDERS)
    assert {"regular.cost", "express.cost"} & set(case_of(page).assumed) == {"express.cost"}


def test_an_uploaded_timetable_is_the_users_even_if_it_equals_the_samples():
    page = visit("case", BICYCLES)
    trucks = [["departure", "vehicles"], [24, 1], [48, 1], [72, 1]]
    upload(page, workbook({"A": [["job", "p1", "p2"], ["x", 30, 2]], "B": trucks}))
    answer(page, "both")
    case = case_of(page)
    assert (case.regular.departures, TIMETABLE in case.assumed) == (BICYCLES.regular.departures, False)
    assert "regular.cost" in case.assumed


def test_vehicles_that_are_made_up_or_come_back_are_marked():
    page = visit("case", BICYCLES.replace(express=None, assumed=("regular.cost",)))
    page.toggle("case_offers_express").set_value(True).run()
    before = case_of(page)
    assert {"regular.cost", "express.cost", "express.vehicles"} <= set(before.assumed)
    page.toggle("case_offers_regular").set_value(False).run()
    assert "regular.cost" not in case_of(page).assumed
    assert case_of(page.toggle("case_offers_regular").set_value(True).run()) == before


def test_a_timetable_that_moves_with_the_start_stays_assumed():
    week = with_assumed(samples()["furniture_week"], [TIMETABLE, "start"])
    moved, _ = with_start(week, MONDAY)
    assert (moved.regular != week.regular, moved.assumed) == (True, (TIMETABLE,))


def test_terms_that_suit_the_orders_stay():
    assert fitted(BICYCLES.orders) == with_assumed(BICYCLES, TERMS)


@pytest.mark.parametrize("orders", [many(90), many(3), many(20, m1=500), many(5, m1=0.001), many(900, m1=0.01)])
def test_a_timetable_that_cannot_serve_is_replaced_by_one_that_can(orders):
    case = fitted(orders)
    assert case.regular.departures != BICYCLES.regular.departures
    assert TIMETABLE in case.assumed
    assert not needs_timetable(case)
    assert solve(case.replace(express=None), "manufacturer-dominates", time_limit=5).plan


def test_capacities_follow_the_load_unit_and_given_terms_stay():
    orders = [*many(3, size=500), {"id": "big", "m1": 2, "m2": 1, "size": 2_500}]
    case = fitted(orders, load_unit="kg")
    assert (case.regular.capacity, case.express.capacity) == (4_000, 2_500)
    given = fitted(orders, ("regular.capacity", TIMETABLE), load_unit="kg")
    assert (given.regular, given.express.capacity) == (BICYCLES.regular, 2_500)


@pytest.mark.parametrize(("due", "hours"), [(48, TWO_SHIFTS), (25, None), (3, TWO_SHIFTS)])
def test_due_dates_bring_shifts_unless_only_plants_that_never_stop_keep_them(due, hours):
    case = fitted(many(10, due=due), start=MONDAY)
    assert (case.working_hours.m1, "working_hours.m1" in case.assumed) == (hours, True)


def test_the_worth_of_time_is_marked_only_where_money_is_put_on_time():
    case = BICYCLES.replace(assumed=("time_value",))
    assert marks(visit("coordinate", case)) == []
    (mark,) = marks(visit("savings", case))
    assert "worth of time (€30 per hour)" in mark
    assert "regular trip price (€180)" in marks(visit("overview", case.replace(assumed=("regular.cost",))))[0]


def test_the_mark_takes_a_value_or_a_confirmation_and_keeps_its_inputs_in_place():
    page = visit("savings", with_assumed(BICYCLES.replace(time_value=None), TERMS))
    page.toggle("assumed").set_value(True).run()
    page.text_input("interstage_assumed_regular.cost").set_value("200").run()
    case = case_of(page.button("assumed_confirm_time_value").click().run())
    assert (case.regular.cost, case.time_value is None, "regular.cost" in case.assumed) == (200, False, False)
    assert page.text_input("interstage_assumed_regular.cost").value == "200"
    assert case_of(page.button("assumed_confirm_all").click().run()) == case.replace(assumed=())
    assert marks(page) == []


def test_later_steps_wait_for_orders_and_the_sample_needs_one_click():
    page = visit("start", BICYCLES)
    assert page.button("start_step_2").disabled
    case = case_of(page.button("start_sample").click().run())
    assert case.orders[0].m1 * 4 == case.orders[0].m2 * 5
    assert (len(case.orders), case.working_hours.m1, needs_timetable(case)) == (40, TWO_SHIFTS, False)
    page.button("start_next_1").click().run()
    assert "Both plants work Mon-Fri 06:00-22:00" in shown(page)
    assert page.session_state["interstage_view"] == {"start_step": 2}


def test_guessed_plants_can_be_changed_and_unclear_ones_are_asked():
    page = visit("start", BICYCLES)
    upload(page, "Order,Paint (h),Weld (h)\nA,1,2\nB,3,4\n")
    assert case_of(page).orders[0].m1 == 1
    questions(page)[0].set_value("Weld (h)").run()
    assert (case_of(page).orders[0].m1, case_of(page).orders[0].m2) == (2, 1)
    upload(page, "Order,Cut (h),Sand (h),Glue (h)\nA,1,2,3\nB,3,4,5\n")
    assert questions(page)[0].value is None


def test_the_last_step_works_out_the_worth_and_ends_on_the_deal():
    page = visit("start", BICYCLES)
    upload(page, ORDERS)
    page.button("start_step_3").click().run()
    page.text_input("worth_helper_people").set_value("4")
    page.button("worth_helper_use").click().run()
    assert ("Cost of one, per hour" in page.error[0].value.replace("\\", ""), case_of(page).time_value) == (True, 30)
    page.text_input("worth_helper_wage").set_value("22,50")
    page.button("worth_helper_use").click().run()
    assert "With time worth €90 per hour" in page.text[0].value
    assert "4 people at €22.50" in shown(page)
    assert "worth of time" not in marks(page)[0]


def test_with_no_plan_the_last_step_gives_the_cure():
    page = visit("start", BICYCLES)
    upload(page, "order,m1,m2,due\nA,9,12,5\n")
    page.button("start_step_3").click().run()
    assert "deal_keep" not in [it.key for it in page.button]
    page.button("cure_extension").click().run()
    assert page.button("deal_keep")


def test_plain_numbers_can_be_said_to_be_minutes():
    page = visit("start", BICYCLES)
    upload(page, ORDERS)
    (unit,) = questions(page)
    assert (unit.value, "33 h of work" in page.text[0].value) == ("h", True)
    assert "33 min of work" in unit.set_value("min").run().text[0].value
    upload(page, "order,m1 (h),m2 (h)\nA,1,2\n")
    assert questions(page) == []


def test_a_timetable_that_smaller_vehicles_outgrow_is_assumed_anew_in_one_click():
    page = visit("start", BICYCLES)
    page.button("start_sample").click().run().button("start_next_1").click().run()
    assert needs_timetable(case_of(page.text_input("interstage_field_regular.capacity").set_value("2").run()))
    case = case_of(page.button("start_refit").click().run())
    assert (needs_timetable(case), case.regular.capacity, TIMETABLE in case.assumed) == (False, 2, True)
