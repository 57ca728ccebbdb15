"""Changes that give a plan to a case without one, for a page to offer in one click."""

import threading
from dataclasses import dataclass

from scheduling.common.control import Control
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, has_due_dates
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.leeway import LateOrder, Leeway
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Scenario
from scheduling.interstage.timeline import timeline


@dataclass(frozen=True)
class Cure:
    """A changed `case` in which the scenario has a plan. Call its `amount` the least only if `is_least`."""

    case: InterstageCase
    amount: Number
    is_least: bool


def least_extension(
    case: InterstageCase,
    scenario: Scenario | str = Scenario.MANUFACTURER_DOMINATES,
    *,
    time_limit: float = 2.0,
    stop: threading.Event | None = None,
) -> Cure | None:
    """All due dates later by one amount of elapsed time; `None` if no extension was found to help.

    What cures the manufacturer's scenario cures all four.
    """
    if not has_due_dates(case):
        return None
    with Control(time_limit, stop) as control:
        found = Leeway(Encoding(case), Scenario(scenario)).extension(control)
    if found is None:
        return None
    orders = [order if order.due is None else order.replace(due=order.due + found.amount) for order in case.orders]
    return Cure(case.replace(orders=orders), found.amount, found.is_least)


def least_promise(
    case: InterstageCase,
    scenario: Scenario | str = Scenario.MANUFACTURER_DOMINATES,
    *,
    time_limit: float = 2.0,
    stop: threading.Event | None = None,
) -> Cure | None:
    """The shortest promise that keeps the due dates; `None` if none was found, or if the scenario has no promise."""
    if Scenario(scenario) is Scenario.COORDINATE:
        return None
    with Control(time_limit, stop) as control:
        found = Leeway(Encoding(case), Scenario(scenario)).promise(control)
    return Cure(case.replace(responsiveness=found.amount), found.amount, found.is_least) if found else None


def without_due_dates(case: InterstageCase) -> InterstageCase | None:
    """`None` if it has none. The promise or the timetable may still leave the changed case without a plan."""
    return case.replace(orders=[order.replace(due=None) for order in case.orders]) if has_due_dates(case) else None


def late_orders(case: InterstageCase, plan: Plan) -> list[LateOrder]:
    """The orders that a plan finishes after their due dates in `case`, in the plan's sequence."""
    dates = {order.id: order.due for order in case.orders if order.due is not None}
    rows = timeline(case, plan)
    return [LateOrder(row.id, dates[row.id], row.m2_end) for row in rows if row.m2_end > dates.get(row.id, row.m2_end)]
