"""The scenarios of an outbound case at a terminal."""

from collections.abc import Sequence
from typing import Any

from rich.console import Console

from scheduling.cli.printing import comparison_table, literal, print_heading, say, status_text, table_of
from scheduling.cli.request import Request, attempt
from scheduling.cli.running import Invocation, print_json
from scheduling.common.case import Case
from scheduling.files.results.answers import answer
from scheduling.files.results.outbound import tables
from scheduling.outbound.model import Result
from scheduling.wording import units
from scheduling.wording.outbound.model import wording_of
from scheduling.wording.status import status_label


def admit(case: Case, request: Request) -> None:
    """Every request suits these models: the options for the interstage front are passed over."""


def solve_all(case: Case, request: Request, run: Invocation) -> tuple[list[Result[Any]], None]:
    results = []
    for scenario in request.scenarios(case.model):
        results.append(attempt(case, scenario, run, time_limit=request.time_limit, gap=request.gap))
        if request.as_json:
            print_json(answer(case, results[-1]))
    if not request.as_json:
        _print_results(Console(), case, results)
    return results, None


def _print_results(console: Console, case: Case, results: Sequence[Result[Any]]) -> None:
    """A single plan is shown by its first table: its trips, departures or rounds."""
    wording = wording_of(case.model)
    print_heading(console, case)
    table = comparison_table(wording.labels.values())
    for result in results:
        figures = (_figure(case, result, key) for key in wording.labels)
        status = status_text(status_label(result), result.status)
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
