"""A whole game of a teacher and three students, each in a browser context of their own."""

import csv

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE_SECONDS, Server

NAMES = ("Student A", "Student B", "Student C")
_TO_MAKER, _TO_CARRIER = "3PL pays manufacturer", "Manufacturer pays 3PL"


@pytest.fixture
def device(browser):
    contexts = []

    def new_page(width, height):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}))
        contexts[-1].set_default_timeout(PATIENCE_SECONDS * 1000)
        return contexts[-1].new_page()

    yield new_page
    for context in contexts:
        context.close()


def press(page, name):
    page.get_by_role("button", name=name).click()


def sees(page, words):
    expect(page.get_by_test_id("stMain")).to_contain_text(words)


def offer(page, payer, amount, message):
    page.get_by_text(payer, exact=True).click()
    page.get_by_role("textbox", name="Payment").fill(str(amount))
    page.get_by_role("textbox", name="Message").fill(message)
    press(page, "Make the offer")


def role(page):
    card = page.locator(".st-key-role_card")
    expect(card).to_contain_text(" plays ")
    return "The computer plays" in card.inner_text(), "You are the 3PL" in card.inner_text()


def test_a_class_plays_to_the_debrief_through_a_dropout_and_a_killed_server(device, tmp_path):
    with Server(tmp_path / "log", INTERSTAGE_DATA=str(tmp_path / "data"), INTERSTAGE_GONE_SECONDS="600") as server:
        teacher = device(1280, 720)
        teacher.goto(f"{server.address}/class")
        phones = {name: device(390, 844) for name in NAMES}
        press(teacher, "Open a room")
        link = f"{server.address}/join?room={teacher.locator('.class-code').inner_text()}"
        for phone in phones.values():
            phone.goto(link)
        for name, phone in phones.items():
            phone.get_by_role("textbox", name="Your name").fill(name)
            press(phone, "Join")
        sees(teacher, "3 students are here")
        teacher.locator(".st-key-class_start button").click()

        names = sorted(NAMES, key=lambda name: role(phones[name]))
        maker, carrier, alone = map(phones.get, names)
        offer(maker, _TO_MAKER, 90_001, "First")
        sees(carrier, "“First”")
        offer(carrier, _TO_CARRIER, 90_002, "Second")
        sees(maker, "“Second”")
        offer(maker, _TO_MAKER, 90_003, "Third")
        sees(carrier, "“Third”")
        is_carrier = role(alone)[1]
        offer(alone, _TO_CARRIER if is_carrier else _TO_MAKER, 90_004, "Alone")
        sees(alone, "Round 2 of 5")

        carrier.close()
        server.kill()
        server.environment["INTERSTAGE_GONE_SECONDS"] = "6"  # Only now, or a slow machine could unseat the others.
        server.start()
        sees(maker, f"The computer (for {names[1]}) plays")
        sees(maker, "Round 3 of 5")

        carrier = carrier.context.new_page()
        carrier.goto(link)
        press(carrier, "Take my seat back")
        sees(maker, f"{names[1]} plays")
        offer(maker, _TO_MAKER, 5, "Last")
        sees(carrier, "“Last”")
        press(carrier, "Accept")
        sees(teacher, "1 of 2 pairs")
        sees(alone, "90,004")
        press(alone, "Accept")

        for phone in (maker, carrier, alone):
            sees(phone, "The Nash deal is")
        sees(maker, "Deal in round 3")
        sees(teacher, "Who got what")
        with teacher.expect_download() as download:
            teacher.locator(".st-key-class_csv button").click()
        moves = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))

    said = [(it["Name"], it["Message"], it["3PL pays manufacturer (€)"]) for it in moves]
    assert [it for it in said if it[0] in names[:2]] == [
        (names[0], "First", "90001"),
        (names[1], "Second", "-90002"),
        (names[0], "Third", "90003"),
        (names[0], "Last", "5"),
        (names[1], "", "5"),
    ]
    assert (names[2], "Alone", "-90004" if is_carrier else "90004") in said
    assert "Traceback" not in server.log.read_text()
