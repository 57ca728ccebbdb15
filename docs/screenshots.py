"""Follow the three tutorials in Chromium, and make the pictures in docs/pictures from what they show.

Run `python docs/screenshots.py` with the dev extra installed and Chromium on PATH. It fails where the dashboard no
longer says what a tutorial quotes.
"""

import shutil
import sys
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

PICTURES = Path(__file__).parent / "pictures"
MARGIN = 8
COLOURS = 128
# Streamlit scrolls inside the page, so only a tall window has all of it on one screenshot.
DESK, WALL, PHONE = (1280, 4000), (1280, 720), (390, 844)


def plan_your_week(browser: Browser, address: str) -> None:
    page = visit(browser, address, DESK)
    main(page).get_by_role("link", name="Use your own orders").click()
    press(page, "Try the sample spreadsheet")
    says(page, "You have 40 orders of 170 pallets")
    save("week-orders", page.locator("h1"), page.get_by_text("Times are now in min"))

    press(page, "Next: plants and transport")
    enter(page, "Trip price", "190")
    says(page, "costs €190 a trip")
    press(page, "Confirm the assumed values as right")

    press(page, "Next: what time is worth")
    press(page, "Work it out")
    page.get_by_role("textbox", name="People at work").click()
    for key in ("4", "Tab", "2", "5"):
        page.keyboard.press(key)
    press(page, "Use this figure")
    says(page, "With time worth €100 per working hour, the two together save")
    press(page, "Keep this deal")
    save("week-deal", page.locator("h1"), button(page, "Download the brief"))

    main(page).get_by_role("link", name="See it in full on Share the savings").click()
    page.get_by_text("Show the schedules before and after the deal").click()
    says(page, "Fold nights and weekends")
    save("week-schedule", charts(page).last)
    download(page, "Dispatch lists")
    press(page, "Share")
    download(page, "Workbook")


def show_the_deal(browser: Browser, address: str) -> None:
    page = visit(browser, address, DESK)
    says(page, "€1,100")
    save("deal-overview", page.locator("h1"), page.locator(".st-key-cards"))

    go_to(page, "Manufacturer dominates")
    says(page, "3 regular and 4 express trips")
    go_to(page, "Coordinate")
    says(page, "85 h · €960", "93 h · €680")
    save("deal-front", charts(page).first)

    page.get_by_test_id("stSidebar").get_by_text("Deal", exact=True).click()
    go_to(page, "Share the savings")
    says(page, "save €490", "pays Alder Cycles €35", "from €23.33 to €70", "longest delivery takes 24 h")
    save("deal-payment", page.get_by_role("heading", name="Who pays whom"), charts(page).first)
    enter(page, "3PL pays", "500")
    says(page, "€220 worse off")
    press(page, "Undo")
    press(page, "Keep this deal")
    download(page, "Download the brief")


def run_a_class(browser: Browser, address: str) -> None:
    teacher = visit(browser, address, DESK)
    teacher.get_by_test_id("stSidebar").get_by_text("Learn", exact=True).click()
    go_to(teacher, "Run a class")
    press(teacher, "Open a room")
    code = teacher.locator(".class-code").inner_text()
    # The server stays on loopback, so the pictures show a made-up address, which is never visited.
    teacher.get_by_role("radio", name="Room", exact=True).click()
    enter(teacher, "Where students reach Interstage", "https://class.example.org")
    teacher.get_by_role("radio", name="Game", exact=True).click()
    projector = teacher.get_by_role("link", name="Open the projector").get_attribute("href")
    wall = visit(browser, str(projector), WALL)

    phones = [visit(browser, f"{address}/join?room={code}", PHONE) for _ in "AB"]
    for phone, letter in zip(phones, "AB", strict=True):
        phone.get_by_role("textbox", name="Your name").fill(f"Student {letter}")
        press(phone, "Join")
    says(teacher, "2 students are here")
    says(wall, "2 students joined")
    save("class-projector", wall.locator(".class-way-in"))
    teacher.locator(".st-key-class_start button").click()

    for phone in phones:
        says(phone, "You are the")
    maker, carrier = sorted(phones, key=lambda phone: "You are the 3PL" in main(phone).inner_text())
    maker.get_by_role("combobox", name="Plan to offer").click()
    maker.get_by_role("option", name="Plan 3").click()
    settle(maker)
    maker.get_by_role("textbox", name="Payment").fill("20")
    maker.get_by_role("textbox", name="Message").fill("Shall we share the saving?")
    press(maker, "Make the offer")
    says(carrier, "Shall we share the saving?")
    save("class-phone", carrier.locator(".st-key-seat_status"), button(carrier, "Accept"))
    press(carrier, "Accept")

    says(teacher, "Who got what")
    save("class-debrief", wall.locator(".class-heading"), charts(wall).last)
    says(teacher, "Start game 2")
    download(teacher, "Workbook")
    teacher.get_by_role("radio", name="Room", exact=True).click()
    press(teacher, "Delete the room")
    press(teacher, "Yes, delete it")
    says(teacher, "Open a room")


