"""Results and faults for people at a terminal."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from scheduling.common.case import Case
from scheduling.common.errors import Problem
from scheduling.common.status import Status
from scheduling.files.layouts import ORDERS
from scheduling.files.results.outbound import tables
from scheduling.files.tables.understood import Understood
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.savings import Sharing
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.outbound.model import Result
from scheduling.wording import deal, names, units
from scheduling.wording.findings import coordination_finding, outcome_finding
from scheduling.wording.outbound.models import wording_of
from scheduling.wording.status import status_label
from scheduling.wording.tables import Row, front_table, trip_table

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_COLOURS = {Status.OPTIMAL: "green", Status.FEASIBLE: "yellow"}
_MOST_PROBLEMS_SHOWN = 50


def literal(text: str, style: str = "") -> Text:
    """Text that neither Rich nor the terminal reads as markup or as a command."""
    return Text(_CONTROL_CHARACTERS.sub(" ", text), style)


def print_problems(console: Console, problems: Sequence[Problem]) -> None:
    for problem in problems[:_MOST_PROBLEMS_SHOWN]:
        console.print(literal("Error: ", "bold red") + literal(str(problem)), soft_wrap=True)
    if len(problems) > _MOST_PROBLEMS_SHOWN:
        console.print(literal(f"... and {len(problems) - _MOST_PROBLEMS_SHOWN:,} more"))


def print_understood(console: Console, source: str, accounts: Iterable[Understood]) -> None:
    lines = [line for understood in accounts for line in (*understood.lines(), *understood.ways_out())]
    if lines:
        console.print(literal(f"{source}:", "bold"), soft_wrap=True)
    for line in lines:
        say(console, f"  {line}")


def print_results(
    console: Console,
    case: InterstageCase,
    results: Sequence[Outcome | Coordination],
    benchmark: Scenario,
    sharing: Sharing | None,
) -> None:
    """Several scenarios side by side, or a single one with its plan."""
    console.print(literal(f"{case.name} ({units.count(len(case.orders), 'order')})", "bold"))
    console.print(_comparison(case, results))
    for result in results:
        if result.reason:
            say(console, f"{names.TITLES[result.scenario]}: {result.reason}")
        if isinstance(result, Coordination) and result.front:
            say(console, coordination_finding(case, result, benchmark))
            if result.mechanism2:
                say(console, _prices_of_dominance(result.mechanism2))
            if len(results) == 1:
                console.print(table_of(front_table(case, result.front, result.mechanism2, clock=True)))
        elif isinstance(result, Outcome) and result.plan and len(results) == 1:
            say(console, outcome_finding(case, result))
            if result.offer:
                _print_plan(console, case, result.offer, "The 3PL's offer")
            _print_plan(console, case, result.plan, "The manufacturer's answer" if result.offer else "The plan")
    if sharing:
        _print_deal(console, case, sharing, benchmark, with_plan=len(results) == 1)
    elif case.time_value is not None and any(isinstance(it, Coordination) and it.front for it in results):
        say(console, "With no benchmark, there is no saving to share.")
    console.print()


def print_outbound(console: Console, case: Case, results: Sequence[Result[Any]]) -> None:
    """The same for an outbound model. A single plan is shown by its first table: its trips, departures or rounds."""
    wording = wording_of(case.model)
    console.print(literal(f"{case.name} ({units.count(len(getattr(case, ORDERS)), 'order')})", "bold"))
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Scenario", overflow="fold")
    for label in wording.labels.values():
        table.add_column(label, justify="right", overflow="fold")
    table.add_column("Status", overflow="fold")
    for result in results:
        figures = (_figure(case, result, key) for key in wording.labels)
        status = literal(status_label(result), _COLOURS.get(result.status, "red"))
        table.add_row(tables.title_of(case, result), *map(literal, figures), status)
    console.print(table)
    findings = dict.fromkeys(tables.finding(case, result) for result in results)
    for sentence in (*findings, *tables.payment_sentences(case, results)):
        say(console, sentence)
    if len(results) == 1 and results[0].plan:
        console.print(table_of(next(iter(wording.tables(case, results[0].plan, clock=True).values()))))
    console.print()


def _figure(case: Case, result: Result[Any], key: str) -> str:
    if result.plan is None:
        return "-"
    value = result.plan.figures[key]
    return units.money(case, value) if key in tables.MONEY else units.number(value)


def _print_deal(
    console: Console, case: InterstageCase, sharing: Sharing, benchmark: Scenario, *, with_plan: bool
) -> None:
    console.print()
    console.print(literal("The deal", "bold"))
    say(console, deal.finding(case, sharing, benchmark))
    if sharing.saving:
        finish, cost = units.moment(case, sharing.plan.makespan), units.money(case, sharing.plan.cost)
        say(console, f"Work finishes {finish} and transport costs {cost}: {deal.change(case, sharing)}.")
        say(console, deal.payment_range(case, sharing.surplus))
    say(console, deal.proof(case, sharing))
    if sharing.saving and with_plan:
        _print_plan(console, case, sharing.plan, "The deal's plan")


def say(console: Console, sentence: str) -> None:
    console.print(literal(sentence), soft_wrap=True)


def _comparison(case: InterstageCase, results: Sequence[Outcome | Coordination]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Scenario", overflow="fold")
    table.add_column(names.FINISH_TIME, justify="right", overflow="fold")
    table.add_column(names.TRANSPORT_COST, justify="right", overflow="fold")
    table.add_column("Status", overflow="fold")

    def add(title: str, figures: tuple[str, str], status: Text) -> None:
        table.add_row(literal(title), *map(literal, figures), status)

    for result in results:
        title = names.TITLES[result.scenario]
        status = literal(status_label(result), _COLOURS.get(result.status, "red"))
        if isinstance(result, Outcome):
            add(title, span_figures(case, [result.point] if result.point else []), status)
            continue
        plans = f" ({units.count(len(result.front), 'plan')})" if result.front else ""
        add(title + plans, span_figures(case, result.front), status)
        if picks := result.mechanism2:
            proven = picks.status is Status.OPTIMAL
            proof = literal("Proven optimal" if proven else "Not proven best", _COLOURS[picks.status])
            add(f"  {names.MANUFACTURER_PICK}", span_figures(case, [picks.manufacturer_first]), proof)
            add(f"  {names.PROVIDER_PICK}", span_figures(case, [picks.provider_first]), proof)
    return table


def span_figures(case: InterstageCase, points: Sequence[Point]) -> tuple[str, str]:
    """The span of some points that are sorted as a front is."""
    if not points:
        return "-", "-"
    fastest, cheapest = points[0], points[-1]
    return (
        units.time_range(case, fastest.makespan, cheapest.makespan),
        units.money_range(case, cheapest.cost, fastest.cost),
    )


def _prices_of_dominance(picks: Mechanism2) -> str:
    return (
        f"Price of dominance: {units.percent(picks.manufacturer_price)} for the manufacturer, "
        f"{units.percent(picks.provider_price)} for the 3PL."
    )


def _print_plan(console: Console, case: InterstageCase, plan: Plan, title: str) -> None:
    console.print()
    console.print(literal(title, "bold"))
    say(console, f"Sequence: {', '.join(plan.sequence)}")
    console.print(table_of(trip_table(case, plan, clock=True)))


def print_whole(console: Console, rows: list[Row]) -> None:
    """A table whose cells are never broken: only its titles wrap, and it may be wider than the terminal."""
    table = table_of(rows)
    widths = [
        max(cell_len(text) for text in (*title.split(), *(str(row.get(title, "")) for row in rows)))
        for title in rows[0]
    ]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    needed = sum(widths) + 2 * len(widths) + 2
    Console(file=console.file, width=max(console.width, needed)).print(table)


def table_of(rows: list[Row]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for title, value in rows[0].items():
        table.add_column(literal(title), justify="left" if isinstance(value, str) else "right", overflow="fold")
    for row in rows:
        table.add_row(*(literal(value if isinstance(value, str) else units.number(value)) for value in row.values()))
    return table
