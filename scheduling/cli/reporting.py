"""`interstage report`: the brief of one case."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from scheduling.cli import options
from scheduling.cli.inputs import Inputs
from scheduling.cli.output import fault_of_output, write
from scheduling.cli.printing import literal
from scheduling.cli.running import DealOptions, Invocation, refusing_bad_input
from scheduling.common.errors import InvalidInputError, Problem
from scheduling.files.sheets.text_files import read_file
from scheduling.files.tables.plans import read_plan
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import benchmark_scenario, todays_plan
from scheduling.interstage.draft import draft_of, plan_of
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Outcome, Scenario
from scheduling.solving import solve
from scheduling.wording.broken_rules import broken_rules


@options.reads_cases
def report(
    inputs: Inputs,
    path: options.CaseArgument,
    output: Annotated[Path, typer.Option(metavar="FILE.html", help="The file to write.")],
    dispatch: Annotated[
        Path | None,
        typer.Option(metavar="FILE.html", help="Also write the 3PL's dispatch list and each plant's sequence."),
    ] = None,
    time_value: options.TimeValue = None,
    power: options.Power = None,
    benchmark: options.BenchmarkOption = None,
    today: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A table of today's plan, as the benchmark in place of a scenario."),
    ] = None,
    time_limit: options.TimeLimit = 10.0,
    gap: options.Gap = 0.0,
) -> None:
    """Write a brief for stakeholders: one HTML file that opens offline and prints."""
    read = [path, inputs.orders_file, inputs.timetable, today]
    for flag, file in (("--output", output), ("--dispatch", dispatch)):
        if file and (fault := fault_of_output(file, [".html", ".htm"], read)):
            raise typer.BadParameter(fault, param_hint=flag)
    if dispatch and dispatch.resolve() == output.resolve():
        raise typer.BadParameter(f"the brief is written to {output}; choose another name", param_hint="--dispatch")
    from scheduling.files.brief.dispatch import dispatch_html
    from scheduling.files.brief.page import brief_html

    run = Invocation()
    with refusing_bad_input():
        case = run.case(inputs, path, DealOptions(time_value, benchmark, power))
        if today is not None:
            draft = draft_of(case, _todays_plan(run, inputs, case, today))
            case = case.replace(deal=case.deal.replace(today=draft, benchmark="today"))
        given, scenario = todays_plan(case), benchmark_scenario(case)
        search = partial(solve, case, time_limit=time_limit, gap=gap, stop=run.stop)
        before = given or run.finish(f"{case.name}: {scenario}", lambda: search(scenario)).result()
        assert isinstance(before, Outcome | Plan)
        against = before if isinstance(before, Outcome) else scenario
        together = run.finish(
            f"{case.name}: {Scenario.COORDINATE}",
            lambda: solve(case, "coordinate", time_limit=time_limit, gap=gap, stop=run.stop, benchmark=against),
        ).result()
        write(output, brief_html(case, together, before))
        run.errors.print(literal(f"Wrote {output}"), soft_wrap=True)
        if dispatch:
            write(dispatch, dispatch_html(case, together, before))
            run.errors.print(literal(f"Wrote {dispatch}"), soft_wrap=True)
    if case.time_value is None:
        run.errors.print("It proposes no payment. For one, say what time is worth with --time-value.", soft_wrap=True)
    # With no benchmark there is still a brief on the joint plans, so only their absence is a failure.
    raise typer.Exit(run.exit_status([together.status]))


def _todays_plan(run: Invocation, inputs: Inputs, case: InterstageCase, path: str) -> Plan:
    imported = read_file(path, lambda content: read_plan(content, inputs.choices, case))
    run.errors.print(
        literal(f"{path}: {' '.join([*imported.understood.lines(), *imported.understood.ways_out()])}"), soft_wrap=True
    )
    plan = plan_of(case, imported.draft)
    if broken := broken_rules(case, plan):
        raise InvalidInputError(Problem(path, breach.explanation) for breach in broken)
    return plan
