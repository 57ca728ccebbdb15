"""The terms that the parties sign."""

from collections.abc import Iterator
from datetime import date

from scheduling.common.clock import clock_time
from scheduling.files.brief.findings import Findings
from scheduling.files.cases.original_dates import as_first_dated
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import timeline
from scheduling.wording import deal, due_dates, findings, units


def dated(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def period(case: InterstageCase, plan: Plan) -> str:
    orders = units.count(len(case.orders), "order")
    if case.start and (end := clock_time(case.start, case.time_unit, plan.makespan)):
        first, last = (f"{it:%a} {it.day} {it:%b %Y, %H:%M}" for it in (case.start, end))
        return f"{orders}, from {first} to {last}."
    return f"{orders}, over {units.duration(case, plan.makespan)} from the start of work."


def terms(found: Findings, plan: Plan) -> Iterator[tuple[str, str]]:
    case, (maker, carrier) = found.case, map(deal.capital, found.parties)
    yield "Period", period(case, plan)
    yield "Payment", _payment(found)
    yield (
        "Commitments",
        f"{maker} works in the sequence listed in this brief and has each load ready on time. "
        f"{carrier} runs the {findings.trip_mix(plan)} listed, and bears the cost.",
    )
    if case.responsiveness is not None:
        took = [order.arrives - order.m1_end for order in timeline(case, plan)]
        promise = f"delivery within {units.duration(case, case.responsiveness)} of an order being made"
        text = f"Kept: {promise}."
        if late := sum(it > case.responsiveness for it in took):
            text = (
                f"Dropped: {promise}. {late:,} of {units.count(len(took), 'order')} "
                f"{'takes' if late == 1 else 'take'} longer, at most {units.duration(case, max(took))}."
            )
        yield "Delivery promise", text
    first_dated = as_first_dated(case)
    dates = due_dates.verdict_as_first_dated(case, first_dated, plan) if first_dated else due_dates.verdict(case, plan)
    if dates:
        yield "Due dates", dates


def _payment(found: Findings) -> str:
    paid = found.deal.payment if found.deal else 0
    if not paid:
        return "None. The freight price does not change."
    how = "separately from" if paid > 0 else "on top of"
    return f"{deal.capital(deal.payment(found.case, paid))} once, {how} the freight price, which does not change."
