import html
import re

from scheduling import Scenario, solve
from scheduling.dashboard.background import searches
from scheduling.interstage.pins import add_pin
from scheduling.wording.variants import Variant, variants_finding
from tests.dashboard.test_result_pages import figures, shown, visit


def rows(app):
    """The cells of the side-by-side tables, by the title of their row."""
    found = re.findall(r'<tr><th scope="row">(.*?)</th>(.*?)</tr>', "".join(it.proto.body for it in app.get("html")))
    return {
        title: [html.unescape(" ".join(re.sub("<.*?>", " ", it).split())) for it in re.findall("<td>(.*?)</td>", row)]
        for title, row in found
    }


def pins_of(app):
    assert not app.exception
    return {pin.name: pin.case.express.cost for pin in app.session_state["interstage_case"].pins}


def test_a_pin_outlasts_edits_and_stands_beside_the_current_case(five_orders):
    app = visit("variants", five_orders)
    solved = len(searches.registry.watched_by("test session id"))
    app.text_input(key="pin_name").set_value("<i>Today</i>")
    app.button(key="pin_add").click().run()
    assert len(searches.registry.watched_by("test session id")) == solved == 4
    app.text_input(key="interstage_sidebar_express.cost").set_value("3").run()
    assert pins_of(app) == {"<i>Today</i>": 7}
    assert rows(app)["Express trip price"] == ["7", "3"]
    assert rows(app)["3PL dominates"] == ["time 43 · cost 20", "time 37 · cost 15 6 time units sooner 5 less"]
    assert "“Current case” can match or beat every plan" in app.text[0].value
    assert not any("<i>" in it.proto.body for it in app.get("html"))


def test_pins_are_renamed_restored_and_removed_and_each_step_can_be_undone(five_orders):
    app = visit("variants", add_pin(five_orders, "Today").replace(express=five_orders.express.replace(cost=3)))
    app.button(key="pin_add").click().run()
    assert pins_of(app) == {"Today": 7, "Express trip price 3": 3}
    for name in ("Express trip price 3", "Before"):
        app.text_input(key="pin_new_name_Today").set_value(name)
        app.button(key="pin_rename_Today").click().run()
        assert ["already" in shown(it.value) for it in app.error] == [True] * (name != "Before")
    app.button(key="pin_back_Before").click().run()
    assert app.session_state["interstage_case"].express.cost == 7
    app.button(key="pin_remove_Before").click().run()
    assert list(pins_of(app)) == ["Express trip price 3"]
    app.button(key="case_undo").click().run()
    assert list(pins_of(app)) == ["Before", "Express trip price 3"]


def test_uploading_orders_keeps_the_pins(five_orders):
    app = visit("case", add_pin(five_orders, "Today"))
    app.file_uploader[0].set_value(("new.csv", b"order,m1,m2\nA,1,2\n", "text/csv")).run()
    case = app.session_state["interstage_case"]
    assert (len(case.orders), [pin.case for pin in case.pins]) == (1, [five_orders])


def test_variants_with_no_plan_or_in_other_units_are_not_ranked(five_orders):
    app = visit("variants", add_pin(five_orders, "Today").replace(responsiveness=1, currency="€"))
    assert rows(app)["Manufacturer dominates"][1] == "Proven impossible"
    assert rows(app)["Coordinate: cheapest"][1] == "time 43 · €20"
    assert "different units" in app.text[0].value


def test_the_finding_says_when_fronts_cross(five_orders):
    slow = five_orders.replace(express=five_orders.express.replace(travel=9, cost=1))
    cases = {"Fast": five_orders, "Slow": slow}
    variants = [Variant(name, it, {Scenario.COORDINATE: solve(it, "coordinate")}) for name, it in cases.items()]
    assert variants_finding(variants, Scenario.MANUFACTURER_DOMINATES).endswith(
        "the fronts cross: “Fast” has the soonest finish (37), and “Slow” has the lowest cost (5)."
    )


def test_any_plan_is_replayed_and_the_choices_are_kept_for_links(five_orders):
    app = visit("replay", five_orders)
    assert "against the planned 37" in app.text[0].value
    app.selectbox(key="replay_plan").select_index(2).run()
    assert "against the planned 43" in app.text[0].value
    assert "Departures at risk" in [it.value for it in app.subheader]
    app.selectbox(key="replay_scenario").set_value(Scenario.PROVIDER_NEGOTIATES).run()
    app.slider(key="replay_variation").set_value(0).run()
    assert figures(app) == ["40", "40", "0%", "27"]
    assert rows(app)["95% finish within"] == ["40", "43", "40", "43"]
    assert app.session_state["interstage_view"] == {
        "plan": 43,
        "replay_scenario": "3pl-negotiates",
        "replay_variation": 0,
    }


def test_the_replay_says_when_runs_never_finish_or_there_is_no_plan(five_orders):
    app = visit("replay", five_orders.replace(express=None, responsiveness=1))
    assert "of the runs never finish" in app.text[0].value
    assert figures(app)[1] == "never"
    app.selectbox(key="replay_scenario").set_value(Scenario.MANUFACTURER_DOMINATES).run()
    assert app.text[0].value == "There is no plan to replay when the manufacturer dominates."
