"""What a chart says when the pointer rests on something."""

from collections.abc import Sequence

from scheduling.charts.style import escape
from scheduling.common.case import Case, Departure
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.timeline import OrderTimes, terms_of
from scheduling.wording import names, units

_LONGEST_LINE = 70


def orders(case: InterstageCase, run: Sequence[OrderTimes]) -> str:
    """One order, or neighbours on one trip."""
    first, last = run[0], run[-1]
    return card(
        f"Order {first.id}" if len(run) == 1 else f"{len(run)} orders, {first.id} to {last.id}",
        f"Made {units.period(case, first.m1_start, last.m1_end)}",
        f"On trip {first.trip + 1} {units.period(case, first.departs, first.arrives)}",
        f"Finished {units.period(case, first.m2_start, last.m2_end)}",
    )


def trip(case: InterstageCase, plan: Plan, index: int) -> str:
    it = plan.trips[index]
    terms = terms_of(case, it.mode)
    return card(
        f"Trip {index + 1}: {it.mode}, price {units.money(case, terms.cost)}",
        f"On the road {units.period(case, it.departs, it.departs + terms.travel)}",
        f"{units.count(len(it.orders), 'order')}: {', '.join(it.orders)}",
    )


def unused(case: Case, departure: Departure, used: int) -> str:
    spare = "All vehicles" if departure.vehicles is None else units.count(departure.vehicles - used, "vehicle")
    return card(f"Departure at {units.instant(case, departure.time)}", f"{spare} unused")


def point(case: InterstageCase, title: str, point: Point, *more: str) -> str:
    time, cost = units.instant(case, point.makespan), units.money(case, point.cost)
    return card(title, f"{names.FINISH_TIME} {time}", f"{names.TRANSPORT_COST} {cost}", *more)


def card(*lines: str) -> str:
    title, *rest = (escape(names.shorten(line, _LONGEST_LINE)) for line in lines)
    return "<br>".join([f"<b>{title}</b>", *rest])
