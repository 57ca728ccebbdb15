from dataclasses import replace
from fractions import Fraction

import pytest

from scheduling import Point, Status, mechanism2, solve
from scheduling.wording import findings, tables, units
from scheduling.wording.status import status_label


@pytest.mark.parametrize(
    ("currency", "expected"), [("", "1,234.5"), ("€", "€1,234.50"), ("US$", "US$1,234.50"), ("CHF", "1,234.50 CHF")]
)
def test_money_is_written_as_people_write_it(five_orders, currency, expected):
    assert units.money(five_orders.replace(currency=currency), Fraction(2469, 2)) == expected


def test_findings_use_the_cases_names_and_units(five_orders):
    case = five_orders.replace(time_unit="hours", currency="€", names={"manufacturer": "Mill", "3pl": "Haulier"})
    benchmark = solve(case, "manufacturer-dominates")
    assert findings.outcome_finding(case, benchmark) == (
        "When Mill sets the sequence, work finishes after 40 h and Haulier pays €31 for 1 regular and 3 express trips."
    )
    assert "3 h later and €11 less" in findings.outcome_finding(case, solve(case, "3pl-dominates"), benchmark)
    assert "12.9%, from €31 to €27" in findings.outcome_finding(case, solve(case, "3pl-negotiates"), benchmark)
    together = findings.coordination_finding(case, solve(case, "coordinate"))
    assert "Mill can finish up to 3 h sooner, or Haulier can save up to €7" in together


def test_nothing_to_gain_is_claimed_only_with_a_proof(five_orders):
    front, benchmark = solve(five_orders, "coordinate"), solve(five_orders, "3pl-dominates")
    for status, words in (
        (Status.OPTIMAL, "no joint plan helps"),
        (Status.FEASIBLE, "no joint plan found so far helps"),
    ):
        picks = mechanism2(front, replace(benchmark, status=status))
        assert words in findings.coordination_finding(five_orders, replace(front, mechanism2=picks), benchmark.scenario)


def test_a_gap_is_never_rounded_down(five_orders):
    outcome = solve(five_orders, "manufacturer-dominates")
    assert status_label(outcome) == "Proven optimal"
    close = replace(outcome, status=Status.FEASIBLE, bound=Point(40 - Fraction(1, 10**4), 31))
    assert status_label(close) == "Within 0.1% of the best"


def test_tables_follow_the_plan(five_orders):
    plan = solve(five_orders, "manufacturer-dominates").plan
    last = {"Trip": 4, "Vehicle": "Regular", "Leaves": 30, "Arrives": 35, "Load": "2 of 3", "Price": 10}
    assert tables.trip_table(five_orders, plan)[-1] == {**last, "Orders": "5, 4"}
    assert [row["Finished"] for row in tables.order_table(five_orders, plan)] == [10, 22, 29, 38, 40]
    result = solve(five_orders, "coordinate")
    notes = [row["Note"] for row in tables.front_table(five_orders, result.front, result.mechanism2)]
    assert notes == ["Manufacturer's pick", "3PL's pick", ""]
