"""One way to draw the plan of any model."""

from collections.abc import Callable
from inspect import signature
from typing import Any

from scheduling.charts.canvas import Period
from scheduling.charts.style import Figure
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.interstage.plan import Plan
from scheduling.models import model_of, model_of_plan, own_part
from scheduling.outbound.model import OutboundPlan


def gantt(
    case: Case,
    plan: Plan | OutboundPlan,
    *,
    until: Number = 0,
    period: Period | None = None,
    moment: Number | None = None,
    transport: bool = True,
    fold: bool = False,
) -> Figure:
    """The plan of any model over time. An order has its trip's colour wherever it is.

    Give charts that are compared the same `until`, the latest of their ends, and they share a time axis. `period` draws
    only the time between two moments, with the names that then fit.

    Three options are for interstage plans only. `moment` draws a line at that time, with the number of orders in each
    row. Without `transport` the rows of the vehicles are left out. `fold` narrows the nights and weekends in which
    both plants are closed.
    """
    if model_of_plan(plan) is not model_of(case):
        raise InvalidInputError.at("plan", f'expected a plan of the model "{case.model}", like the case')
    draw: Callable[..., Figure] = _charts_of(case).gantt
    options = ({} if moment is None else {"moment": moment}) | ({} if transport else {"transport": False})
    options |= {"fold": True} if fold else {}
    for name in sorted(options.keys() - signature(draw).parameters.keys()):
        raise InvalidInputError.at(name, "only an interstage chart takes it")
    return draw(case, plan, until=until, period=period, **options)


def horizon(case: Case, plan: OutboundPlan) -> Number:
    """Where the chart of an outbound plan ends."""
    end: Number = _charts_of(case).horizon(case, plan)
    return end


def _charts_of(case: Case) -> Any:
    return own_part("scheduling.charts", case.model)
