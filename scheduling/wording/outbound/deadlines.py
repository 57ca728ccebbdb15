"""Plans with deadlines in plain words: planning separately, planning together, and what splitting orders adds."""

from collections import Counter
from collections.abc import Mapping, Sequence

from scheduling.common.numbers import Number, share, to_json
from scheduling.common.status import Status
from scheduling.outbound.deadlines.case import DeadlinesCase
from scheduling.outbound.deadlines.plan import DeadlinesPlan
from scheduling.outbound.model import SEPARATE, Result
from scheduling.wording import deal, names, units
from scheduling.wording.outbound.model import KeyFigure, Wording
from scheduling.wording.status import status_label
from scheduling.wording.tables import Row, moment_cells
from scheduling.wording.variants import Cell

Found = Result[DeadlinesPlan] | None

WHOLE, INTERRUPTED, IN_PARTS = "Whole orders", "Work may be interrupted", "Parts may ship apart too"
_SPLITS = {WHOLE: (False, False), INTERRUPTED: (True, False), IN_PARTS: (True, True)}

METHOD = """\
One machine makes the orders. Each has a **window**: it cannot start before its release, and must leave on a trip by
its deadline. The 3PL has as many vehicles as it needs, and pays the same for every trip.

1. **Separate.** The manufacturer finds a schedule that keeps every deadline, with no thought of transport. The 3PL
   takes it as given, and groups the orders into the fewest trips.
2. **Coordinated.** The two choose the schedule and the trips together, so that orders which can share a vehicle are
   ready in time for it.
3. The manufacturer keeps its deadlines either way, so the whole saving is the 3PL's. It can pass on any part of it as a
   **payment** for the change of schedule.

Fu (2014, chapter 5) calls the three ways to split orders NSP-NSD, SP-NSD and SP-SD. A part of an order takes its share
of one place on a vehicle.

**Reading the chart.** An order has the colour of its trip. Its grey strip is its window, and the dotted line is its
wait for the vehicle. With many orders the lines are shared or thin: zoom to a period to see the names.
"""


def variants(case: DeadlinesCase) -> dict[str, DeadlinesCase]:
    """The case under each way to split orders. The case itself stands for its own way."""
    return {
        title: case if title == variant_of(case) else case.replace(split_production=work, split_delivery=delivery)
        for title, (work, delivery) in _SPLITS.items()
    }


def variant_of(case: DeadlinesCase) -> str:
    return WHOLE if not case.split_production else IN_PARTS if case.split_delivery else INTERRUPTED


def loads(plan: DeadlinesPlan) -> list[dict[str, Number]]:
    """For each trip, the share of each order on it."""
    trips: list[dict[str, Number]] = [{} for _ in plan.departures]
    for piece in plan.pieces:
        trips[piece.trip][piece.order] = trips[piece.trip].get(piece.order, 0) + piece.share
    return trips


def load_text(case: DeadlinesCase, load: Mapping[str, Number]) -> str:
    return units.number(sum(load.values())) + (f" of {case.capacity:,}" if case.capacity else "")


def cargo(load: Mapping[str, Number]) -> str:
    return ", ".join(order if part == 1 else f"{order} ({units.percent(float(part))})" for order, part in load.items())


def trips_and_cost(case: DeadlinesCase, plan: DeadlinesPlan) -> str:
    return f"{units.count(plan.value, 'trip')}, costing {units.money(case, plan.cost)}"


def comparison(case: DeadlinesCase, separate: Found, together: Result[DeadlinesPlan]) -> str:
    """What coordination saves."""
    before, after = separate.plan if separate else None, together.plan
    if before is None or after is None:
        return WORDING.finding(case, separate if separate and before else together)
    trips = units.count(before.value, "trip")
    if after.value >= before.value:
        if together.status is Status.OPTIMAL:
            return f"Coordination saves nothing here: planning separately takes {trips}, and no plan takes fewer."
        return f"No saving has been found so far: planning separately takes {trips}, and no plan found takes fewer."
    floor = "" if together.status is Status.OPTIMAL else "at least "
    saving = f", which saves {names.provider(case)} {floor}{units.money(case, before.cost - after.cost)}"
    return (
        f"Planning together keeps every deadline with {units.count(after.value, 'trip')} instead of {before.value:,}"
        f"{saving if case.trip_cost else ''}."
    )


def comparison_figures(case: DeadlinesCase, before: DeadlinesPlan, after: DeadlinesPlan) -> list[KeyFigure]:
    """The coordinated plan's figures against the separate plan's."""
    trips, cost, load = figures(case, after)
    if (fewer := before.value - after.value) <= 0:
        return [trips._replace(note="no fewer than separately"), cost, load]
    saving = before.cost - after.cost
    less = f"{units.money(case, saving)} less ({units.percent(share(saving, before.cost))})"
    shown = [
        trips._replace(note=f"{fewer:,} fewer than separately", is_good=True),
        cost._replace(note=less, is_good=True) if saving else cost,
        load._replace(note=f"{_mean_load(case, before)} separately"),
    ]
    meaning = "What the 3PL can pay for the change of schedule, with neither party worse off."
    payment = KeyFigure("Payment range", units.money_range(case, 0, saving), deal.payer(saving), meaning)
    return [*shown, payment] if saving else shown


