from fractions import Fraction
from functools import partial

import pytest
from streamlit.testing.v1 import AppTest

from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.widgets import live
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.service import code_of
from tests.dashboard.test_result_pages import ROOT, shown
from tests.dashboard.test_savings_page import text
from tests.teaching.test_rooms import HERE, QUESTION, SOLUTION, Class, setup_of


@pytest.fixture
def group(tmp_path, monkeypatch):
    """Two students in a room of the pages' own `rooms()`."""
    monkeypatch.setenv("INTERSTAGE_DATA", str(tmp_path / "data"))
    rooms.clear()
    group = Class(tmp_path)
    group.rooms = rooms()
    group.rooms.clock = lambda: group.now
    for seat in group.seats:
        group.rooms.seat(seat)
    yield group
    rooms().store.close()
    rooms.clear()


def phone(seat="", **query):
    app = AppTest.from_file(str(ROOT / "scheduling/dashboard/main.py"), default_timeout=90)
    app.session_state["changed_cookies"] = {"room": code_of(seat), f"seat_{code_of(seat)}": seat}
    app.switch_page("../../pages/join.py")
    app.query_params.update(query)
    return app.run()


def screen(app):
    """After a redraw."""
    assert not app.run().exception
    return " ".join((text(app), *(shown(it.value) for it in (*app.title, *app.subheader, *app.info))))


def press(app, key):
    next(it for it in app.button if it.key.startswith(key)).click().run()
    assert not app.exception


def join(app, code, name):
    app.text_input("join_code").set_value(code)
    app.text_input("join_name").set_value(name)
    press(app, "join_room")


def test_the_door_says_what_is_wrong_and_takes_a_code_however_it_is_typed(group):
    app, code = phone(), code_of(group.teacher)
    for typed, name, refusal in (
        ("", "Cy", "Type the room's code"),
        ("ÄÖÜ<b>", "Cy", "no room with this code"),
        (code, " ", "it is empty"),
        (code, "ann", "is taken"),
    ):
        join(app, typed, name)
        assert refusal in text(app)
    join(app, f" {code[:3].lower()}-{code[3:]}", "Cy")
    assert "Welcome, Cy" in screen(app)
    assert [it.name for it in group.room.students] == ["Ann", "Bo", "Cy"]


def test_a_link_to_another_room_lets_one_join_it_and_keeps_the_first_seat(group):
    other = code_of(group.rooms.open(setup_of(), HERE))
    app = phone(group.seats[0], room=other)
    assert app.text_input("join_code").value == other
    join(app, other, "Anna")
    assert f"Anna, in room {other}" in screen(app)
    press(app, "join_other")
    join(app, code_of(group.teacher), "")
    assert "Welcome, Ann." in screen(app)


def test_a_private_pair_sees_its_own_figures_and_no_zeros_for_the_others(group):
    maker, carrier = map(phone, group.start())
    assert "You are the manufacturer" in screen(maker)
    assert "Only you know:** Finishing sooner is worth €30 per hour" in screen(maker)
    assert maker.selectbox("game_plan").options[0] == "Plan 1: 12 h sooner, 8 trips"
    maker.text_input("game_amount").set_value("40")
    press(maker, "game_offer")
    assert "You gain €400, compared with no deal" in screen(maker)
    assert "You lose €140, compared with no deal" in screen(carrier)
    assert "A regular trip costs €180" in screen(carrier)
    group.join("Cy")
    press(carrier, "game_leave")
    assert "You walked away" in screen(carrier)
    assert "€0" not in screen(maker) + screen(carrier)
    assert "left on the table" not in screen(maker)
    group.rooms.teach(group.teacher, lambda room, _: rules.end(room))
    assert "€490 is left on the table" in screen(maker)
    assert "A regular trip costs €180" in screen(maker)


def test_an_open_pair_sees_both_gains(group):
    group.teacher = group.rooms.open(setup_of(information="open"), HERE)
    group.seats = [group.join(name) for name in "AB"]
    maker = phone(group.start()[0])
    assert "You both know" in screen(maker)
    assert "You gain €270 and Linden Freight gains €140" in screen(maker)


def test_an_offer_that_comes_too_late_is_refused_and_its_draft_kept_for_this_game_only(group):
    maker = phone(group.start()[0])
    maker.text_input("game_amount").set_value("7")
    maker.text_input("game_message").set_value("Please")
    group.now += 601
    press(maker, "game_offer")
    assert "has run out of time, so your move was not made" in text(maker)
    assert "Time is up" in screen(maker)
    assert maker.button("game_offer_1_0").disabled
    assert maker.text_input("game_message").value == "Please"
    for seat in group.seats:
        group.rooms.seat(seat)
    group.play(group.start()[0])
    assert "Game 2 of 2" in screen(maker)
    assert (maker.text_input("game_amount").value, maker.text_input("game_message").value) == ("", "")


def test_a_seat_is_taken_back_from_the_computer(group):
    maker, carrier = group.start()
    group.now += 61
    assert "The computer (for " in screen(phone(carrier))
    app = phone(maker)
    assert "The computer is playing for you" in screen(app)
    press(app, "join_take_back")
    assert not group.table(maker).is_taken_over
    assert "Waiting for" in screen(app)


def test_a_student_who_was_removed_or_whose_room_is_gone_is_told_and_can_join_anew(group):
    app, code = phone(), code_of(group.teacher)
    join(app, code, "Cy")
    group.rooms.teach(group.teacher, lambda room, now: rules.remove(room, 2, now))
    assert "The teacher has removed you" in screen(app)
    press(app, "join_anew")
    join(app, code, "Cyril")
    assert "Welcome, Cyril" in screen(app)
    group.rooms.delete(group.teacher)
    assert "has been deleted" in screen(app)


def test_a_vote_is_cast_and_then_compared_with_the_answer(group):
    group.rooms.teach(group.teacher, lambda room, _: rules.ask(room, QUESTION.replace(currency="€"), SOLUTION))
    app = phone(group.seats[0])
    press(app, "vote")
    assert "Choose one of the options" in text(app)
    app.radio[0].set_value(0)
    app.text_input[0].set_value("lots")
    press(app, "vote")
    assert 'Your estimate: found "lots"' in text(app)
    app.text_input[0].set_value("€5,5")
    press(app, "vote")
    assert group.room.poll.votes[0].guess == Fraction(11, 2)
    assert "Because" not in screen(app)
    group.rooms.teach(group.teacher, lambda room, _: rules.reveal(room))
    assert "You chose “a”. The answer is “b”" in screen(app)
    assert "**Close.** You said €5.50" in screen(app)
    assert "The answer is €5." in screen(phone(group.seats[1]))


def test_only_the_sessions_whose_view_has_changed_are_redrawn_and_only_once(group, monkeypatch):
    group.seats += [group.join(name) for name in ("Cy", "Di")]
    maker = group.start()[0]
    redrawn, watcher = [], live._Watcher()
    monkeypatch.setattr(live, "is_connected", lambda session: True)
    monkeypatch.setattr(live, "rerun_when_idle", lambda session, is_wanted: is_wanted() and redrawn.append(session))
    for seat in group.seats:
        glance = partial(group.rooms.glance, seat)
        watcher.watch(seat, live._Screen(code_of(seat), glance, 0, glance()))
    group.play(maker)
    for _ in range(2):
        watcher.check()
    assert sorted(group.rooms.glance(seat).name for seat in redrawn) == sorted(
        (group.rooms.glance(maker).name, group.table(maker).partner)
    )
    group.rooms.delete(group.teacher)
    watcher.check()
    assert sorted(redrawn) == sorted(group.seats)