def visit(browser: Browser, address: str, size: tuple[int, int]) -> Page:
    """Each visit has cookies of its own, like another device."""
    page = browser.new_page(viewport={"width": size[0], "height": size[1]}, color_scheme="light")
    page.set_default_timeout(60_000)
    page.goto(address)
    settle(page)
    return page


def main(page: Page) -> Locator:
    return page.get_by_test_id("stMain")


def charts(page: Page) -> Locator:
    return page.get_by_test_id("stPlotlyChart")


def button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name).last


def press(page: Page, name: str) -> None:
    button(page, name).click()
    settle(page)


def enter(page: Page, label: str, text: str) -> None:
    box = main(page).get_by_role("textbox", name=label).first
    box.fill(text)
    box.press("Enter")
    settle(page)


def go_to(page: Page, title: str) -> None:
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
    expect(page.locator("h1")).to_contain_text(title)
    settle(page)


def download(page: Page, name: str) -> None:
    with page.expect_download():
        button(page, name).click()


def says(page: Page, *phrases: str) -> None:
    for phrase in phrases:
        expect(main(page)).to_contain_text(phrase)


def settle(page: Page) -> None:
    """Wait for the script, its searches and the charts. The pauses let a run start, and Plotly draw."""
    page.wait_for_timeout(700)
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    page.wait_for_selector("[data-test-script-state=notRunning]")
    page.wait_for_timeout(700)


def save(name: str, first: Locator, last: Locator | None = None) -> None:
    """The page's column, from the top of `first` to the foot of `last`."""
    page = first.page
    page.mouse.move(0, 0)
    settle(page)
    column = main(page).get_by_test_id("stVerticalBlock").first.bounding_box()
    top, foot = first.bounding_box(), (last or first).bounding_box()
    if not (column and top and foot):
        sys.exit(f"A part of the picture {name} is not on the page.")
    corners = (
        column["x"] - MARGIN,
        top["y"] - MARGIN,
        column["x"] + column["width"] + MARGIN,
        foot["y"] + foot["height"] + MARGIN,
    )
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    if corners[3] > picture.height:
        sys.exit(f"The picture {name} ends below the window.")
    picture = picture.crop(corners)
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


def make_pictures() -> None:
    sys.path.insert(0, str(Path(__file__).parents[1]))
    from tests.browser.conftest import QUIET_BROWSER, Server

    chromium = shutil.which("chromium") or shutil.which("google-chrome") or sys.exit("Chromium is not on PATH.")
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), INTERSTAGE_DATA=folder) as server,
        sync_playwright() as playwright,
    ):
        for tutorial in (plan_your_week, show_the_deal, run_a_class):
            with playwright.chromium.launch(executable_path=chromium, args=QUIET_BROWSER) as browser:
                tutorial(browser, server.address)


if __name__ == "__main__":
    make_pictures()
