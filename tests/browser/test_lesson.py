from playwright.sync_api import expect

from scheduling.files.cases.links import encode_link


def test_a_link_opens_a_lesson_and_the_student_finishes_it(server, page, five_orders):
    page.goto(f"{server}/lessons?case={encode_link(five_orders, {'lesson': 3})}")
    expect(page.get_by_role("heading", name="What the stronger party gains")).to_be_visible()
    page.get_by_text("It finishes later").click()
    expect(page.locator(".js-plotly-plot")).to_have_count(0)
    page.get_by_placeholder("Your estimate").fill("22")
    page.get_by_role("button", name="Show the answer").click()

    expect(page.get_by_text("Right. You chose")).to_be_visible()
    expect(page.get_by_text("You said 22, which is 2 above the answer, 20.")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    page.get_by_role("button", name="Next: Guarantee").click()
    expect(page.get_by_role("heading", name="Guarantee the finish")).to_be_in_viewport()
    expect(page.get_by_text("Lessons done: 3.")).to_be_visible()
