"""`interstage solve`: every scenario of every file, with an answer for each whatever goes wrong."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

from rich.console import Console

from scheduling import solve
from scheduling.cli.inputs import Inputs
from scheduling.cli.output import write_results
from scheduling.cli.printing import literal, print_problems, print_results
from scheduling.cli.running import Run, print_json
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.files.answers import answer, invalid_answer
from scheduling.files.case_file import name_and_model
from scheduling.files.result_tables import deal_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import Method, require_suitable
from scheduling.interstage.results import Coordination, Outcome, Scenario


@dataclass(frozen=True)
class Request:
    scenarios: tuple[Scenario, ...]
    inputs: Inputs
    time_limit: float
    benchmark: Scenario
    method: Method
    as_json: bool
    output: Path | None
    time_value: Number | None
    power: Number


def solve_files(paths: list[str], request: Request) -> int:
    """Print the answers and return the exit status."""
    run = Run()
    return run.exit_status([status for path in paths for status in _solve_file(path, request, run)])


def _solve_file(path: str, request: Request, run: Run) -> list[Status]:
    if run.stop.is_set() and not request.as_json:
        return []
    try:
        case = _solvable(path, request, run)
    except InvalidInputError as error:
        _refuse(path, error, request, run.errors)
        return [Status.INVALID]
    results: list[Outcome | Coordination] = []
    benchmark: Outcome | None = None
    sharing = None
    for scenario in request.scenarios:
        spent = 0.0
        if scenario is Scenario.COORDINATE and benchmark is None and case.time_value is not None:
            # The deal needs the benchmark's plan, which a solve does not hand out. Both share the time limit.
            first = _result(case, request.benchmark, replace(request, time_limit=request.time_limit / 2), None, run)
            benchmark, spent = first if isinstance(first, Outcome) else None, first.seconds
        rest = replace(request, time_limit=max(request.time_limit - spent, request.time_limit / 2))
        result = _result(case, scenario, rest, benchmark, run)
        result = replace(result, seconds=result.seconds + spent)
        if scenario is request.benchmark and isinstance(result, Outcome):
            benchmark = result  # Solved again, it might differ from the answer that was printed.
        results.append(result)
        sharing = deal_of(case, results, benchmark, request.power) if benchmark else None
        if request.as_json:
            print_json(answer(case, result, sharing))
    if not request.as_json:
        print_results(Console(), case, results, request.benchmark, sharing)
    statuses = [result.status for result in results]
    if request.output:
        try:
            write_results(request.output, case, results, sharing)
            run.errors.print(literal(f"Wrote {request.output}"), soft_wrap=True)
        except InvalidInputError as error:
            print_problems(run.errors, error.problems)
            statuses.append(Status.INVALID)
    return statuses


def _solvable(path: str, request: Request, run: Run) -> InterstageCase:
    case = run.case(request.inputs, path, request.time_value)
    if Scenario.COORDINATE in request.scenarios:
        try:
            require_suitable(Encoding(case).instance, request.method)
        except InvalidInputError as error:
            raise error.within(path) from None
    return case


def _refuse(path: str, error: InvalidInputError, request: Request, errors: Console) -> None:
    print_problems(errors, error.problems)
    if request.as_json:
        name, model = name_and_model(path)
        for scenario in request.scenarios:
            print_json(invalid_answer(name, model, scenario, str(error)))


def _result(
    case: InterstageCase, scenario: Scenario, request: Request, benchmark: Outcome | None, run: Run
) -> Outcome | Coordination:
    if run.stop.is_set():
        return _no_result(scenario, 0.0, "Stopped before this scenario was started.")
    started, against = time.monotonic(), benchmark or request.benchmark
    job = run.finish(
        f"{case.name}: {scenario}",
        lambda: solve(
            case, scenario, time_limit=request.time_limit, stop=run.stop, benchmark=against, method=request.method
        ),
    )
    if error := job.exception():  # The cases after this one still get their answers.
        reason = f"The solver failed, which is a fault in Interstage: {type(error).__name__}: {error}"
        return _no_result(scenario, time.monotonic() - started, reason)
    return job.result()


def _no_result(scenario: Scenario, seconds: float, reason: str) -> Outcome | Coordination:
    if scenario is Scenario.COORDINATE:
        return Coordination(status=Status.UNKNOWN, seconds=seconds, reason=reason)
    return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=seconds, reason=reason)
