import html
import json
import re
from dataclasses import replace
from datetime import date
from fractions import Fraction

import numpy as np
import pytest
from typer.testing import CliRunner

from scheduling import Names, Order, Point, Status, load_case, replay, solve
from scheduling.cli.commands import command
from scheduling.files.brief.dispatch import dispatch_html
from scheduling.files.brief.page import brief_html
from scheduling.interstage.deal.agreement import agree
from scheduling.interstage.replay import Delays
from scheduling.paths import app_root


def brief(case, benchmark="manufacturer-dominates", change=lambda together: together, **options):
    """The words that a reader sees, and the charts by name."""
    before = solve(case, benchmark)
    page = brief_html(case, change(solve(case, "coordinate", benchmark=before)), before, **options).decode()
    body, _, scripts = page.partition('<script type="application/json" id="figures">')
    return words_of(body), json.loads(scripts.partition("</script>")[0] or "{}")


def words_of(page):
    text = re.sub("<[^>]*>", " ", page.partition("</head>")[2] or page)
    return " ".join(html.unescape(text).replace("\N{MINUS SIGN}", "-").replace("\N{MULTIPLICATION SIGN}", "x").split())


def labels(chart):
    """Where each labelled point stands."""
    return {re.sub("<.*?>", "", it["text"]): (it["x"], it["y"]) for it in chart["layout"]["annotations"]}


def keeping(case, index, payment=None):
    return agree(case, solve(case, "coordinate").front[index], solve(case, "manufacturer-dominates"), payment)


@pytest.fixture
def bicycles():
    """No deal is 94 h for 1,100. The front: 82 h for 1,200, 85 for 960, 87 for 820, 93 for 680 and 104 for 540."""
    return load_case(app_root() / "sample_data/bicycle_frames.json").replace(names={})


def test_five_orders_give_the_figures_of_the_deal(five_orders):
    case = five_orders.replace(time_value=2, time_value_source="Overtime")
    words, charts = brief(case, today=date(2031, 2, 3))
    assert "Finish time 38 no deal: 40 Transport cost 24 no deal: 31 Joint saving 11 Proven optimal" in words
    assert words.count("Proven optimal") == 1
    assert "Manufacturer 0 +1.5 +1.5 +4 +5.5 3PL +7 -1.5 +5.5 0 +5.5 Together +7 0 +7 +4 +11" in words
    assert "Time saved: 2 time units x 2 per time unit = 4. Source of the rate: Overtime." in words
    assert "The terms · 3 February 2031" in words
    assert "Kept: delivery within 12 time units" in words
    assert "For 3PL: name, signature, date" in words
    assert charts["schedule-0"]["layout"]["xaxis"]["range"] == charts["schedule-1"]["layout"]["xaxis"]["range"]
    assert labels(charts["front"]) == {"No deal": (40, 31), "Recommended plan": (38, 24)}
    page = brief_html(case, solve(case, "coordinate"), solve(case, "manufacturer-dominates")).decode()
    figures = dict(re.findall(r'data-figure="(\w+)">(.*?)<', page))
    assert figures == {"finish": "38", "cost": "24", "saving": "11", "payment": "1.5"}


def test_power_and_benchmark_change_the_deal(five_orders):
    words, _ = brief(five_orders.replace(time_value=2, deal={"power": Fraction(1, 4)}), "3pl-dominates")
    assert "The manufacturer pays the 3PL 8.5. In all, the manufacturer gains 1.5 and the 3PL gains 4.5" in words
    assert "pays the 3PL 8.5 once, on top of the freight price" in words


def test_the_choices_say_who_prefers_which(bicycles):
    words, charts = brief(bicycles.replace(time_value=100))
    assert "Finish time 94 h 85 h 82 h Transport cost €1,100 €960 €1,200" in words
    assert "Gain for Manufacturer €0 +€900 +€550 Gain for 3PL €0 +€140 +€550" in words
    assert "The manufacturer prefers no payment, by €350; the 3PL prefers the payment, by €410" in words
    assert "saves €60 more in all, but the 3PL would not run it unpaid" in words
    assert "neither is worse off if the manufacturer pays the 3PL between €240 and €300" in words
    assert "vanishes if time is worth €8.33 per hour or less" in words
    assert "The manufacturer, which pays, gains only above €54.17 per hour" in words
    assert labels(charts["front"])["Best with no payment"] == (85, 960)
    assert labels(charts["front"])["Recommended plan"] == (82, 1200)


