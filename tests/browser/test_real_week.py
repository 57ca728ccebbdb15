import json
import re
from collections import Counter
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from scheduling.files.cases.samples import samples

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
QUARTER = timedelta(minutes=15)  # Every time in the spreadsheet is a multiple of it.


def is_open(moment):
    return moment.weekday() < 5 and 6 <= moment.hour < 22


def period(verb, card):
    """From such as "Made from Mon 21:00 to Tue 07:00". The orders are due in the week of 2 March."""
    first_day, first, last_day, last = re.search(rf"{verb} from (\w+) (\S+) to (?:(\w+) )?([\d:]+)", card).groups()
    ends = ((first_day, first), (last_day or first_day, last))
    return [datetime.fromisoformat(f"2026-03-0{2 + DAYS.index(day)} {clock}") for day, clock in ends]


def test_the_sample_spreadsheet_becomes_a_brief_with_all_work_in_working_hours(page, server, tmp_path):
    page.goto(f"{server}/case")
    page.get_by_role("button", name="Download").first.click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Sample spreadsheet").click()
    download.value.save_as(table := tmp_path / "week.xlsx")
    page.keyboard.press("Escape")
    page.locator("input[type=file]").set_input_files(table)
    page.get_by_text("Orders, with a time at each plant").click()
    for plant, column in (("first", "Machining (min)"), ("second", "Finishing (min)")):
        question = page.get_by_role("radiogroup", name=re.compile(f"time at the {plant} plant"))
        question.get_by_text(column).click()
    for mode, pallets in (("Regular", "26"), ("Express", "8")):
        page.get_by_role("textbox", name=re.compile(f"{mode} capacity .*pallets")).fill(pallets)
        page.keyboard.press("Enter")
        expect(page.locator(f".st-key-interstage_field_{mode.lower()}-capacity input")).to_have_value(pallets)
    page.get_by_role("tab", name="Working hours").click()
    for place, plant in enumerate(("First", "Second")):
        page.get_by_role("radio", name="Two shifts").nth(place).click()
        expect(page.get_by_role("textbox", name=re.compile(f"{plant} plant.*hours"))).to_have_value(
            "Mon-Fri 06:00-22:00"
        )
    page.get_by_role("link", name="Overview").click()
    with page.expect_download() as download:
        expect(page.locator(".st-key-finding")).to_contain_text("Planning together")
        page.get_by_role("button", name="Download the brief").click()

    brief = download.value.path().read_text(encoding="utf-8")
    figures = json.loads(re.search(r'id="figures">(.*?)</script>', brief, re.S)[1])
    schedules = [figure for name, figure in figures.items() if name.startswith("schedule")]
    assert schedules
    for figure in schedules:
        for plant, name, verb in (("m1", "Machining", "Made"), ("m2", "Finishing", "Finished")):
            bars = next(it for it in figure["data"] if it["type"] == "bar" and it["name"] == name)
            work, drawn = {it.id: getattr(it, plant) for it in samples()["furniture_week"].orders}, Counter()
            for card, minutes in zip(bars["hovertext"], bars["x"], strict=True):
                order, (start, end) = re.search(r"WO-\d+", card)[0], period(verb, card)
                quarters = [is_open(start + step * QUARTER) for step in range((end - start) // QUARTER)]
                assert (quarters[0], quarters[-1], sum(quarters) / 4) == (True, True, work[order])
                drawn[order] += minutes / 60
            assert drawn == pytest.approx(work)  # So no bar runs through a night.
