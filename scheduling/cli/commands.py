"""The commands and their options."""

import runpy
import sys
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from scheduling.cli.exercises import exercises
from scheduling.cli.inputs import Inputs
from scheduling.cli.options import (
    AnyScenario,
    BenchmarkOption,
    Gap,
    ModelOption,
    Power,
    TimeLimit,
    TimeValue,
    reads_cases,
)
from scheduling.cli.output import SUFFIXES, fault_of_output, write
from scheduling.cli.printing import literal
from scheduling.cli.replaying import replay
from scheduling.cli.reporting import report
from scheduling.cli.request import Request
from scheduling.cli.running import DealOptions, refusing_bad_input
from scheduling.cli.solving import solve_files
from scheduling.cli.study import study
from scheduling.cli.what_if import what_if
from scheduling.files.cases.workbook.writing import template_workbook
from scheduling.interstage.methods import Method
from scheduling.models import DEFAULT_MODEL
from scheduling.paths import app_root
from scheduling.version import VERSION

command = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"interstage {VERSION}")
        raise typer.Exit


@command.callback(invoke_without_command=True)
def interstage(
    context: typer.Context,
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """What a manufacturer and its logistics provider (3PL) each get when they dominate, negotiate or coordinate.

    Without a command, it opens the dashboard.
    """
    if context.invoked_subcommand is None:
        _open_dashboard([])


@command.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
def app(context: typer.Context) -> None:
    """Open the dashboard.

    All options go to Streamlit, for example --server.port 8600 or --server.headless true.
    Only this computer can reach it, unless you give --server.address.
    """
    _open_dashboard(context.args)


@command.command(epilog="Exit status: 0 a plan for each, 2 invalid input, 3 proven infeasible, 4 no plan in time.")
@reads_cases
def solve(
    inputs: Inputs,
    cases: Annotated[list[str], typer.Argument(metavar="CASE", help="Case files (JSON) or workbooks.")],
    scenario: AnyScenario = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the results, as .xlsx, .csv or .json.")
    ] = None,
    time_limit: TimeLimit = 10.0,
    gap: Gap = 0.0,
    benchmark: BenchmarkOption = None,
    time_value: TimeValue = None,
    power: Power = None,
    method: Annotated[
        Method, typer.Option(metavar="NAME", help="How to find the front: auto, the thesis's milp, or plain cp-sat.")
    ] = "auto",
    as_json: Annotated[bool, typer.Option("--json", help="Print a line of JSON for each case and scenario.")] = False,
) -> None:
    """Solve case files of any model, and compare the scenarios."""
    if output and len(cases) > 1:
        raise typer.BadParameter("it holds the results of one case; give one, or use --json", param_hint="--output")
    if output and (fault := fault_of_output(output, SUFFIXES, [*cases, inputs.orders_file, inputs.timetable])):
        raise typer.BadParameter(fault, param_hint="--output")
    request = Request(
        scenario, inputs, time_limit, gap, method, as_json, output, DealOptions(time_value, benchmark, power)
    )
    raise typer.Exit(solve_files(cases, request))


command.command()(report)
command.command()(what_if)
command.command()(replay)
command.command()(exercises)
command.command()(study)


@command.command()
def template(
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="A new file.")], model: ModelOption = DEFAULT_MODEL
) -> None:
    """Write a workbook to fill in with a case of your own."""
    if fault := fault_of_output(file, [".xlsx"]) or (file.exists() and f"{file} exists already; choose another name"):
        raise typer.BadParameter(fault)
    with refusing_bad_input():
        write(file, template_workbook(model))
    Console(stderr=True).print(literal(f"Wrote {file}. Fill it in, then run: interstage solve {file}"), soft_wrap=True)


def _open_dashboard(options: list[str]) -> None:
    # Streamlit reads the .streamlit folder beside the script, which holds the theme and the loopback address.
    sys.argv = ["streamlit", "run", str(app_root() / "app.py"), *options]
    runpy.run_module("streamlit", run_name="__main__")
