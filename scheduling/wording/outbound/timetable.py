"""Timetabled shipping in plain words: who is late, and what fewer vehicles would mean."""

from collections.abc import Sequence

from scheduling.common.numbers import Number, share, to_json
from scheduling.common.status import Status
from scheduling.outbound.model import Result
from scheduling.outbound.timetable.case import TimetableCase
from scheduling.outbound.timetable.plan import TimetablePlan
from scheduling.wording import units
from scheduling.wording.outbound.model import KeyFigure, Wording
from scheduling.wording.tables import Row, moment_cells

LATE_WEIGHT = "Late weight"

METHOD = """\
One machine makes the orders, and vehicles leave only at the times of a timetable. Every order must ship. It is **late**
if its vehicle leaves after its due date, by however little.

1. An order's **weight** says how much it matters that it is on time: a penalty, a margin, or 1 for every order.
2. The plan has the least **late weight**, the sum of the weights of the late orders.
3. Of all such plans, it uses the fewest **vehicles**.

The model is that of Li and Li (2015). The trade-off asks the same question with fewer and fewer vehicles.

**Reading the chart.** An order has the colour of its departure. A late order is hatched, and has a cross where it
leaves. With many orders the lines are shared or thin: zoom to a period to see the names.
"""


def cargoes(plan: TimetablePlan) -> list[list[str]]:
    """The orders of each shipment."""
    orders: list[list[str]] = [[] for _ in plan.shipments]
    for job in plan.jobs:
        orders[job.shipment].append(job.order)
    return orders


def proof(result: Result[TimetablePlan]) -> str:
    """What exactly is proven about a plan; empty where there is none."""
    if result.plan is None or result.bound is None:
        return ""
    if result.status is Status.OPTIMAL:
        return "No plan has less late weight, and none with the same late weight uses fewer vehicles."
    if result.bound == result.plan.late_weight:
        return "No plan has less late weight, but one with fewer vehicles may exist."
    return (
        f"The plan is checked, but a better one may exist. None has a late weight below {units.number(result.bound)}."
    )


def efficient(plans: Sequence[TimetablePlan]) -> list[TimetablePlan]:
    """The plans that no other beats on both figures, by rising vehicles. Of equals, the first is kept."""
    kept: list[TimetablePlan] = []
    for plan in sorted(plans, key=lambda plan: (plan.vehicles, plan.late_weight)):
        if not kept or plan.late_weight < kept[-1].late_weight:
            kept.append(plan)
    return kept


def trade_off_finding(plans: Sequence[TimetablePlan], *, is_proven: bool) -> str:
    """`plans` are as `efficient` gives them."""
    fewest, best = plans[0], plans[-1]
    vehicles = units.count(fewest.vehicles, "vehicle")
    if fewest.vehicles == best.vehicles:
        if is_proven:
            return f"There is nothing to trade: no plan ships every order with fewer than {vehicles}."
        return f"No plan with fewer than {vehicles} has been found so far."
    return (
        f"Every order can ship with {vehicles} instead of {best.vehicles:,}, but the late weight "
        f"{'' if is_proven else 'of the plans found so far '}then rises from {units.number(best.late_weight)} to "
        f"{units.number(fewest.late_weight)}."
    )


def trade_off_table(plans: Sequence[TimetablePlan]) -> list[Row]:
    return [
        {"Vehicles": plan.vehicles, LATE_WEIGHT: to_json(plan.late_weight), "Late orders": late_orders(plan)}
        for plan in plans
    ]


def late_orders(plan: TimetablePlan) -> int:
    return sum(job.late for job in plan.jobs)


def lateness(plan: TimetablePlan) -> str:
    return f"{units.count(late_orders(plan), 'late order')}, late weight {units.number(plan.late_weight)}"


def outline(plan: TimetablePlan) -> str:
    return f"{units.count(plan.vehicles, 'vehicle')}, late weight {units.number(plan.late_weight)}"


def _finding(case: TimetableCase, plan: TimetablePlan, result: Result[TimetablePlan]) -> str:
    is_proven, late = result.status is Status.OPTIMAL, late_orders(plan)
    vehicles = units.count(plan.vehicles, "vehicle")
    if not late:
        return f"Every order ships on time, with {vehicles}{', the fewest that can do it' if is_proven else ''}."
    return (
        f"{'The best plan' if is_proven else 'The best plan found so far'} ships {late:,} of "
        f"{units.count(len(case.orders), 'order')} late, with a late weight of {units.number(plan.late_weight)}, "
        f"and uses {vehicles}."
    )


def figures(case: TimetableCase, plan: TimetablePlan) -> list[KeyFigure]:
    weight = sum(order.weight for order in case.orders)
    offered = [departure.vehicles for departure in case.departures]
    fleet = "with no limit" if None in offered else f"of {sum(filter(None, offered)):,} in the timetable"
    return [
        KeyFigure("Late orders", f"{late_orders(plan):,}", f"of {len(case.orders):,}"),
        KeyFigure(
            LATE_WEIGHT,
            units.number(plan.late_weight),
            f"{units.percent(share(plan.late_weight, weight))} of all weight",
            "The sum of the weights of the late orders.",
        ),
        KeyFigure("Vehicles", f"{plan.vehicles:,}", fleet),
        KeyFigure("Departures used", f"{len(plan.shipments):,}", f"of {len(case.departures):,}"),
    ]


def _tables(case: TimetableCase, plan: TimetablePlan, clock: bool) -> dict[str, list[Row]]:
    orders = {order.id: order for order in case.orders}
    latest = max(plan.shipments[-1].departs, *(order.due or 0 for order in case.orders))
    cells, late = moment_cells(case, latest, clock), {job.order for job in plan.jobs if job.late}
    departures: list[Row] = [
        {
            "Departure": number,
            **cells({"Leaves": shipment.departs}),
            "Vehicles": shipment.vehicles,
            "Load": f"{len(cargo)}" + (f" of {case.capacity * shipment.vehicles}" if case.capacity else ""),
            "Late orders": len(late.intersection(cargo)),
            "Orders": ", ".join(cargo),
        }
        for number, (shipment, cargo) in enumerate(zip(plan.shipments, cargoes(plan), strict=True), 1)
    ]
    work: list[Row] = []
    for job in plan.jobs:
        order = orders[job.order]
        times: dict[str, Number] = {"Started": job.start, "Made": job.end}
        work.append(
            {
                "Order": order.id,
                "Status": "Late" if job.late else "On time",
                "Weight": to_json(order.weight),
                "Departure": job.shipment + 1,
                **cells({**times, "Leaves": plan.shipments[job.shipment].departs}),
                **(dict.fromkeys(cells({"Due": 0}), "") if order.due is None else cells({"Due": order.due})),
            }
        )
    return {"Departures": departures, "Orders": work}


WORDING = Wording({"late_weight": LATE_WEIGHT, "vehicles": "Vehicles"}, _finding, figures, _tables)
