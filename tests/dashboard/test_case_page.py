from fractions import Fraction

import pytest

from scheduling import Names, Order, generate_case
from scheduling.files.cases.case_file import case_text
from scheduling.files.cases.samples import samples
from tests.dashboard.test_result_pages import visit


@pytest.fixture
def page(five_orders):
    yield (app := visit("case", five_orders))
    assert not app.exception


def case_of(page):
    assert not page.exception
    return page.session_state["interstage_case"]


def upload(page, name, text):
    page.file_uploader[0].set_value((name, text.encode(), "text/plain")).run()


def words(alert):
    return alert.value.replace("\\", "").replace("\u2060", "")


def enter(page, path, value):
    page.text_input(f"interstage_field_{path}").set_value(value).run()


def test_every_sample_opens_with_its_orders(page):
    for stem, sample in samples().items():
        page.selectbox("interstage_sample").set_value(stem).run()
        assert case_of(page) == sample
        assert list(page.data_editor[0].value["id"]) == [order.id for order in sample.orders]


def test_generating_uses_the_seed_and_the_factors(page):
    page.text_input("case_generate_orders").set_value("100")
    page.text_input("case_generate_seed").set_value("7")
    page.selectbox("case_generate_promise").set_value("tight")
    page.button("case_generate").click().run()
    assert case_of(page) == generate_case(100, 7, promise="tight")
    assert page.selectbox("interstage_sample").value is None


def test_a_case_file_replaces_the_case_and_a_csv_only_the_orders(page):
    other = generate_case(8, 2).replace(description="With terms of our own")
    upload(page, "other.JSON", case_text(other))
    assert case_of(page) == other
    assert page.text_input("interstage_field_regular.travel").value == str(other.regular.travel)
    upload(page, "week 9.csv", "order,m1,m2\n007,1.5,2\n")
    assert case_of(page) == other.replace(name="week 9", description="", orders=[Order(id="007", m1=1.5, m2=2)])


def test_each_input_changes_only_its_own_field(page, five_orders):
    page.session_state["interstage_case"] = five_orders.replace(responsiveness="37/3")
    page.run()
    enter(page, "express.return_time", "0,1")
    enter(page, "express.vehicles", "")
    page.text_input("interstage_field_names.provider").set_value("Fret & Cie").run()
    assert case_of(page) == five_orders.replace(
        responsiveness="37/3",
        express=five_orders.express.replace(return_time=Fraction(1, 10), vehicles=None),
        names=Names(provider="Fret & Cie"),
    )


def test_only_the_promise_may_be_emptied(page, five_orders):
    enter(page, "regular.travel", "")
    assert "Travel time: found nothing, expected a number" in words(page.error[0])
    enter(page, "responsiveness", "")
    assert case_of(page) == five_orders.replace(responsiveness=None)


def test_replacing_an_edited_case_can_be_undone_and_redone(page):
    enter(page, "regular.cost", "11")
    edited = case_of(page)
    page.button("case_generate").click().run()
    generated = case_of(page)
    page.button("case_undo").click().run()
    assert case_of(page) == edited != generated
    assert page.text_input("interstage_field_regular.cost").value == "11"
    page.button("case_redo").click().run()
    assert case_of(page) == generated


def test_one_kind_of_vehicle_must_stay_and_the_other_comes_back_as_it_was(page, five_orders):
    page.toggle("case_offers_regular").set_value(False).run()
    assert case_of(page).regular is None
    page.toggle("case_offers_express").set_value(False).run()
    assert "need one kind of vehicle" in words(page.error[0])
    assert page.toggle("case_offers_express").value
    page.toggle("case_offers_regular").set_value(True).run()
    assert case_of(page) == five_orders


@pytest.mark.parametrize("mode", ["regular", "express"])
def test_a_kind_of_vehicle_can_be_added(page, five_orders, mode):
    upload(page, "one.json", case_text(five_orders.replace(**{mode: None})))
    page.toggle(f"case_offers_{mode}").set_value(True).run()
    assert getattr(case_of(page), mode).travel == 5


def test_an_even_timetable_is_exact_and_a_short_one_is_pointed_out(page):
    page.text_input("case_even_first").set_value("0.1")
    page.text_input("case_even_every").set_value("0,2")
    page.button("case_even").click().run()
    assert [departure.time * 10 for departure in case_of(page).regular.departures] == [1, 3, 5, 7]
    assert any("before all orders are made" in caption.value for caption in page.caption)
