"""What a chart says when the pointer rests on something."""

from collections.abc import Sequence

from scheduling.charts.style import escape
from scheduling.common.case import Case, Departure
from scheduling.interstage.case import InterstageCase, has_sizes
from scheduling.interstage.plan import Plan, Point
from scheduling.interstage.timeline import OrderTimes, terms_of
from scheduling.wording import due_dates, loads, names, units

_LONGEST_LINE = 70


def orders(case: InterstageCase, run: Sequence[OrderTimes]) -> str:
    """One order, or neighbours on one trip."""
    first, last = run[0], run[-1]
    title, due = f"{len(run)} orders, {first.id} to {last.id}", []
    ride = [f"On trip {first.trip + 1} {units.period(case, first.departs, first.arrives)}"]
    if len(run) == 1:
        title = f"Order {first.id}" + (f": {loads.amount(case, first.load)}" if has_sizes(case) else "")
        if len(first.trips) > 1:
            ride = [f"Split over trips {', '.join(str(it + 1) for it in first.trips)}", f"Last part o{ride[0][1:]}"]
        if first.due is not None:
            due = [f"Due {units.instant(case, first.due, is_due=True)}: {due_dates.margin(case, first)}"]
    made, finished = units.period(case, first.m1_start, last.m1_end), units.period(case, first.m2_start, last.m2_end)
    return card(title, f"Made {made}", *ride, f"Finished {finished}", *due)


def trip(case: InterstageCase, plan: Plan, index: int) -> str:
    it = plan.trips[index]
    terms = terms_of(case, it.mode)
    sizes = {order.id: order.size for order in case.orders} if it.loads else {}
    return card(
        f"Trip {index + 1}: {it.mode}, price {units.money(case, terms.cost)}",
        f"On the road {units.period(case, it.departs, it.departs + terms.travel)}",
        *([f"Carries {loads.load(case, it)}"] if it.loads else []),
        f"{units.count(len(it.orders), 'order')}: {loads.cargo(it, sizes)}",
    )


def departure(case: Case, it: Departure) -> str:
    vehicles = "Any number of vehicles" if it.vehicles is None else units.count(it.vehicles, "vehicle")
    return card(f"Departure at {units.instant(case, it.time)}", vehicles)


def unused(case: Case, departure: Departure, used: int) -> str:
    spare = "All vehicles" if departure.vehicles is None else units.count(departure.vehicles - used, "vehicle")
    return card(f"Departure at {units.instant(case, departure.time)}", f"{spare} unused")


def point(case: InterstageCase, title: str, point: Point, *more: str) -> str:
    time, cost = units.instant(case, point.makespan), units.money(case, point.cost)
    return card(title, f"{names.FINISH_TIME} {time}", f"{names.TRANSPORT_COST} {cost}", *more)


def card(*lines: str) -> str:
    title, *rest = (escape(names.shorten(line, _LONGEST_LINE)) for line in lines)
    return "<br>".join([f"<b>{title}</b>", *rest])
