from dataclasses import replace
from itertools import pairwise

import pytest

import scheduling
from scheduling.charts import gantt
from scheduling.charts.outbound.timetable import trade_off_chart
from scheduling.common.errors import InvalidInputError
from scheduling.models import MODELS
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.rules import leave_at_once, leave_full
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.wording.outbound.model import wording_of
from scheduling.wording.outbound.timetable import efficient

MARKUP = "<b>$A$</b>"
CASES = {
    "deadlines": DeadlinesCase(
        capacity=2,
        orders=[
            {"id": MARKUP, "processing": 2, "release": 1, "deadline": 6},
            {"id": "B", "processing": 3, "release": 3, "deadline": 8},
        ],
    ),
    "timetable": TimetableCase(
        capacity=1,
        departures=[{"time": 3}, {"time": 4}, {"time": 6}],
        orders=[{"id": MARKUP, "processing": 3, "due": 3, "weight": 5}, {"id": "B", "processing": 2, "due": 4}],
    ),
    "rounds": RoundsCase(
        capacity=1,
        orders=[
            {"id": MARKUP, "processing": 1, "from_plant": 2, "to_next": 1},
            {"id": "B", "processing": 1, "from_plant": 3, "due": 6},
        ],
    ),
}


def best(case):
    return scheduling.solve(case, "coordinate").plan


def trace(figure, name):
    return next(it for it in figure.data if it.name == name)


@pytest.mark.parametrize("model", CASES)
def test_a_chart_keeps_text_as_text_and_follows_the_clock(model):
    case = CASES[model].replace(start="2026-03-02T06:00", time_unit="h")
    figure = gantt(case, best(case))
    assert "&lt;b&gt;&#36;A&#36;&lt;/b&gt;" in figure.layout.yaxis.ticktext
    assert MARKUP not in str(figure.to_dict())
    assert (figure.layout.xaxis.type, figure.layout.xaxis.range[0]) == ("date", "2026-03-02 06:00:00")
    for clock in (False, True):
        for rows in wording_of(model).tables(case, best(case), clock=clock).values():
            assert len({tuple(row) for row in rows}) == 1


@pytest.mark.parametrize("model", CASES)
def test_orders_of_no_length_and_an_empty_period_can_be_drawn(model):
    case = CASES[model].replace(orders=[order.replace(processing=0) for order in CASES[model].orders])
    assert len(trace(gantt(case, best(case)), "Work, too short for a bar").x) >= 1
    assert "B" not in gantt(case, best(case), period=(50, 60)).layout.yaxis.ticktext


def test_deadlines_show_each_window_and_the_departure():
    figure = gantt(CASES["deadlines"], best(CASES["deadlines"]))
    assert trace(figure, "Window").x == (1, 6, 6, 1, None, 3, 8, 8, 3, None)
    assert trace(figure, "Departure").x == (6,)


def test_a_late_order_is_hatched_and_crossed():
    figure = gantt(CASES["timetable"], best(CASES["timetable"]))
    assert (trace(figure, "Late").x, trace(figure, "Late").marker.symbol) == ((6,), "x")
    assert trace(figure, "Late work").marker.pattern.shape == "/"
    assert trace(figure, "Unused departure").x == (4,)


def test_rounds_show_each_delivery():
    figure = gantt(CASES["rounds"], best(CASES["rounds"]))
    assert (trace(figure, "Trips").base, trace(figure, "Delivered").x, trace(figure, "Late").x) == ((1, 5), (3,), (8,))


def test_large_charts_have_few_traces_and_line_up():
    case = MODELS["rounds"].generator(400, 1)
    full, at_once = (gantt(case, rule(case), until=10**5) for rule in (leave_full, leave_at_once))
    assert len(full.data) < 50
    assert full.layout.height < 500
    assert (full.layout.xaxis.range, full.layout.margin) == (at_once.layout.xaxis.range, at_once.layout.margin)


def test_the_trade_off_leaves_out_beaten_plans():
    plan = best(CASES["timetable"])
    leaner = replace(plan, late_weight=6, shipments=plan.shipments[:1])
    line = trade_off_chart(efficient([plan, replace(plan, late_weight=3), leaner])).data[0]
    assert (line.x, line.y) == ((1, 2), (6, 1))


def test_options_and_plans_of_another_model_are_refused(five_orders):
    plan = best(CASES["rounds"])
    with pytest.raises(InvalidInputError, match="only an interstage chart"):
        gantt(CASES["rounds"], plan, moment=1)
    with pytest.raises(InvalidInputError, match="expected a plan of the model"):
        gantt(five_orders, plan)


def in_a_row(orders, capacity, last_deadline):
    """Orders of one time unit each, which fill the first part of the chart, and one that comes at its end."""
    rows = [{"id": f"O{n}", "processing": 1, "release": n, "deadline": n + capacity} for n in range(orders)]
    last = {"id": "Z", "processing": 100, "release": last_deadline - 100, "deadline": last_deadline}
    case = DeadlinesCase(capacity=capacity, orders=[*rows, last])
    return gantt(case, scheduling.solve(case, "separate").plan)


def enclosed(outline):
    x, y = outline.x, outline.y
    return abs(sum(x[at - 1] * y[at] - x[at] * y[at - 1] for at in range(len(x)))) / 2


def test_many_narrow_bars_become_outlines_that_cover_the_same_and_keep_their_cards():
    figure = in_a_row(400, 1, 500)
    assert trace(figure, "Work").x == (100,)
    outlines = [it for it in figure.data if it.name == "Work, narrow"]
    assert sum(map(enclosed, outlines)) == pytest.approx(400 * trace(figure, "Work").width)
    cards = trace(figure, "Work, under the pointer")
    assert "Order O7<" in cards.hovertext[cards.x.index(7)]
    assert len(trace(figure, "Orders").x) < len(trace(figure, "Orders, under the pointer").x) == 401


def test_many_departures_are_stacked_or_else_drawn_as_strokes():
    stacked, crowded = (trace(in_a_row(200, capacity, 1_000), "Departure") for capacity in (5, 1))
    assert (stacked.marker.symbol, crowded.marker.symbol) == ("triangle-up", "line-ns")
    assert all(one != other for one, other in pairwise(stacked.y[:-1]))
