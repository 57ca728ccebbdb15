"""From the Overview to a brief, as a newcomer with the sample spreadsheet."""

from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE_SECONDS, ROOT

MOST_CLICKS = 15
FIGURES = {"saving": "Joint saving", "payment": "Fair payment", "finish": "Finish time", "cost": "Transport cost"}


def figures_on(page):
    def value(label):
        metric = page.get_by_test_id("stMetric").filter(has_text=label).first
        return metric.get_by_test_id("stMetricValue").inner_text().replace("\u2060", "")

    return {name: value(label) for name, label in FIGURES.items()}


def test_few_clicks_lead_to_a_brief_with_the_figures_of_the_page_and_of_the_workbook(server, browser, page, tmp_path):
    clicks = []
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('pointerdown', () => countClick(), true)")
    main = page.get_by_test_id("stMain")

    def click(name):
        page.get_by_role("button", name=name).click()

    def enter(label, text):
        box = main.get_by_role("textbox", name=label).first
        box.click()
        box.fill(text)
        box.press("Enter")

    page.goto(server)
    main.get_by_role("link", name="Use your own orders").click()
    expect(main).to_contain_text("Start with your orders")
    with page.expect_file_chooser() as chooser:
        main.get_by_test_id("stFileUploaderDropzone").click()
    chooser.value.set_files(ROOT / "sample_data/furniture_week.xlsx")
    clicks += [1, 1]  # To pick the file in the system's dialog, and to open it.
    expect(main).to_contain_text("You have 40 orders of 170 pallets")
    click("Next: plants and transport")
    enter("Trip price", "190")
    expect(main).to_contain_text("costs €190 a trip")
    click("Next: what time is worth")
    expect(main).to_contain_text("rests on the worth of time (€30 per working hour), the express trip price")
    click("Work it out")
    page.get_by_role("textbox", name="People at work").click()
    for key in ("4", "Tab", "2", "5"):
        page.keyboard.press(key)
    click("Use this figure")
    expect(main).to_contain_text("With time worth €100 per working hour, the two together save")
    click("Keep this deal")
    expect(page.get_by_role("button", name="Back to the recommended deal")).to_be_visible()
    with page.expect_download() as download:
        click("Download the brief")
    download.value.save_as(brief := tmp_path / "brief.html")
    assert 10 < len(clicks) <= MOST_CLICKS

    shown = figures_on(page)
    page.reload()
    click("Share")
    with page.expect_download() as download:
        click("Workbook")
    download.value.save_as(workbook := tmp_path / "deal.xlsx")
    assert figures_on(page) == shown

    page.goto(brief.as_uri())
    assert {name: page.locator(f"[data-figure={name}]").inner_text() for name in FIGURES} == shown
    expect(page.locator("#first-page")).to_contain_text("4 people at €25")
    expect(page.locator("#assumed")).to_contain_text("Express trip price: €140")
    expect(page.locator("#assumed")).not_to_contain_text("Regular trip price")

    with browser.new_context() as fresh:
        fresh.set_default_timeout(PATIENCE_SECONDS * 1000)
        other = fresh.new_page()
        other.goto(f"{server}/start")
        other.locator("input[type=file]").set_input_files(workbook)
        other.get_by_role("button", name="What time is worth").click()
        expect(other.get_by_role("button", name="Back to the recommended deal")).to_be_visible()
        assert figures_on(other) == shown
