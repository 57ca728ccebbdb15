"""One plan of the packaging plant in plain words and tables."""

from collections import Counter
from itertools import pairwise

from scheduling.common.numbers import Number, to_json
from scheduling.outbound.model import SEPARATE, Result
from scheduling.outbound.routing.case import RoutingCase
from scheduling.outbound.routing.plan import RoutingPlan
from scheduling.wording import names, units
from scheduling.wording.outbound.model import KeyFigure, Wording
from scheduling.wording.tables import Row, moment_cells

SETUP_COST, TOTAL_COST = "Setup cost", "Total cost"

METHOD = """\
The manufacturer makes the orders on several machines, and may split an order between them. Changing a machine from one
order to the next is a **setup**, whose time and cost depend on both orders. The 3PL drives the orders to the customers
on **routes** with one or more drops, and must start unloading each order inside its **window**. A route costs the
dearest direct price among its customers, plus a charge for each change of customer.

1. **Separate.** The manufacturer finds the cheapest setups with which a direct trip would reach each window. Of equally
   cheap schedules it prefers early completions. The 3PL then finds the cheapest routes for that schedule.
2. **Coordinated.** The two choose the schedule and the routes together, for the least total cost. A dearer setup can
   pay off, if it has an order ready in time to share a vehicle.
3. A **payment** makes good the extra cost of one party out of the saving of the other.

The model is that of Fu (2014, chapter 6).

**Reading the charts.** An order has the colour of its route: on the machines, on the road and in the drawing. Setups
are hatched. A vehicle drives along the solid line, waits along the dotted one, and unloads at the bar, which starts
inside the order's grey window. The way back to the plant is not planned.
"""


def route_of(plan: RoutingPlan) -> dict[str, int]:
    """The index of each order's route."""
    return {drop.order: index for index, route in enumerate(plan.routes) for drop in route.drops}


def stops(case: RoutingCase, plan: RoutingPlan) -> list[list[str]]:
    """The customers of each route in turn. Several orders in a row for one customer are one stop."""
    customer = {order.id: order.customer for order in case.orders}
    visits = [[customer[drop.order] for drop in route.drops] for route in plan.routes]
    return [[first, *(b for a, b in pairwise([first, *rest]) if a != b)] for first, *rest in visits]


def loads(case: RoutingCase, plan: RoutingPlan) -> list[tuple[Number, Number]]:
    """The pallets on each route, and the room for them."""
    pallets = {order.id: order.pallets for order in case.orders}
    room = {vehicle.id: vehicle.capacity for vehicle in case.vehicles}
    return [(sum(pallets[drop.order] for drop in route.drops), room[route.vehicle]) for route in plan.routes]


def load_text(load: tuple[Number, Number]) -> str:
    return f"{units.number(load[0])} of {units.count(load[1], 'pallet')}"


def setup_time(plan: RoutingPlan) -> Number:
    return sum(part.start - part.setup_start for part in plan.parts)


def outline(case: RoutingCase, plan: RoutingPlan) -> str:
    return (
        f"setups {units.money(case, plan.setup_cost)} + transport {units.money(case, plan.transport_cost)} = "
        f"{units.money(case, plan.value)}"
    )


def route_outline(case: RoutingCase, plan: RoutingPlan) -> str:
    return f"{units.count(len(plan.routes), 'route')}, costing {units.money(case, plan.transport_cost)}"


def figures(case: RoutingCase, plan: RoutingPlan) -> list[KeyFigure]:
    return [
        KeyFigure(TOTAL_COST, units.money(case, plan.value), f"for {units.count(len(case.orders), 'order')}"),
        KeyFigure(
            SETUP_COST,
            units.money(case, plan.setup_cost),
            f"{units.duration(case, setup_time(plan))} of setups",
            "What the manufacturer pays to change its machines from one order to the next.",
        ),
        KeyFigure(
            names.TRANSPORT_COST,
            units.money(case, plan.transport_cost),
            units.count(len(plan.routes), "route"),
            "What the 3PL pays for all routes.",
        ),
    ]


def _finding(case: RoutingCase, plan: RoutingPlan, result: Result[RoutingPlan]) -> str:
    return (
        f"Planning {'separately' if result.scenario == SEPARATE else 'together'} costs "
        f"{units.money(case, plan.value)}: {units.money(case, plan.setup_cost)} for setups and "
        f"{units.money(case, plan.transport_cost)} for {units.count(len(plan.routes), 'route')}."
    )


def _tables(case: RoutingCase, plan: RoutingPlan, clock: bool) -> dict[str, list[Row]]:
    orders, carried = {order.id: order for order in case.orders}, route_of(plan)
    cells = moment_cells(case, max(order.window[1] for order in case.orders), clock)
    routes: list[Row] = [
        {
            "Route": number,
            "Vehicle": route.vehicle,
            **cells({"Leaves": route.departs}),
            "Pallets": " of ".join(map(units.number, load)),
            units.with_unit("Price", case.currency): to_json(route.cost),
            "Customers": ", ".join(visited),
            "Orders": ", ".join(drop.order for drop in route.drops),
        }
        for number, (route, load, visited) in enumerate(
            zip(plan.routes, loads(case, plan), stops(case, plan), strict=True), 1
        )
    ]
    count = Counter(part.order for part in plan.parts)
    production: list[Row] = [
        {
            "Machine": part.machine,
            "Order": part.order,
            "Items": part.quantity,
            **({"Parts of the order": count[part.order]} if len(plan.parts) > len(orders) else {}),
            **cells({"Setup starts": part.setup_start, "Started": part.start, "Made": part.end}),
            units.with_unit(SETUP_COST, case.currency): to_json(case.setup_cost * (part.start - part.setup_start)),
            "Route": carried[part.order] + 1,
        }
        for part in plan.parts
    ]
    made = {part.order: part.end for part in sorted(plan.parts, key=lambda part: part.end)}
    deliveries: list[Row] = []
    for number, route in enumerate(plan.routes, 1):
        for drop in route.drops:
            order = orders[drop.order]
            times = {"Made": made[order.id], "Leaves": route.departs, "Arrives": drop.arrives}
            times |= {"Unloading starts": drop.unloads, "Window opens": order.window[0]}
            times |= {"Window closes": order.window[1]}
            deliveries.append({"Order": order.id, "Customer": order.customer, "Route": number, **cells(times)})
    return {"Routes": routes, "Production": production, "Orders": deliveries}


WORDING = Wording(
    {"setup_cost": SETUP_COST, "transport_cost": names.TRANSPORT_COST, "total": TOTAL_COST}, _finding, figures, _tables
)
