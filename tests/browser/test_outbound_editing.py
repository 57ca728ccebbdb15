import re

from playwright.sync_api import expect

from scheduling.files.cases.links import encode_link
from scheduling.models import MODELS


def test_a_reload_keeps_the_edited_cases_of_all_models(server, page, five_orders):
    rounds = MODELS["rounds"].example.replace(name="Week 12")
    page.goto(f"{server}/?case={encode_link(rounds)}&kept={encode_link(five_orders)}")
    expect(page.get_by_role("heading", name="Delivery rounds")).to_be_visible()
    sidebar = page.get_by_test_id("stSidebar")
    capacity = sidebar.get_by_role("textbox", name="Capacity")
    capacity.fill("2")
    capacity.press("Enter")
    expect(page).to_have_url(re.compile(re.escape(f"/rounds?case={encode_link(rounds.replace(capacity=2))}&kept=")))

    page.reload()
    expect(capacity).to_have_value("2")
    expect(sidebar).to_contain_text("Week 12")
    sidebar.get_by_role("link", name="Overview").click()
    expect(page.get_by_role("heading", name="Five orders")).to_be_visible()
