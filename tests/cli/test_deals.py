import json

import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from scheduling import load_case, save_case
from scheduling.cli.commands import command
from scheduling.common import control
from scheduling.interstage.pins import add_pin
from scheduling.interstage.what_if import passes


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, five_orders):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    save_case(five_orders, "five.json")
    save_case(five_orders.replace(responsiveness=1), "tight.json")
    save_case(add_pin(five_orders.replace(responsiveness=5), "[b]Quick").replace(responsiveness=12), "pinned.json")
    return tmp_path


def run(line):
    return CliRunner().invoke(command, line.split(), catch_exceptions=False)


def answer(line):
    return json.loads(run(f"{line} --json").stdout.splitlines()[-1])


def words(line):
    return " ".join(run(line).stdout.split())


@pytest.mark.parametrize("scenario", ["", "--scenario coordinate"])
def test_solve_adds_the_deal(scenario):
    deal = answer(f"solve five.json --time-value 2 {scenario}")["sharing"]
    expected = {"makespan": 38, "cost": 24, "saving": 11, "payment_min": -4, "payment_max": 7, "nash_payment": 1.5}
    assert deal.items() >= expected.items()
    assert "the 3PL pays the manufacturer 1.5" in words(f"solve five.json --time-value 2 {scenario}")


def test_the_deal_follows_its_terms():
    assert "sharing" not in answer("solve five.json")
    assert answer("solve tight.json --time-value 2")["sharing"] is None
    assert answer("solve five.json --time-value 0")["sharing"]["cost"] == 20
    deal = answer("solve five.json --scenario coordinate --time-value 2 --power 1 --benchmark 3pl-dominates")["sharing"]
    assert (deal["saving"], deal["nash_payment"]) == (6, -4)


def test_the_workbook_holds_the_deal():
    run("solve five.json --time-value 2 --output out.xlsx")
    assert "save 11" in str(CalamineWorkbook.from_path("out.xlsx").get_sheet_by_name("The deal").to_python())
    assert load_case("out.xlsx").time_value == 2


def test_report_writes_the_brief(folder):
    (folder / "orders.csv").write_text("order,m1,m2\nA,1,2\nB,3,1\n")
    assert run("report five.json --time-value 2 --power 1 --output a.html").exit_code == 0
    assert "The 3PL pays the manufacturer 7." in (folder / "a.html").read_text("utf-8")
    assert run("report tight.json --orders orders.csv --output a.html").exit_code == 0
    assert "2 orders, with 4 time units" in (folder / "a.html").read_text("utf-8")


def test_a_sweep_and_a_map():
    none, today = answer("what-if five.json --vary promise=12,4 --time-value 2")["trials"]
    assert (none["changes"], none["results"][0]["status"], none["saving"]) == ({"promise": 4}, "infeasible", None)
    assert (today["results"][2]["cost"], today["saving"]) == (27, 11)
    assert "4 impossible" in words("what-if five.json --vary promise=4..5 --scenario 3pl-negotiates")
    assert "5 - 3 7 - 11" in words("what-if five.json --vary promise=4,12 --vary express-price=5,7 --time-value 2")


def test_the_curve_the_changes_and_the_variants():
    steps = answer("what-if five.json --promise-curve")["steps"]
    assert [(step["promise"], step["cost"]) for step in steps] == [(5, 35), (9, 31), (15, 24), (18, 20)]
    best = answer("what-if five.json --time-value 2")["changes"][0]
    assert (best["term"], best["value"], best["saving"]) == ("express-capacity", 2, 3)
    variants = answer("what-if pinned.json --variants --time-value 2")["variants"]
    assert [(it["pin"], it["saving"]) for it in variants] == [(None, 11), ("[b]Quick", 9)]
    assert "[b]Quick. Delivery promise: 5." in words("what-if pinned.json --variants")


def test_replay_is_seeded_and_exact_without_variation():
    line = "replay five.json --runs 50 --time-value 2"
    assert answer(line) == answer(line)
    assert answer(line)["replays"] != answer(f"{line} --seed 2")["replays"]
    steady = answer(f"{line} --percent 0")["replays"]
    assert [it["makespan"]["p95"] for it in steady] == [40, 43, 40, 37, 38, 38]
    assert not any(it["miss_risk"] for it in steady)
    assert "Fastest joint plan 37" in words("replay tight.json --runs 5")
    assert run("replay tight.json --scenario 3pl-negotiates").exit_code == 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve five.json --time-value -1", "expected a number from 0"),
        ("solve five.json --time-value 2,5", "expected a number from 0"),
        ("solve five.json --power 50", "from 0 to 1,"),
        ("report five.json --output a.pdf", "ends in .html"),
        ("report missing.json --output a.html", "missing.json"),
        ("what-if five.json", "--time-value"),
        ("what-if five.json --vary speed", "expected one of promise"),
        ("what-if five.json --vary promise=a..b", "such as 8..16"),
        ("what-if five.json --vary regular-capacity=0", "regular-capacity"),
        ("what-if five.json --vary promise --variants", "only one of"),
        ("what-if five.json --variants", "no pinned variants"),
        ("replay five.json --percent 101", "from 0 to 100"),
    ],
)
def test_bad_input_is_named(line, message):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    "line",
    [
        "report five.json --output brief.html",
        "replay five.json --runs 2",
        "what-if five.json --time-value 2",
        "what-if five.json --vary promise=12",
        "what-if five.json --time-value 2 --vary promise=12 --vary express-price=7",
        "what-if pinned.json --variants",
    ],
)
def test_every_command_that_searches_takes_a_gap(line, monkeypatch):
    gaps = set()
    for module in (control, passes):
        monkeypatch.setattr(module, "checked_gap", lambda gap: gaps.add(gap) or gap)
    assert run(f"{line} --gap 0.02").exit_code == 0
    assert 0.02 in gaps
    assert "found 2, expected a share" in run(f"{line} --gap 2").output


def test_the_exact_promise_curve_takes_no_gap():
    assert "whose steps are exact" in run("what-if five.json --promise-curve --gap 0.01").output
