from fractions import Fraction

import pytest

from scheduling.dashboard.editor.grid_edits import GridLine, sift
from scheduling.dashboard.editor.tables import grid_columns
from scheduling.dashboard.widgets import typed
from scheduling.files.cases.form import form_of
from scheduling.paths import app_root
from tests.dashboard.test_result_pages import shown, visit


@pytest.fixture
def in_euros(five_orders):
    return five_orders.replace(currency="€")


def enter(app, key, text):
    assert not app.text_input(key).set_value(text).run().exception


def go_to(app, name):
    assert not app.switch_page(f"../../pages/{name}.py").run().exception


def words(alerts):
    return "\n".join(shown(alert.value).replace("\u2060", "") for alert in alerts)


@pytest.mark.parametrize(
    ("currency", "text", "value"),
    [
        ("€", "120 EUR", 120),
        ("EUR", "€121", 121),
        ("€", "EUR 120", 120),
        ("€", "120,-", 120),
        ("€", "1.200,-", 1200),
        ("€", "1.200,50 €", 1200.5),
        ("CHF", "Fr. 120.\N{EN DASH}", 120),
        ("USD", "$1,200", 1200),
        ("k€", "12 k€", 12),
    ],
)
def test_money_is_read_as_people_write_it(five_orders, currency, text, value):
    assert typed.money(five_orders.replace(currency=currency), text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("$120", "the case is in €"),
        ("1.200 €", "write 1200 or 1.2$"),
        ("1.234", "1234 or 1.2340"),
        ("12 k€", "a number"),
    ],
)
def test_money_that_could_be_misread_is_refused(in_euros, text, cause):
    with pytest.raises(ValueError, match=cause):
        typed.money(in_euros, text)


def test_a_price_with_three_decimals_reads_back(in_euros):
    assert typed.money(in_euros, typed.shown(Fraction("1.234"), typed.money)) == Fraction("1.234")


def test_the_first_currency_that_is_typed_becomes_the_cases(five_orders):
    app = visit("overview", five_orders)
    enter(app, "interstage_sidebar_regular.cost", "12 EUR")
    enter(app, "interstage_sidebar_express.cost", "$8")
    case = app.session_state["interstage_case"]
    assert (case.currency, case.regular.cost, case.express) == ("EUR", 12, five_orders.express)
    assert "the case is in EUR" in words(app.sidebar.error)


def test_a_table_takes_money_in_the_cases_currency_only():
    layout = form_of("routing")
    prices = [it for it in grid_columns(layout.model.example, layout.tables[-1]) if it.field == "drop_cost"]
    written = []
    lines = [GridLine({"drop_cost": text}, {"drop_cost": "1"}) for text in ("12,50 EUR", "£3")]
    *_, problems = sift(layout.model.example, lines, prices, lambda case, rows: written.append(rows) or case)
    assert written[-1] == [{"drop_cost": 12.5}, {"drop_cost": 1}]
    assert ["the case is in €" in problem.cause for problem in problems] == [True]


@pytest.mark.parametrize(
    ("page", "key", "text"),
    [
        ("overview", "interstage_sidebar_regular.cost", "$120"),
        ("case", "interstage_field_regular.capacity", "2,5"),
        ("case", "interstage_field_express.vehicles", "1.000"),
        ("case", "interstage_field_name", "x" * 201),
        ("savings", "interstage_field_time_value", "much"),
    ],
    ids=lambda it: it[:30],
)
def test_a_refused_value_stays_until_it_is_discarded(in_euros, page, key, text):
    app = visit(page, in_euros)
    before = app.text_input(key).value
    enter(app, key, text)
    enter(app, "interstage_sidebar_express.cost", "€8")
    go_to(app, "manufacturer_dominates")
    assert "leave them out" in words(app.warning)
    assert text[:30] in words(app.warning)
    go_to(app, page)
    assert app.text_input(key).value == text
    assert text[:30] in words(app.error)

    next(it for it in app.button if it.label == "Discard this edit").click().run()
    assert app.text_input(key).value == before
    assert not [*app.error, *app.warning]
    assert app.session_state["interstage_case"] == in_euros.replace(express=in_euros.express.replace(cost=8))


def test_a_refusal_is_mended_in_any_input_of_its_field_or_by_its_cure(in_euros):
    app = visit("case", in_euros)
    enter(app, "interstage_sidebar_regular.cost", "ten")
    assert app.text_input("interstage_field_regular.cost").value == "ten"
    enter(app, "interstage_field_regular.cost", "$11")
    enter(app, "interstage_field_currency", "USD")
    assert app.text_input("interstage_sidebar_regular.cost").value == "11"
    assert not app.error


def test_another_sample_clears_what_was_refused_and_new_orders_do_not(in_euros):
    app = visit("case", in_euros)
    enter(app, "interstage_sidebar_responsiveness", "soon")
    app.file_uploader[0].set_value(("week.csv", b"order,m1,m2\nA,1,2\n", "text/plain")).run()
    assert (
        len(app.session_state["interstage_case"].orders),
        app.text_input("interstage_sidebar_responsiveness").value,
    ) == (1, "soon")
    assert not app.selectbox("interstage_sample").set_value("five_orders").run().error


@pytest.mark.parametrize(
    ("page", "key", "places"),
    [
        ("overview", "interstage_sidebar_responsiveness", ["The link and the files", "The brief"]),
        ("savings", "interstage_sidebar_responsiveness", ["The link and the files", "The brief"]),
        ("case", "interstage_sidebar_responsiveness", ["The link and the files", "The case"]),
        ("rounds", "rounds_sidebar_capacity", ["The link and the files", "The case"]),
    ],
)
def test_every_download_says_that_edits_wait(five_orders, page, key, places):
    app = visit(page, five_orders)
    enter(app, key, "2,5x")
    assert all(f"{place} will leave out" in words(app.warning) for place in places)


@pytest.mark.parametrize(
    ("page", "key", "button"),
    [
        ("case", "case_generate_orders", "case_generate"),
        ("case", "case_even_count", "case_even"),
        ("case", "case_even_every", "case_even"),
        ("teacher", "teacher_count", "teacher_make"),
        ("negotiate", "game_rounds_choice", None),
        ("replay", "replay_seed", None),
        ("study", "study_instances", "study_submit"),
    ],
)
def test_other_inputs_keep_what_they_refuse(five_orders, page, key, button):
    app = visit(page, five_orders)
    text = "often" if key == "case_even_every" else "2,5"
    app.text_input(key).set_value(text)
    (app.button(button).click() if button else app).run()
    go_to(app, "glossary")
    go_to(app, page)
    assert app.text_input(key).value == text
    assert f'found "{text}"' in words(app.error)
    assert app.session_state["interstage_case"] == five_orders


def test_no_page_has_a_browsers_number_box_which_drops_commas():
    sources = [*app_root().glob("pages/*.py"), *app_root().glob("scheduling/dashboard/**/*.py")]
    assert sources
    assert [path.name for path in sources if "number_input(" in path.read_text(encoding="utf-8")] == []
