"""What the dashboard leans on beyond Streamlit's public API, tried on the real server and frontend."""

import re

from playwright.sync_api import expect

from scheduling.files.cases.links import encode_link
from scheduling.paths import app_root

# The pages are visited without a reload, and every change is looked at.
WATCH = """selectors => {
  window.unmatched = new Set(selectors);
  const look = () => unmatched.forEach(it => document.querySelector(it) && unmatched.delete(it));
  new MutationObserver(look).observe(document.body, {childList: true, subtree: true});
}"""
# The page's own socket is closed, and new ones are held back while `offline` is set.
SOCKETS = """{
  const Socket = WebSocket;
  window.WebSocket = class extends Socket {
    constructor(url, protocols) {
      super(url, protocols);
      window.socket = this;
      if (window.offline) this.close();
    }
  };
}"""


def style_selectors():
    style = re.sub(r"/\*.*?\*/", "", (app_root() / "scheduling/dashboard/style.css").read_text(), flags=re.S)
    rules = [rule for rule in re.findall(r"([^{}]+)\{", style) if "@media" not in rule]
    outer_comma = r",(?!(?:[^()]|\([^()]*\))*\))"
    return sorted({selector.strip() for rule in rules for selector in re.split(outer_comma, rule)})


def test_every_selector_of_the_style_sheet_finds_something(server, page, five_orders):
    page.add_init_script(SOCKETS)
    # Days with nights between them.
    week = five_orders.replace(
        time_unit="h",
        start="2026-03-02T06:00",
        working_hours={"m1": "daily 06:00-18:00", "m2": "daily 06:00-18:00"},
    )
    page.goto(f"{server}/rounds?kept={encode_link(week)}")
    page.evaluate(WATCH, style_selectors())
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text(f"{server}/rounds")).to_be_visible()
    page.keyboard.press("Escape")
    sidebar = page.get_by_test_id("stSidebar")
    sidebar.get_by_role("link", name="Overview").click()
    expect(page.get_by_text("What each party gains or loses")).to_be_visible()
    sidebar.get_by_role("link", name="Coordinate").click()
    expect(page.locator(".st-key-picks")).to_be_visible()
    expect(page.get_by_text("Finished at")).to_be_attached()
    sidebar.get_by_text("Deal", exact=True).click()
    sidebar.get_by_role("link", name="Share the savings").click()
    expect(page.locator(".st-key-waterfall .xtick").first).to_be_attached()
    page.evaluate("window.offline = true; socket.close()")
    expect(page.get_by_text("Connecting")).to_be_visible()  # The status has no other way to show for sure.
    assert page.evaluate("[...unmatched].join()") == ""


def test_a_search_outlives_a_dropped_connection(slow_server, page):
    server, log = slow_server
    page.add_init_script(SOCKETS)
    page.goto(f"{server}/manufacturer-dominates")
    expect(page.get_by_text("Searching:")).to_be_visible()
    page.evaluate("window.offline = true; socket.close()")
    page.wait_for_timeout(6000)
    expect(page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    page.evaluate("window.offline = false")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")
    assert "ended" not in log.read_text()
    page.locator(".st-key-stop button").click()
    expect(page.get_by_text("The search was stopped")).to_be_visible()
