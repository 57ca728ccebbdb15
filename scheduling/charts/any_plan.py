"""One way to draw the plan of any model."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scheduling.charts import interstage as schedule
from scheduling.charts.canvas import Period
from scheduling.charts.outbound import deadlines, rounds, routing, timetable
from scheduling.charts.style import Figure
from scheduling.common.case import Case
from scheduling.common.errors import InvalidInputError
from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.outbound.model import OutboundPlan


class _Drawing(NamedTuple):
    gantt: Callable[[Any, Any, Number, Period | None], Figure]
    horizon: Callable[[Any, Any], Number]


_OUTBOUND = {
    "deadlines": _Drawing(deadlines.gantt, deadlines.horizon),
    "timetable": _Drawing(timetable.gantt, timetable.horizon),
    "rounds": _Drawing(rounds.gantt, rounds.horizon),
    "routing": _Drawing(routing.gantt, routing.horizon),
}


def gantt(
    case: Case,
    plan: Plan | OutboundPlan,
    *,
    until: Number = 0,
    period: Period | None = None,
    moment: Number | None = None,
    transport: bool = True,
) -> Figure:
    """The plan of any model over time. An order has its trip's colour wherever it is.

    Give charts that are compared the same `until`, the latest of their ends, and they share a time axis. `period` draws
    only the time between two moments, with the names that then fit.

    Two options are for interstage plans only. `moment` draws a line at that time, with the number of orders in each
    row. Without `transport` the rows of the vehicles are left out.
    """
    if isinstance(case, InterstageCase) != isinstance(plan, Plan):
        raise InvalidInputError.at("plan", f'expected a plan of the model "{case.model}", like the case')
    if isinstance(case, InterstageCase) and isinstance(plan, Plan):
        return schedule.gantt(case, plan, until=until, period=period, moment=moment, transport=transport)
    if moment is not None or not transport:
        raise InvalidInputError.at("transport" if moment is None else "moment", "only an interstage chart takes it")
    return _OUTBOUND[case.model].gantt(case, plan, until, period)


def horizon(case: Case, plan: OutboundPlan) -> Number:
    """Where the chart of an outbound plan ends."""
    return _OUTBOUND[case.model].horizon(case, plan)
