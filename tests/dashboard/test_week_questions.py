"""What if, the replay, the game and the lessons on a case whose second plant closes."""

import json
from datetime import datetime

import pytest

from scheduling import replay, solve
from scheduling.charts.replay import finish_histogram
from scheduling.files.results.interstage.what_if_answers import replay_answer
from scheduling.teaching.game import Offer, Party, new_game
from scheduling.teaching.lessons import LESSONS
from tests.dashboard import test_what_if
from tests.dashboard.test_lessons import worked
from tests.dashboard.test_result_pages import visit


@pytest.fixture
def week(five_orders):
    """The published example from Thursday 08:00. Its hour 39 is Friday 23:00, when M2 closes for 56 hours."""
    hours = {"m2": "Mon 07:00-24:00, Tue-Thu 24h, Fri 00:00-23:00"}
    return five_orders.replace(time_unit="h", start=datetime(2026, 3, 5, 8), working_hours=hours, time_value=2)


def test_a_saturday_shift_is_applied_in_one_click(week):
    app = test_what_if.visit(week.replace(orders=week.orders[:1], regular=None), "changes")
    app.button("apply_m2-saturday_8").click().run()
    assert app.session_state["interstage_case"].working_hours.m2.endswith("Fri 00:00-23:00, Sat 00:00-08:00")


def test_the_replay_names_the_order_whose_due_date_is_at_risk(week):
    plan = solve(week, "coordinate").front[0]
    last = plan.sequence[-1]
    dated = week.replace(orders=[it.replace(due=39 if it.id == last else None) for it in week.orders])
    found = replay(dated, plan, variation=0.3)
    answer = json.loads(json.dumps(replay_answer(found)))
    assert answer["due_dates"] == [{"order": last, "due": 39, "slack": 2, "risk": answer["due_risk"]}]
    assert answer["due_risk"] == (found.makespans > 39 + 56).mean() > 0
    assert max(finish_histogram(dated, found).data[-1].x) < 60  # The weekend takes no room.
    assert "Miss a due date" in [it.label for it in visit("replay", dated).metric]


def test_the_game_pays_nothing_for_the_weekend(week):
    front, before = solve(week, "coordinate"), solve(week, "manufacturer-dominates")
    game = new_game(week, front, before, student=None)
    assert (before.makespan, front.front[0].makespan) == (40 + 56, 37)
    assert game.gains(Offer(Party.PROVIDER, 1, front.front[0], 0))[Party.MANUFACTURER] == 2 * 3


@pytest.mark.parametrize("number", LESSONS)
def test_a_lesson_gives_the_published_answer_in_working_time(five_orders, week, number):
    lesson, plain = worked(number, week), worked(number, five_orders.replace(time_value=2))
    assert (lesson.right, lesson.estimate) == (plain.right, plain.estimate)
    situation = LESSONS[number].text(week, lesson, str)["Situation"]
    assert ("never close" if number == 1 else "on Mon at 08:00") in situation
