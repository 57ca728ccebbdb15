from pathlib import Path

from playwright.sync_api import expect

FIVE_ORDERS = Path(__file__).parents[2] / "sample_data/five_orders.json"


def go_to(page, title):
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()


def open_case(page, server, path):
    page.goto(f"{server}/case")
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_text(f"Read {path.name}")).to_be_visible()


def click_point(page, index):
    point = page.locator(".st-key-front .scatterlayer .trace:has(.point:nth-child(3)) .point").nth(index)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x - 2, y)
    page.wait_for_timeout(300)  # Plotly takes a click only on a point that it has seen hovered.
    page.mouse.move(x, y)
    expect(page.locator(".st-key-front .hovertext")).to_contain_text(f"Plan {index + 1}")
    page.mouse.click(x, y)


def test_a_deep_link_works_on_a_cold_start(cold_server, page):
    page.goto(f"{cold_server}/3pl-negotiates")
    expect(page.get_by_role("heading", name="3PL negotiates")).to_be_visible()
    expect(page.get_by_text("Finished at")).to_have_count(2)
    expect(page.get_by_text("Page not found")).to_have_count(0)
    expect(page.get_by_test_id("stSidebar").get_by_text("Delivery promise")).to_be_visible()


def test_a_click_on_the_front_shows_that_plan(server, page):
    open_case(page, server, FIVE_ORDERS)
    go_to(page, "Coordinate")
    expect(page.get_by_text("Finished at 37")).to_be_visible()
    click_point(page, 2)
    expect(page.get_by_text("Finished at 43")).to_be_visible()

    plans = page.get_by_role("combobox", name="choose a plan")
    plans.scroll_into_view_if_needed()
    page.wait_for_timeout(300)  # A list closes while the page scrolls.
    plans.click()
    page.get_by_role("option", name="Plan 2").click()
    expect(page.get_by_text("Finished at 38")).to_be_visible()

    click_point(page, 0)  # It lies under the mark of the manufacturer's pick.
    expect(page.get_by_text("Finished at 37")).to_be_visible()


def test_the_benchmark_and_the_promise_survive_a_page_switch(server, page):
    open_case(page, server, FIVE_ORDERS)
    go_to(page, "Overview")
    page.get_by_role("radio", name="3PL dominates").click()
    expect(page.locator(".st-key-finding")).to_contain_text("When the 3PL dominates")
    promise = page.get_by_role("textbox", name="Delivery promise")
    promise.fill("18.5")
    promise.press("Enter")
    go_to(page, "Coordinate")
    expect(page.get_by_text("promise of 18.5 kept")).to_be_visible()
    expect(page.get_by_role("radio", name="3PL dominates")).to_be_checked()


def test_users_text_stays_text(server, page, five_orders, tmp_path):
    text = "<b>$a$</b> **b** :red[c] :smile:"
    orders = [order.replace(id="<i>&amp;$") if order.id == "3" else order for order in five_orders.orders]
    path = tmp_path / "marked.json"
    path.write_text(five_orders.replace(name=text, currency="<b>", orders=orders).model_dump_json())
    open_case(page, server, path)
    go_to(page, "Manufacturer dominates")
    expect(page.locator(".bartext", has_text="<i>&amp;$").first).to_be_visible()
    expect(page.get_by_text("31 <b>", exact=True)).to_be_visible()
    assert text in page.get_by_test_id("stSidebar").inner_text().replace("\u2060", "")


def test_stop_ends_the_search_and_keeps_the_best_plan(slow_server, page):
    server, log = slow_server
    page.goto(f"{server}/manufacturer-dominates")
    expect(page.get_by_text("Searching:")).to_be_visible()
    expect(page.get_by_text("Finished at")).to_be_visible()
    assert "ended" not in log.read_text()

    page.locator(".st-key-stop button").click()
    expect(page.get_by_text("The search was stopped")).to_be_visible()
    assert "ended manufacturer-dominates" in log.read_text()
    expect(page.get_by_text("Finished at")).to_be_visible()
    expect(page.get_by_text("Proven optimal")).to_have_count(0)

    page.get_by_role("button", name="Search again").click()
    expect(page.get_by_text("Searching:")).to_be_visible()
