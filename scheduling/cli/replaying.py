"""`interstage replay`: how the scenarios' plans fare when times vary."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Annotated, NamedTuple

import typer
from rich.console import Console

from scheduling.cli import options
from scheduling.cli.inputs import Inputs
from scheduling.cli.printing import literal, print_whole, say
from scheduling.cli.running import DealOptions, Invocation, print_json, refusing_bad_input
from scheduling.files.results.interstage.tables import Result, deal_of
from scheduling.files.results.interstage.what_if_answers import replay_answer
from scheduling.interstage import replay as simulated
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import benchmark_scenario
from scheduling.interstage.plan import Plan
from scheduling.interstage.replay import MOST_RUNS, DueDateRisk, Replay, Rescue
from scheduling.interstage.results import Coordination, Outcome, Scenario
from scheduling.solving import solve
from scheduling.wording import names, units
from scheduling.wording import replay as words
from scheduling.wording.tables import Row

_MOST_NAMED = 5


class _Candidate(NamedTuple):
    result: Result
    key: str
    title: str
    plan: Plan


@options.reads_cases
def replay(
    inputs: Inputs,
    path: options.CaseArgument,
    percent: Annotated[
        Fraction,
        typer.Option(metavar="P", parser=options.number_up_to(100), help="Times vary by up to this much either way."),
    ] = Fraction(10),
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="The same seed gives the same delays.")] = 1,
    runs: Annotated[int, typer.Option(metavar="N", min=1, max=MOST_RUNS, help="How often to replay.")] = 1_000,
    rescue: Annotated[
        Rescue, typer.Option(metavar="NAME", help="What an order takes after a missed departure: soonest or timetable.")
    ] = "soonest",
    scenario: Annotated[Scenario | None, typer.Option(metavar="NAME", help="Replay only this one's plans.")] = None,
    time_value: options.TimeValue = None,
    benchmark: options.BenchmarkOption = None,
    time_limit: options.TimeLimit = 10.0,
    gap: options.Gap = 0.0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answer as one line of JSON.")] = False,
) -> None:
    """Replay the plans with varying times: the spread of the finish, and the departures and due dates at risk."""
    run, variation = Invocation(), percent / 100
    with refusing_bad_input():
        case = run.case(inputs, path, DealOptions(time_value, benchmark))
        start = benchmark_scenario(case)
        solved = _solved(case, [scenario] if scenario else list(Scenario), start, time_limit, gap, run)
        shown = [result for result in solved.values() if scenario in (None, result.scenario)]
        candidates = [it for result in shown for it in _candidates(case, result, solved.get(start))]
        again = partial(simulated.replay, case, variation=variation, seed=seed, runs=runs, rescue=rescue)
        replays = run.finish(f"{case.name}: replay", lambda: [(it, again(it.plan)) for it in candidates]).result()
    planless = [result for result in shown if all(it.result is not result for it in candidates)]
    for result in planless:
        say(run.errors, f"{names.TITLES[result.scenario]}: {result.reason}")
    if as_json:
        plans = [
            {"scenario": it.result.scenario.value, "plan": it.key, "status": it.result.status.value}
            | replay_answer(found)
            for it, found in replays
        ]
        settings = {"variation": float(variation), "seed": seed, "runs": runs, "rescue": rescue}
        print_json({"name": case.name, "model": case.model, **settings, "replays": plans})
    elif replays:
        console = Console()
        title = f"{case.name}: {units.count(runs, 'run')} with times varying by up to {units.number(percent)}%"
        console.print(literal(title, "bold"), soft_wrap=True)
        print_whole(console, [_row(case, it.title, found) for it, found in replays])
        for it, found in replays:
            if found.stranded_risk:
                say(console, f"{it.title}: in {units.percent(found.stranded_risk)} of runs an order finds no vehicle.")
            if overdue := words.orders_at_risk(found):
                say(console, f"{it.title}: due dates at risk: {_likeliest(overdue)}.")
    raise typer.Exit(run.exit_status(result.status for result in shown))


def _solved(
    case: InterstageCase, scenarios: list[Scenario], benchmark: Scenario, time_limit: float, gap: float, run: Invocation
) -> dict[Scenario, Result]:
    solved: dict[Scenario, Result] = {}
    for scenario in Scenario:
        if scenario in scenarios or (scenario is benchmark and Scenario.COORDINATE in scenarios):
            before = solved.get(benchmark)
            against = before if isinstance(before, Outcome) else benchmark
            work = partial(solve, case, scenario, time_limit=time_limit, gap=gap, stop=run.stop, benchmark=against)
            solved[scenario] = run.finish(f"{case.name}: {scenario}", work).result()
    return solved


def _candidates(case: InterstageCase, result: Result, benchmark: Result | None) -> Iterator[_Candidate]:
    if not isinstance(result, Coordination):
        if result.plan:
            yield _Candidate(result, "plan", names.TITLES[result.scenario], result.plan)
    elif picks := result.mechanism2:
        yield _Candidate(result, "manufacturer_first", names.MANUFACTURER_PICK, picks.manufacturer_first)
        yield _Candidate(result, "3pl_first", names.PROVIDER_PICK, picks.provider_first)
        if isinstance(benchmark, Outcome) and (deal := deal_of(case, [result], benchmark)):
            yield _Candidate(result, "sharing", "The deal", deal.plan)
    elif result.front:
        yield _Candidate(result, "fastest", "Fastest joint plan", result.front[0])
        yield _Candidate(result, "cheapest", "Cheapest joint plan", result.front[-1])


def _likeliest(orders: list[DueDateRisk]) -> str:
    named = ", ".join(f"{it.order} ({units.percent(it.risk)})" for it in orders[:_MOST_NAMED])
    return f"{named} and {len(orders) - _MOST_NAMED:,} more" if len(orders) > _MOST_NAMED else named


def _row(case: InterstageCase, title: str, found: Replay) -> Row:
    def finish(share: float) -> str:
        if units.goes_by_the_clock(case):
            return words.finish(case, found, share)
        time = found.makespan_within(share)
        return "never" if math.isinf(time) else units.time(case, round(Fraction(time), 2 if time >= 1 else 4))

    return {
        "Plan": title,
        "Planned finish": units.finish(case, found.plan.makespan),
        "Half finish by": finish(0.5),
        "95% finish by": finish(0.95),
        "Late": units.percent(found.late_risk),
        "Misses a departure": units.percent(found.miss_risk),
        **({"Misses a due date": units.percent(found.due_risk)} if found.due_dates else {}),
    }
