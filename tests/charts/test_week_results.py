"""How the results of a real week are valued, worded, drawn and saved, on plans that can be checked by hand."""

import csv
import io
from dataclasses import replace
from itertools import pairwise

import pytest

from scheduling import (
    Coordination,
    InterstageCase,
    Outcome,
    Plan,
    Point,
    Scenario,
    Status,
    Trip,
    best_plans,
    check_plan,
    compensation,
    compromises,
    mechanism2,
    share_savings,
)
from scheduling.charts import front_chart, gantt
from scheduling.charts.gains import gains_chart
from scheduling.charts.week_strip import week_strip
from scheduling.files.brief.page import brief_html
from scheduling.files.cases.original_dates import keep_original_dates
from scheduling.files.results.answers import answer
from scheduling.files.results.exports import comparison_csv, result_csv
from scheduling.interstage.deal.picks import against
from scheduling.interstage.deal.savings import assumed_time_value
from scheduling.interstage.plan import in_hours_of
from scheduling.interstage.whereabouts import Stage
from scheduling.wording import findings, hours, savings, tables
from scheduling.wording.whereabouts import stage_name

HOUR = 3_600_000
# Time 0 is Friday 00:00, so the plants close at 22 and open again at 78.
FAST = Plan(21, 30, ("A", "B"), (Trip("express", 10, ("A",), (20,)), Trip("express", 14, ("A", "B"), (10, 12))))
SLOW = Plan(79, 20, ("A", "B"), (Trip("express", 10, ("A",), (20,)), Trip("regular", 16, ("A", "B"), (10, 12))))
DEAR = replace(SLOW, cost=30, trips=(SLOW.trips[0], replace(SLOW.trips[1], mode="express")))


@pytest.fixture
def week():
    return InterstageCase(
        start="2026-03-06T00:00",
        time_unit="h",
        load_unit="pallets",
        working_hours={"m1": "Mon-Fri 06:00-22:00", "m2": "Mon-Fri 06:00-22:00"},
        orders=[{"id": "A", "m1": 4, "m2": 2, "size": 30}, {"id": "B", "m1": 4, "m2": 4, "size": 12, "due": 82}],
        regular={"capacity": 26, "travel": 1, "cost": 5, "departures": [{"time": 16, "vehicles": 1}]},
        express={"capacity": 26, "travel": 1, "return": 1, "cost": 15, "vehicles": None},
    )


def front_of(case, *plans):
    front = tuple(in_hours_of(case, plan) for plan in plans)
    return Coordination(status=Status.OPTIMAL, seconds=0, front=front, lower_front=front)


def outcome_of(case, plan):
    return Outcome(
        scenario=Scenario.MANUFACTURER_DOMINATES, status=Status.OPTIMAL, seconds=0, plan=in_hours_of(case, plan)
    )


def trace(figure, name):
    return next(figure.select_traces({"name": name}))


def test_a_weekend_is_worth_nothing_also_against_a_plan_built_by_hand(week):
    assert check_plan(week, FAST) == check_plan(week, SLOW) == []
    together, today = front_of(week, FAST, SLOW), replace(SLOW, cost=30)
    deal = share_savings(together, today, time_value=6)
    assert (deal.plan, deal.saving) == (FAST, 12)
    assert share_savings(together, today, time_value=4).plan == SLOW
    assert [(it.plan, it.low) for it in best_plans(together)] == [(SLOW, 0), (FAST, 5)]
    picks = mechanism2(together, today)
    assert (picks.benchmark.working_time, picks.manufacturer_price) == (17, 2 / 17)
    assert compensation(picks, 3).payment_min == 6
    assert gains_chart(week, Point(79, 30), {"Fast": FAST}).data[0].x == (2 / 17,)
    assert "can finish up to 2 working hours sooner" in findings.coordination_finding(
        week, replace(together, mechanism2=picks)
    )


def test_compromises_weigh_working_time(week):
    plans = [replace(FAST, makespan=makespan, cost=cost) for makespan, cost in ((12, 30), (21, 22), (79, 20))]
    plans.insert(1, replace(FAST, makespan=15, cost=24))
    assert compromises(front_of(week, *plans), replace(FAST, makespan=79, cost=30)).nash.makespan == 15


