"""Some systems have no wheel of numba or of OR-Tools. Without either, answers may be weaker but never wrong."""

import pickle
import subprocess
import sys

import pytest

from scheduling import generate_case, solve
from scheduling.files.cases.samples import samples

pytestmark = pytest.mark.usefixtures("compiled")

SOLVE_ALL = """
import pickle
from scheduling import solve
from scheduling.common.kernel import fill_cache, warm_up
warm_up(wait=True)
fill_cache()
pickle.dump([solve(*question, time_limit=0.5) for question in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)
"""
WARNINGS = {"numba": "numba could not be loaded", "ortools": "OR-Tools is not installed"}


def run_without(library, program, *arguments, **options):
    command = [sys.executable, "-c", f"import sys; sys.modules[{library!r}] = None\n{program}", *arguments]
    return subprocess.run(command, capture_output=True, **options)


def solve_without(library, questions):
    run = run_without(library, SOLVE_ALL, input=pickle.dumps(questions))
    assert run.returncode == 0, run.stderr.decode()
    [warning] = set(run.stderr.decode().splitlines())
    assert WARNINGS[library] in warning
    return pickle.loads(run.stdout)


def tight_offer(seed, wait):
    case = generate_case(6, seed)
    case = case.replace(express=case.express.replace(vehicles=1), responsiveness=case.express.travel + wait)
    return case, "3pl-dominates"


def floor_and_value(result):
    if result.scenario == "3pl-dominates":
        return result.bound.cost, result.cost
    return result.bound, result.plan.value


@pytest.mark.parametrize("library", WARNINGS)
def test_nothing_false_is_claimed(library):
    questions = [  # Between them they reach every step that calls CP-SAT.
        tight_offer(seed=0, wait=0),
        tight_offer(seed=1, wait=10),
        tight_offer(seed=7, wait=0),
        (samples("deadlines")["seven_orders"], "coordinate"),
        (samples("routing")["two_orders"], "separate"),
        (samples("routing")["two_orders"], "coordinate"),
        (samples("timetable")["air_freight"], "coordinate"),
    ]
    results = solve_without(library, questions)
    assert sum(result.plan is not None for result in results) >= 3
    for question, result in zip(questions, results, strict=True):
        truth = solve(*question, time_limit=120)
        assert result.status in (truth.status, "feasible" if truth.plan else "unknown", "unknown")
        if result.status == "optimal":
            assert floor_and_value(result)[1] == floor_and_value(truth)[1]
        if result.plan:
            assert floor_and_value(result)[0] <= floor_and_value(truth)[1]


def test_a_plant_that_only_cp_sat_could_decide_names_or_tools():
    case = samples("routing")["two_orders"]
    case = case.replace(orders=[order.replace(window=(0, 42)) for order in case.orders])
    assert solve(case, "separate", time_limit=120).status == "infeasible"
    [result] = solve_without("ortools", [(case, "separate")])
    assert result.status == "unknown"
    assert "needs OR-Tools" in result.reason


def test_the_command_refuses_the_cp_sat_method_in_words():
    arguments = ["solve", "sample_data/five_orders.json", "--scenario", "coordinate", "--method", "cp-sat"]
    run = run_without("ortools", "from scheduling.cli.main import main; main()", *arguments, text=True)
    assert run.returncode
    assert '"cp-sat" needs OR-Tools, which is not installed' in " ".join((run.stdout + run.stderr).split())
    assert "Traceback" not in run.stderr
