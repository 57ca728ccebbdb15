import json
import os
import signal
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from scheduling import Names, Order, Scenario, save_case, solve
from scheduling.cli import request
from scheduling.cli.commands import command


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, five_orders):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    save_case(five_orders, "five.json")
    save_case(five_orders.replace(name="Too tight", responsiveness=1), "tight.json")
    (tmp_path / "wrong.json").write_text('{"name": "Wrong", "model": "interstage", "orders": [{"id": "A", "m1": -1}]}')
    return tmp_path


def run(line):
    return CliRunner().invoke(command, ["solve", *line.split()], catch_exceptions=False)


def answers(line):
    result = run(f"{line} --json")
    return [json.loads(line) for line in result.stdout.splitlines()], result.exit_code


def point(fields):
    return fields["makespan"], fields["cost"]


def test_json_gives_the_figures_of_the_thesis():
    (first, second, third, together), status = answers("five.json")
    assert status == 0
    assert [answer["scenario"] for answer in (first, second, third, together)] == list(Scenario)
    assert [point(answer) for answer in (first, second, third)] == [(40, 31), (43, 20), (40, 27)]
    assert (first["name"], first["model"], first["status"], first["gap"]) == ("Five orders", "interstage", "optimal", 0)
    assert first["plan"]["sequence"] == ["1", "3", "2", "5", "4"]
    assert [(trip["mode"], trip["departs"]) for trip in second["offer"]["trips"]] == [("regular", 15), ("regular", 30)]
    assert [point(plan) for plan in together["front"]] == [(37, 31), (38, 24), (43, 20)]
    deal = together["mechanism2"]
    assert [point(deal[key]) for key in ("benchmark", "manufacturer_first", "3pl_first")] == [
        (40, 31),
        (37, 31),
        (38, 24),
    ]
    assert deal["price_of_dominance"] == pytest.approx({"manufacturer": 1 / 38, "3pl": 7 / 31})


@pytest.mark.parametrize("scenario", ["", "--scenario coordinate"])
def test_the_benchmark_can_be_the_3pl(scenario):
    lines, _ = answers(f"five.json --benchmark 3pl-dominates {scenario}")
    assert point(lines[-1]["mechanism2"]["benchmark"]) == (43, 20)


def test_the_table_compares_the_scenarios():
    text = " ".join(run("five.json").stdout.split())
    for row in ["Manufacturer dominates 40 31 Proven optimal", "3PL negotiates 40 27", "3PL's pick 38 24", "22.6%"]:
        assert row in text


@pytest.mark.parametrize(
    ("scenario", "words"),
    [("manufacturer-dominates", "Sequence: 1, 3, 2, 5, 4"), ("3pl-dominates", "offer"), ("coordinate", "3 43 20 2 0")],
)
def test_one_scenario_shows_its_plans(scenario, words):
    assert words in " ".join(run(f"five.json --scenario {scenario}").stdout.split())


def test_each_case_gets_its_line_in_order_whatever_fails():
    lines, status = answers("wrong.json tight.json none.json five.json --scenario 3pl-negotiates")
    assert [(line["name"], line["status"]) for line in lines] == [
        ("Wrong", "invalid"),
        ("Too tight", "infeasible"),
        ("none", "invalid"),
        ("Five orders", "optimal"),
    ]
    assert 'wrong.json, orders, row 1 (id "A"), m1: found -1' in lines[0]["reason"]
    assert status == 2


def test_an_infeasible_benchmark_still_leaves_the_front():
    lines, status = answers("tight.json")
    assert status == 3
    assert (len(lines[-1]["front"]), lines[-1]["mechanism2"]) == (3, None)
    assert lines[0]["reason"] in run("tight.json").stdout


def test_faults_go_to_standard_error():
    result = run("wrong.json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "m2: is missing" in result.stderr


def test_a_failing_solver_does_not_take_the_other_cases_with_it(monkeypatch):
    monkeypatch.setattr(
        request, "solve", lambda case, *a, **k: solve(case, *a, **k) if case.responsiveness > 1 else {}[0]
    )
    lines, status = answers("tight.json five.json --scenario coordinate")
    assert ([line["status"] for line in lines], status) == (["unknown", "optimal"], 4)
    assert "KeyError" in lines[0]["reason"]


def test_a_table_replaces_the_orders_which_the_case_may_lack(folder):
    (folder / "fleet.json").write_text(
        '{"express": {"capacity": 2, "travel": 0, "return": 0, "cost": 1, "vehicles": 1}}'
    )
    (folder / "orders.csv").write_text("order,m1,m2\n007,0.1,0.2\n")
    lines, _ = answers("fleet.json five.json --orders orders.csv --scenario manufacturer-dominates")
    assert [(line["plan"]["sequence"], line["makespan"]) for line in lines] == [(["007"], 0.3), (["007"], 5.3)]


def test_a_wrong_table_is_the_answer_for_every_case(folder):
    (folder / "orders.csv").write_text("order,m1,m2\nA,soon,1\n")
    lines, status = answers("five.json tight.json --orders orders.csv")
    assert (len(lines), status) == (8, 2)
    assert {line["reason"] for line in lines} == {'orders.csv, row 2, column m1: found "soon", expected a number'}


@pytest.mark.parametrize("option", ["--time-limit -1", "--time-limit nan", "--scenario x", "--benchmark coordinate"])
def test_a_wrong_option_is_named(option):
    result = run(f"five.json {option}")
    assert result.exit_code == 2
    assert option.split()[0].lstrip("-").split("-")[0] in result.stderr


def test_names_stay_text(five_orders):
    orders = [Order(id="[red]:smile:", m1=1, m2=1)]
    save_case(
        five_orders.replace(name="[/b]\x1b[2J", currency="[i]", names=Names(provider="[u]"), orders=orders), "a.json"
    )
    text = run("a.json --scenario manufacturer-dominates").stdout
    assert "\x1b" not in text
    for words in ["[/b]", "[red]:smile:", "Price ([i])", "[u] pays"]:
        assert words in text


def test_solving_loads_none_of_the_dashboard():
    code = "import sys, scheduling.cli.commands; print({'streamlit', 'pandas', 'plotly', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_keeps_the_best_plan_and_answers_for_the_rest(monkeypatch):
    def interrupted(case, scenario, **options):
        best = solve(case, scenario, **options)
        os.kill(os.getpid(), signal.SIGINT)
        assert options["stop"].wait(60)
        return best

    monkeypatch.setattr(request, "solve", interrupted)
    lines, status = answers("five.json tight.json --scenario coordinate")
    assert status == 130
    assert lines[0]["front"]
    assert (lines[1]["status"], lines[1]["reason"]) == ("unknown", "Stopped before this scenario was started.")


def test_the_thesis_milp_can_be_chosen_where_its_assumptions_hold(five_orders):
    save_case(five_orders.replace(express=five_orders.express.replace(vehicles=1)), "one_van.json")
    (good, refused), status = answers("five.json one_van.json --scenario coordinate --method milp --time-limit 60")
    assert [point(plan) for plan in good["front"]] == [(37, 31), (38, 24), (43, 20)]
    assert (refused["status"], status) == ("invalid", 2)
    assert "needs unlimited express vehicles" in refused["reason"]


def test_the_gap_reaches_the_search_and_is_a_share(monkeypatch):
    gaps = []
    monkeypatch.setattr(request, "solve", lambda *args, **options: gaps.append(options["gap"]) or solve(*args))
    assert run("five.json --gap 0.01").exit_code == 0
    assert gaps == [0.01] * 4
    assert "found 5, expected a share" in run("five.json --gap 5").output