def test_a_slower_plan_stops_paying_when_time_is_dear(bicycles):
    words, _ = brief(bicycles.replace(time_value=10))
    assert "Time lost: 10 h x €10 per hour = €100" in words
    assert "vanishes if time is worth €56 per hour or more. The manufacturer gains only below €33 per hour" in words


def test_the_sum_of_a_case_in_minutes_can_be_checked(five_orders):
    words, _ = brief(five_orders.replace(time_unit="min", currency="€", time_value=Fraction(1, 2)))
    assert "Time lost: 3 min (0.05 hours) x €30 per hour = €1.50." in words


def test_the_saving_is_replayed_under_the_same_delays(bicycles):
    plans = solve(bicycles, "manufacturer-dominates").plan, solve(bicycles, "coordinate").front[2]
    before, after = (replay(bicycles, it, variation=0.3, seed=7, runs=50) for it in plans)
    maker = round(np.mean(30 * (before.makespans - after.makespans)) + 35)
    carrier = round(np.mean(before.costs - after.costs) - 35)
    words, _ = brief(bicycles, delays=Delays(percent=30, seed=7, runs=50))
    assert f"averages €{maker + carrier} (manufacturer +€{maker}, 3PL +€{carrier})" in words


@pytest.mark.parametrize("benchmark", ["manufacturer-dominates", "3pl-dominates"])
def test_with_no_delays_the_saving_is_the_planned_one(bicycles, benchmark):
    case = bicycles.replace(start="2026-03-02T06:00", working_hours={"m2": "Mon-Fri 06:00-22:00"})
    words, _ = brief(case, benchmark, delays=Delays(percent=0, runs=2))
    assert re.search(r"Joint saving (\S+)", words)[1] == re.search(r"averages (\S+)", words)[1]


def test_runs_that_never_finish_are_counted_apart(five_orders):
    regular = five_orders.regular.replace(capacity=5, departures=[{"time": 24, "vehicles": 1}])
    orders = [Order(id="A", m1=20, m2=1), Order(id="B", m1=4, m2=1)]
    case = five_orders.replace(orders=orders, regular=regular, express=None, responsiveness=None, time_value=2)
    words, _ = brief(keeping(case, 0, 1))
    assert "Where both finish, the saving then averages 0" in words
    assert re.search(r"An order finds no vehicle in [45]\d% of runs", words)


def test_a_kept_deal_is_printed_with_its_drawbacks(bicycles):
    words, charts = brief(keeping(bicycles, 3, -100))
    assert "Transport cost €680 no deal: €1,100 Joint saving €450 Another plan saves more Payment €100" in words
    assert "It is not the recommended one, which saves €40 more" in words
    assert "not the fair one, in which the 3PL pays the manufacturer €195" in words
    assert "The manufacturer is €70 worse off than with no deal" in words
    assert "Gain for Manufacturer €0 +€210 +€245 -€70" in words
    assert labels(charts["front"])["Chosen plan"] == (93, 680)


def test_a_stale_agreement_is_not_printed(bicycles):
    words, _ = brief(keeping(bicycles, 3, -100).replace(time_value=40))
    assert "An earlier agreement no longer holds" in words
    assert "Transport cost €820 no deal" in words


def test_a_kept_plan_is_printed_without_a_worth_of_time(bicycles):
    words, _ = brief(keeping(bicycles.replace(time_value=None), 4, 300))
    assert "Transport cost €540 no deal" in words
    assert "The manufacturer is worse off than with no deal" in words
    assert "(the 3PL pays the manufacturer €300) is left out" in words


def test_no_order_is_cut_off(five_orders):
    orders = [Order(id=f"{at}-{'long' * 20}", m1=1, m2=1) for at in range(14)]
    express = five_orders.express.replace(capacity=1, vehicles=None)
    words, _ = brief(five_orders.replace(orders=orders, regular=None, express=express))
    trips = words.partition("The trips and the sequence")[2].partition("Sequence at both plants")[0]
    assert all(f" {order.id} " in trips for order in orders)


