from dataclasses import replace

import pytest

import scheduling
from scheduling import Point, Status, Surplus
from scheduling.charts import waterfall_chart
from scheduling.files.cases.samples import samples
from scheduling.wording import deal
from tests.dashboard.test_result_pages import figures, shown, visit

WORTH = "interstage_field_time_value"


def text(app):
    parts = (app.main.text, app.main.markdown, app.main.caption, app.success, app.error, app.warning)
    return " ".join(shown(element.value) for elements in parts for element in elements)


def test_the_five_orders_give_the_published_deal_and_terms_solve_nothing(five_orders, monkeypatch):
    app = visit("savings", five_orders)
    assert "0.67 per time unit is assumed" in text(app)
    solves = []
    monkeypatch.setattr(scheduling, "solve", lambda *arguments, **_: solves.append(arguments))

    app.text_input(WORTH).set_value("2").run()
    assert figures(app) == ["11", "38", "24", "1.5"]
    for words in (
        "the manufacturer pays the 3PL up to 4, or the 3PL pays the manufacturer up to 7",
        "For an even split, the 3PL pays the manufacturer 1.5.",
        "the 3PL pays the manufacturer between 2 and 7. The move stops paying once time is worth 7 per",
        "is the best when time is worth from 0.8 to 7",
    ):
        assert words in text(app)
    assert "assumed" not in text(app)

    app.main.select_slider[0].set_value("3PL pays 8").run()
    assert "the 3PL walks away: it is 1 worse off" in text(app)
    app.main.select_slider[0].set_value("Manufacturer pays 5").run()
    assert "the manufacturer walks away" in text(app)
    app.button("deal_drop").click().run()
    app.slider("bargaining_power").set_value(0).run()
    assert "If the manufacturer pays the 3PL 4, the manufacturer gains nothing and the 3PL gains 11." in text(app)

    app.text_input(WORTH).set_value("-3").run()
    assert "found -3, expected a number" in text(app)
    app.text_input(WORTH).set_value("7,5").run()
    assert figures(app)[:3] == ["22.5", "37", "31"]
    assert "Moving there does not pay" in text(app)
    app.main.toggle[-1].set_value(True).run()
    assert "**After**" in text(app)
    assert not app.exception
    assert not solves


def test_special_cases_get_plain_words(five_orders):
    assert "With time worth nothing, the two together save 11" in text(
        visit("savings", five_orders.replace(time_value=0))
    )
    alone = text(visit("savings", five_orders.replace(orders=five_orders.orders[:1], regular=None)))
    for words in ("There is nothing to gain.", "best whatever time is worth", "Both parties pick the same plan"):
        assert words in alone
    impossible = visit("savings", five_orders.replace(responsiveness=1))
    assert "There is no saving to measure: no plan is possible" in text(impossible)
    assert "the smallest promise that works" in text(impossible)
    assert not impossible.metric
    no_seats = five_orders.replace(regular=None, express=five_orders.express.replace(vehicles=0))
    assert "No plan is possible when both coordinate" in text(visit("savings", no_seats))


def test_at_least_needs_a_proven_benchmark(five_orders):
    before, front = scheduling.solve(five_orders, "manufacturer-dominates"), scheduling.solve(five_orders, "coordinate")
    front = replace(front, status=Status.FEASIBLE, lower_front=(Point(37, 20),))
    floor = scheduling.share_savings(front, before, 2)
    assert "save at least 11" in deal.finding(five_orders, floor)
    assert "none saves more than 17" in deal.proof(five_orders, floor)
    unsure = scheduling.share_savings(front, replace(before, status=Status.FEASIBLE), 2)
    assert "save 11 against the best plan found so far" in deal.finding(five_orders, unsure, before.scenario)
    assert "smaller or larger" in deal.proof(five_orders, unsure)


@pytest.mark.parametrize(
    ("gains", "words"),
    [
        ((-2, 5), "the 3PL pays the manufacturer between 2 and 5"),
        ((5, -2), "the manufacturer pays the 3PL between 2 and 5"),
        ((0, 5), "the 3PL pays the manufacturer up to 5"),
        ((5, 0), "the manufacturer pays the 3PL up to 5"),
        ((0, 0), "no money changes hands"),
    ],
)
def test_a_range_says_who_pays_whom(five_orders, gains, words):
    assert deal.payment_range(five_orders, Surplus(*gains)) == f"Neither is worse off if {words}."


def test_the_waterfalls_add_up_and_keep_names_as_text(five_orders):
    figure = waterfall_chart(five_orders.replace(names={"manufacturer": "<i>A</i>"}), Surplus(4, 7), 9)
    bars = [(trace.base, trace.y) for trace in figure.data if trace.type == "bar"]
    assert bars == [((0, 4, 0), (4, 9, 13)), ((0, 7, 0), (7, -9, -2))]
    assert not any("<i>" in note.text for note in figure.layout.annotations)


def test_made_up_samples_say_what_time_is_worth():
    assert all(case.time_value for case in samples().values() if "made-up" in case.description)
