"""The results of the outbound models as the tables and sentences that files and the terminal share."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from scheduling.common.case import Case
from scheduling.common.numbers import Number, to_json
from scheduling.common.status import Status
from scheduling.common.surplus import Surplus
from scheduling.files.results.family import FileRow
from scheduling.outbound.model import COORDINATE, SEPARATE, OutboundPlan, Result
from scheduling.solving import scenarios_of
from scheduling.wording import deal, names, units
from scheduling.wording.outbound.model import wording_of
from scheduling.wording.status import status_label

MONEY = ("cost", "setup_cost", "transport_cost", "total")  # The figures that are amounts of money.

_TITLES = {SEPARATE: "Separate", COORDINATE: "Coordinated"}


def title_of(case: Case, result: Result[Any]) -> str:
    return _TITLES[result.scenario] if len(scenarios_of(case)) > 1 else "Plan"


def comparison_rows(case: Case, results: Sequence[Result[Any]]) -> list[FileRow]:
    wording = wording_of(case.model)
    rows: list[FileRow] = []
    for result in results:
        row: FileRow = {"Scenario": title_of(case, result)}
        for key, label in wording.labels.items():
            title = units.with_unit(label, case.currency if key in MONEY else "")
            row[title] = to_json(result.plan.figures[key]) if result.plan else None
        rows.append(row | {"Status": status_label(result), "Finding": finding(case, result)})
    return rows


def finding(case: Case, result: Result[Any]) -> str:
    """With no plan, the reason follows."""
    return f"{wording_of(case.model).finding(case, result)} {result.reason or ''}".strip()


def payment_sentences(case: Case, results: Sequence[Result[Any]]) -> list[str]:
    """What coordinating saves and which payments suit both parties, where both scenarios have a plan with a cost."""
    costs = {it.scenario: it.plan.figures for it in results if it.plan and it.plan.figures.keys() & MONEY}
    if costs.keys() != {SEPARATE, COORDINATE}:
        return []
    saved = {key: costs[SEPARATE][key] - cost for key, cost in costs[COORDINATE].items()}
    surplus = Surplus(saved.get("setup_cost", 0), saved.get("transport_cost", saved.get("cost", 0)))
    is_proven = all(result.status is Status.OPTIMAL for result in results)
    if surplus.saving <= 0:
        return ["Coordinating saves no money, so there is nothing to share." if is_proven else "No saving was found."]
    saving = units.money(case, surplus.saving) + ("" if is_proven else " with the plans found")
    if surplus.manufacturer_gain:
        setups, transport = (_change(case, gain) for gain in (surplus.manufacturer_gain, surplus.provider_gain))
        saving += f": {names.manufacturer(case)} pays {setups} for setups, "
        saving += f"and {names.provider(case)} {transport} for transport"
    else:
        saving = f"{names.provider(case)} {saving}"
    return [f"Coordinating saves {saving}.", deal.payment_range(case, surplus)]


def _change(case: Case, gain: Number) -> str:
    return f"{units.money(case, max(gain, -gain))} {'less' if gain > 0 else 'more'}" if gain else "the same"


def plan_tables(case: Case, plan: OutboundPlan) -> dict[str, list[FileRow]]:
    """The plan's tables by title, with clock times as dates that a spreadsheet can compute with."""
    wording = wording_of(case.model)
    plain = wording.tables(case, plan)

    def cell(value: str | float | None, without_clock: object) -> str | float | datetime | None:
        if value == "":
            return None
        return datetime.fromisoformat(value) if isinstance(value, str) and value != without_clock else value

    return {
        title: [
            {column: cell(value, other.get(column)) for column, value in row.items()}
            for row, other in zip(rows, plain[title], strict=True)
        ]
        for title, rows in wording.tables(case, plan, clock=True).items()
    }


def result_rows(case: Case, result: Result[Any]) -> list[FileRow]:
    # An order has a "Status" of its own here: late or on time.
    rows = plan_tables(case, result.plan)["Orders"] if result.plan else []
    return [row | {"Plan status": status_label(result)} for row in rows]
