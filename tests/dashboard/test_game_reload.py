import json
import random
import re

import pytest

from scheduling.files.cases import links
from tests.dashboard.test_result_pages import figures, visit
from tests.dashboard.test_savings_page import text
from tests.dashboard.test_sharing import follow


def address(app):
    script = next(it.proto.body for it in app.get("html") if "searchParams" in it.proto.body)
    return dict(json.loads(re.search(r"\[name, token\] of (.*?)\) url", script)[1]))["case"]


def shared(app):
    return next(it.value for it in app.code if "?case=" in it.value).partition("?case=")[2]


def warnings(app):
    return " ".join(it.value for it in app.sidebar.caption if "reload" in it.value)


def after_an_offer(case):
    app = visit("negotiate", case.replace(time_value=2))
    app.segmented_control("game_role_choice").set_value("both").run()
    app.button("game_start").click().run()
    app.selectbox("game_plan").select_index(1)
    app.text_input("game_amount").set_value("1,5")
    return app.button("game_offer").click().run()


def test_a_game_survives_reloads_and_an_edit_but_is_not_shared(five_orders):
    app = follow(address(after_an_offer(five_orders)), "negotiate")
    assert "and the 3PL pays the manufacturer 1.5" in text(app)
    assert not app.info
    assert follow(shared(app), "negotiate").button("game_start")

    app.text_input("interstage_sidebar_responsiveness").set_value("1").run()
    app = follow(address(app), "negotiate")
    assert "The case has changed" in app.info[0].value
    app = follow(address(app.button("game_accept").click().run()), "negotiate")
    assert figures(app) == ["5.5", "5.5", "0", "0"]
    assert "game" not in links.decode_link(address(app.button("game_again").click().run())).view


@pytest.mark.parametrize("game", ["text", {"offers": 3}, {"case": {"orders": []}}])
def test_a_link_with_no_game_in_it_opens_a_fresh_one(five_orders, game):
    app = follow(links.encode_link(five_orders, {"game": game}), "negotiate")
    assert app.button("game_start")
    assert "game" not in links.decode_link(address(app)).view


def test_in_a_full_address_the_case_comes_before_the_game(five_orders, monkeypatch):
    app = after_an_offer(five_orders)
    assert not warnings(app)
    monkeypatch.setattr(links, "LONGEST_LINK", len(address(app)) - 1)
    app.run()
    assert address(app) == shared(app)
    assert "A reload ends the game" in warnings(app)


def test_a_game_outlasts_a_case_that_is_too_large_for_the_address(five_orders):
    noise = random.Random(1)
    pins = [{"name": str(it), "case": five_orders.replace(description=noise.randbytes(2500).hex())} for it in range(4)]
    app = after_an_offer(five_orders.replace(pins=pins))
    assert "A reload loses a case this large" in warnings(app)
    assert "ends the game" not in warnings(app)
    assert "and the 3PL pays the manufacturer 1.5" in text(follow(address(app), "negotiate"))
