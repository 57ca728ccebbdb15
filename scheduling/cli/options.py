"""The options that several commands share."""

import functools
import inspect
import math
from collections.abc import Callable, Collection
from datetime import datetime
from enum import StrEnum
from fractions import Fraction
from typing import Annotated, Any, Literal

import typer

from scheduling.cli.inputs import Inputs
from scheduling.common.control import checked_gap
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import LARGEST_VALUE, exact
from scheduling.files.cases.keywords import choices_of
from scheduling.files.timetables.rules import EXAMPLE
from scheduling.interstage.results import Scenario
from scheduling.models import MODELS
from scheduling.outbound.model import SEPARATE


class Benchmark(StrEnum):
    MANUFACTURER_DOMINATES = Scenario.MANUFACTURER_DOMINATES.value
    PROVIDER_DOMINATES = Scenario.PROVIDER_DOMINATES.value


def one_of(names: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in names:
            raise typer.BadParameter(f"{text!r} is not one of {', '.join(map(repr, map(str, names)))}.")
        return text

    return parse


def number_up_to(most: int) -> Callable[[object], Fraction]:
    def parse(text: object) -> Fraction:
        try:
            number = Fraction(exact(text))
        except ValueError:
            number = None
        if number is None or not 0 <= number <= most:
            raise typer.BadParameter(f"found {text!r}, expected a number from 0 to {most:,}, such as 0.5")
        return number

    return parse


def _share(gap: float) -> float:
    try:
        return checked_gap(gap)
    except InvalidInputError as error:
        raise typer.BadParameter(error.problems[0].cause) from None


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


AnyScenario = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        parser=one_of((*Scenario, SEPARATE)),
        help=f"Solve just one of {', '.join(Scenario)}, {SEPARATE}, and show its plan.",
    ),
]
ModelOption = Annotated[
    str, typer.Option(metavar="NAME", parser=one_of(MODELS), help=f"The kind of case: {', '.join(MODELS)}.")
]
CaseArgument = Annotated[str, typer.Argument(metavar="CASE", help="A case file (JSON) or a workbook.")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", callback=_seconds, help="For each case and scenario.")]
Gap = Annotated[
    float, typer.Option(metavar="SHARE", callback=_share, help="End a search this close to the best: 0.01 is 1%.")
]
BenchmarkOption = Annotated[
    Benchmark | None,
    typer.Option(
        metavar="NAME",
        show_default="the case's, or manufacturer-dominates",
        help=f"What coordinating must match for both parties: {' or '.join(Benchmark)}.",
    ),
]
TimeValue = Annotated[
    Fraction | None,
    typer.Option(
        metavar="W",
        parser=number_up_to(LARGEST_VALUE),
        help="The money that finishing one time unit sooner is worth to the manufacturer. Replaces the case's.",
    ),
]
Power = Annotated[
    Fraction | None,
    typer.Option(
        metavar="SHARE",
        parser=number_up_to(1),
        show_default="the case's, or 0.5",
        help="The manufacturer's bargaining power, from 0 to 1.",
    ),
]


def _inputs(
    orders: Annotated[
        str | None, typer.Option(metavar="TABLE", help="A table or flow-shop file that replaces each case's orders.")
    ] = None,
    timetable: Annotated[
        str | None, typer.Option(metavar="TABLE", help=f'The departures: a table, or a rule such as "{EXAMPLE}".')
    ] = None,
    start: Annotated[
        datetime | None, typer.Option(metavar="MOMENT", parser=_start, help="The date and time of time 0.")
    ] = None,
    sheet: Annotated[str | None, _reading("NAME", "The sheet that holds the table.")] = None,
    timetable_sheet: Annotated[
        str | None, _reading("NAME", "The timetable's sheet, where --sheet is the orders'.")
    ] = None,
    column: Annotated[
        list[str] | None,
        _reading("NAME=HEADER", "Which column is order, m1, quantity, due, time, date and so on. Repeatable."),
    ] = None,
    encoding: Annotated[str | None, _reading("NAME", "A text file's encoding, such as cp1252.")] = None,
    decimal: Annotated[Literal["point", "comma"] | None, _reading("MARK", "The decimal mark: point or comma.")] = None,
    dates: Annotated[Literal["day-first", "month-first"] | None, _reading("ORDER", "day-first or month-first.")] = None,
    durations: Annotated[Literal["h:mm", "m:ss"] | None, _reading("FORM", "Whether 1:30 is h:mm or m:ss.")] = None,
    unit: Annotated[str | None, _reading("NAME", "What the tables' plain numbers count, such as min.")] = None,
    totals: Annotated[
        Literal["skip", "keep"] | None, _reading("ACTION", "skip or keep a row that may be a total.")
    ] = None,
    hidden: Annotated[
        Literal["skip", "keep"] | None, _reading("ACTION", "skip or keep hidden and filtered rows. They are kept.")
    ] = None,
    offered: Annotated[
        Literal["use", "skip"] | None,
        _reading("ACTION", "use or skip columns of sizes and due dates that the case lacks."),
    ] = None,
    moments: Annotated[
        Literal["elapsed", "calendar"] | None,
        _reading("KIND", "Whether 1500 or 46083.5 is time elapsed, or a clock time or date on the calendar."),
    ] = None,
    weeks: Annotated[
        Literal["one", "several"] | None,
        _reading("COUNT", "Whether weekdays that come again are of one week or several."),
    ] = None,
    instance: Annotated[str | None, _reading("NAME", "A flow-shop file's instance, by name or number.")] = None,
    machines: Annotated[str | None, _reading("A,B", "A flow-shop file's two machines, such as 1,2.")] = None,
    rows: Annotated[
        Literal["orders", "machines"] | None,
        _reading("KIND", "Whether a file's rows are orders, or machines with the orders across."),
    ] = None,
) -> Inputs:
    spelling = {"encoding": encoding, "decimal": decimal, "dates": dates, "durations": durations, "unit": unit}
    layout = {"sheet": sheet, "totals": totals, "instance": instance, "machines": machines, "rows": rows}
    try:
        choices = choices_of(
            {
                **spelling,
                **layout,
                "hidden": hidden,
                "offered": offered,
                "moments": moments,
                "weeks": weeks,
                "columns": _columns(column or []),
            }
        )
    except InvalidInputError as error:
        raise typer.BadParameter(error.problems[0].cause, param_hint="--column") from None
    return Inputs(choices, orders, timetable, timetable_sheet, start)


def reads_cases(run: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options for reading files, in place of its first parameter, which receives them as one."""
    shared = inspect.signature(_inputs).parameters
    _, *own = inspect.signature(run).parameters.values()

    @functools.wraps(run)
    def with_inputs(**options: Any) -> None:
        inputs = _inputs(**{name: options.pop(name) for name in shared})
        run(inputs, **options)

    parameters = [*own, *shared.values()]
    vars(with_inputs)["__signature__"] = inspect.Signature(parameters)
    with_inputs.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_inputs
