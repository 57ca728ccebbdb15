"""A page that is redrawn by the server, in the real frontend."""

import os
from contextlib import ExitStack, closing
from pathlib import Path

from playwright.sync_api import expect

from scheduling.teaching.rooms import rules
from scheduling.teaching.rooms.service import Rooms, code_of
from scheduling.teaching.rooms.store import Store
from tests.browser.test_seat_secrets import Phone
from tests.browser.test_streamlit_internals import SOCKETS
from tests.teaching.test_rooms import HERE, setup_of

MARKUP = "**x** <b> $a$ :smile:"


def test_typing_outlives_a_redraw_and_a_dropped_connection_and_a_double_click_counts_once(server, page):
    with closing(Store(Path(os.environ["INTERSTAGE_DATA"]) / "rooms.sqlite")) as store:
        rooms = Rooms(store, gone_seconds=3600)
        teacher = rooms.open(setup_of(), HERE)
        page.add_init_script(SOCKETS)
        page.goto(f"{server}/join?room={code_of(teacher)}")
        page.get_by_label("Your name").fill(MARKUP)
        page.get_by_role("button", name="Join").dblclick()
        expect(page.get_by_text(f"Welcome, {MARKUP}.")).to_be_visible()
        rooms.start(teacher, 1)
        clock = page.get_by_role("timer")
        expect(clock).not_to_have_text(clock.inner_text())

        page.get_by_label("Message").fill(MARKUP[:4])
        is_maker = page.get_by_text("You are the manufacturer").is_visible()
        page.get_by_text("3PL pays manufacturer" if is_maker else "Manufacturer pays 3PL").click()
        page.get_by_role("textbox", name="Payment").fill("9000")  # The computer will decline at once.
        expect(page.locator(".st-key-offer_form")).to_contain_text("You gain €9,")  # The server has the first letters.
        page.get_by_label("Message").press("End")
        page.keyboard.type(MARKUP[4:9])
        rooms.teach(teacher, rules.pause)
        expect(page.get_by_text("has paused the game")).to_be_visible()
        page.keyboard.type(MARKUP[9:])
        page.evaluate("window.offline = true; socket.close()")
        expect(page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
        rooms.teach(teacher, rules.resume)
        page.evaluate("window.offline = false")
        expect(page.get_by_text("has paused the game")).to_be_hidden()

        button = page.get_by_role("button", name="Make the offer")
        button.click()
        expect(page.locator(".side-by-side").last).to_contain_text(MARKUP)
        expect(page.get_by_label("Message")).to_have_value("")
        button.dispatch_event("click", {"detail": 2})
        page.get_by_role("button", name="Accept").click()
        expect(page.get_by_text("The Nash deal is")).to_be_visible()
        room = rooms.for_teacher(teacher)
        assert len(room.students) == 1
        assert [move.kind for move in room.game.pairs[0].moves if move.student == 0] == ["offer", "accept"]


def test_a_tick_of_an_earlier_page_cannot_cut_a_later_one_short(server):
    with closing(Store(Path(os.environ["INTERSTAGE_DATA"]) / "rooms.sqlite")) as store, ExitStack() as stack:
        rooms, phone = Rooms(store), Phone(server, stack)
        code = code_of(teacher := rooms.open(setup_of(), HERE))
        phone.open("join", f"room={code}")
        phone.press("join_room", join_code=code, join_name="A")
        phone.sees("You are in")
        rooms.start(teacher, 1)
        phone.sees("You are the")
    ticks = [it.auto_rerun.fragment_id for it in phone.received if hasattr(it, "auto_rerun") and it.auto_rerun.interval]
    assert len(set(ticks)) == len(ticks) > 1
