"""The commands and their options."""

import math
import runpy
import sys
from datetime import datetime
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from rich.console import Console

from scheduling.cli.inputs import Inputs
from scheduling.cli.output import SUFFIXES, fault_of_output, write
from scheduling.cli.printing import literal, print_problems
from scheduling.cli.solving import Request, solve_files
from scheduling.common.errors import InvalidInputError
from scheduling.files.exports import template_workbook
from scheduling.files.options import choices_of
from scheduling.files.timetable_rule import EXAMPLE
from scheduling.interstage.methods import Method
from scheduling.interstage.results import Scenario
from scheduling.paths import app_root

command = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


class Benchmark(StrEnum):
    MANUFACTURER_DOMINATES = Scenario.MANUFACTURER_DOMINATES.value
    PROVIDER_DOMINATES = Scenario.PROVIDER_DOMINATES.value


def _print_version(asked: bool) -> None:
    if asked:
        print(f"interstage {version('interstage')}")
        raise typer.Exit


def _seconds(value: float) -> float:
    if not 0 < value < math.inf:
        raise typer.BadParameter(f"found {value:g}, expected a number of seconds above 0")
    return value


def _start(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo:
        raise typer.BadParameter(f"found {text!r}, expected a local date and time such as 2026-03-02T06:00")
    return moment


def _reading(metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Where a file leaves something open")


def _columns(pairs: list[str]) -> dict[str, str]:
    columns = {}
    for pair in pairs:
        name, _, title = pair.partition("=")
        if not title.strip():
            raise typer.BadParameter(f"found {pair!r}, expected NAME=HEADER, such as m1=Cutting", param_hint="--column")
        columns[name.strip().casefold()] = title.strip()
    return columns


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
def solve(
    cases: Annotated[list[str], typer.Argument(metavar="CASE", help="Case files (JSON) or workbooks.")],
    scenario: Annotated[
        Scenario | None,
        typer.Option(metavar="NAME", help=f"Solve just one of {', '.join(Scenario)}, and show its plan."),
    ] = None,
    orders: Annotated[
        str | None, typer.Option(metavar="TABLE", help="A table or flow-shop file that replaces each case's orders.")
    ] = None,
    timetable: Annotated[
        str | None, typer.Option(metavar="TABLE", help=f'The departures: a table, or a rule such as "{EXAMPLE}".')
    ] = None,
    start: Annotated[
        datetime | None, typer.Option(metavar="MOMENT", parser=_start, help="The date and time of time 0.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the results, as .xlsx, .csv or .json.")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", callback=_seconds, help="For each case and scenario.")
    ] = 10.0,
    benchmark: Annotated[
        Benchmark,
        typer.Option(metavar="NAME", help=f"What coordinating must match for both parties: {' or '.join(Benchmark)}."),
    ] = Benchmark.MANUFACTURER_DOMINATES,
    method: Annotated[
        Method, typer.Option(metavar="NAME", help="How to find the front: auto, the thesis's milp, or plain cp-sat.")
    ] = "auto",
    as_json: Annotated[bool, typer.Option("--json", help="Print a line of JSON for each case and scenario.")] = False,
    sheet: Annotated[str | None, _reading("NAME", "The sheet that holds the table.")] = None,
    timetable_sheet: Annotated[
        str | None, _reading("NAME", "The timetable's sheet, where --sheet is the orders'.")
    ] = None,
    column: Annotated[
        list[str] | None, _reading("NAME=HEADER", "Which column is order, m1, m2, time, vehicles or date. Repeatable.")
    ] = None,
    encoding: Annotated[str | None, _reading("NAME", "A text file's encoding, such as cp1252.")] = None,
    decimal: Annotated[Literal["point", "comma"] | None, _reading("MARK", "The decimal mark: point or comma.")] = None,
    dates: Annotated[Literal["day-first", "month-first"] | None, _reading("ORDER", "day-first or month-first.")] = None,
    durations: Annotated[Literal["h:mm", "m:ss"] | None, _reading("FORM", "Whether 1:30 is h:mm or m:ss.")] = None,
    unit: Annotated[str | None, _reading("NAME", "What the tables' plain numbers count, such as min.")] = None,
    totals: Annotated[
        Literal["skip", "keep"] | None, _reading("ACTION", "skip or keep a row that may be a total.")
    ] = None,
    instance: Annotated[str | None, _reading("NAME", "A flow-shop file's instance, by name or number.")] = None,
    machines: Annotated[str | None, _reading("A,B", "A flow-shop file's two machines, such as 1,2.")] = None,
    rows: Annotated[
        Literal["orders", "machines"] | None,
        _reading("KIND", "Whether a flow-shop file's rows are orders or machines."),
    ] = None,
) -> None:
    """Solve case files and compare the scenarios."""
    scenarios = (scenario,) if scenario else tuple(Scenario)
    if output and len(cases) > 1:
        raise typer.BadParameter("it holds the results of one case; give one, or use --json", param_hint="--output")
    if output and (fault := fault_of_output(output, SUFFIXES, [*cases, orders, timetable])):
        raise typer.BadParameter(fault, param_hint="--output")
    spelling = {"encoding": encoding, "decimal": decimal, "dates": dates, "durations": durations, "unit": unit}
    layout = {"sheet": sheet, "totals": totals, "instance": instance, "machines": machines, "rows": rows}
    try:
        choices = choices_of({**spelling, **layout, "columns": _columns(column or [])})
    except InvalidInputError as error:
        raise typer.BadParameter(error.problems[0].cause, param_hint="--column") from None
    inputs = Inputs(choices, orders, timetable, timetable_sheet, start)
    request = Request(scenarios, inputs, time_limit, Scenario(benchmark), method, as_json, output)
    raise typer.Exit(solve_files(cases, request))


@command.command()
def template(file: Annotated[Path, typer.Argument(metavar="FILE.xlsx", help="A new file.")]) -> None:
    """Write a workbook to fill in with a case of your own."""
    if fault := fault_of_output(file, [".xlsx"]) or (file.exists() and f"{file} exists already; choose another name"):
        raise typer.BadParameter(fault)
    try:
        write(file, template_workbook())
    except InvalidInputError as error:
        print_problems(Console(stderr=True), error.problems)
        raise typer.Exit(2) from None
    Console(stderr=True).print(literal(f"Wrote {file}. Fill it in, then run: interstage solve {file}"), soft_wrap=True)


def _open_dashboard(options: list[str]) -> None:
    # Streamlit reads the .streamlit folder beside the script, which holds the theme and the loopback address.
    sys.argv = ["streamlit", "run", str(app_root() / "app.py"), *options]
    runpy.run_module("streamlit", run_name="__main__")
