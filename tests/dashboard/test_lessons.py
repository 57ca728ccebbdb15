from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from itertools import permutations

import pytest

from scheduling import Status, solve
from scheduling.charts import gantt
from scheduling.dashboard.views.lessons import picker
from scheduling.dashboard.widgets.text import plain
from scheduling.files.cases.samples import samples
from scheduling.interstage.timeline import timeline
from scheduling.interstage.whereabouts import Stage, whereabouts
from scheduling.teaching.glossary import glossary
from scheduling.teaching.lessons import LESSONS
from scheduling.teaching.lessons.lesson import SAMPLE, UnfitCaseError, options
from scheduling.teaching.lessons.prediction import choice_verdict, estimate_verdict
from tests.dashboard.test_result_pages import shown, visit
from tests.dashboard.test_savings_page import text


@pytest.fixture(autouse=True)
def patient_page(monkeypatch):
    monkeypatch.setattr(picker, "_GRACE_SECONDS", 60)


def worked(number, case):
    return LESSONS[number].work(case, LESSONS[number].solve(case, 60))


def press(app, label):
    next(button for button in app.main.button if shown(button.label).startswith(label)).click().run()
    assert not app.exception


def predict(app, option, guess):
    app.main.radio[0].set_value(app.main.radio[0].options[option])
    app.main.text_input[0].set_value(guess)
    press(app, "Show the answer")


@pytest.mark.parametrize(
    ("number", "right", "answer"), [(3, [2], 20), (4, [1], 27), (5, [2], 37), (6, [1], Fraction(11, 2))]
)
def test_the_five_orders_give_the_published_answers(five_orders, number, right, answer):
    lesson = worked(number, five_orders.replace(time_value=2))
    assert (lesson.right, lesson.estimate.answer, lesson.proven) == (right, answer, True)


def test_no_sequence_beats_the_first_lessons_answer(five_orders):
    def finish(orders):
        return max(sum(it.m1 for it in orders[: k + 1]) + sum(it.m2 for it in orders[k:]) for k in range(len(orders)))

    lesson, sequences = worked(1, five_orders), list(permutations(five_orders.orders))
    assert lesson.estimate.answer == min(map(finish, sequences))
    for option in lesson.facts["offered"]:
        assert option["finish"] == f"{min(finish(it) for it in sequences if it[0].id == option['id'])} time units"


@pytest.mark.parametrize("number", LESSONS)
def test_the_sample_fits_every_lesson_and_names_stay_text(number):
    sample, markup = samples()[SAMPLE], "<b>{{7*7}}</b>\n## x"
    case = sample.replace(
        names=dict.fromkeys(("manufacturer", "3pl", "m1", "m2"), markup.replace("\n", " ")),
        currency="<b>",
        orders=[order.replace(id=f"<b>{order.id}") for order in sample.orders],
    )
    lesson = worked(number, case)
    sections = LESSONS[number].text(case, lesson, plain)
    assert lesson.proven
    assert max(lesson.right) < len(options(sections["Options"]))
    assert "<b>" not in "".join(sections.values())
    assert plain(markup) in sections["Situation"]
    assert lesson.schedules or all(draw().data for draw in lesson.charts.values())


def test_without_a_proof_no_prediction_is_called_right_or_wrong(five_orders):
    results = {name: replace(it, status=Status.FEASIBLE) for name, it in LESSONS[3].solve(five_orders, 60).items()}
    lesson = LESSONS[3].work(five_orders, results)
    assert choice_verdict(lesson, 0) == "Differs from the best found."
    assert estimate_verdict(five_orders, lesson, 18) == ("Close.", "You said 18, which is 2 below the best found, 20.")


@pytest.mark.parametrize(
    ("changes", "number", "cause"),
    [({"responsiveness": None}, 2, "no delivery promise"), ({"responsiveness": 1}, 5, "No plan is possible")],
)
def test_a_case_that_cannot_make_the_point_says_why(five_orders, changes, number, cause):
    with pytest.raises(UnfitCaseError, match=cause):
        worked(number, five_orders.replace(**changes))


def test_progress_survives_a_page_switch_and_ends_with_the_case(five_orders):
    app = visit("lessons", five_orders)
    predict(app, 0, "soon")
    assert "could not be read" in text(app)
    assert "Johnson" not in text(app)
    predict(app, 0, "1000,5")
    assert "Too high.** You said 1,000.5 time units" in shown(app.info[0].value)
    app.switch_page("../../pages/glossary.py").run().switch_page("../../pages/lessons.py").run()
    assert "Lessons done: 1." in text(app)
    app.text_input("interstage_sidebar_responsiveness").set_value("13").run()
    assert "Lessons done" not in text(app)
    assert app.main.radio


def test_a_large_case_is_set_aside_for_the_sample_and_comes_back():
    large = samples()["book_printing"]
    app = visit("lessons", large)
    assert "100 orders" in shown(app.info[0].value)
    press(app, "Use the sample")
    assert app.main.radio
    press(app, "Back to")
    assert app.session_state["interstage_case"] == large


def test_the_glossary_is_searched_by_the_papers_words_too():
    assert list(glossary("MAKESPAN")) == ["Finish time"]
    assert list(glossary("w")) == ["Worth of time"]
    assert next(iter(glossary("front"))) == "Front"
    assert list(glossary("changeover")) == ["Setup"]
    assert not glossary("((")


def test_an_order_moves_on_at_the_very_moment_of_each_change(five_orders):
    plan = solve(five_orders, "manufacturer-dominates").plan
    orders = timeline(five_orders, plan)
    for order in orders:
        assert order in whereabouts(orders, order.m1_start)[Stage.FIRST_PLANT]
        assert order in whereabouts(orders, order.departs)[Stage.ON_THE_ROAD]
        assert order in whereabouts(orders, order.m2_end)[Stage.FINISHED]
    assert gantt(five_orders, plan, moment=0).data[-1].hovertext == (plan.sequence[0],)


def test_the_time_slider_is_folded_away_and_runs_on_the_clock():
    app = visit("manufacturer_dominates", samples()["sofas"])
    assert not app.main.slider
    app.toggle("time_slider").set_value(True).run()
    assert isinstance(app.main.slider[0].value, datetime)
    app.main.slider[0].set_value(samples()["sofas"].start).run()
    assert "Not started]  \n**19**" in text(app)
