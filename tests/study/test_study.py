import json
import random
import socket
import sys
import threading
from collections import Counter

import pandas as pd
import pytest
from typer.testing import CliRunner

from scheduling import InvalidInputError, solve
from scheduling.cli.commands import command
from scheduling.generating import generate_case
from scheduling.study import tables, workers
from scheduling.study.design import Design
from scheduling.study.measuring import measure
from scheduling.study.runner import run_study
from scheduling.study.summary import shipped_summary, summarise
from scheduling.study.ties import CheapestDeliveries

pytestmark = pytest.mark.usefixtures("compiled")

FEW = {"regular_capacity": (3,), "express_markup": (2,), "vehicles_per_departure": (1,)}
SMALL = Design(sizes=(5, 10), instances=1, **FEW)


def untimed(rows):
    return [{name: value for name, value in row.items() if not name.endswith("seconds")} for row in rows]


def study(line):
    return CliRunner().invoke(command, ["study", *line.split()], catch_exceptions=False)


@pytest.fixture(scope="module")
def rows(compiled):
    return run_study(SMALL)


def test_a_part_has_the_rows_of_a_larger_study(rows):
    assert len({instance.seed for instance in Design().all_instances()}) == 5_400
    part = run_study(Design(sizes=(10,), instances=1, express_size=(1,), promise=("loose", "tight"), **FEW))
    wanted = [it for it in rows if (it["orders"], it["express_size"]) == (10, 1) and it["promise"] != "medium"]
    assert len(part) == 2
    assert untimed(part) == untimed(wanted)


def test_a_row_agrees_with_the_whole_front(rows):
    for instance, row in zip(SMALL.all_instances(), rows, strict=True):
        front = solve(instance.case(), "coordinate").front
        for rule, pick in (("benchmark", "3pl_first"), ("slowest", "slowest_3pl_first")):
            best = min((it for it in front if it.makespan <= row[f"{rule}_makespan"]), key=lambda it: it.cost)
            assert (row[f"{pick}_makespan"], row[f"{pick}_cost"]) == (best.makespan, best.cost)
        assert row["manufacturer_first_makespan"] == min(
            it.makespan for it in front if it.cost <= row["benchmark_cost"]
        )


def every_delivery(case, sequence):
    """(cost, makespan) of each split into consecutive trips that leave as soon as they can and keep the promise."""
    orders = [next(order for order in case.orders if order.id == name) for name in sequence]
    made = [sum(order.m1 for order in orders[: at + 1]) for at in range(len(orders))]

    def rest(first, slots, finished):
        if first == len(orders):
            yield 0, finished
        for end in range(first + 1, len(orders) + 1):
            left = [time for time in slots if time >= made[end - 1]]
            for mode, leaves, later in ((case.express, [made[end - 1]], left), (case.regular, left[:1], left[1:])):
                if (
                    leaves
                    and end - first <= mode.capacity
                    and leaves[0] + mode.travel <= made[first] + case.responsiveness
                ):
                    done = max(finished, leaves[0] + mode.travel) + sum(order.m2 for order in orders[first:end])
                    yield from ((cost + mode.cost, makespan) for cost, makespan in rest(end, later, done))

    return list(rest(0, [it.time for it in case.regular.departures for _ in range(it.vehicles)], 0))


@pytest.mark.parametrize("seed", range(12))
def test_ties_match_exhaustive_search(seed):
    case, draw = generate_case(6, seed), random.Random(0)
    benchmark = solve(case, "manufacturer-dominates").plan
    ties = Counter(makespan for cost, makespan in every_delivery(case, benchmark.sequence) if cost == benchmark.cost)
    deliveries = CheapestDeliveries(case, benchmark.sequence)
    assert (min(ties), max(ties)) == (benchmark.makespan, deliveries.slowest().makespan)
    drawn = Counter(deliveries.drawn(draw).makespan for _ in range(600))
    for makespan in ties | drawn:
        assert drawn[makespan] / 600 == pytest.approx(ties[makespan] / ties.total(), abs=0.07)


def test_averages_leave_out_instances_with_no_benchmark(rows):
    # One short order and a long way: the promise is shorter than the travel time.
    lone = Design(sizes=(1,), instances=1, promise=("tight",)).all_instances()
    hopeless = next(row for row in (measure(it, 10) for it in lone) if row["status"] == "infeasible")
    made_up = [rows[0] | {"benchmark_cost": 100, "negotiated_cost": cost} for cost in (100, 80) * 18]
    summary = summarise(SMALL, [*made_up, hopeless])
    assert summary.get("negotiated_cost", "5 orders") == pytest.approx((10, 1.96 * 10 / 35**0.5, 36), abs=1e-3)
    assert "no benchmark: 1." in tables.tally(summary)
    assert summarise(SMALL, made_up[:2]).get("negotiated_cost", "Overall") == (10, None, 2)