def variants_finding(together: Mapping[str, Found]) -> str:
    """What splitting orders is worth, from the coordinated result of each variant."""
    trips = {title: it.plan.value for title, it in together.items() if it and it.plan}
    is_proven = all(it and it.status in (Status.OPTIMAL, Status.INFEASIBLE) for it in together.values())
    if not trips:
        return "Splitting orders does not make a plan possible." if is_proven else "No plan has been found so far."
    best = min(trips, key=trips.__getitem__)
    fewest = units.count(trips[best], "trip")
    if best == WHOLE:
        saves = "saves no trip" if is_proven else "has saved no trip so far"
        return f"Once the two plan together, splitting orders {saves}: whole orders take {fewest}."
    means = "Interrupting work" if best == INTERRUPTED else "Shipping orders in parts"
    if WHOLE not in trips:
        return f"{means} gives a plan with {fewest}, where whole orders give none{'' if is_proven else ' so far'}."
    found = "" if is_proven else ", as far as the search has come"
    return f"{means} brings the coordinated plan from {trips[WHOLE]:,} down to {fewest}{found}."


def variant_rows(case: DeadlinesCase, separate: Sequence[Found], together: Sequence[Found]) -> dict[str, list[Cell]]:
    """A column for each variant."""
    return {
        "An order is made": [Cell("in one go"), Cell("in pieces, if that helps"), Cell("in pieces, if that helps")],
        "and shipped": [Cell("on one trip"), Cell("on one trip"), Cell("on several trips, if that helps")],
        "Separate": [_outcome(case, result) for result in separate],
        "Coordinated": [_outcome(case, result) for result in together],
        "Coordination saves": [_saving(case, *pair) for pair in zip(separate, together, strict=True)],
    }


def _outcome(case: DeadlinesCase, result: Found) -> Cell:
    if result is None or result.plan is None:
        return Cell(status_label(result) if result else "No plan found yet")
    return Cell(trips_and_cost(case, result.plan), note="" if result.status is Status.OPTIMAL else status_label(result))


def _saving(case: DeadlinesCase, separate: Found, together: Found) -> Cell:
    if not (separate and separate.plan and together and together.plan):
        return Cell("\N{EN DASH}")
    is_proven = together.status is Status.OPTIMAL
    if (fewer := separate.plan.value - together.plan.value) <= 0:
        return Cell("nothing" if is_proven else "nothing so far")
    saving = f"{units.count(fewer, 'trip')}, worth {units.money(case, fewer * case.trip_cost)}"
    return Cell(saving if is_proven else f"at least {saving}", stands_out=True)


def _finding(case: DeadlinesCase, plan: DeadlinesPlan, result: Result[DeadlinesPlan]) -> str:
    how = "separately" if result.scenario == SEPARATE else "together"
    return f"Planning {how} keeps every deadline with {trips_and_cost(case, plan)}."


def _mean_load(case: DeadlinesCase, plan: DeadlinesPlan) -> str:
    return units.number(round(len(case.orders) / plan.value, 1)) + (f" of {case.capacity:,}" if case.capacity else "")


def figures(case: DeadlinesCase, plan: DeadlinesPlan) -> list[KeyFigure]:
    return [
        KeyFigure("Trips", f"{plan.value:,}", f"for {units.count(len(case.orders), 'order')}"),
        KeyFigure(
            names.TRANSPORT_COST,
            units.money(case, plan.cost),
            f"{units.money(case, case.trip_cost)} a trip",
            "What the 3PL pays for all trips.",
        ),
        KeyFigure("Average load", _mean_load(case, plan), "orders a trip"),
    ]


def _tables(case: DeadlinesCase, plan: DeadlinesPlan, clock: bool) -> dict[str, list[Row]]:
    orders = {order.id: order for order in case.orders}
    cells = moment_cells(case, max(order.deadline for order in case.orders), clock)
    trips: list[Row] = [
        {
            "Trip": number,
            **cells({"Leaves": departs}),
            "Load": load_text(case, load),
            units.with_unit("Price", case.currency): to_json(case.trip_cost),
            "Orders": cargo(load),
        }
        for number, (departs, load) in enumerate(zip(plan.departures, loads(plan), strict=True), 1)
    ]
    pieces, seen = Counter(piece.order for piece in plan.pieces), Counter[str]()
    work: list[Row] = []
    for piece in plan.pieces:
        order = orders[piece.order]
        seen[order.id] += 1
        part: Row = {"Piece": f"{seen[order.id]} of {pieces[order.id]}", "Share (%)": to_json(100 * piece.share)}
        times = {
            "Release": order.release,
            "Started": piece.start,
            "Made": piece.end,
            "Leaves": plan.departures[piece.trip],
            "Deadline": order.deadline,
        }
        is_split = len(plan.pieces) > len(orders)
        work.append({"Order": order.id, **(part if is_split else {}), "Trip": piece.trip + 1, **cells(times)})
    return {"Trips": trips, "Orders": work}


WORDING = Wording({"trips": "Trips", "cost": names.TRANSPORT_COST}, _finding, figures, _tables)
