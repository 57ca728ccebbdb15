from playwright.sync_api import expect


def test_the_downloaded_brief_draws_its_charts_offline(page, server, tmp_path):
    page.goto(f"{server}/savings")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the brief").click()
    download.value.save_as(file := tmp_path / "brief.html")
    page.goto("about:blank")
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(file.as_uri())
    expect(page.locator(".chart > svg")).to_have_count(3)
    expect(page.locator("#schedule-1")).to_contain_text("Finished at")
    assert (requests, errors) == ([file.as_uri()], [])