def test_the_shipped_summary_is_what_its_command_makes():
    shipped, design = shipped_summary(), Design(sizes=(5,))
    assert (shipped.design, shipped.solved) == (Design(), 5_400)
    again = summarise(design, run_study(design, workers=1))
    for name in again.estimates.keys() - tables.TIMES.measures.keys():
        assert again.get(name, "5 orders") == shipped.get(name, "5 orders"), name


@pytest.mark.parametrize(("name", "read"), [("s.csv", pd.read_csv), ("s.parquet", pd.read_parquet)])
def test_a_stopped_run_resumes(tmp_path, rows, name, read):
    path, stop = tmp_path / name, threading.Event()
    first = run_study(SMALL, path, stop=stop, on_progress=lambda so_far: len(so_far) == 5 and stop.set())
    assert len(read(path)) == 5
    resumed = run_study(SMALL, path)
    assert resumed[:5] == first  # With their seconds, so they were not solved again.
    assert untimed(resumed) == untimed(rows)
    assert read(path)["benchmark_cost"].tolist() == [row["benchmark_cost"] for row in rows]
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("kept", [0, 20, -60, -2])
def test_a_half_written_line_is_solved_again(tmp_path, rows, kept):
    path = tmp_path / "s.csv"
    run_study(SMALL, path, earlier=rows)
    path.write_bytes(path.read_bytes()[:kept])
    counts = []
    assert untimed(run_study(SMALL, path, on_progress=lambda so_far: counts.append(len(so_far)))) == untimed(rows)
    assert counts[0] == (11 if kept < 0 else 0)


@pytest.mark.parametrize(
    ("change", "edit", "words"),
    [
        ({"seed": 1}, (b"", b""), "the seed 0, not 1"),
        ({"time_limit": 5}, (b"", b""), "time limit of 10 s, not 5 s"),
        ({"sizes": (5,)}, (b"", b""), "that this run leaves out"),
        ({}, (b"study_seed", b"customer"), "not those of a study"),
        ({}, (b"optimal", b"opt"), "line 2: it is damaged"),
    ],
)
def test_another_file_is_refused_and_kept(tmp_path, rows, change, edit, words):
    path = tmp_path / "s.csv"
    run_study(SMALL, path, earlier=rows)
    path.write_bytes(content := path.read_bytes().replace(*edit))
    with pytest.raises(InvalidInputError, match=words):
        run_study(Design(**vars(SMALL) | change), path)
    assert path.read_bytes() == content


def test_local_processes_give_the_same_rows(rows):
    assert untimed(run_study(SMALL, workers=2)) == untimed(rows)


def test_a_dask_cluster_gives_the_same_rows(rows):
    from distributed import LocalCluster

    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=True, **loopback) as cluster:
        assert untimed(run_study(SMALL, scheduler=cluster.scheduler_address)) == untimed(rows)
        assert cluster.scheduler.n_tasks >= 3


def test_a_scheduler_that_cannot_be_used_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        line = f"--scheduler tcp://127.0.0.1:{closed.getsockname()[1]} --output {tmp_path / 's.csv'}"
        unreachable = study(line)
        monkeypatch.setitem(sys.modules, "distributed", None)
        missing = study(line)
    assert (unreachable.exit_code, missing.exit_code) == (2, 2)
    assert "no answer within" in unreachable.stderr
    assert ".[dask]" in missing.stderr
    assert not list(tmp_path.iterdir())


def test_the_command_prints_the_tables_and_writes_the_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = f"{SMALL.command('s.csv')} --summary s.json"
    result = study(line.removeprefix("interstage study"))
    assert result.exit_code == 0
    assert all(f"Table 4.{number}" in result.stdout for number in range(1, 7))
    assert "3.05%" in result.stdout
    assert len(pd.read_csv("s.csv")) == 12
    assert json.loads((tmp_path / "s.json").read_text())["command"] == line


@pytest.mark.parametrize("option", ["--sizes 5,x", "--sizes 0", "--instances 0", "--promise soon", "--time-limit nan"])
def test_bad_options_are_named(tmp_path, option):
    result = study(f"{option} --output {tmp_path / 's.csv'}")
    assert result.exit_code == 2
    assert option[2:6] in result.stderr
