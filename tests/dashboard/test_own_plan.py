import pytest

from scheduling.files.cases.links import encode_link
from tests.dashboard.test_result_pages import figures, visit
from tests.dashboard.test_savings_page import text
from tests.dashboard.test_sharing import follow, in_address_bar
from tests.files.test_plan_table import TODAY


def open_page(app, name):
    assert not app.switch_page(f"../../pages/{name}.py").run().exception


def test_a_draft_outlasts_other_pages_terms_and_cases(five_orders):
    app = visit("plan", five_orders)
    app.button_group("own_plan_chosen").set_value(["3"]).run()
    app.selectbox("own_plan_trip").set_value("New express trip").run()
    mine = "finishes at time 40 and costs 27"
    assert mine in text(app)
    assert mine in text(follow(in_address_bar(app), "plan"))
    app.text_input("own_plan_time").set_value("soon").run()
    assert "The express trip leaves at: found" in text(app)
    app.text_input("own_plan_time").set_value("12,5").run()
    assert "leaves at 12.5, but order 3 will not be made until 20" in text(app)
    assert app.button("own_plan_keep").disabled
    app.button("own_plan_undo").click().run()
    open_page(app, "coordinate")
    open_page(app, "plan")
    assert mine in text(app)
    for case, words in (
        (five_orders.replace(express=None), "no longer on offer"),
        (five_orders.replace(orders=five_orders.orders[:4]), "was carried over"),
        (five_orders.replace(name="Other", orders=[{"id": "*a*", "m1": 1, "m2": 1}]), "has other orders"),
        (five_orders, mine),
    ):
        app.session_state["interstage_case"] = case
        assert words in text(app.run())


def test_only_a_plan_that_can_be_run_has_the_time_slider(five_orders):
    app = visit("plan", five_orders)
    app.toggle("time_slider").set_value(True).run()
    assert "On the road" in text(app)
    app.button_group("own_plan_chosen").set_value(["3"]).run()
    app.selectbox("own_plan_trip").set_value("New express trip").run()
    app.text_input("own_plan_time").set_value("1").run()
    assert "broken rule" in text(app)
    assert "On the road" not in text(app)


def test_nobody_is_told_to_mend_a_plan_of_an_impossible_case(five_orders):
    case = five_orders.replace(express=None, regular=five_orders.regular.replace(capacity=1))
    assert "No plan can keep the rules" in text(visit("plan", case))


def test_an_uploaded_plan_is_the_benchmark_while_it_can_be_run(five_orders):
    case = five_orders.replace(time_value=2)
    app = visit("plan", case)
    app.file_uploader[0].set_value(("today.csv", TODAY.encode(), "text/csv")).run()
    app.button("own_plan_keep").click().run()
    open_page(app, "savings")
    assert "save 7 against today's plan" in text(app)
    app.selectbox("today_choice").set_value("Manufacturer dominates").run()
    assert figures(app)[0] == "11"
    app.selectbox("today_choice").set_value("Today's plan").run()
    case = app.session_state["interstage_case"]
    app.session_state["interstage_case"] = case.replace(regular=case.regular.replace(capacity=1))
    assert "Today's plan cannot be run under these terms. Trip 1 carries 2 orders" in text(app.run())


@pytest.mark.parametrize(
    "draft",
    [
        {"sequence": ["1", "1", "2", "3", "4", "5"], "loads": []},
        {"sequence": ["1"], "loads": [{"mode": "express", "departs": None, "orders": ["1"], "units": [1, 2]}]},
        {"sequence": [], "loads": [{"mode": "regular", "departs": 3, "orders": ["x"]}]},
        {"sequence": list("12345"), "loads": [{"mode": "express", "departs": None, "orders": []}]},
    ],
)
def test_a_link_with_a_broken_draft_still_shows_a_plan(five_orders, draft):
    assert "finishes at time" in text(follow(encode_link(five_orders, {"own_plan": ["Five orders", draft]}), "plan"))
