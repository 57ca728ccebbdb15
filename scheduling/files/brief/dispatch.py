"""The 3PL's dispatch list and each plant's sequence. They hold no money, and no other party's work."""

from datetime import date
from typing import NamedTuple

from scheduling.common.case import day_and_hour
from scheduling.common.numbers import Number
from scheduling.files.brief import terms
from scheduling.files.brief.cash import party_titles
from scheduling.files.brief.findings import findings_of
from scheduling.files.brief.rendering import render
from scheduling.files.brief.trips import Row, trip_rows, when
from scheduling.interstage.case import InterstageCase, has_due_dates, has_sizes
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Coordination, Outcome
from scheduling.interstage.timeline import OrderTimes, timeline
from scheduling.wording import findings, loads, units


class _Sheet(NamedTuple):
    title: str
    note: str
    rows: list[Row]


def dispatch_html(
    case: InterstageCase,
    coordination: Coordination,
    benchmark: Outcome | Plan,
    *,
    assumed_time_value: Number | None = None,
    today: date | None = None,
) -> bytes:
    """The lists for the plan of the brief that has the same arguments."""
    found = findings_of(case, coordination, benchmark, assumed_time_value)
    plan = found.plan or found.plan_before
    cautions = ["These lists replace those of an earlier agreement."] if found.stale else []
    if found.is_plan_assumed:
        cautions.append("The plan rests on values that nobody has confirmed. Check them in the brief before you start.")
    return render(
        "dispatch",
        case=case,
        date=terms.dated(today or date.today()),
        sheets=_sheets(case, plan) if plan else [],
        cautions=cautions,
    )


def _sheets(case: InterstageCase, plan: Plan) -> list[_Sheet]:
    first, second = case.names.m1 or "M1", case.names.m2 or "M2"
    clock = "" if day_and_hour(case, plan.makespan) else " Times count from the start of work."
    route = f"{findings.trip_mix(plan)} from {first} to {second}.{clock}"
    work, orders = f"{units.count(len(case.orders), 'order')}, in this sequence.{clock}", timeline(case, plan)
    made = [_made(case, plan, order) for order in orders]
    finished = [_finished(case, order) for order in orders]
    return [
        _Sheet(f"Dispatch list for {party_titles(case)[1]}", route, trip_rows(case, plan, for_dispatch=True)),
        *(
            _Sheet(f"Sequence for {plant}", work, [{"No.": str(at)} | row for at, row in enumerate(rows, 1)])
            for plant, rows in ((first, made), (second, finished))
        ),
    ]


def _made(case: InterstageCase, plan: Plan, order: OrderTimes) -> Row:
    leaves = when(case, min(plan.trips[at].departs for at in order.trips))
    times = {"Start": when(case, order.m1_start), "Ready": when(case, order.m1_end)}
    return _order(case, order) | times | {"Trip": _trip_numbers(order), "Leaves": leaves}


def _finished(case: InterstageCase, order: OrderTimes) -> Row:
    moments = {"Arrives": order.arrives, "Start": order.m2_start, "Finish": order.m2_end}
    row = _order(case, order) | {"Trip": _trip_numbers(order)} | {key: when(case, it) for key, it in moments.items()}
    if has_due_dates(case):
        row["Due"] = "" if order.due is None else when(case, order.due, is_due=True)
    return row


def _order(case: InterstageCase, order: OrderTimes) -> Row:
    return {"Order": order.id, **({"Size": loads.amount(case, order.load)} if has_sizes(case) else {})}


def _trip_numbers(order: OrderTimes) -> str:
    return ", ".join(str(at + 1) for at in order.trips)
