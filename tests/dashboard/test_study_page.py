from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from scheduling.dashboard.views.study import rerun
from scheduling.dashboard.views.study.results import VIEWS
from scheduling.study.runner import run_study


@pytest.fixture
def page(compiled):
    app = AppTest.from_file(Path(__file__).parents[2] / "scheduling/dashboard/main.py", default_timeout=60).run()
    return app.switch_page("../../pages/study.py").run()


def press(page, label):
    next(button for button in page.button if button.label == label).click().run()


def settle(page):
    assert page.session_state["study_run"].wait(60)
    assert not page.run().exception
    return " ".join(it.value for it in (*page.caption, *page.code)).replace("\\", "")


def test_it_opens_on_the_whole_study(page):
    assert page.dataframe[0].value["Published"].tolist() == ["3.16%", "3.99%", "3.37%", "1.11%", "\N{EN DASH}", "3.19%"]
    for view, (_, table) in VIEWS.items():
        page.segmented_control(key="study_view").set_value(view).run()
        assert not page.exception
        assert len(page.get("plotly_chart")) == len(page.dataframe) == len(table.measures)


def test_a_part_is_run_stopped_and_resumed(page, monkeypatch):
    def stopping(design, *, stop, on_progress, **options):
        return run_study(design, stop=stop, on_progress=lambda rows: len(rows) == 7 and stop.set(), **options)

    page.pills(key="study_sizes").set_value([])
    press(page, "Run")
    assert "Orders" in page.error[0].value
    monkeypatch.setattr(rerun, "run_study", stopping)
    page.pills(key="study_sizes").set_value([5])
    page.pills(key="study_promise").set_value(["tight"])
    press(page, "Run")
    assert "Stopped after 7 of 36" in settle(page)
    first = page.session_state["study_run"].result
    monkeypatch.undo()
    press(page, "Resume")
    assert "--sizes 5 --instances 1 --promise tight" in settle(page)
    assert page.session_state["study_run"].result[:7] == first
    assert page.dataframe[0].value["Instances"].tolist() == ["5 orders", "Overall"]
    press(page, "Back to the whole study")
    assert len(page.dataframe[0].value) == 6
