from playwright.sync_api import expect

from scheduling.files.cases.links import decode_link, encode_link


def start(page, server, case, **settings):
    page.goto(f"{server}/negotiate?case={encode_link(case.replace(time_value=2), settings)}")
    page.get_by_role("button", name="Start the game").click()


def offer(page, amount):
    page.get_by_role("textbox", name="Payment").fill(amount)
    page.get_by_role("button", name="Make the offer").click()


def moves_in(url):
    return len(decode_link(url.partition("?case=")[2]).view.get("game", {}).get("offers", []))


def test_a_game_ends_in_a_deal(server, page, five_orders):
    start(page, server, five_orders, game_role="3pl", game_strategy="soft")
    expect(page.get_by_text("is its secret").last).to_be_visible()
    page.get_by_text("Manufacturer pays 3PL").click()
    offer(page, "9")
    expect(page.locator(".st-key-finding")).to_contain_text("The manufacturer declines, and offers plan")
    expect(page.locator("body")).not_to_contain_text("per time unit")
    page.get_by_role("button", name="Accept").click()
    expect(page.locator(".st-key-finding")).to_contain_text("Deal in round 1: the 3PL accepts plan")
    expect(page.get_by_text("Time was worth")).to_be_visible()
    expect(page.locator(".st-key-game_debrief")).to_contain_text("Nash deal")


def test_a_game_survives_a_restart_and_runs_out_of_rounds(own_server, page, five_orders):
    start(page, own_server.address, five_orders, game_rounds=2)
    offer(page, "50")
    expect(page.get_by_text("Round 2 of 2")).to_be_visible()
    page.wait_for_url(lambda url: moves_in(url) == 1)
    with page.expect_event("load"):  # The page finds its way back by itself.
        own_server.kill()
        own_server.start()
    expect(page.get_by_text("Round 2 of 2")).to_be_visible()
    offer(page, "40")
    expect(page.locator(".st-key-finding")).to_contain_text("This is the last offer")
    page.get_by_role("button", name="Walk away").click()
    page.get_by_role("button", name="End with no deal").click()
    expect(page.locator(".st-key-finding")).to_contain_text("No deal. Both get the benchmark, and 11 is left")
    expect(page.locator(".st-key-game_gains")).to_contain_text("No deal")