def test_plans_that_differ_only_in_closed_time(week):
    friday, saturday = replace(FAST, makespan=22), replace(SLOW, makespan=34)
    together, today = front_of(week, friday, saturday), replace(saturday, cost=30)
    assert [it.plan for it in best_plans(together)] == [saturday]
    assert compromises(together, today).nash == saturday
    picks = mechanism2(together, today)
    assert compensation(picks, 100).break_even is None
    assert "12 h of closed time later" in savings.between_picks(week, picks, 100)
    assert "pays whatever time is worth" in savings.between_picks(week, picks, 100)


def test_the_assumed_worth_counts_pallets(week):
    assert assumed_time_value(week) == pytest.approx(2 * 5 / 8, abs=0.06)


def test_the_front_leaves_out_the_weekend(week):
    figure = front_chart(week, front_of(week, FAST, SLOW))
    assert trace(figure, "Efficient plans").x == (15, 17)
    axis = figure.layout.xaxis
    assert dict(zip(axis.tickvals, axis.ticktext, strict=True))[16] == "06:00<br>Mon 9 Mar"
    assert [(it.x, it.text) for it in figure.layout.annotations] == [(16, "Closed for 56 h")]


def test_the_gantt_chart_pauses_work_and_follows_a_split_order(week):
    figure = gantt(week, SLOW)
    second = trace(figure, "M2")
    assert [it[5:16] for it in second.base] == ["03-06 17:00", "03-06 19:00", "03-09 06:00"]
    assert second.x == (2 * HOUR, 3 * HOUR, HOUR)
    assert trace(figure, "Closed").x[5:7] == ("2026-03-06 22:00:00", "2026-03-09 06:00:00")
    assert trace(figure, "regular loads").text == ("22 of 26 pallets",)
    assert trace(figure, "M2, other trips").marker.color == trace(figure, "express trips").marker.pattern.bgcolor
    assert "Split over trips 1, 2" in second.hovertext[0]
    assert "A (10 of 30), B" in trace(figure, "regular trips").hovertext[0]


def test_a_missed_due_date_is_marked(week):
    late = week.replace(orders=[week.orders[0], week.orders[1].replace(due=21)])
    figure = gantt(late, SLOW)
    assert trace(figure, "Due dates").x == ("2026-03-06 21:00:00",)
    assert "58 h late" in trace(figure, "Finished late").hovertext[0]
    assert not list(gantt(late, FAST).select_traces({"name": "Finished late"}))


def test_what_is_due_on_a_day_is_not_said_to_be_due_the_day_after(week):
    friday = week.replace(orders=[week.orders[0], week.orders[1].replace(due=24)])
    assert "B: Fri 24:00, 55 h late" in trace(gantt(friday, SLOW), "Due dates").hovertext[0]


def test_the_moment_counts_each_part_of_a_split_order(week):
    counts = trace(gantt(week, SLOW, moment=10.5), "Orders at the moment")
    assert counts.hovertext == ("B", "A", "A")
    assert [stage_name(week, Stage.SECOND_PLANT, it) for it in (21, 22, 78)] == ["At M2", "At M2 (closed)", "At M2"]


def test_folding_keeps_a_shared_axis_and_every_vehicle(week):
    on_sunday = replace(SLOW, makespan=84, trips=(SLOW.trips[0], Trip("express", 60, ("A", "B"), (10, 12))))
    figure = gantt(week, on_sunday, fold=True)
    assert figure.layout.xaxis.range == gantt(week, SLOW, until=84, fold=True).layout.xaxis.range
    assert figure.layout.xaxis.range[1] < 26
    assert trace(figure, "M2").x == pytest.approx((2, 4))
    assert "Sun 12:00" in trace(figure, "Trip in folded time, not to scale").hovertext[0]
    timetabled = week.replace(regular=week.regular.replace(departures=[{"time": 60, "vehicles": 1}]))
    plan = replace(on_sunday, trips=(SLOW.trips[0], replace(on_sunday.trips[1], mode="regular")))
    assert trace(gantt(timetabled, plan, fold=True), "regular trips").x == pytest.approx((1,))


def test_there_is_nothing_to_fold_in_a_closed_period_or_without_hours(week):
    assert gantt(week, SLOW, period=(30, 40), fold=True) == gantt(week, SLOW, period=(30, 40))
    always = week.replace(working_hours={})
    assert gantt(always, FAST, fold=True) == gantt(always, FAST)


