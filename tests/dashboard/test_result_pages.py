import json
import re
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import scheduling
from scheduling import Point, Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.background.registry import Registry
from scheduling.files.cases.samples import samples

ROOT = Path(__file__).parents[2]
PAGES = ["overview", "manufacturer_dominates", "provider_dominates", "provider_negotiates", "coordinate"]


def visit(name, case):
    app = AppTest.from_file(str(ROOT / "scheduling/dashboard/main.py"), default_timeout=90)
    app.session_state["interstage_case"] = case
    app.run()  # Pages are known only after a first run.
    if name != "overview":
        app.switch_page(f"../../pages/{name}.py").run()
    assert not app.exception
    return app


def shown(markdown):
    return re.sub(r"\\(.)", r"\1", markdown)


def figures(app):
    return [shown(metric.value) for metric in app.metric]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("overview", ["40", "31", "43", "20", "40", "27", "37\N{EN DASH}38", "24\N{EN DASH}31"]),
        ("manufacturer_dominates", ["40", "31", "4"]),
        ("provider_dominates", ["43", "20", "2"]),
        ("provider_negotiates", ["40", "27", "3"]),
        (
            "coordinate",
            ["time 40 · cost 31", "time 37 · cost 31", "time 38 · cost 24", ":blue[2.6%] · :orange[22.6%]", "37"],
        ),
    ],
)
def test_pages_show_the_published_figures(five_orders, name, expected):
    assert figures(visit(name, five_orders))[: len(expected)] == expected


@pytest.mark.parametrize("name", PAGES)
def test_pages_explain_a_case_with_no_plan(five_orders, name):
    app = visit(name, five_orders.replace(express=None, regular=five_orders.regular.replace(capacity=1)))
    assert "No plan is possible" in app.text[0].value
    assert app.warning
    assert not app.metric


@pytest.mark.parametrize("name", PAGES)
def test_pages_draw_a_case_of_zeros(five_orders, name):
    express = five_orders.express.replace(travel=0, return_time=0, cost=0)
    case = five_orders.replace(orders=[{"id": "A", "m1": 0, "m2": 0}], regular=None, express=express, responsiveness=0)
    assert visit(name, case).get("plotly_chart")


def test_a_new_session_opens_on_the_first_sample_solved():
    app = AppTest.from_file(str(ROOT / "scheduling/dashboard/main.py"), default_timeout=90).run()
    assert shown(app.title[0].value) == next(iter(samples().values())).name
    assert len(app.metric) == 8


def test_the_front_is_shown_without_a_benchmark(five_orders):
    app = visit("coordinate", five_orders.replace(express=None))
    assert "smallest promise that works is 18" in shown(app.info[0].value)
    assert figures(app)[:2] == ["43", "20"]


def test_the_sidebar_changes_the_case_and_refuses_a_bad_value(five_orders):
    app = visit("overview", five_orders)
    app.text_input("interstage_sidebar_express.cost").set_value("7,1").run()
    assert app.session_state["interstage_case"].express.cost * 10 == 71
    for bad in ("-1", "", "1,234"):
        app.text_input("interstage_sidebar_express.cost").set_value(bad).run()
        assert "Express trip price: found" in shown(app.sidebar.error[0].value)
        assert app.session_state["interstage_case"].express.cost == Fraction("7.1")
    app.button("interstage_sidebar_responsiveness_more").click().run()
    assert app.session_state["interstage_case"].responsiveness == 13
    app.text_input("interstage_sidebar_responsiveness").set_value("").run()
    assert app.session_state["interstage_case"].responsiveness is None


def test_a_proven_answer_is_not_solved_again(five_orders, monkeypatch):
    app = visit("overview", five_orders)
    monkeypatch.setattr(scheduling, "solve", lambda *_, **__: 1 / 0)
    app.selectbox("time_limit").set_value(60).run()
    app.segmented_control("benchmark_choice").set_value(scheduling.Scenario.PROVIDER_DOMINATES).run()
    assert not app.error
    assert figures(app)[-2:] == ["43", "20"]
    assert not visit("coordinate", five_orders.replace()).error


@pytest.mark.parametrize("name", PAGES)
def test_a_failing_solver_gives_a_message_and_can_be_retried(five_orders, monkeypatch, name):
    with monkeypatch.context() as broken:
        broken.setattr(scheduling, "solve", lambda *_, **__: 1 / 0)
        app = visit(name, five_orders)
    assert "The solver failed" in app.error[0].value
    next(button for button in app.button if button.label == "Search again").click().run()
    assert not app.error
    assert app.metric


def test_a_longer_search_never_takes_a_plan_away(five_orders, monkeypatch):
    best = scheduling.solve(five_orders, "manufacturer-dominates")
    app = visit("manufacturer_dominates", five_orders)
    monkeypatch.setattr(searches, "registry", Registry())
    answers = {
        10: replace(best, status=Status.FEASIBLE, bound=Point(40, 30)),
        30: replace(best, status=Status.UNKNOWN, plan=None),
    }
    monkeypatch.setattr(scheduling, "solve", lambda *_, time_limit, **__: answers.pop(time_limit))
    app.run()
    assert any("Within 3.3% of the best" in text.value for text in app.markdown)
    next(button for button in app.button if button.label == "Search for 30 s").click().run()
    assert not answers
    assert figures(app)[:2] == ["40", "31"]


def test_another_method_solves_again_and_gives_the_same_picks(five_orders):
    app = visit("coordinate", five_orders)
    before = figures(app)
    app.radio(key="search_method_widget").set_value("milp").run()
    assert figures(app) == before
    assert searches.registry.about(five_orders.essentials(), ("coordinate", "milp"))[0].result.status == "optimal"


def test_the_zoom_of_a_case_with_a_start_is_in_clock_times(five_orders):
    orders = [{"id": str(number), "m1": 2, "m2": 1} for number in range(30)]
    app = visit("manufacturer_dominates", five_orders.replace(orders=orders, start="2026-03-02T06:00", time_unit="h"))
    app.slider[0].set_range(datetime(2026, 3, 2, 12), datetime(2026, 3, 3, 6)).run()
    axis = json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["xaxis"]
    assert axis["range"] == ["2026-03-02 12:00:00", "2026-03-03 06:00:00"]


@pytest.mark.parametrize("name", ["overview", "manufacturer_dominates"])
def test_one_click_cures_a_promise_that_cannot_be_kept(five_orders, name):
    app = visit(name, five_orders.replace(express=None, start=datetime(2026, 3, 2, 6), time_unit="h"))
    assert re.search(r"(Mon|Tue) \d\d:00", shown("".join(it.value for it in (*app.warning, *app.info))))
    app.button("cure_promise").click().run()
    assert app.session_state["interstage_case"].responsiveness == 18
    assert app.metric
    assert "cure_promise" not in [button.key for button in app.button]
