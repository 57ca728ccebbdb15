"""`interstage what-if`: its options, and which question they ask."""

from typing import Annotated

import typer
from rich.console import Console

from scheduling.cli import options
from scheduling.cli.inputs import Inputs
from scheduling.cli.printing import literal, print_whole, say
from scheduling.cli.questions import Questions, Reply
from scheduling.cli.running import DealOptions, Invocation, print_json, refusing_bad_input
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number, exact, to_json
from scheduling.common.records import quote
from scheduling.interstage.deal.agreement import benchmark_scenario
from scheduling.interstage.results import Scenario
from scheduling.interstage.what_if.terms import TERMS, term_named

_POINTS_OF_A_SWEEP = 20
_POINTS_OF_A_MAP = 6


@options.reads_cases
def what_if(
    inputs: Inputs,
    path: options.CaseArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TERM[=VALUES]",
            help="Sweep a term, such as promise, promise=8,10,12 or promise=8..16. Given twice, map the joint saving. "
            f"The terms: {', '.join(TERMS)}.",
        ),
    ] = None,
    promise_curve: Annotated[
        bool, typer.Option("--promise-curve", help="The 3PL's exact cost for every delivery promise.")
    ] = False,
    variants: Annotated[bool, typer.Option("--variants", help="Compare the case with its pinned variants.")] = False,
    scenario: Annotated[
        list[Scenario] | None,
        typer.Option(metavar="NAME", help="Only this one in a sweep or for variants. Repeatable."),
    ] = None,
    time_value: options.TimeValue = None,
    benchmark: options.BenchmarkOption = None,
    time_limit: options.TimeLimit = 10.0,
    gap: options.Gap = 0.0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as one line of JSON.")] = False,
) -> None:
    """See what happens when the terms change. With no option, rank single changes by what they save."""
    vary = vary or []
    if bool(vary) + promise_curve + variants > 1:
        raise typer.BadParameter("give only one of --vary, --promise-curve and --variants")
    if len(vary) > 2:
        raise typer.BadParameter("give it once for a sweep, or twice for a map", param_hint="--vary")
    if scenario and not (variants or len(vary) == 1):
        raise typer.BadParameter("it applies only to a sweep of one term and to --variants", param_hint="--scenario")
    if gap and promise_curve:
        raise typer.BadParameter("it does not apply to --promise-curve, whose steps are exact", param_hint="--gap")
    run, scenarios = Invocation(), [it for it in Scenario if it in (scenario or Scenario)]
    with refusing_bad_input():
        axes = [_axis(text, _POINTS_OF_A_SWEEP if len(vary) == 1 else _POINTS_OF_A_MAP) for text in vary]
        case = run.case(inputs, path, DealOptions(time_value, benchmark))
        ask = Questions(case, benchmark_scenario(case), time_limit, gap, run.stop)

        def answer() -> Reply:
            if axes:
                return ask.sweep(*axes[0], scenarios) if len(axes) == 1 else ask.saving_map(axes[0], axes[1])
            if variants:
                return ask.variants(scenarios, time_value)
            return ask.promise_curve() if promise_curve else ask.changes()

        reply = run.finish(f"{case.name}: what if", answer).result()
    if as_json:
        worth = None if case.time_value is None else to_json(case.time_value)
        print_json({"name": case.name, "model": case.model, "time_value": worth, **reply.fields})
    else:
        console = Console()
        console.print(literal(f"{case.name}: {reply.title}", "bold"), soft_wrap=True)
        if reply.rows:
            print_whole(console, reply.rows)
        for note in reply.notes:
            say(console, note)
    raise typer.Exit(run.exit_status(reply.statuses))


def _axis(text: str, count: int) -> tuple[str, tuple[Number, ...] | None]:
    name, has_values, values = (part.strip() for part in text.partition("="))
    try:
        term = term_named(name)
        if not has_values:
            return name, None
        low, is_range, high = values.partition("..")
        return name, term.between(exact(low), exact(high), count) if is_range else tuple(map(exact, values.split(",")))
    except ValueError:
        cause = f"found {quote(values)}, expected numbers such as 8,10,12.5 or a range such as 8..16"
        raise InvalidInputError.at(f"--vary, {name}", cause) from None
    except InvalidInputError as error:
        raise error.within("--vary") from None
