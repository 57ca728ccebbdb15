from streamlit.testing.v1 import AppTest

from scheduling.dashboard.shell.page_settings import session_key
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.timetable.case import TimetableCase
from tests.charts.test_outbound_charts import CASES
from tests.dashboard.test_result_pages import ROOT, figures
from tests.dashboard.test_savings_page import text


def visit(case):
    app = AppTest.from_file(str(ROOT / "scheduling/dashboard/main.py"), default_timeout=90)
    app.session_state[session_key("case", case.model)] = case
    app.run().switch_page(f"../../pages/{case.model}.py").run()
    assert not app.exception
    return app


def deadlines(*orders):
    fields = ("id", "processing", "release", "deadline")
    return DeadlinesCase(capacity=2, trip_cost=10, orders=[dict(zip(fields, row, strict=True)) for row in orders])


def test_deadlines_show_the_saving_and_who_pays():
    # Alone, the manufacturer makes the long order before C, so that A leaves alone.
    app = visit(deadlines(("A", 1, 0, 2), ("Long", 4, 0, 20), ("C", 1, 0, 30), ("D", 1, 10, 12)))
    assert "with 2 trips instead of 3, which saves the 3PL 10." in text(app)
    assert figures(app) == ["2", "20", "2 of 2", "0\N{EN DASH}10"]
    assert "If the 3PL pays the manufacturer 5, the manufacturer gains 5" in text(app)


def test_an_impossible_case_still_shows_what_splitting_would_do():
    app = visit(deadlines(("Long", 4, 0, 5), ("Rush", 1, 2, 3)))
    assert "No plan can ship every order" in text(app)
    assert "Interrupting work gives a plan with 2 trips, where whole orders give none." in text(app)
    assert not app.metric


def test_a_point_of_the_trade_off_shows_its_plan():
    orders = [{"id": "A", "processing": 1, "due": 1, "weight": 5}, {"id": "B", "processing": 1}]
    app = visit(TimetableCase(capacity=2, departures=[{"time": 1}, {"time": 2}], orders=orders))
    assert "Every order ships on time, with 2 vehicles" in text(app)
    assert "with 1 vehicle instead of 2, but the late weight then rises from 0 to 5." in text(app)
    app.selectbox("trade_off_list").set_value("1 vehicle, late weight 5").run()
    assert "**With 1 vehicle** &nbsp; :gray[1 late order, late weight 5]" in text(app)


def test_rounds_stand_beside_the_simple_rules():
    app = visit(CASES["rounds"].replace(capacity=2))
    assert "of 9: the same as always leaving full, and 18.2% less than always leaving at once." in text(app)
    assert len(app.get("plotly_chart")) == 3
