import pytest
from playwright.sync_api import expect

from scheduling import Order, load_case
from scheduling.files.cases.case_file import case_text
from scheduling.paths import app_root

ROW_HEIGHT = 35


@pytest.fixture
def editor(page, server):
    """The Case page, on the five-order sample."""
    page.goto(f"{server}/case")
    page.locator("input[type=file]").set_input_files(app_root() / "sample_data/five_orders.json")
    expect_work(page, 30, 17)
    return page


def expect_work(page, m1, m2):
    expect_text(page, f"{m1} time units of work at the first plant and {m2} time units at the second plant")


def expect_text(page, text):
    expect(page.get_by_text(text)).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def click_cell(page, row, across):
    """Rows count from 1; `across` is a share of the table's width."""
    table = page.get_by_test_id("stDataFrame").first
    box = table.bounding_box()
    table.click(position={"x": box["width"] * across, "y": ROW_HEIGHT * (row + 0.5)}, delay=50)


def type_in_cell(page, row, column, text):
    index, across = {"id": (1, 0.1), "m1": (2, 0.33), "m2": (3, 0.52)}[column]
    click_cell(page, row, across)
    cell = page.get_by_test_id(f"glide-cell-{index}-{row - 1}").first
    expect(cell).to_have_attribute("aria-selected", "true")
    page.keyboard.press("Enter")
    fill_open_cell(page, text)
    expect(cell).to_have_text(text)


def fill_open_cell(page, text):
    box = page.locator("#portal textarea")
    box.fill(text)
    box.press("Enter", delay=50)
    expect(box).to_have_count(0)


def leave_and_return(page):
    navigation = page.get_by_test_id("stSidebar")
    navigation.get_by_role("link", name="3PL negotiates").click()
    expect(page.get_by_role("tab", name="Timetable")).to_have_count(0)
    navigation.get_by_role("link", name="Case").click()
    expect(page.get_by_role("tab", name="Timetable")).to_be_visible()


def downloaded(page):
    page.get_by_test_id("stPopoverButton").filter(has_text="Download").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Case as a case file").first.click()
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    return load_case(download.value.path())


def test_edits_in_a_row_all_count_and_a_download_keeps_them(editor):
    type_in_cell(editor, 1, "m1", "2.5")
    expect_work(editor, 30.5, 17)
    type_in_cell(editor, 3, "m2", "9")
    expect_work(editor, 30.5, 21)
    case = downloaded(editor)
    assert (case.orders[0].m1, case.orders[2].m2) == (2.5, 9)

    leave_and_return(editor)
    expect_work(editor, 30.5, 21)
    assert downloaded(editor) == case


def test_an_edit_stays_in_the_table_when_its_heading_changes(editor):
    type_in_cell(editor, 1, "m1", "3")
    expect_work(editor, 31, 17)
    editor.get_by_role("tab", name="Names and units").click()
    editor.get_by_role("textbox", name="Time unit").fill("h")
    editor.get_by_role("tab", name="Orders").click()
    expect(editor.locator("canvas th", has_text="M1 (h)")).to_be_attached()
    expect(editor.get_by_test_id("glide-cell-2-0").first).to_have_text("3")


def test_a_wrong_cell_waits_on_every_page_while_good_edits_apply(editor):
    type_in_cell(editor, 1, "m1", "1,234")
    expect(editor.get_by_text('Row 1 (id "1"), M1: found "1,234", which can be read in two ways')).to_be_visible()
    type_in_cell(editor, 3, "m2", "9")
    expect_work(editor, 30, 21)
    editor.get_by_role("tab", name="Vehicles").click()
    editor.get_by_test_id("stSidebar").get_by_role("link", name="3PL negotiates").click()
    expect(editor.get_by_text("Results and files leave them out")).to_be_visible()
    editor.get_by_role("button", name="Mend “Orders”").click()
    expect(editor.get_by_role("tab", name="Orders")).to_have_attribute("aria-selected", "true")
    expect_work(editor, 30, 21)
    expect(editor.get_by_test_id("glide-cell-2-0").first).to_have_text("1,234")
    type_in_cell(editor, 1, "m1", "23,4")
    expect_work(editor, 51.4, 21)
    expect(editor.get_by_text("Edits waiting in")).to_have_count(0)


def test_orders_can_be_added_removed_and_brought_back(editor):
    click_cell(editor, 6, 0.1)
    expect(editor.get_by_test_id("glide-cell-1-5").first).to_be_attached()
    for column, text in [("m2", "2"), ("m1", "1"), ("id", "007")]:
        type_in_cell(editor, 6, column, text)
    expect_work(editor, 31, 19)
    click_cell(editor, 2, 0.02)
    editor.get_by_role("button", name="Delete row").click()
    expect_work(editor, 23, 15)
    expect(editor.get_by_test_id("glide-cell-1-1").first).to_have_text("3")
    editor.get_by_role("button", name="Undo").first.click()
    expect_work(editor, 31, 19)


def test_an_upload_is_asked_about_and_keeps_its_values_through_edits(editor, five_orders):
    content = b"order;m1 (h);m2 (h)\n007;4;0:40\nNA;3;1,250\n"
    editor.locator("input[type=file]").set_input_files(
        {"name": "week 9.csv", "mimeType": "text/csv", "buffer": content}
    )
    editor.get_by_text("Decimal comma").click()
    expect_text(editor, "7 h of work at the first plant and 1 h 55 min at the second plant")
    type_in_cell(editor, 1, "m1", "1:30")
    expect_text(editor, "4 h 30 min of work at the first plant")

    editor.context.grant_permissions(["clipboard-read", "clipboard-write"])
    editor.evaluate("navigator.clipboard.writeText('23,4')")
    expect(editor.get_by_test_id("glide-cell-2-1").first).to_have_attribute("aria-selected", "true")
    editor.keyboard.press("Control+V")
    expect_text(editor, "24 h 54 min of work at the first plant")
    case = downloaded(editor)
    assert case.orders == (Order(id="007", m1=1.5, m2="2/3"), Order(id="NA", m1=23.4, m2=1.25))
    assert (case.regular.cost, "regular.cost" in case.assumed) == (five_orders.regular.cost, True)


def test_the_clock_follows_an_edited_departure(editor, five_orders):
    content = case_text(five_orders.replace(time_unit="h", start="2026-03-02T06:00")).encode()
    editor.locator("input[type=file]").set_input_files({"name": "a.json", "mimeType": "text/json", "buffer": content})
    expect_text(editor, "30 h of work")
    editor.get_by_role("tab", name="Timetable").click()
    timetable = editor.get_by_role("tabpanel", name="Timetable")
    expect(timetable.get_by_test_id("glide-cell-2-0")).to_have_text("Mon 2 Mar 2026, 21:00")
    click_cell(timetable, 1, 0.2)
    expect(timetable.get_by_test_id("glide-cell-1-0")).to_have_attribute("aria-selected", "true")
    editor.keyboard.press("Enter")
    fill_open_cell(editor, "2026-03-03 01:30")
    expect(timetable.get_by_test_id("glide-cell-2-0")).to_have_text("Tue 3 Mar 2026, 01:30")
    assert [departure.time for departure in downloaded(editor).regular.departures] == [19.5, 30]