def test_each_party_gets_its_own_list_for_the_kept_plan(bicycles):
    case, together = keeping(bicycles, 3), solve(bicycles, "coordinate")
    page = dispatch_html(case, together, solve(case, "manufacturer-dominates")).decode()
    trips, first, second = map(words_of, page.split('<section class="sheet">')[1:])
    assert "3 regular and 1 express trips from M1 to M2" in trips
    for sheet in (first, second):
        assert re.findall("|".join(it.id for it in case.orders), sheet) == list(together.front[3].sequence)
    assert second.endswith(" 93 h")
    assert "93 h" not in trips + first
    assert "€" not in page


def test_the_command_writes_the_lists_to_a_file_of_their_own(tmp_path):
    line = ["report", str(app_root() / "sample_data/five_orders.json"), "--output", str(tmp_path / "a.html")]
    assert CliRunner().invoke(command, [*line, "--dispatch", str(tmp_path / "a.html")]).exit_code == 2
    assert CliRunner().invoke(command, [*line, "--dispatch", str(tmp_path / "b.html")]).exit_code == 0
    assert "Dispatch list for 3PL" in (tmp_path / "b.html").read_text("utf-8")


def test_a_plan_that_breaks_the_promise_says_so(five_orders):
    words, _ = brief(five_orders.replace(time_value=0, responsiveness=6))
    assert "Dropped: delivery within 6 time units" in words


def test_no_payment_is_named_without_a_worth_of_time(five_orders):
    words, _ = brief(five_orders)
    assert "no payment is proposed" in words
    assert "Finish time 40 38 Transport cost 31 24" in words
    assert "Payment None." in words


def test_an_assumed_worth_is_called_assumed(five_orders):
    words, _ = brief(five_orders, assumed_time_value=2)
    assert "Confirm them before signing. Worth of time: 2 per time unit." in words
    assert "Transport cost 24 no deal: 31 Joint saving 11 *" in words
    words, _ = brief(five_orders.replace(time_value=2, assumed=["express.cost"]))
    assert "Confirm them before signing. Express trip price: 7." in words
    assert "Transport cost 24 * no deal: 31 Joint saving 11 *" in words
    given = brief(five_orders.replace(time_value=2), assumed_time_value=9)[0]
    assert "assumed" not in given.replace("assumed never to stop", "")


def test_nothing_to_gain(five_orders):
    for worth in (None, 2):
        words, charts = brief(five_orders.replace(orders=five_orders.orders[:1], time_value=worth))
        assert "Keep the plan that is used when the manufacturer dominates. There is nothing to gain" in words
        assert "signature" not in words
        assert set(charts) == {"front", "schedule-0"}


def test_an_impossible_benchmark_leaves_the_joint_plans(five_orders):
    words, charts = brief(five_orders.replace(responsiveness=1, time_value=2))
    assert "work finishes at time 38" in words
    assert "No plan is possible when the manufacturer dominates, so there is no saving to share" in words
    assert set(charts) == {"front", "schedule-0"}
    assert "The cheapest plan" in brief(five_orders.replace(responsiveness=1))[0]


def test_no_plan_at_all(five_orders):
    words, charts = brief(five_orders.replace(express=None, regular=five_orders.regular.replace(capacity=1)))
    assert "no plan is possible" in words
    assert not charts


def test_an_unproven_front_is_named_beside_the_saving(five_orders):
    def unproven(together):
        return replace(together, status=Status.FEASIBLE, lower_front=(Point(37, 20),))

    words, _ = brief(five_orders.replace(time_value=2), change=unproven)
    assert "Joint saving 11 Not proven best" in words
    assert "none saves more than 17" in words


def test_users_text_stays_text(five_orders):
    text = "</script><b>{{7*7}}"
    orders = [Order(id=text, m1=2, m2=3), *five_orders.orders[1:]]
    names = Names(manufacturer=text, provider=text, m1=text, m2=text)
    fields = dict.fromkeys(["name", "description", "time_value_source", "currency", "time_unit"], text)
    case = five_orders.replace(orders=orders, names=names, time_value=2, **fields)
    words, charts = brief(case)
    assert text in words
    assert len(charts) == 3
    before = solve(case, "manufacturer-dominates")
    for write in (brief_html, dispatch_html):
        assert b"<b>{{" not in write(case, solve(case, "coordinate"), before)
