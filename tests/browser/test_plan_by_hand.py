from playwright.sync_api import expect

from tests.browser.test_scenario_pages import FIVE_ORDERS, go_to, open_case


def put_on(page, trip):
    page.locator(".st-key-own_plan_trip input:enabled").click()
    page.get_by_role("option", name=trip).click()


def test_a_plan_is_built_by_hand(server, page):
    open_case(page, server, FIVE_ORDERS)
    page.get_by_test_id("stSidebar").get_by_text("Learn", exact=True).click()
    go_to(page, "Plan it yourself")
    summary = page.locator(".st-key-own_plan_summary")
    chart = page.locator(".st-key-own_plan_gantt[data-stale=false]")  # The last one stays while the next is drawn.
    expect(chart).to_contain_text("Finished at 45")

    page.locator(".st-key-own_plan_chosen").get_by_text("3", exact=True).click()
    put_on(page, "Trip 1")
    expect(summary).to_contain_text("Trip 1 leaves at 15, but order 3 will not be made until 20")
    page.get_by_role("button", name="Undo move").click()
    expect(summary).to_contain_text("finishes at time 45 and costs 20")
    put_on(page, "New express trip")
    expect(summary).to_contain_text("finishes at time 40 and costs 27")
    expect(chart).to_contain_text("Finished at 40")
    page.get_by_role("button", name="Later", exact=False).click()
    expect(summary).to_contain_text("finishes at time 45 and costs 27")
    expect(chart).to_be_in_viewport(ratio=0.9)

    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    first_order = chart.locator(".trace.bars .point").first
    first_order.hover(force=True)
    expect(chart.locator(".hovertext")).to_contain_text("Order 1")
    first_order.click(force=True)
    expect(page.locator(".st-key-own_plan_time input")).to_be_disabled()  # Order 1 rides a regular vehicle.
    put_on(page, "New express trip")
    expect(summary).to_contain_text("costs 34")
