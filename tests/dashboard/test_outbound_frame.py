import json
import threading
from fractions import Fraction
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import scheduling
from scheduling import Status
from scheduling.dashboard.background import searches
from scheduling.dashboard.editor.grid_edits import GridLine, sift
from scheduling.dashboard.editor.tables import grid_columns
from scheduling.files.cases.case_file import case_text, read_case
from scheduling.files.cases.form import form_of
from scheduling.files.cases.links import decode_link, encode_link
from scheduling.files.cases.samples import samples
from scheduling.files.choices import Choices
from scheduling.generating import generate_case
from scheduling.models import MODELS
from scheduling.outbound.model import Result
from tests.conftest import OUTBOUND

MAIN = Path(__file__).parents[2] / "scheduling/dashboard/main.py"


def linked(case):
    """A session that opens a link to the first page, whatever the model of the case."""
    app = AppTest.from_file(MAIN, default_timeout=60)
    app.query_params["case"] = encode_link(case)
    app.run()
    assert not app.exception
    return app if case.model == "interstage" else app.switch_page(f"../../pages/{case.model}.py")


def case_in(app, model):
    assert not app.exception
    return app.session_state[f"{model}_case"]


def paste(app, model, text):
    app.text_area(f"{model}_upload_text").set_value(text)
    return app.button(f"{model}_upload_paste").click().run()


@pytest.mark.parametrize("model", OUTBOUND)
def test_a_link_opens_its_models_page_and_share_gives_that_case(model, monkeypatch):
    files = {}
    monkeypatch.setattr(st, "download_button", lambda label, build, *_, **__: files.update({label: build}))
    case = MODELS[model].example.replace(name="Week 12")
    app = linked(case)
    assert app.title[0].value == MODELS[model].title
    assert any("Week 12" in text.value for text in app.sidebar.markdown)
    assert not any("promise" in box.label for box in app.sidebar.text_input)
    assert decode_link(app.code[-1].value.partition("?case=")[2]).case == case
    for label in ("Workbook", "Case file"):
        assert read_case(files[label](), Choices()).case == case
    assert json.loads(files["JSON"]())["status"] == "optimal"
    assert b"A-101" in files["CSV"]()
    assert "Brief" not in files


def test_terms_change_only_this_models_case_and_can_be_undone():
    case = MODELS["deadlines"].example
    app = linked(case)
    app.text_input("deadlines_sidebar_trip_cost").set_value("23,4").run()
    edited = case.replace(trip_cost=Fraction(117, 5))
    assert case_in(app, "deadlines") == edited
    assert app.text_input("deadlines_field_trip_cost").value == "23.4"
    app.text_input("deadlines_sidebar_capacity").set_value("0").run()
    assert "Capacity" in app.sidebar.error[0].value
    assert case_in(app, "deadlines") == edited
    app.button("case_undo").click().run()
    assert case_in(app, "deadlines") == case
    app.switch_page("../../pages/rounds.py").run()
    assert case_in(app, "rounds") == next(iter(samples("rounds").values()))
    assert app.button("case_redo").disabled


def test_a_table_replaces_its_part_and_a_wrong_one_nothing():
    case = MODELS["timetable"].example
    app = paste(linked(case), "timetable", "order,processing,due\nX,2,8\nY,much,9")
    assert "much" in app.error[0].value
    assert case_in(app, "timetable") == case
    paste(app, "timetable", "departure,vehicles\n10,2\n30,1")
    departures = [{"time": 10, "vehicles": 2}, {"time": 30, "vehicles": 1}]
    assert case_in(app, "timetable") == case.replace(departures=departures)
    paste(app, "timetable", "order,processing,due\nX,2,8\nY,3,")
    assert [(order.id, order.due) for order in case_in(app, "timetable").orders] == [("X", 8), ("Y", None)]
    assert len(case_in(app, "timetable").departures) == 2


def test_typed_cells_take_defaults_durations_and_days():
    case = MODELS["timetable"].example.replace(start="2026-03-02T06:00")
    columns = [column for column in grid_columns(case, form_of("timetable").tables[0]) if not column.derive]
    rows = [
        {"id": "007", "processing": "1:30", "weight": None, "due": "2026-03-02"},
        {"id": "B", "processing": "2,5", "weight": "3", "due": "2026-03-03 00:00"},
        {"id": "C", "processing": "1", "weight": "1", "due": None},
    ]
    lines = [GridLine(row, None) for row in rows]
    case, _, problems = sift(case, lines, columns, lambda case, orders: case.replace(orders=orders))
    assert not problems
    orders = [(order.id, order.processing, order.weight, order.due) for order in case.orders]
    assert orders == [("007", 1.5, 1, 18), ("B", 2.5, 3, 18), ("C", 1, 1, None)]


def test_a_case_of_another_model_opens_on_its_own_page(five_orders):
    own, other = MODELS["rounds"].example, MODELS["timetable"].example
    app = paste(linked(own), "rounds", case_text(five_orders))
    assert (case_in(app, "rounds"), app.session_state["interstage_case"]) == (own, five_orders)
    paste(app.switch_page("../../pages/case.py").run(), "interstage", case_text(other))
    assert (case_in(app, "timetable"), app.session_state["interstage_case"]) == (other, five_orders)
    assert "Go to Timetabled shipping" in [link.proto.label for link in app.main.get("page_link")]
    app.switch_page("../../pages/timetable.py").run().button("case_undo").click().run()
    assert case_in(app, "timetable") == next(iter(samples("timetable").values()))


def test_a_search_can_be_stopped_and_restarted_and_an_outdated_one_ends(monkeypatch):
    stops: list[threading.Event] = []

    solve = scheduling.solve

    def endless_twice(case, scenario, *, stop, **options):
        stops.append(stop)
        if len(stops) > 2:
            return solve(case, scenario, **options)
        stop.wait(25)
        return Result(scenario=scenario, status=Status.UNKNOWN, seconds=0)

    monkeypatch.setattr(searches, "_GRACE_SECONDS", 0.1)
    monkeypatch.setattr(scheduling, "solve", endless_twice)
    app = linked(MODELS["rounds"].example)
    app.run()
    assert [stop.is_set() for stop in stops] == [False]
    app.button("case_generate").click().run()
    assert case_in(app, "rounds") == generate_case(20, 1, model="rounds")
    assert [stop.is_set() for stop in stops] == [True, False]
    monkeypatch.setattr(searches, "_GRACE_SECONDS", 60)
    app.button("stop").click().run()
    assert stops[-1].is_set()
    next(button for button in app.button if button.label == "Search again").click().run()
    assert any("Proven optimal" in text.value for text in app.markdown)
