import json
import re
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import scheduling
from scheduling.dashboard.background import searches
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.samples import samples
from scheduling.generating import generate_case

MAIN = Path(__file__).parents[2] / "scheduling/dashboard/main.py"


@pytest.fixture
def downloads(monkeypatch):
    """What each download button would call, by its label."""
    builders = {}
    monkeypatch.setattr(st, "download_button", lambda label, data, *_, **__: builders.update({label: data}))
    return builders


def follow(token, page=None):
    app = AppTest.from_file(str(MAIN), default_timeout=90)
    app.query_params["case"] = token
    app.run()
    if page:
        app.switch_page(f"../../pages/{page}.py").run()
    assert not app.exception
    return app


def offered(app):
    path, token = app.code[-1].value.split("?case=")
    return path, *decode_link(token)


def in_address_bar(app):
    scripts = "".join(element.proto.body for element in app.get("html"))
    return dict(json.loads(re.search(r"token\] of (.*)\) url", scripts)[1])).get("case")


def test_a_link_opens_the_case_and_the_view_and_passes_them_on(five_orders):
    view = {"plan": 38, "method": "milp", "of a later version": [1]}
    app = follow(encode_link(five_orders, view | {"benchmark": "3pl-dominates", "power": 52}), "coordinate")
    assert app.segmented_control("benchmark_choice").value == "3pl-dominates"
    assert app.main.selectbox[0].value.startswith("Plan 2")
    assert app.radio("search_method_widget").value == "milp"
    assert offered(app) == (
        "/coordinate",
        five_orders.replace(deal={"benchmark": "3pl-dominates", "power": 0.52}),
        view,
    )


def test_wrong_view_settings_read_as_the_defaults(five_orders):
    app = follow(encode_link(five_orders, {"benchmark": "coordinate", "plan": "x", "method": [3]}), "coordinate")
    assert app.segmented_control("benchmark_choice").value == "manufacturer-dominates"
    assert app.main.selectbox[0].value.startswith("Plan 1")


def test_an_edit_beats_the_link_and_reaches_the_address_bar(five_orders):
    app = follow(encode_link(five_orders, {"plan": 38}))
    app.text_input("interstage_sidebar_responsiveness").set_value("20").run().run()
    assert decode_link(in_address_bar(app)) == (five_orders.replace(responsiveness=20), {})


def test_a_damaged_link_gets_a_message_until_the_case_changes(five_orders):
    app = follow(encode_link(five_orders)[:-20]).run()
    assert "cut off" in app.error[0].value
    assert app.session_state["interstage_case"] == next(iter(samples().values()))
    assert not app.text_input("interstage_sidebar_responsiveness").set_value("21").run().error


def test_a_large_case_gets_a_file_and_a_warning(five_orders, downloads):
    app = follow(encode_link(five_orders), "case")
    app.session_state["interstage_case"] = case = generate_case(orders=2_000, seed=1)
    app.run()
    assert any("too large for a link" in info.value for info in app.info)
    assert "A reload loses" in app.sidebar.caption[-1].value
    assert in_address_bar(app) is None
    assert len(json.loads(downloads["Case file"]())["orders"]) == len(case.orders)


def test_files_hold_the_pages_result_with_its_benchmark(five_orders, downloads):
    app = follow(encode_link(five_orders, {"benchmark": "3pl-dominates"}))
    assert [answer["scenario"] for answer in json.loads(downloads["JSON"]())] == list(scheduling.Scenario)
    app.switch_page("../../pages/coordinate.py").run()
    assert json.loads(downloads["JSON"]())["mechanism2"]["benchmark"] == {"makespan": 43, "cost": 20}
    assert downloads["CSV"]().count(b"Proven optimal") == 3


def test_a_file_solves_only_when_asked_and_admits_an_unfinished_search(five_orders, downloads, monkeypatch):
    app = follow(encode_link(five_orders), "case")
    app.text_input("interstage_sidebar_responsiveness").set_value("20").run()
    assert not searches.registry.about(app.session_state["interstage_case"], ("coordinate", "auto"))
    monkeypatch.setattr(scheduling, "solve", lambda *_, stop, **__: stop.wait() and None)
    monkeypatch.setattr(searches, "PATIENCE_SECONDS", 0)
    assert downloads["CSV"]().count(b"No plan found yet") == 4
    assert downloads["Workbook"]().startswith(b"PK")


def test_a_page_that_fails_can_still_be_shared(five_orders, monkeypatch):
    app = follow(encode_link(five_orders))
    monkeypatch.setattr(searches, "start", lambda *_: 1 / 0)
    assert app.run().exception
    assert offered(app) == ("/", five_orders, {})
