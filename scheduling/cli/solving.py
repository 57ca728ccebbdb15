"""`interstage solve`: every scenario of every file, with an answer for each whatever goes wrong."""

from typing import Any

from scheduling.cli.output import write_results
from scheduling.cli.printing import literal, print_problems
from scheduling.cli.request import Request
from scheduling.cli.running import Invocation, print_json
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.status import Status
from scheduling.files.cases.case_file import name_and_model
from scheduling.files.results.answers import invalid_answer
from scheduling.models import own_part
from scheduling.solving import scenarios_of


def solve_files(paths: list[str], request: Request) -> int:
    """Print the answers and return the exit status."""
    run = Invocation()
    return run.exit_status([status for path in paths for status in _solve_file(path, request, run)])


def _solve_file(path: str, request: Request, run: Invocation) -> list[Status]:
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
    results, deal = _family_of(case).solve_all(case, request, run)
    statuses = [result.status for result in results]
    if request.output:
        try:
            write_results(request.output, case, results, deal)
            run.errors.print(literal(f"Wrote {request.output}"), soft_wrap=True)
        except InvalidInputError as error:
            print_problems(run.errors, error.problems)
            statuses.append(Status.INVALID)
    return statuses


def _family_of(case: Case) -> Any:
    return own_part("scheduling.cli.families", case.model)


def _solvable(path: str, request: Request, run: Invocation, seen: list[Case]) -> Case:
    """`seen` gets the case as soon as it is read, so that a refusal can name it."""

    def admit(case: Case) -> None:
        seen.append(case)
        if request.scenario and request.scenario not in (known := scenarios_of(case)):
            cause = f'the model "{case.model}" has no scenario "{request.scenario}"; it has {", ".join(known)}'
            raise InvalidInputError.at("", cause)

    case = run.any_case(request.inputs, path, request.terms, admit)
    try:
        _family_of(case).admit(case, request)
    except InvalidInputError as error:
        raise error.within(path) from None
    return case
