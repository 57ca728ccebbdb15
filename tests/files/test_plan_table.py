from datetime import datetime, timedelta
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from scheduling import InvalidInputError, solve
from scheduling.cli.commands import command
from scheduling.files.cases.samples import samples
from scheduling.files.cases.workbook.writing import case_workbook
from scheduling.files.choices import Choices
from scheduling.files.results.exports import table_csv
from scheduling.files.results.interstage.tables import order_rows
from scheduling.files.tables.plans import read_plan
from scheduling.interstage.draft import plan_of
from scheduling.teaching.plan_edits import naive

TODAY = "Job;Mode;Departure\n1;Regular;15\n2;regular;15\n\n3;express;\n4;R;30\n5;R;30\n"


def read(case, content, **choices):
    return plan_of(case, read_plan(content, Choices(**choices), case).draft)


def test_orders_that_leave_together_share_a_trip_and_express_leaves_when_ready(five_orders):
    plan = read(five_orders, TODAY)
    assert [(trip.departs, "".join(trip.orders)) for trip in plan.trips] == [(15, "12"), (20, "3"), (30, "45")]
    assert (plan.makespan, plan.cost) == (40, 27)


def test_clock_times_positions_and_merged_cells(five_orders):
    case = five_orders.replace(time_unit="h", start=datetime(2026, 3, 2, 6))
    table = (
        "seq,order,trip,vehicle,leaves\n5,5,b,regular,12:00\n4,4,b,,\n3,3,c,express,\n2,2,a,regular,21:00\n1,1,a,,\n"
    )
    assert read(case, table) == read(five_orders, TODAY)


@pytest.mark.parametrize("case", samples().values(), ids=samples())
def test_a_download_loads(case):
    plan = plan_of(case, naive(case))
    assert read(case, table_csv(order_rows(case, plan))) == plan


def test_odd_ids_and_times_finer_than_a_second_come_back(five_orders):
    orders = [{"id": name, "m1": Fraction(1, 7), "m2": 1} for name in ("=1+1", "007", "7", "-a")]
    for terms in ({}, {"time_unit": "h", "start": datetime(2026, 3, 2)}):
        case = five_orders.replace(orders=orders, regular=None, **terms)
        plan = plan_of(case, naive(case))
        assert read(case, table_csv(order_rows(case, plan))) == plan


@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%m/%d/%y %I:%M %p", "%d/%m/%Y %H:%M"])
@pytest.mark.parametrize("shift", [0, 30], ids=["cut off", "rounded"])
def test_a_download_that_was_saved_again_without_seconds_loads(five_orders, form, shift):
    orders = [order.replace(m1=order.m1 + Fraction(1, 7)) for order in five_orders.orders]
    regular = five_orders.regular.replace(departures=[{"time": "15.51"}])
    case = five_orders.replace(orders=orders, time_unit="h", start=datetime(2026, 3, 2, 6), responsiveness=None)
    case = case.replace(regular=regular, express=case.express.replace(vehicles=1, return_time="5.123"))
    plan = solve(case, "manufacturer-dominates").plan
    rows = [row | {"Leaves": f"{row['Leaves'] + timedelta(seconds=shift):{form}}"} for row in order_rows(case, plan)]
    assert {trip.mode for trip in plan.trips} == {"regular", "express"}
    assert read(case, table_csv(rows)) == plan


def test_a_sheet_of_the_results_workbook_loads(five_orders):
    outcome = solve(five_orders, "manufacturer-dominates")
    assert read(five_orders, case_workbook(five_orders, [outcome]), sheet="Manufacturer dominates") == outcome.plan


def test_every_fault_names_its_row_and_column(five_orders):
    table = "order,vehicle,departure,trip\n1,boat,15,a\n2,R,30,a\n2,E,,b\n9,E,,c\n3,R,,d\n4,E,soon,e"
    with pytest.raises(InvalidInputError) as refusal:
        read(five_orders, table)
    assert [problem.place for problem in refusal.value.problems] == [
        "row 2, column vehicle",
        "row 3, column departure",
        "row 4, column order",
        "row 5, column order",
        "row 6, column departure",
        "row 7, column departure",
        "",
    ]
    assert "no row for order 5" in str(refusal.value)


def test_the_command_writes_a_brief_against_today(five_orders, tmp_path):
    case, today, brief = tmp_path / "case.json", tmp_path / "today.csv", tmp_path / "brief.html"
    case.write_text(five_orders.model_dump_json())
    line = ["report", str(case), "--time-value", "2", "--today", str(today), "--output", str(brief)]
    today.write_text(TODAY.replace("3;express;", "3;express;1"))
    refused = CliRunner().invoke(command, line)
    assert refused.exit_code == 2
    assert "order 3 will not be made" in " ".join(refused.output.split())
    today.write_text(TODAY)
    assert CliRunner().invoke(command, line).exit_code == 0
    assert "save 7 against today&#39;s plan" in brief.read_text(encoding="utf-8")