def test_forty_orders_are_all_named_side_by_side(week):
    ids = tuple(f"WO-{1000 + number}" for number in range(40))
    case = week.replace(orders=[{"id": name, "m1": 0.25, "m2": 1} for name in ids])
    plan = Plan(113, 30, ids, tuple(Trip("express", 16, ids[at : at + 20], (1,) * 20) for at in (0, 20)))
    figure = gantt(case, plan, fold=True)
    names, (left, right) = trace(figure, "M1, names"), figure.layout.xaxis.range
    assert names.text == ids
    assert min(b - a for a, b in pairwise(names.x)) > (right - left) / 65
    assert len(figure.data) < 30


def test_pauses_too_fine_to_see_are_not_drawn(week):
    case = week.replace(working_hours={"m2": {"every": 0.01, "open": [[0, 0.009]]}})
    figure = gantt(case, FAST, fold=True)
    assert len(trace(figure, "M2").x) == 2
    assert trace(figure, "Zoom in to see when M2 is closed")


def test_the_week_strip_shows_hours_closed_days_and_departures(week):
    figure = week_strip(week.replace(working_hours={"m1": "Mon-Fri 6-22, closed 2026-03-10, closed 2026-05-01"}))
    assert [it[8:13] for it in trace(figure, "M1").base] == ["06 06", "09 06", "11 06", "12 06"]
    assert trace(figure, "M1, closed days").base == ("2026-03-10 00:00:00",)
    assert trace(figure, "M2").text == ("Never stops",)
    assert trace(figure, "Departure").x == ("2026-03-06 16:00:00",)
    assert "Fri 1 May" in figure.layout.annotations[0].text


def test_hours_given_as_numbers_are_worded_on_the_clock(week):
    weekly = {"every": 168, "open": [[6, 22], [30, 36], [78, 94], [102, 118]]}
    case = week.replace(working_hours={"m1": weekly, "m2": {"every": 10, "open": [[0, 8]]}})
    assert hours.of_plant(case, "m1") == "Mon-Tue 06:00-22:00, Fri 06:00-22:00, Sat 06:00-12:00"
    assert hours.of_plant(case, "m2") == "open 0\N{EN DASH}8 h of every 10 h"


def test_files_have_a_row_for_each_order_and_trip(week):
    slow = outcome_of(week, SLOW)
    rows = csv.DictReader(io.StringIO(result_csv(week, slow).decode("utf-8-sig")))
    assert [[row[it] for it in ("Order", "Vehicle", "Load", "Due", "Slack (working h)")] for row in rows] == [
        ["A", "Express", "20", "", ""],
        ["A", "Regular", "10", "", ""],
        ["B", "Regular", "12", "2026-03-09 10:00:00", "3"],
    ]
    assert [row["Load"] for row in tables.trip_table(week, SLOW)] == ["20 of 26 pallets", "22 of 26 pallets"]
    compared = csv.DictReader(io.StringIO(comparison_csv(week, [slow, front_of(week, FAST)]).decode("utf-8-sig")))
    assert [row["Time saved (working h)"] for row in compared] == ["0", "2"]
    assert answer(week, slow)["working_time"] == 17


def test_the_brief_speaks_of_working_hours_or_says_that_there_are_none(week):
    page = brief_html(week.replace(time_value=6), front_of(week, FAST, SLOW), DEAR).decode()
    for words in ("2 working hours sooner", "6 per working hour", "no deal: Mon 07:00", "M2: Mon-Fri 06:00-22:00"):
        assert words in page
    assert "order B, with 5 working hours to spare" in page
    assert "never to stop" not in page
    always = week.replace(working_hours={})
    assert brief_html(always, front_of(always, FAST), FAST).decode().count("assumed never to stop") == 1


def test_the_brief_names_the_orders_that_miss_a_date_which_was_relaxed(week):
    tight = week.replace(orders=[week.orders[0], week.orders[1].replace(due=20)])
    relaxed = keep_original_dates(tight).replace(orders=week.orders, time_value=6)
    page = brief_html(relaxed, front_of(week, FAST, SLOW), DEAR).decode()
    assert "The due dates were extended. This plan misses the original date of 1 order: B." in page
    assert "Every due date is kept" not in page


def test_a_price_of_dominance_of_nothing_has_no_arrow(week):
    together = front_of(week, replace(FAST, makespan=22), replace(SLOW, makespan=78))
    notes = front_chart(week, against(together, DEAR)).layout.annotations
    assert [it.text.partition("<br>")[0][-5:] for it in notes if "price" in it.text] == ["3PL's"]
    assert sum(not it.text for it in notes) == 1
