from scheduling.files.cases.links import decode_link
from tests.dashboard.test_result_pages import figures, visit
from tests.dashboard.test_savings_page import text


def test_two_students_reach_a_deal_across_a_typing_error_and_a_page_switch(five_orders):
    app = visit("negotiate", five_orders.replace(time_value=2))
    app.segmented_control("game_role_choice").set_value("both").run()
    app.button("game_start").click().run()
    app.text_input("game_amount").set_value("lots")
    app.button("game_offer").click().run()
    assert 'Payment: found "lots"' in text(app)
    assert "The manufacturer opens" in text(app)
    app.selectbox("game_plan").select_index(1)
    app.text_input("game_amount").set_value("1,5")
    app.button("game_offer").click().run()

    app.switch_page("../../pages/coordinate.py").run()
    app.text_input("interstage_sidebar_responsiveness").set_value("18").run()
    app.switch_page("../../pages/negotiate.py").run()
    assert "and the 3PL pays the manufacturer 1.5" in text(app)
    assert "The case has changed" in app.info[0].value
    app.button("game_accept").click().run()
    assert figures(app) == ["5.5", "5.5", "0", "0"]
    app.button("game_again").click().run()
    assert app.text_input("game_seed_choice").value == "2"


def test_a_case_that_makes_no_game_says_why_and_offers_a_sample(five_orders):
    single = five_orders.replace(orders=five_orders.orders[:1], regular=None)
    assert "There is nothing to gain" in text(visit("negotiate", single))
    app = visit("negotiate", five_orders.replace(responsiveness=1))
    assert "no benchmark to fall back on" in text(app)
    app.button("game_sample").click().run()
    app.button("game_start").click().run()
    assert "Make the first offer" in text(app)
    for key in ("game_leave", "game_again", "game_back"):
        app.button(key).click().run()
    assert app.session_state["interstage_case"] == five_orders.replace(responsiveness=1)


def test_the_teacher_makes_exercises_and_links(five_orders):
    app = visit("teacher", five_orders)
    app.text_area("teacher_names").set_value("**A**\nB")
    app.button("teacher_make").click().run()
    assert list(app.dataframe[0].value["Student"]) == ["**A**", "B"]
    app.text_area("teacher_names").set_value("B\nB")
    app.button("teacher_make").click().run()
    assert "is also in line 1" in text(app)
    assert len(app.dataframe[0].value) == 2

    app.text_input("teacher_address").set_value("https://example.org")
    app.segmented_control("teacher_part").set_value("Game link").run()
    app.segmented_control("game_role_choice").set_value("3pl").run()
    links = dict(code.value.removeprefix("https://example.org/").split("?case=") for code in app.main.code)
    assert decode_link(links["negotiate"]).case == five_orders
    assert decode_link(links["negotiate"]).view["game_role"] == "3pl"
    app.segmented_control("teacher_part").set_value("Lesson link").run()
    app.selectbox("teacher_lesson").set_value(3).run()
    assert decode_link(app.main.code[-1].value.split("/lessons?case=")[1]).view == {"lesson": 3}
