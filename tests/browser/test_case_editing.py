import pytest
from playwright.sync_api import expect

from scheduling import load_case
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
    expect(page.get_by_text(f"{m1} time units of work at M1 and {m2} time units at M2")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def click_cell(page, row, across):
    """Rows count from 1; `across` is a share of the table's width."""
    table = page.get_by_test_id("stDataFrame").first
    box = table.bounding_box()
    table.click(position={"x": box["width"] * across, "y": ROW_HEIGHT * (row + 0.5)}, delay=50)


def type_in_cell(page, row, column, text):
    index, across = {"id": (1, 0.2), "m1": (2, 0.55), "m2": (3, 0.9)}[column]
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
    navigation = page.get_by_test_id("stSidebarNav")
    navigation.get_by_role("link", name="3PL negotiates").click()
    expect(page.get_by_role("tab", name="Timetable")).to_have_count(0)
    navigation.get_by_role("link", name="Case").click()
    expect(page.get_by_role("tab", name="Timetable")).to_be_visible()


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download case").first.click()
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


def test_a_wrong_cell_holds_back_the_table_until_it_is_mended(editor, five_orders):
    type_in_cell(editor, 1, "m1", "23,4")
    expect(editor.get_by_text('Row 1 (id "1"), M1: found "23,4", expected a number')).to_be_visible()
    type_in_cell(editor, 3, "m2", "9")
    assert downloaded(editor) == five_orders
    leave_and_return(editor)
    expect(editor.get_by_test_id("glide-cell-2-0").first).to_have_text("23,4")
    type_in_cell(editor, 1, "m1", "23.4")
    expect_work(editor, 51.4, 21)


def test_orders_can_be_added_removed_and_brought_back(editor):
    click_cell(editor, 6, 0.2)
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


def test_an_uploaded_table_keeps_its_ids_as_text(editor, five_orders):
    table = {"name": "week 9.csv", "mimeType": "text/csv", "buffer": b"order,m1,m2\n007,4,2\nNA,3,6\n"}
    editor.locator("input[type=file]").set_input_files(table)
    expect_work(editor, 7, 8)
    type_in_cell(editor, 1, "m1", "5")
    expect_work(editor, 8, 8)
    case = downloaded(editor)
    assert [order.id for order in case.orders] == ["007", "NA"]
    assert case.regular == five_orders.regular
