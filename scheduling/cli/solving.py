"""`interstage solve`: every scenario of every file, with an answer for each whatever goes wrong."""

import json
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from rich.console import Console

from scheduling import solve
from scheduling.cli.inputs import Inputs
from scheduling.cli.output import write_results
from scheduling.cli.printing import literal, print_problems, print_results, print_understood
from scheduling.common.errors import InvalidInputError
from scheduling.common.status import Status
from scheduling.files.answers import Answer, answer, invalid_answer
from scheduling.files.case_file import name_and_model
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import Method, require_suitable
from scheduling.interstage.results import Coordination, Outcome, Scenario

# Where answers differ, the first of these that occurs decides.
_EXIT_STATUSES = {Status.INVALID: 2, Status.INFEASIBLE: 3, Status.UNKNOWN: 4}
_INTERRUPTED = 130


@dataclass(frozen=True)
class Request:
    scenarios: tuple[Scenario, ...]
    inputs: Inputs
    time_limit: float
    benchmark: Scenario
    method: Method
    as_json: bool
    output: Path | None


def solve_files(paths: list[str], request: Request) -> int:
    """Print the answers and return the exit status."""
    errors = Console(stderr=True)
    stop = threading.Event()
    statuses = {status for path in paths for status in _solve_file(path, request, stop, errors)}
    if stop.is_set():
        errors.print("Stopped.")
        return _INTERRUPTED
    return next((code for status, code in _EXIT_STATUSES.items() if status in statuses), 0)


def _solve_file(path: str, request: Request, stop: threading.Event, errors: Console) -> list[Status]:
    if stop.is_set() and not request.as_json:
        return []
    try:
        case = _solvable(path, request, errors)
    except InvalidInputError as error:
        _refuse(path, error, request, errors)
        return [Status.INVALID]
    results: list[Outcome | Coordination] = []
    benchmark: Scenario | Outcome = request.benchmark
    for scenario in request.scenarios:
        if stop.is_set():
            result = _no_result(scenario, 0.0, "Stopped before this scenario was started.")
        else:
            with errors.status(literal(f"{case.name}: {scenario}")), _stopped_by_ctrl_c(stop):
                result = _result(case, scenario, request, benchmark, stop)
        if scenario is request.benchmark and isinstance(result, Outcome):
            benchmark = result  # Solved again, it might differ from the answer that was printed.
        results.append(result)
        if request.as_json:
            _print_json(answer(case, result))
    if not request.as_json:
        print_results(Console(), case, results, request.benchmark)
    statuses = [result.status for result in results]
    if request.output:
        try:
            write_results(request.output, case, results)
            errors.print(literal(f"Wrote {request.output}"), soft_wrap=True)
        except InvalidInputError as error:
            print_problems(errors, error.problems)
            statuses.append(Status.INVALID)
    return statuses


def _solvable(path: str, request: Request, errors: Console) -> InterstageCase:
    case = request.inputs.case(path, partial(print_understood, errors))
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
            _print_json(invalid_answer(name, model, scenario, str(error)))


def _print_json(fields: Answer) -> None:
    print(json.dumps(fields), flush=True)


def _result(
    case: InterstageCase, scenario: Scenario, request: Request, benchmark: Scenario | Outcome, stop: threading.Event
) -> Outcome | Coordination:
    started = time.monotonic()
    # Python only sees Ctrl-C in the main thread, and not while that is inside a solver's native code.
    with ThreadPoolExecutor(1) as worker:
        job = worker.submit(
            solve, case, scenario, time_limit=request.time_limit, stop=stop, benchmark=benchmark, method=request.method
        )
        while not wait([job], timeout=0.1).done:
            pass
    if error := job.exception():  # The cases after this one still get their answers.
        reason = f"The solver failed, which is a fault in Interstage: {type(error).__name__}: {error}"
        return _no_result(scenario, time.monotonic() - started, reason)
    return job.result()


def _no_result(scenario: Scenario, seconds: float, reason: str) -> Outcome | Coordination:
    if scenario is Scenario.COORDINATE:
        return Coordination(status=Status.UNKNOWN, seconds=seconds, reason=reason)
    return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=seconds, reason=reason)


@contextmanager
def _stopped_by_ctrl_c(stop: threading.Event) -> Iterator[None]:
    """Ctrl-C ends the solve with its best plan so far. A second one ends the process at once."""

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
