"""`interstage study`: the thesis's experiment, or a part of it."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from scheduling.cli.output import fault_of_output, write
from scheduling.cli.printing import literal, print_whole, say
from scheduling.cli.running import Invocation, refusing_bad_input
from scheduling.common.control import Throttle
from scheduling.common.errors import InvalidInputError
from scheduling.common.records import quote
from scheduling.study import tables
from scheduling.study.design import Design
from scheduling.study.published import CREDIT
from scheduling.study.summary import Summary, summarise

_SECONDS_BETWEEN_REPORTS = 5


def _part(text: str) -> Any:
    return typer.Option(metavar="LIST", help=text, show_default="all", rich_help_panel="Only some of the settings")


def study(
    output: Annotated[
        Path, typer.Option(metavar="FILE", help="A row for each instance, as .csv or .parquet. Resumed if it exists.")
    ],
    sizes: Annotated[str, typer.Option(metavar="LIST", help="The numbers of orders.")] = "5,10,20,50,100",
    instances: Annotated[int, typer.Option(metavar="PER_SETTING", help="Each size has 108 settings.")] = 10,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same instances.")] = 0,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For each search.")] = 10.0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=256, show_default="the cores", help="Local processes.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster. Needs the extra named dask.")
    ] = None,
    summary: Annotated[Path | None, typer.Option(metavar="FILE.json", help="Also write the averages.")] = None,
    regular_capacity: Annotated[str | None, _part("Orders on a regular vehicle: 2,3,5.")] = None,
    express_size: Annotated[str | None, _part("Express capacity over regular: 0.5,1.")] = None,
    express_markup: Annotated[str | None, _part("Express price for a place over regular: 1,2.")] = None,
    vehicles_per_departure: Annotated[str | None, _part("Regular vehicles that leave together: 1,2,3.")] = None,
    promise: Annotated[str | None, _part("The delivery promise: tight,medium,loose.")] = None,
) -> None:
    """Rerun the experiment of Fu's thesis (section 4.5) on random cases, and compare with its tables."""
    # Imported here, so that other commands do not wait for pandas.
    from scheduling.study.results_file import SUFFIXES
    from scheduling.study.runner import run_study

    if fault := fault_of_output(output, SUFFIXES):
        raise typer.BadParameter(fault, param_hint="--output")
    if summary and (fault := fault_of_output(summary, [".json"])):
        raise typer.BadParameter(fault, param_hint="--summary")
    if workers and scheduler is not None:
        raise typer.BadParameter("give only one of --workers and --scheduler")
    lists: dict[str, tuple[str | None, type]] = {
        "sizes": (sizes, int),
        "regular_capacity": (regular_capacity, int),
        "express_size": (express_size, float),
        "express_markup": (express_markup, int),
        "vehicles_per_departure": (vehicles_per_departure, int),
        "promise": (promise, str),
    }
    run = Invocation()
    with refusing_bad_input():
        chosen = {name: _listed(name, text, kind) for name, (text, kind) in lists.items() if text is not None}
        design = Design(instances=instances, seed=seed, time_limit=time_limit, **chosen)
        total = len(design.all_instances())
        report = _reporter(run.errors, total)
        rows = run.finish(
            "Solving; Ctrl-C stops and keeps what is done",
            lambda: run_study(design, output, workers=workers, scheduler=scheduler, stop=run.stop, on_progress=report),
        ).result()
        say(run.errors, f"{output} holds {len(rows):,} of {total:,} instances.")
        if len(rows) < total:
            say(run.errors, "Give the same command again to resume.")
        else:
            command = design.command(output.name) + (f" --summary {summary.name}" if summary else "")
            averages = summarise(design, rows, command)
            if summary:
                write(summary, averages.to_json())
            _print_tables(Console(), averages)
    raise typer.Exit(run.exit_status())


def _listed(name: str, text: str, kind: type) -> Any:
    try:
        return tuple(dict.fromkeys(kind(part.strip()) for part in text.split(",")))
    except ValueError:
        cause = f"found {quote(text)}, expected {'whole ' * (kind is int)}numbers with commas between them"
        raise InvalidInputError.at(f"--{name.replace('_', '-')}", cause) from None


def _reporter(console: Console, total: int) -> Callable[[list[Any]], None]:
    """Whole lines, which also read well in a log."""
    throttle, started = Throttle(_SECONDS_BETWEEN_REPORTS), time.monotonic()
    resumed: int | None = None

    def report(rows: list[Any]) -> None:
        nonlocal resumed
        done, is_due = len(rows), throttle.due()
        if resumed is None:
            resumed = done
            say(console, f"Resuming: {done:,} of {total:,} are done." if done else f"Instances to solve: {total:,}.")
        elif is_due and done > resumed:
            left = (time.monotonic() - started) * (total - done) / (done - resumed)
            say(console, f"{done:,} of {total:,} ({done / total:.0%}), about {left:,.0f} s left")

    return report


def _print_tables(console: Console, summary: Summary) -> None:
    for table in tables.TABLES:
        for measure, title in table.measures.items():
            if rows := table.rows(summary, measure):
                console.print(literal(f"{table.title}. {title}", "bold"), soft_wrap=True)
                print_whole(console, [{**row} for row in rows])
    for line in (tables.finding(summary), tables.tally(summary), f"± is a 95% confidence interval. {CREDIT}"):
        say(console, line)
