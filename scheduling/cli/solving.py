"""`interstage solve`: every scenario of every file, with an answer for each whatever goes wrong."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from rich.console import Console

from scheduling.cli.inputs import Inputs
from scheduling.cli.output import write_results
from scheduling.cli.printing import literal, print_outbound, print_problems, print_results
from scheduling.cli.running import Run, print_json
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.common.status import Status
from scheduling.files.cases.case_file import name_and_model
from scheduling.files.results.answers import answer, invalid_answer
from scheduling.files.results.interstage.tables import AnyResult, deal_of
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.methods import Method, require_suitable
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.outbound.model import Result
from scheduling.outbound.models import MODELS
from scheduling.solving import scenarios_of, solve

Found = TypeVar("Found")


@dataclass(frozen=True)
class Request:
    scenario: str | None
    inputs: Inputs
    time_limit: float
    benchmark: Scenario
    method: Method
    as_json: bool
    output: Path | None
    time_value: Number | None
    power: Number

    def scenarios(self, model: str | None) -> tuple[str, ...]:
        if self.scenario:
            return (self.scenario,)
        return MODELS[model].scenarios if model in MODELS else tuple(Scenario)


def solve_files(paths: list[str], request: Request) -> int:
    """Print the answers and return the exit status."""
    run = Run()
    return run.exit_status([status for path in paths for status in _solve_file(path, request, run)])


def _solve_file(path: str, request: Request, run: Run) -> list[Status]:
    if run.stop.is_set() and not request.as_json:
        return []
    seen: list[Case] = []
    try:
        case = _solvable(path, request, run, seen)
    except InvalidInputError as error:
        print_problems(run.errors, error.problems)
        if request.as_json:
            name, model = (seen[-1].name, seen[-1].model) if seen else name_and_model(path)
            for scenario in request.scenarios(model):
                print_json(invalid_answer(name, model, scenario, str(error)))
        return [Status.INVALID]
    results: Sequence[AnyResult]
    if isinstance(case, InterstageCase):
        results, sharing = _solve_interstage(case, request, run)
    else:
        results, sharing = _solve_outbound(case, request, run), None
    statuses = [result.status for result in results]
    if request.output:
        try:
            write_results(request.output, case, results, sharing)
            run.errors.print(literal(f"Wrote {request.output}"), soft_wrap=True)
        except InvalidInputError as error:
            print_problems(run.errors, error.problems)
            statuses.append(Status.INVALID)
    return statuses


def _solve_outbound(case: Case, request: Request, run: Run) -> list[Result[Any]]:
    results: list[Result[Any]] = []
    for scenario in request.scenarios(case.model):
        work: Callable[[], Any] = partial(solve, case, scenario, time_limit=request.time_limit, stop=run.stop)
        result = _attempt(f"{case.name}: {scenario}", work, partial(_no_outbound_result, scenario), run)
        results.append(result)
        if request.as_json:
            print_json(answer(case, result))
    if not request.as_json:
        print_outbound(Console(), case, results)
    return results


def _solve_interstage(
    case: InterstageCase, request: Request, run: Run
) -> tuple[list[Outcome | Coordination], Sharing | None]:
    results: list[Outcome | Coordination] = []
    benchmark: Outcome | None = None
    sharing = None
    for scenario in map(Scenario, request.scenarios(case.model)):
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
    return results, sharing


def _solvable(path: str, request: Request, run: Run, seen: list[Case]) -> Case:
    """`seen` gets the case as soon as it is read, so that a refusal can name it."""

    def admit(case: Case) -> None:
        seen.append(case)
        if request.scenario and request.scenario not in (known := scenarios_of(case)):
            cause = f'the model "{case.model}" has no scenario "{request.scenario}"; it has {", ".join(known)}'
            raise InvalidInputError.at("", cause)

    case = run.any_case(request.inputs, path, request.time_value, admit)
    if isinstance(case, InterstageCase) and Scenario.COORDINATE in request.scenarios(case.model):
        try:
            require_suitable(Encoding(case).instance, request.method)
        except InvalidInputError as error:
            raise error.within(path) from None
    return case


def _result(
    case: InterstageCase, scenario: Scenario, request: Request, benchmark: Outcome | None, run: Run
) -> Outcome | Coordination:
    against = benchmark or request.benchmark
    return _attempt(
        f"{case.name}: {scenario}",
        lambda: solve(
            case, scenario, time_limit=request.time_limit, stop=run.stop, benchmark=against, method=request.method
        ),
        partial(_no_result, scenario),
        run,
    )


def _attempt(label: str, work: Callable[[], Found], unknown: Callable[[float, str], Found], run: Run) -> Found:
    if run.stop.is_set():
        return unknown(0.0, "Stopped before this scenario was started.")
    started = time.monotonic()
    job = run.finish(label, work)
    if error := job.exception():  # The cases after this one still get their answers.
        reason = f"The solver failed, which is a fault in Interstage: {type(error).__name__}: {error}"
        return unknown(time.monotonic() - started, reason)
    return job.result()


def _no_outbound_result(scenario: str, seconds: float, reason: str) -> Result[Any]:
    return Result(scenario=scenario, status=Status.UNKNOWN, seconds=seconds, reason=reason)


def _no_result(scenario: Scenario, seconds: float, reason: str) -> Outcome | Coordination:
    if scenario is Scenario.COORDINATE:
        return Coordination(status=Status.UNKNOWN, seconds=seconds, reason=reason)
    return Outcome(scenario=scenario, status=Status.UNKNOWN, seconds=seconds, reason=reason)
