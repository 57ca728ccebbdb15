import json
import os
import signal
import subprocess
import sys
from datetime import datetime

import pytest
from typer.testing import CliRunner

import scheduling
from scheduling import load_case, save_case
from scheduling.cli.commands import command

ONE = "--scenario manufacturer-dominates"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, five_orders):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    save_case(five_orders, "five.json")
    return tmp_path


def run(line, *more):
    return CliRunner().invoke(command, [*line.split(), *more], catch_exceptions=False)


def test_the_template_solves_and_is_never_written_over():
    assert run("template mine.xlsx").exit_code == 0
    result = run(f"solve mine.xlsx {ONE} --json")
    assert json.loads(result.stdout)["status"] == "optimal"
    assert 'Read 5 rows from the sheet "Orders"' in result.stderr
    assert "exists already" in run("template mine.xlsx").stderr


def test_an_ambiguous_table_names_the_options_that_settle_it(folder):
    (folder / "orders.csv").write_text("order;cut;m2\nA;1,250;1\n")
    line = f"solve five.json {ONE} --json --orders orders.csv"
    assert "--column m1=cut" in json.loads(run(line).stdout)["reason"]
    assert "--decimal comma" in run(f"{line} --column m1=cut").stderr
    assert json.loads(run(f"{line} --column m1=cut --decimal comma").stdout)["makespan"] == 7.25


def test_a_flow_shop_file_gives_the_machines_asked_for(folder):
    (folder / "shop.txt").write_text("2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n")
    result = run(f"solve five.json {ONE} --orders shop.txt --machines 3,1 --output out.xlsx")
    assert [(order.m1, order.m2) for order in load_case("out.xlsx").orders] == [(3, 1), (6, 4)]
    assert "machines 3 and 1 of 3" in result.stderr


@pytest.mark.parametrize("timetable", ["every 8 hours from 14:00, 2 times", "trucks.csv"])
def test_a_timetable_is_a_table_or_a_rule(folder, timetable):
    (folder / "trucks.csv").write_text("Departure\n14:00\n22:00\n")
    result = run(f"solve five.json {ONE} --start 2026-03-02T06:00 --output out.xlsx --timetable", timetable)
    case = load_case("out.xlsx")
    assert ([each.time for each in case.regular.departures], case.start) == ([8, 16], datetime(2026, 3, 2, 6))
    assert "assumed to be in h" in result.stderr


def test_the_output_follows_its_suffix(folder):
    for options in ["all.csv", "all.json", f"one.csv {ONE}", f"one.json {ONE}"]:
        assert run(f"solve five.json --output {options}").exit_code == 0
    assert "3PL negotiates,40,27," in (folder / "all.csv").read_text("utf-8-sig")
    assert (folder / "one.csv").read_text("utf-8-sig").startswith("Order,Trip,Vehicle")
    assert [answer.get("cost") for answer in json.loads((folder / "all.json").read_text())] == [31, 20, 27, None]
    assert json.loads((folder / "one.json").read_text())["cost"] == 31


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--output five.json", "also read as input"),
        ("--output a.pdf", "ends in .xlsx or"),
        ("--output none/a.csv", "no folder"),
        ("five.json --output a.csv", "one case"),
        ("--column m3=A", "expected one of order, m1"),
        ("--column m1", "NAME=HEADER"),
        ("--start 06:00", "date and time"),
        ("--timetable none.csv", "none.csv: there is no such file"),
    ],
)
def test_a_wrong_option_stops_before_solving(five_orders, options, message):
    result = run(f"solve five.json {options}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert load_case("five.json") == five_orders


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_during_the_imports_prints_no_traceback():
    code = """if True:
        import os, signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.addaudithook(lambda event, args: event == "import" and args[0] == "pydantic" and os.kill(os.getpid(), 2))
        from scheduling.cli.main import main
        main()"""
    result = subprocess.run([sys.executable, "-c", code, "--version"], capture_output=True, check=False)
    assert (result.returncode, result.stderr) == (-signal.SIGINT, b"")


def test_every_public_name_loads():
    assert [getattr(scheduling, name).__name__ for name in scheduling.__all__] == scheduling.__all__
    assert not hasattr(scheduling, "solv")
