import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InvalidInputError, Plan, Point, Scenario, Status, Trip, solve
from scheduling.charts import front_chart, gantt, outcome_map
from scheduling.charts.gains import gains_chart
from scheduling.charts.lanes import share_lanes


@pytest.fixture
def plan():
    express = [Trip("express", departs, (order,)) for departs, order in ((2, "1"), (12, "3"), (20, "2"))]
    return Plan(40, 31, ("1", "3", "2", "5", "4"), (*express, Trip("regular", 30, ("5", "4"))))


def trace(figure, name):
    (found,) = figure.select_traces({"name": name})
    return found


def spans(bars):
    return [(start, start + length) for start, length in zip(bars.base, bars.x, strict=True)]


def test_the_gantt_chart_draws_the_plans_times(five_orders, plan):
    figure = gantt(five_orders, plan)
    assert spans(trace(figure, "M1")) == [(0, 2), (2, 12), (12, 20), (20, 26), (26, 30)]
    assert spans(trace(figure, "express trips")) == [(2, 7), (12, 17), (20, 25)]
    assert spans(trace(figure, "M2")) == [(7, 10), (17, 22), (25, 29), (35, 38), (38, 40)]
    assert trace(figure, "Driving back").x[:2] == (7, 12)
    assert trace(figure, "Waiting to leave").x[:2] == (26, 30)
    assert trace(figure, "Unused departure").x == (15,)
    assert figure.layout.shapes[-1].x0 == 40


def test_an_order_keeps_its_trips_colour_and_express_is_hatched(five_orders, plan):
    figure = gantt(five_orders, plan)
    express, regular = trace(figure, "express trips").marker, trace(figure, "regular trips").marker
    colours = (*express.pattern.bgcolor, *regular.color * 2)
    assert trace(figure, "M1").marker.color == trace(figure, "M2").marker.color == colours
    assert len(set(colours)) == 4
    assert (express.pattern.shape, regular.pattern.shape) == ("/", None)


def test_compared_charts_share_their_axis(five_orders, plan):
    faster = solve(five_orders, "coordinate").front[0]
    assert gantt(five_orders, faster, until=40).layout.xaxis.range == gantt(five_orders, plan).layout.xaxis.range


def test_a_thousand_orders_fit_one_screen_and_a_period_names_them(five_orders):
    ids = tuple(f"{number}" for number in range(1000))
    express = five_orders.express.replace(capacity=10, vehicles=None, return_time=2000)
    case = five_orders.replace(orders=[{"id": name, "m1": 1, "m2": 1} for name in ids], express=express)
    plan = Plan(1015, 700, ids, tuple(Trip("express", end, ids[end - 10 : end]) for end in range(10, 1001, 10)))
    figure = gantt(case, plan)
    assert figure.layout.height < 450
    assert len(figure.data) < 30
    assert spans(trace(figure, "M1")) == [(start, start + 10) for start in range(0, 1000, 10)]
    assert trace(gantt(case, plan, period=(500.5, 510.5)), "M1").text == ids[500:511]
    with pytest.raises(InvalidInputError, match="period"):
        gantt(case, plan, period=(5, 5))


def test_an_order_of_no_length_is_still_drawn(five_orders):
    case = five_orders.replace(orders=[{"id": "<b>", "m1": 0, "m2": 3}])
    mark = trace(gantt(case, Plan(8, 7, ("<b>",), (Trip("express", 0, ("<b>",)),))), "M1, too short for a bar")
    assert "Order &lt;b&gt;" in mark.hovertext[0]


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(1, 8)), min_size=1, max_size=20))
def test_lanes_are_as_few_as_possible_and_never_overlap(drawn):
    periods = [(start, start + length) for start, length in drawn]
    lanes = share_lanes(periods)
    for (one, lane), (other, other_lane) in combinations(zip(periods, lanes, strict=True), 2):
        assert lane != other_lane or one[1] <= other[0] or other[1] <= one[0]
    assert max(lanes) + 1 == max(sum(start <= now < end for start, end in periods) for now in range(30))


def test_the_front_shows_mechanism_2(five_orders):
    figure = front_chart(five_orders, solve(five_orders, "coordinate"), selected=2)
    points = trace(figure, "Efficient plans")
    assert (points.x, points.y, points.customdata) == ((37, 38, 43), (31, 24, 20), (0, 1, 2))
    assert (trace(figure, "Benchmark").x, trace(figure, "Plan shown below").x) == ((40,), (43,))
    arrows = [(note.ax, note.ay, note.x, note.y) for note in figure.layout.annotations if note.axref == "x"]
    assert arrows == [(37, 24, 38, 24), (37, 24, 37, 31)]
    labels = " ".join(note.text for note in figure.layout.annotations)
    assert "Manufacturer's price<br>of dominance <b>2.6%" in labels
    assert "3PL's<br>price<br><b>22.6%" in labels


def test_an_unproven_front_shows_its_limit_and_is_not_called_efficient(five_orders):
    proven = solve(five_orders, "coordinate")
    unproven = replace(proven, status=Status.FEASIBLE, lower_front=(Point(36, 30), Point(41, 20)))
    figure = front_chart(five_orders, unproven)
    assert trace(figure, "Proven limit: no plan lies below").x == (36, 41, 41)
    assert "Efficient plans" not in [it.name for it in figure.data]
    assert not any("limit" in it.name for it in front_chart(five_orders, proven).data)


def test_the_map_and_the_gains_show_every_outcome(five_orders):
    *outcomes, coordination = (solve(five_orders, scenario) for scenario in Scenario)
    figure = outcome_map(five_orders, outcomes, coordination)
    marks = [trace(figure, name) for name in ("Manufacturer dominates", "3PL dominates", "3PL negotiates")]
    assert [(*mark.x, *mark.y) for mark in marks] == [(40, 31), (43, 20), (40, 27)]
    time, cost = gains_chart(five_orders, Point(40, 31), {"3PL dominates": Point(43, 20)}).data
    assert (*time.x, *cost.x) == pytest.approx((-3 / 40, 11 / 31))


def test_charts_and_wording_need_no_streamlit():
    code = "import sys, scheduling.charts, scheduling.wording.tables; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
