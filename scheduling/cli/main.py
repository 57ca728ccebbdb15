"""The commands and their options."""

import io
import math
import runpy
import sys
from enum import StrEnum
from importlib.metadata import version
from typing import Annotated

import typer

from scheduling.cli.solving import Request, solve_files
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
    cases: Annotated[list[str], typer.Argument(metavar="CASE", help="Case files (JSON).")],
    scenario: Annotated[
        Scenario | None,
        typer.Option(metavar="NAME", help=f"Solve just one of {', '.join(Scenario)}, and show its plan."),
    ] = None,
    orders: Annotated[
        str | None, typer.Option(metavar="TABLE", help="A CSV (order,m1,m2) that replaces each case's orders.")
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
) -> None:
    """Solve case files and compare the scenarios."""
    scenarios = (scenario,) if scenario else tuple(Scenario)
    request = Request(scenarios, orders, time_limit, Scenario(benchmark), method, as_json)
    raise typer.Exit(solve_files(cases, request))


def _open_dashboard(options: list[str]) -> None:
    # Streamlit reads the .streamlit folder beside the script, which holds the theme and the loopback address.
    sys.argv = ["streamlit", "run", str(app_root() / "app.py"), *options]
    runpy.run_module("streamlit", run_name="__main__")


def main() -> None:
    # A name in a case may hold characters that a legacy console or a pipe on Windows cannot encode.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    command(prog_name="interstage")
