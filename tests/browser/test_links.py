from playwright.sync_api import expect

from scheduling import load_case
from scheduling.files.cases.links import encode_link

MARKUP = ["=1+1", "<b>x</b>", "![x](y)", "$a$", ":red[x]", "%{x}"]
RENDERED = "img[alt=x], annotation:text-is('a'), b:text-is('x'), .stMarkdownColoredText:text-is('x')"


def go_to(page, title):
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()


def text_of(locator):
    return "\n".join(locator.all_text_contents()).replace("\u2060", "").replace("\u00a0", " ")


def test_a_copied_link_a_reload_and_the_workbook_all_hold_the_edited_case(server, page, five_orders):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{server}/?case={encode_link(five_orders)}")
    page.get_by_role("radio", name="3PL dominates").click()
    expect(page.locator(".st-key-finding")).to_contain_text("When the 3PL dominates")
    promise = page.get_by_role("textbox", name="Delivery promise")
    promise.fill("18.5")
    promise.press("Enter")
    go_to(page, "Coordinate")
    expect(page.get_by_text("promise of 18.5 kept")).to_be_visible()

    page.get_by_role("button", name="Share").click()
    expect(page.get_by_test_id("stCode")).to_contain_text(f"{server}/coordinate?case=")
    page.get_by_test_id("stCode").get_by_role("button").click()
    link = page.evaluate("navigator.clipboard.readText()")
    expect(page).to_have_url(link)
    with page.expect_download() as download:
        page.locator(".st-key-share_workbook button").click()
    assert download.value.suggested_filename == "five_orders_results.xlsx"
    assert load_case(download.value.path()) == five_orders.replace(
        responsiveness=18.5, deal={"benchmark": "3pl-dominates"}
    )

    page.go_back()  # One step, whatever was edited, and the edits stay.
    expect(page.get_by_role("heading", name="Five orders")).to_be_visible()
    expect(page).to_have_url(link.replace("/coordinate", "/"))

    page.goto(link)  # A new session, as for someone else.
    expect(page.get_by_text("promise of 18.5 kept")).to_be_visible()
    expect(page.get_by_role("radio", name="3PL dominates")).to_be_checked()


def test_markup_in_every_name_stays_text_on_every_page(server, page, five_orders):
    text, unit, currency = " ".join(MARKUP), "<b>x</b>$a$%{x}", "![x](y):red[x]"
    names = {"manufacturer": text, "3pl": text, "m1": "<b>x</b> $a$", "m2": "%{x} ![x](y)"}
    orders = [order.replace(id=name) for order, name in zip(five_orders.orders, MARKUP[1:], strict=True)]
    case = five_orders.replace(
        name=text, description=text, time_unit=unit, currency=currency, names=names, orders=orders
    )
    page.goto(f"{server}/?case={encode_link(case)}")
    main, charts = page.get_by_test_id("stMain"), page.locator(".js-plotly-plot text")
    on_schedules = [f"Time ({unit})", names["m1"], names["m2"], "![x](y)"]
    for title, path, in_charts in (
        ("Overview", "", [f"Finish time ({unit})", f"Transport cost ({currency})", "=1+1 <b>x</b> ![x](y) $a$"]),
        ("Manufacturer dominates", "manufacturer-dominates", on_schedules),
        ("3PL dominates", "3pl-dominates", on_schedules),
        ("3PL negotiates", "3pl-negotiates", on_schedules),
        ("Coordinate", "coordinate", [*on_schedules, f"Transport cost ({currency})"]),
        ("Case", "case", []),
    ):
        go_to(page, title)
        page.wait_for_url(f"{server}/{path}?case=*")  # The last thing that a page does.
        for words in in_charts:
            expect(charts.filter(has_text=words).first).to_be_attached()
        assert text in text_of(main.locator("p, h1, [data-testid=stText]")), title
        assert f"Delivery promise ({unit})" in text_of(page.get_by_test_id("stSidebar"))
        expect(page.locator(RENDERED)).to_have_count(0)
        if title == "Overview":
            main.get_by_test_id("stHeading").get_by_test_id("stTooltipHoverTarget").first.hover()
            expect(page.get_by_test_id("stTooltipContent")).to_be_visible()
            assert text in text_of(page.get_by_test_id("stTooltipContent"))
        if title == "Manufacturer dominates":
            page.locator(".bartext", has_text="![x](y)").first.hover(force=True)
            expect(page.locator(".hovertext")).to_contain_text("Order ![x](y)")
