import pytest

from scheduling.dashboard.shell.class_rooms import rooms
from scheduling.dashboard.views.teacher import reach
from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.service import NoAccessError, code_of, projector_secret
from scheduling.teaching.rooms.state import Move
from tests.dashboard.test_result_pages import visit
from tests.dashboard.test_savings_page import text
from tests.teaching.test_rooms import HERE, setup_of


@pytest.fixture(autouse=True)
def own_rooms(tmp_path, monkeypatch):
    monkeypatch.setenv("INTERSTAGE_DATA", str(tmp_path))
    rooms.clear()
    yield
    rooms().store.close()
    rooms.clear()


def secrets_of(app):
    return [value for name, value in app.session_state["changed_cookies"].items() if "teacher_" in name and value]


def shown(app):
    """All but the script that sets the cookies."""
    assert not app.exception
    html = [it.proto.body for it in app.get("html") if "document.cookie" not in it.proto.body]
    return " ".join([text(app), *html, *(it.value for it in app.code)])


def click(app, *keys):
    for key in keys:
        app.button(key).click().run()
        assert not app.exception


def enter(app, secret):
    app.text_input("class_key").set_value(secret)
    click(app, "class_use_key")


def test_a_room_is_opened_played_debriefed_and_deleted(five_orders):
    app = visit("class", five_orders.replace(time_value=2))
    assert not app.sidebar.text_input  # The case's terms are the students' secrets.
    click(app, "class_open")
    (secret,) = secrets_of(app)
    code = code_of(secret)
    assert app.button("class_start").disabled
    seats = [rooms().join(code, name, HERE) for name in ("<b>Ann", "Bo", "Cy")]
    app.run()
    click(app, "class_start", "class_pause", "class_add_time", "class_resume")
    assert 600 < rooms().for_teacher(secret).game.clock.seconds_left(rooms().clock()) <= 660
    assert "&lt;b&gt;Ann" in shown(app)
    assert "Worth of time" not in shown(app)
    assert secret not in shown(app)

    app.segmented_control(f"class_part_{code}").set_value("Students").run()
    app.selectbox(f"class_student_{code}").set_value(1).run()
    app.text_input(f"class_name_{code}_1").set_value("cy")
    click(app, "class_rename")
    assert "is taken" in text(app)
    click(app, "class_computer", "class_confirm")
    assert rooms().seat(seats[1]).table.is_taken_over
    click(app, "class_remove", "class_cancel")
    assert len(rooms().for_teacher(secret).members) == 3
    click(app, "class_remove", "class_confirm")
    assert len(rooms().for_teacher(secret).members) == 2

    app.segmented_control(f"class_part_{code}").set_value("Game").run()
    click(app, "class_end")
    assert not rooms().for_teacher(secret).game.is_over
    click(app, "class_confirm")
    assert "Worth of time" in shown(app)
    assert "Manufacturer" not in app.dataframe[0].value
    app.toggle("class_show_names").set_value(True).run()
    assert "Manufacturer" in app.dataframe[0].value
    click(app, "class_start_2")
    assert "Game 2 of 2" in text(app)

    app.segmented_control(f"class_part_{code}").set_value("Room").run()
    app.text_input(f"class_address_{code}").set_value("school").run()
    assert 'found "school"' in text(app)
    app.text_input(f"class_address_{code}").set_value("https://school.example/game/").run()
    assert f"https://school.example/game/join?room={code}" in shown(app)
    assert secret not in shown(app)
    assert secret in shown(app.toggle(f"class_show_key_{code}").set_value(True).run())
    click(app, "class_delete", "class_confirm")
    assert not secrets_of(app)
    with pytest.raises(NoAccessError):
        rooms().for_teacher(secret)


def test_a_case_that_makes_no_game_offers_a_sample_and_stays_the_current_one(five_orders):
    app = visit("class", five_orders.replace(responsiveness=1))
    assert "no benchmark to fall back on" in text(app)
    click(app, "class_sample", "class_open")
    setup = rooms().for_teacher(*secrets_of(app)).setup
    assert (setup.case.name, setup.is_public) == ("Bicycle frames", True)
    assert app.session_state["interstage_case"] == five_orders.replace(responsiveness=1)


