import threading
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from scheduling import sweep
from scheduling.dashboard.background import searches
from scheduling.dashboard.views.what_if import sweep_view
from scheduling.interstage.what_if.sweeps import Sweep

ROOT = Path(__file__).parents[2]
VIEWS = ["sweep", "promise", "map", "changes"]


@pytest.fixture
def stops(monkeypatch):
    """Sweeps solve their first value and then go on until stopped. This lists the Stop of each."""
    events, reported = [], threading.Event()

    def endless(case, term, values, *, stop, on_progress, **options):
        events.append(stop)
        so_far = Sweep(term, values, sweep(case, term, values[:1], **options).trials)
        on_progress(so_far)
        reported.set()
        stop.wait(60)
        return so_far

    monkeypatch.setattr(sweep_view, "sweep", endless)
    monkeypatch.setattr(searches, "_GRACE_SECONDS", 0)
    return events, reported


def visit(case, view="sweep", **settings):
    app = AppTest.from_file(str(ROOT / "scheduling/dashboard/main.py"), default_timeout=90)
    app.session_state["interstage_case"] = case
    app.session_state["interstage_view"] = {"what-if": view, **settings}
    app.run().switch_page("../../pages/what_if.py").run()
    assert not app.exception
    return app


def button(app, label):
    return next(it for it in app.button if it.label == label)


def values(app):
    return sorted(set(app.dataframe[0].value.iloc[:, 0]))


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        ("sweep", "from today's 31 to 20 with a delivery promise of 18, finishing 4 time units later"),
        ("promise", "the 3PL pays 31; relaxing it to 15 time units would save 7"),
        ("map", "today it saves 11."),
        ("changes", "would help most"),
    ],
)
def test_each_view_opens_on_its_finding_chart_and_table(five_orders, view, expected):
    app = visit(five_orders.replace(time_value=2), view)
    assert expected in app.main.text[0].value
    assert len(app.main.get("plotly_chart")) == len(app.main.dataframe) == 1


@pytest.mark.parametrize("view", VIEWS)
def test_a_case_without_any_plan_says_so(five_orders, view):
    stranded = five_orders.replace(express=None, regular=five_orders.regular.replace(departures=[{"time": 1}]))
    finding = visit(stranded, view).main.text[0].value
    assert finding.startswith(("No plan exists", "No promise can", "None of the pairs", "There is no plan"))


def test_the_worth_of_time_solves_nothing_again(five_orders):
    app = visit(five_orders.replace(time_value=2), "map")
    jobs = set(searches.registry._jobs.values())
    next(it for it in app.text_input if it.label.startswith("Worth")).set_value("4").run()
    assert "today it saves 15." in app.main.text[0].value
    assert set(searches.registry._jobs.values()) == jobs


def test_a_range_can_be_edited_and_reset(five_orders):
    app = visit(five_orders, sweep="express-vehicles")
    suggested = values(app)
    app.text_input("what_if_sweep_From").set_value("3").run()
    assert values(app) == [value for value in suggested if value >= 3] != suggested
    button(app, "Reset").click().run()
    assert values(app) == suggested


@pytest.mark.parametrize("typed", ["soon", "", "-1", "1e30", "2,5"])
def test_a_bad_end_is_refused_and_the_range_stays(five_orders, typed):
    app = visit(five_orders, sweep="express-vehicles")
    before = values(app)
    app.text_input("what_if_sweep_To").set_value(typed).run()
    assert app.error[0].value.startswith("To")
    assert values(app) == before


def test_settings_from_a_link_that_do_not_fit_give_the_defaults(five_orders):
    ranges = [five_orders.name, {"promise": ["-5", "x"]}]
    app = visit(five_orders.replace(regular=None), "other", sweep="regular-price", ranges=ranges, scenarios=["none"])
    assert app.selectbox("what_if_sweep").value == "promise"
    assert 12 in values(app)


def test_a_change_can_be_applied_and_undone(five_orders):
    app = visit(five_orders, "changes")
    app.button("apply_express-capacity_2").click().run()
    assert app.session_state["interstage_case"] == five_orders.replace(express=five_orders.express.replace(capacity=2))
    app.button("what_if_undo").click().run()
    assert app.session_state["interstage_case"] == five_orders


@pytest.mark.parametrize(
    "leave",
    [
        lambda app: app.selectbox("what_if_sweep").set_value("regular-price"),
        lambda app: app.button_group("what_if_view").set_value("promise"),
        lambda app: app.switch_page("../../pages/case.py"),
    ],
    ids=["term", "view", "page"],
)
def test_a_sweep_that_is_no_longer_shown_is_stopped(five_orders, stops, leave):
    events, reported = stops
    app = visit(five_orders)
    assert reported.wait(60)
    app.run()
    assert not events[0].is_set()
    leave(app).run()
    assert events[0].is_set()


def test_stop_keeps_the_points_so_far_until_started_again(five_orders, stops):
    events, reported = stops
    app = visit(five_orders)
    assert reported.wait(60)
    app.button("stop").click().run()
    assert all(job.wait(60) for job in searches.registry._jobs.values())
    app.run()
    assert any(caption.value.startswith("Stopped: 1 of ") for caption in app.caption)
    assert len(events) == 1
    button(app, "Search again").click().run()
    assert len(values(app)) == 1
    assert app.button("stop")
