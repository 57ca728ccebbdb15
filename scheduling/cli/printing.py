"""Text, tables and faults for people at a terminal."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from scheduling.common.case import Case
from scheduling.common.errors import Problem
from scheduling.common.status import Status
from scheduling.files.tables.understood import Understood
from scheduling.wording import units
from scheduling.wording.tables import Row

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


def print_heading(console: Console, case: Case) -> None:
    console.print(literal(f"{case.name} ({units.count(len(case.orders), 'order')})", "bold"))


def comparison_table(figures: Iterable[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("Scenario", overflow="fold")
    for title in figures:
        table.add_column(title, justify="right", overflow="fold")
    table.add_column("Status", overflow="fold")
    return table


def status_text(label: str, status: Status) -> Text:
    return literal(label, _COLOURS.get(status, "red"))


def say(console: Console, sentence: str) -> None:
    console.print(literal(sentence), soft_wrap=True)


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
        table.add_row(*(literal(units.number(it) if isinstance(it, int | float) else it or "") for it in row.values()))
    return table
