import html
import json
import re
from dataclasses import replace
from fractions import Fraction

from scheduling import Names, Order, Point, Status, solve
from scheduling.files.brief.page import brief_html


def brief(case, benchmark="manufacturer-dominates", change=lambda together: together, **options):
    """The words that a reader sees, and the charts by name."""
    before = solve(case, benchmark)
    page = brief_html(case, change(solve(case, "coordinate", benchmark=before)), before, **options).decode()
    body, _, scripts = page.partition("<body>")[2].partition('<script type="application/json" id="figures">')
    words = " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())
    return words, json.loads(scripts.partition("</script>")[0] or "{}")


def test_five_orders_give_the_figures_of_the_deal(five_orders):
    words, charts = brief(five_orders.replace(time_value=2))
    assert "Finish time 38 before: 40 Transport cost 24 before: 31 Joint saving 11 Proven optimal Payment 1.5" in words
    assert "the manufacturer pays the 3PL up to 4, or the 3PL pays the manufacturer up to 7" in words
    assert "In the end gains 5.5 gains 5.5" in words
    assert list(charts) == ["waterfall", "front", "schedule-0", "schedule-1"]
    assert charts["schedule-0"]["layout"]["xaxis"]["range"] == charts["schedule-1"]["layout"]["xaxis"]["range"]
    assert "Recommended plan" in [trace["name"] for trace in charts["front"]["data"]]


def test_power_and_benchmark_change_the_deal(five_orders):
    words, _ = brief(five_orders.replace(time_value=2), "3pl-dominates", power=Fraction(1, 4))
    assert "Payment pays 8.5 receives 8.5 In the end gains 1.5 gains 4.5" in words


def test_a_plan_that_breaks_the_promise_says_so(five_orders):
    words, _ = brief(five_orders.replace(time_value=0, responsiveness=6))
    assert "must agree to drop the delivery promise of 6 time units" in words


def test_no_payment_is_named_without_a_worth_of_time(five_orders):
    words, charts = brief(five_orders)
    assert "no payment is proposed" in words
    assert "Gain 2 time units sooner 7 less" in words
    assert "waterfall" not in charts


def test_an_assumed_worth_is_called_assumed(five_orders):
    assert "2 per time unit is assumed" in brief(five_orders, assumed_time_value=2)[0]
    given = brief(five_orders.replace(time_value=2), assumed_time_value=9)[0]
    assert "assumed" not in given.replace("assumed never to stop", "")


def test_nothing_to_gain(five_orders):
    for worth in (None, 2):
        words, charts = brief(five_orders.replace(orders=five_orders.orders[:1], time_value=worth))
        assert "Keep the plan that is used when the manufacturer dominates. There is nothing to gain" in words
        assert "Who gains" not in words
        assert list(charts) == ["front", "schedule-0"]


def test_an_impossible_benchmark_leaves_the_joint_plans(five_orders):
    words, charts = brief(five_orders.replace(responsiveness=1, time_value=2))
    assert "work finishes at time 38" in words
    assert "No plan is possible when the manufacturer dominates, so there is no saving to share" in words
    assert list(charts) == ["front", "schedule-0"]
    assert "The cheapest plan" in brief(five_orders.replace(responsiveness=1))[0]


def test_no_plan_at_all(five_orders):
    words, charts = brief(five_orders.replace(express=None, regular=five_orders.regular.replace(capacity=1)))
    assert "no plan is possible" in words
    assert not charts


def test_an_unproven_front_saves_at_least(five_orders):
    def unproven(together):
        return replace(together, status=Status.FEASIBLE, lower_front=(Point(37, 20),))

    words, _ = brief(five_orders.replace(time_value=2), change=unproven)
    assert "save at least 11" in words
    assert "none saves more than 17" in words


def test_users_text_stays_text(five_orders):
    text = "</script><b>{{7*7}}"
    orders = [Order(id=text, m1=2, m2=3), *five_orders.orders[1:]]
    names = Names(manufacturer=text, provider=text, m1=text, m2=text)
    fields = dict.fromkeys(["name", "description", "currency", "time_unit"], text)
    case = five_orders.replace(orders=orders, names=names, time_value=2, **fields)
    words, charts = brief(case)
    assert text in words
    assert len(charts) == 4
    before = solve(case, "manufacturer-dominates")
    assert b"<b>{{" not in brief_html(case, solve(case, "coordinate"), before)
