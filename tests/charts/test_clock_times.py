from fractions import Fraction

import pytest

from scheduling import solve
from scheduling.charts import front_chart, gantt
from scheduling.wording import findings, tables, units


@pytest.fixture
def case(five_orders):
    return five_orders.replace(start="2026-03-02T06:00", time_unit="hours")


def test_charts_show_the_calendar(case):
    figure = gantt(case, solve(case, "manufacturer-dominates").plan)
    (bars,) = figure.select_traces({"name": "M1"})
    assert figure.layout.xaxis.type == "date"
    assert (bars.base[1], bars.x[1]) == ("2026-03-02 08:00:00", 10 * 3_600_000)
    assert "Made from Mon 2 Mar 08:00 to 18:00" in bars.hovertext[1]
    assert "Made from Mon 2 Mar 18:00 to Tue 3 Mar 02:00" in bars.hovertext[2]
    assert figure.layout.shapes[-1].x0 == "2026-03-03 22:00:00"
    (points,) = front_chart(case, solve(case, "coordinate")).select_traces({"name": "Efficient plans"})
    assert "Tue 3 Mar 19:00 (37 h)" in points.hovertext[0]


def test_sentences_and_tables_show_the_calendar(case):
    outcome = solve(case, "manufacturer-dominates")
    assert "finishes on Tue 3 Mar at 22:00 (after 40 h)" in findings.outcome_finding(case, outcome)
    assert tables.trip_table(case, outcome.plan, clock=True)[-1]["Leaves"] == "2026-03-03 12:00"
    last = tables.order_table(case, outcome.plan, clock=True)[-1]
    assert (last["Finished"], last["Delivery time (hours)"]) == ("2026-03-03 22:00", 5)
    assert tables.front_table(case, [outcome.plan], clock=True)[0]["Finished"] == "2026-03-03 22:00"


def test_seconds_and_another_year_are_named(case):
    assert units.instant(case, Fraction(1, 100)).startswith("Mon 2 Mar 06:00:36")
    assert units.instant(case, 365 * 24).startswith("Tue 2 Mar 2027 06:00")


@pytest.mark.parametrize("change", [{"time_unit": "shifts"}, {"start": None}, {"start": "9999-12-31T00:00"}])
def test_numbers_stay_where_the_calendar_cannot_tell(case, change):
    case = case.replace(**change)
    plan = solve(case, "manufacturer-dominates").plan
    assert gantt(case, plan).layout.shapes[-1].x0 == 40
    assert tables.order_table(case, plan, clock=True) == tables.order_table(case, plan)
    assert units.moment(case, 40) == f"after 40 {case.time_unit.replace('hours', 'h')}"