def test_the_password_guards_new_rooms_and_the_teachers_page_but_not_a_rooms_holder(five_orders, monkeypatch):
    monkeypatch.setenv("INTERSTAGE_TEACHER_PASSWORD", "chalk")
    secret = rooms().open(setup_of(), HERE)
    app = visit("teacher", five_orders)
    assert not app.segmented_control
    app.switch_page("../../pages/class.py").run()
    assert "class_open" not in [it.key for it in app.button]
    enter(app, projector_secret(secret))
    assert "This key opens no room" in text(app)
    enter(app, secret)
    assert app.button("class_start")
    app.pills("class_room").set_value("new").run()
    app.text_input("teacher_password").set_value("cheese")
    click(app, "teacher_enter")
    assert "not the teachers' password" in text(app)
    app.text_input("teacher_password").set_value("chalk")
    click(app, "teacher_enter", "class_open")
    assert len(secrets_of(app)) == 2


def test_a_lesson_that_the_rooms_case_does_not_suit_is_asked_on_the_sample(five_orders):
    setup = setup_of()
    secret = rooms().open(setup.replace(case=setup.case.replace(responsiveness=None, currency="CHF")), HERE)
    seat = rooms().join(code_of(secret), "Ann", HERE)
    app = visit("class", five_orders)
    enter(app, secret)
    app.segmented_control(f"class_part_{code_of(secret)}").set_value("Question").run()
    app.selectbox("class_lesson").set_value(2).run()
    assert "does not suit this lesson" in text(app)
    click(app, "class_ask")
    rooms().vote(seat, 1, 0, 100)
    assert "1 of 1 student voted so far" in shown(app.run())
    assert "✓" not in shown(app)
    click(app, "class_reveal")
    assert "✓ Right" in shown(app)
    assert "The one estimate was €100" in shown(app)


def test_the_projector_tells_no_figure_until_the_game_is_over_and_no_name_until_asked(five_orders):
    secret = rooms().open(setup_of(), HERE)
    seats = [rooms().join(code_of(secret), name, HERE) for name in ("Annika", "Boris")]
    app = visit("projector", five_orders)
    app.query_params["view"] = code_of(secret)
    assert "deleted or has expired" in shown(app.run())
    app.query_params["view"] = projector_secret(secret)
    assert f"/join?room={code_of(secret)}" in shown(app.run())
    assert "Annika" in shown(app)
    rooms().start(secret, 1)
    for step, move in enumerate((Move(kind="offer", plan=2), Move(kind="accept"))):
        assert "€" not in shown(app.run())
        assert not app.get("plotly_chart")
        for seat in seats:
            rooms().play(seat, 1, step, move)
    assert "1 of 1 pair agreed" in shown(app.run())
    assert "Annika" not in shown(app) + "".join(it.proto.spec for it in app.get("plotly_chart"))
    rooms().teach(secret, lambda room, _: rules.show_names(room, True))
    assert "Annika" in shown(app.run())


@pytest.mark.parametrize(
    ("page", "listens_on", "own", "expected"),
    [
        ("http://localhost:8501", "127.0.0.1", "10.0.0.7", ("http://localhost:8501", "closed")),
        ("http://[::1]:8501", "localhost", "10.0.0.7", ("http://[::1]:8501", "closed")),
        ("https://school.example/game", "127.0.0.1", "10.0.0.7", ("https://school.example/game", "known")),
        ("http://0.0.0.0:8600/game", "0.0.0.0", "10.0.0.7", ("http://10.0.0.7:8600/game", "guessed")),
        ("http://127.0.0.1:8501", "", "", ("http://127.0.0.1:8501", "unknown")),
        ("http://localhost", "fd00::7", "10.0.0.7", ("http://[fd00::7]", "guessed")),
    ],
)
def test_the_link_is_one_that_another_device_can_reach(page, listens_on, own, expected, monkeypatch):
    monkeypatch.setattr(reach, "network_address", lambda: own)
    assert reach.reach_of(page, listens_on) == expected
