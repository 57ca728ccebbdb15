from scheduling.files.cases.case_file import read_case
from scheduling.files.cases.links import encode_link
from scheduling.files.choices import Choices
from scheduling.files.sheets.opening import read_sheets
from tests.dashboard.test_own_plan import open_page
from tests.dashboard.test_result_pages import figures, shown, visit
from tests.dashboard.test_savings_page import WORTH, text
from tests.dashboard.test_sharing import downloads, follow, in_address_bar  # noqa: F401


def test_the_deal_outlasts_pages_a_reload_and_a_workbook(five_orders, downloads):  # noqa: F811
    app = visit("savings", five_orders.replace(time_value=2))
    app.selectbox("deal_plan").select_index(1).run()
    app.text_input("deal_payment").set_value("2,25").run()
    app.slider("bargaining_power").set_value(52).run()
    chosen = ["6", "37", "31", "2.25"]
    assert figures(app) == chosen
    open_page(app, "overview")
    open_page(app, "savings")
    workbook = downloads["Workbook"]()
    cells = [cell for sheet in read_sheets(workbook, Choices()) for row in sheet.rows for cell in row]
    assert any("If the manufacturer pays the 3PL 2.25" in str(cell) for cell in cells)
    saved = read_case(workbook, Choices()).case
    for again in (app, follow(in_address_bar(app), "savings"), follow(encode_link(saved), "savings")):
        assert figures(again) == chosen
        assert again.slider("bargaining_power").value == 52
        assert shown(again.main.select_slider[0].value) == "Manufacturer pays 2.25"


def test_a_stale_deal_is_named_and_can_be_renewed(five_orders):
    app = visit("savings", five_orders.replace(time_value=2))
    app.main.select_slider[0].set_value("3PL pays 3").run()
    app.text_input(WORTH).set_value("3").run()
    assert "The deal that you kept is out of date" in text(app)
    assert figures(app) == ["13", "38", "24", "0.5"]
    open_page(app, "overview")
    assert "The kept deal is out of date" in [link.proto.label for link in app.sidebar.get("page_link")]
    open_page(app, "savings")
    app.button("deal_renew").click().run()
    assert figures(app) == ["13", "38", "24", "3"]
    assert "out of date" not in text(app)


def test_a_plan_of_the_front_can_be_made_the_deals(five_orders):
    app = visit("coordinate", five_orders.replace(time_value=2))
    app.main.selectbox[0].select_index(2).run()
    app.button("deal_use_plan").click().run()
    assert app.main.selectbox[0].value.startswith("Plan 3")
    open_page(app, "savings")
    assert figures(app)[:3] == ["5", "43", "20"]
    assert "The best plan saves 6 more than the chosen one." in text(app)
