"""Delivery rounds in plain words, beside the simple rules that a dispatcher might follow."""

from collections.abc import Mapping
from fractions import Fraction

from scheduling.common.numbers import Number, share, to_json
from scheduling.common.status import Status
from scheduling.outbound.model import Result
from scheduling.outbound.rounds.case import RoundsCase
from scheduling.outbound.rounds.plan import RoundsPlan
from scheduling.wording import units
from scheduling.wording.outbound.model import KeyFigure, Wording
from scheduling.wording.tables import Row, moment_cells
from scheduling.wording.variants import Cell

LEAVE_FULL, LEAVE_AT_ONCE = "Always leave full", "Always leave at once"

_OBJECTIVES = {
    "total_delivery": ("Total delivery time", "The sum of the times at which the orders reach their sites."),
    "weighted_delivery": ("Weighted delivery time", "The sum of each order's time of delivery times its weight."),
    "weighted_tardiness": ("Weighted lateness", "The sum of each order's time past its due date times its weight."),
    "weighted_late": ("Late weight", "The sum of the weights of the orders delivered after their due dates."),
}

METHOD = """\
One machine makes the orders in the sequence given, and one vehicle delivers them in that same sequence. The only choice
is where one **round** ends and the next begins. A round leaves once its last order is made and the vehicle is back.

- **Always leave full** waits until the vehicle is full. It drives least often, but the first orders wait for the last.
- **Always leave at once** goes as soon as an order is ready, with all that are ready and fit. Nothing waits for a load,
  but the vehicle may be away when the next order is made.
- **The best rounds** weigh every way to cut the sequence, by the objective that the case names.

The model is that of Cheref, Agnetis, Artigues and Billaut (2016).

**Reading the chart.** An order has the colour of its round. It is made, waits along the dotted line, rides along the
solid one and is delivered at the dot, or at a cross if that is after its due date. With many orders the lines are
shared or thin: zoom to a period to see the names.
"""


def objective_name(case: RoundsCase) -> str:
    return _OBJECTIVES[case.objective][0]


def objective_text(case: RoundsCase, value: Number) -> str:
    return units.time(case, value) if case.objective == "total_delivery" else units.number(value)


def late_orders(case: RoundsCase, plan: RoundsPlan) -> set[str]:
    pairs = zip(case.orders, plan.deliveries, strict=True)
    return {order.id for order, delivery in pairs if order.due is not None and delivery.delivered > order.due}


def outline(case: RoundsCase, plan: RoundsPlan) -> str:
    value = objective_text(case, plan.objective)
    return f"{units.count(len(plan.rounds), 'round')}, {objective_name(case).lower()} {value}"


def comparison(case: RoundsCase, result: Result[RoundsPlan], rules: Mapping[str, RoundsPlan]) -> str:
    """The finding, with how it compares with each rule."""
    if (plan := result.plan) is None:
        return WORDING.finding(case, result)
    parts = []
    for title, other in rules.items():
        rule, saved = title.lower().replace("leave", "leaving"), other.objective - plan.objective
        if not saved:
            parts.append(f"the same as {rule}")
        elif saved < 0:
            parts.append(f"more than {rule}")
        elif not plan.objective:
            parts.append(f"down from {objective_text(case, other.objective)} for {rule}")
        else:
            parts.append(f"{units.percent(share(saved, other.objective))} less than {rule}")
    return f"{_finding(case, plan, result).removesuffix('.')}: {', and '.join(parts)}."


def comparison_rows(case: RoundsCase, best: RoundsPlan, rules: Mapping[str, RoundsPlan]) -> dict[str, list[Cell]]:
    """A column for the best plan, then one for each rule."""
    columns = [figures(case, plan) for plan in (best, *rules.values())]
    rows = {row[0].label: [Cell(figure.text) for figure in row] for row in zip(*columns, strict=True)}
    first = rows[objective_name(case)] = [Cell(objective_text(case, best.objective), stands_out=True)]
    for plan in rules.values():
        more = plan.objective - best.objective
        changes = ((f"{objective_text(case, max(more, -more))} {'more' if more > 0 else 'less'}", more < 0),)
        first.append(Cell(objective_text(case, plan.objective), changes=changes if more else ()))
    return rows


def _finding(case: RoundsCase, plan: RoundsPlan, result: Result[RoundsPlan]) -> str:
    return (
        f"The best plan {'' if result.status is Status.OPTIMAL else 'found so far '}drives "
        f"{units.count(len(plan.rounds), 'round')}, for a {objective_name(case).lower()} of "
        f"{objective_text(case, plan.objective)}."
    )


def figures(case: RoundsCase, plan: RoundsPlan) -> list[KeyFigure]:
    name, meaning = _OBJECTIVES[case.objective]
    count, times = len(case.orders), [delivery.delivered for delivery in plan.deliveries]
    load = units.number(round(count / len(plan.rounds), 1)) + (f" of {case.capacity:,}" if case.capacity else "")
    shown = [
        KeyFigure(name, objective_text(case, plan.objective), "the objective", meaning),
        KeyFigure("Rounds", f"{len(plan.rounds):,}", f"average load {load}"),
        KeyFigure(
            "Average delivery",
            units.time(case, round(Fraction(sum(times), count), 1)),
            f"the last at {units.time(case, max(times))}",
            "When an order reaches its site, counted from the start of the plan.",
        ),
    ]
    if any(order.due is not None for order in case.orders):
        shown.append(KeyFigure("Late orders", f"{len(late_orders(case, plan)):,}", f"of {count:,}"))
    return shown


def _tables(case: RoundsCase, plan: RoundsPlan, clock: bool) -> dict[str, list[Row]]:
    dues = {order.id: order.due for order in case.orders if order.due is not None}
    cells, late = moment_cells(case, max([plan.rounds[-1].back, *dues.values()]), clock), late_orders(case, plan)
    rounds: list[Row] = []
    orders: list[Row] = []
    for number, tour in enumerate(plan.rounds, 1):
        rounds.append(
            {
                "Round": number,
                **cells({"Leaves": tour.departs, "Last delivery": tour.deliveries[-1].delivered, "Back": tour.back}),
                "Load": f"{len(tour.deliveries)}" + (f" of {case.capacity}" if case.capacity else ""),
                "Orders": ", ".join(delivery.order for delivery in tour.deliveries),
            }
        )
        for it in tour.deliveries:
            times = {"Started": it.start, "Made": it.end, "Leaves": tour.departs, "Delivered": it.delivered}
            row: Row = {"Order": it.order, "Round": number, **cells(times)}
            if dues:
                row |= cells({"Due": dues[it.order]}) if it.order in dues else dict.fromkeys(cells({"Due": 0}), "")
                row["Status"] = "Late" if it.order in late else "On time"
            orders.append({**row, "Adds to the objective": to_json(it.cost)})
    return {"Rounds": rounds, "Orders": orders}


WORDING = Wording({"objective": "Objective"}, _finding, figures, _tables)
