import json
from datetime import datetime

import pytest
from typer.testing import CliRunner

from scheduling import DeadlinesCase, load_case, save_case
from scheduling.cli.commands import command
from tests.conftest import OUTBOUND

pytestmark = pytest.mark.usefixtures("compiled")

# A manufacturer that never idles makes "long" first, which keeps the other two from sharing a trip.
WAITING_PAYS = DeadlinesCase(
    name="[bold]Wait",
    capacity=2,
    trip_cost=50,
    currency="€",
    orders=[
        {"id": "first", "processing": 1, "deadline": 6},
        {"id": "long", "processing": 6, "deadline": 30},
        {"id": "second", "processing": 1, "release": 2, "deadline": 12},
        {"id": "last", "processing": 1, "release": 20, "deadline": 30},
    ],
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, five_orders):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "200")
    save_case(five_orders, "interstage.json")
    for model, layout in OUTBOUND.items():
        save_case(WAITING_PAYS if model == "deadlines" else layout.example, f"{model}.json")
    return tmp_path


def run(line, *more):
    return CliRunner().invoke(command, [*line.split(), *more], catch_exceptions=False)


def answers(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_each_case_gets_the_scenarios_of_its_model():
    result = run("solve deadlines.json timetable.json rounds.json --json")
    separate, together, timetable, rounds = found = answers(result)
    assert (result.exit_code, {(it["status"], it["gap"]) for it in found}) == (0, {("optimal", 0)})
    assert [it["scenario"] for it in found] == ["separate", "coordinate", "coordinate", "coordinate"]
    assert (separate["trips"], together["trips"], together["cost"], together["bound"]) == (3, 2, 100, 2)
    assert (timetable["late_weight"], timetable["vehicles"], len(timetable["plan"]["jobs"])) == (1, 3, 5)
    assert rounds["objective"] == sum(it["delivered"] for tour in rounds["plan"]["rounds"] for it in tour["deliveries"])


def test_a_scenario_that_a_model_lacks_is_invalid_for_that_case_alone():
    result = run("solve interstage.json deadlines.json rounds.json --scenario separate --json")
    found = [(it["model"], it["status"]) for it in answers(result)]
    assert found == [("interstage", "invalid"), ("deadlines", "optimal"), ("rounds", "invalid")]
    assert result.exit_code == 2
    assert 'rounds.json: the model "rounds" has no scenario "separate"; it has coordinate' in result.stderr


def test_an_invalid_file_gets_an_answer_for_each_scenario_of_its_model(folder):
    (folder / "bad.json").write_text('{"model": "deadlines"}')
    assert [it["scenario"] for it in answers(run("solve bad.json --json"))] == ["separate", "coordinate"]


def test_the_terminal_compares_and_gives_the_payment_range(folder):
    printed = run("solve deadlines.json --output out.csv").stdout
    assert all(text in printed for text in ("[bold]Wait (4 orders)", "€150", "€100", "up to €50"))
    assert (folder / "out.csv").read_text("utf-8").splitlines()[2].startswith("Coordinated,2,100,Proven optimal")


def test_tables_replace_the_orders_and_the_timetable(folder):
    (folder / "bare.json").write_text('{"model": "timetable", "capacity": 2}')
    (folder / "orders.csv").write_text("Job,Duration,Due\nA,2:00,2026-03-03 09:00\n")
    (folder / "trucks.csv").write_text("Departure\n2026-03-02 08:00\n")
    assert run("solve bare.json --orders orders.csv --timetable trucks.csv --output out.xlsx").exit_code == 0
    case = load_case("out.xlsx")
    assert (case.start, case.orders[0].due, case.departures[0].time) == (datetime(2026, 3, 2), 33, 8)
    assert "has no timetable" in run("solve rounds.json --timetable trucks.csv").stderr


@pytest.mark.parametrize("model", OUTBOUND)
def test_the_template_of_each_model_solves(model):
    assert run(f"template mine.xlsx --model {model}").exit_code == 0
    assert {(it["model"], it["status"]) for it in answers(run("solve mine.xlsx --json"))} == {(model, "optimal")}


def test_routing_takes_a_table_of_orders_that_it_knows(folder):
    run("template plant.xlsx --model routing")
    (folder / "week.csv").write_text("order,shop,quantity,pallets,latest\nA-102,Dairy,7,1,20\n")
    line = "solve plant.xlsx --orders week.csv --column customer=shop --scenario separate --json"
    assert [(part["order"], part["quantity"]) for part in answers(run(line))[0]["plan"]["parts"]] == [("A-102", 7)]
    (folder / "week.csv").write_text("order,shop,quantity,pallets,latest\nB,Dairy,7,1,20\n")
    assert 'week.csv: the case has no unit times or setups for "B"' in run(line).stderr


@pytest.mark.parametrize("line", ["report --output brief.html", "what-if", "replay"])
def test_the_other_commands_refuse_other_models(line):
    result = run(line, "rounds.json")
    assert result.exit_code == 2
    assert "rounds.json: this command is for interstage cases" in result.stderr
