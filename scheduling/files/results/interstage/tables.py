"""Results as the tables that workbooks and CSV files hold."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from scheduling.common.clock import clock_time
from scheduling.common.numbers import to_json
from scheduling.common.status import Status
from scheduling.files.results.family import FileRow
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.deal.agreement import Deal, deal_for, todays_plan
from scheduling.interstage.deal.savings import time_value_of
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.results import Coordination, Mechanism2, Outcome, Scenario
from scheduling.wording import names
from scheduling.wording.findings import time_saved
from scheduling.wording.status import status_detail, status_label
from scheduling.wording.tables import front_table, order_table, trip_table
from scheduling.wording.units import with_unit, working_unit

Result = Outcome | Coordination

_MOMENTS = ("Started", "Made", "Leaves", "Arrives", "Finishing starts", "Finished", "Due")


def deal_of(case: InterstageCase, results: Sequence[Result], benchmark: Outcome) -> Deal | None:
    """The deal on the front among `results`, where there is one and the case says what time is worth or keeps a deal.

    Today's plan replaces `benchmark` where the case says so.
    """
    together = next((result for result in results if isinstance(result, Coordination)), None)
    if together is None or (case.time_value is None and case.deal.agreed is None):
        return None
    return deal_for(case, together, todays_plan(case) or benchmark, time_value_of(case))


def comparison_rows(case: InterstageCase, results: Sequence[Result]) -> list[FileRow]:
    """A row for each scenario; for coordinating, one for each pick and for each end of the front."""
    first = next((r for r in results if isinstance(r, Outcome) and r.scenario is Scenario.MANUFACTURER_DOMINATES), None)
    before = first.point if first and len(results) > 1 else None
    rows: list[FileRow] = []

    def add(title: str, point: Point | None, label: str, proof: str) -> None:
        row: FileRow = {"Scenario": title}
        row[with_unit(names.FINISH_TIME, case.time_unit)] = to_json(point.makespan) if point else None
        if clock_time(case.start, case.time_unit, 0):
            row["Finished"] = clock_time(case.start, case.time_unit, point.makespan) if point else None
        row[with_unit(names.TRANSPORT_COST, case.currency)] = to_json(point.cost) if point else None
        if before:
            saved = to_json(time_saved(case, point, before)) if point else None
            row[with_unit("Time saved", working_unit(case))] = saved
            row[with_unit("Cost saved", case.currency)] = to_json(before.cost - point.cost) if point else None
        rows.append(row | {"Status": label, "What is proven": proof})

    for result in results:
        title, label, proof = names.TITLES[result.scenario], status_label(result), status_detail(case, result)
        if isinstance(result, Outcome) or not result.front:
            point = result.point if isinstance(result, Outcome) else None
            add(title, point, label, proof if point else f"{proof} {result.reason or ''}".strip())
            continue
        if picks := result.mechanism2:
            for name, plan in names.named_picks(picks).items():
                add(f"{title}: {name}", plan, *pick_status(picks))
        ends = {"Fastest plan": result.front[0], "Cheapest plan": result.front[-1]}
        for name, plan in (ends if len(result.front) > 1 else {"Fastest and cheapest plan": result.front[0]}).items():
            add(f"{title}: {name}", plan, label, _front_proof(result))
    return rows


def pick_status(picks: Mechanism2) -> tuple[str, str]:
    """The label of Mechanism 2's plans, and what is proven of them."""
    if picks.status is Status.OPTIMAL:
        return "Proven optimal", "Of the plans that leave neither party worse off, none suits the picker better."
    return "Not proven best", "The plan is checked and leaves neither party worse off, but a better one may exist."


def _front_proof(coordination: Coordination) -> str:
    if coordination.status is Status.OPTIMAL:
        return "An end of the front, which is proven complete."
    return "The plan is checked, but a better one may exist."


def trip_rows(case: InterstageCase, plan: Plan) -> list[FileRow]:
    return _with_dates(trip_table(case, plan, clock=True))


def _with_dates(rows: Sequence[Mapping[str, str | int | float | None]]) -> list[FileRow]:
    """Clock times as dates that a spreadsheet can compute with."""
    return [
        {
            title: datetime.fromisoformat(value) if title in _MOMENTS and value and isinstance(value, str) else value
            for title, value in row.items()
        }
        for row in rows
    ]


def order_rows(case: InterstageCase, plan: Plan) -> list[FileRow]:
    """The timetable of the orders, each with the kind of vehicle that it rides."""
    modes: dict[object, str] = {number: trip.mode.capitalize() for number, trip in enumerate(plan.trips, 1)}
    return [
        {"Order": row["Order"], "Trip": row["Trip"], "Vehicle": modes[row["Trip"]], **row}
        for row in _with_dates(order_table(case, plan, clock=True))
    ]


def front_rows(case: InterstageCase, coordination: Coordination) -> list[FileRow]:
    rows = _with_dates(front_table(case, coordination.front, coordination.mechanism2, clock=True))
    return [{**row, "Sequence": ", ".join(plan.sequence)} for row, plan in zip(rows, coordination.front, strict=True)]


def result_rows(case: InterstageCase, result: Result) -> list[FileRow]:
    if isinstance(result, Coordination):
        rows = front_rows(case, result) if result.front else []
    else:
        rows = order_rows(case, result.plan) if result.plan else []
    return [row | {"Status": status_label(result)} for row in rows]
