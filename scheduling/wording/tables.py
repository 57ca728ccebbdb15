"""Plans as tables: one dictionary a row, keyed by column title, with numbers left as numbers.

With `clock`, a case that has a calendar gets its moments as text such as "2026-03-02 06:00", which sorts by time.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from scheduling.common.case import Case
from scheduling.common.clock import clock_time
from scheduling.common.numbers import Number, to_json
from scheduling.interstage.case import InterstageCase
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Mechanism2
from scheduling.interstage.timeline import terms_of, timeline
from scheduling.wording import names
from scheduling.wording.units import with_unit

Row = dict[str, str | int | float]


def trip_table(case: InterstageCase, plan: Plan, *, clock: bool = False) -> list[Row]:
    cells = moment_cells(case, plan.makespan, clock)
    rows: list[Row] = []
    for number, trip in enumerate(plan.trips, 1):
        terms = terms_of(case, trip.mode)
        rows.append(
            {
                "Trip": number,
                "Vehicle": trip.mode.capitalize(),
                **cells({"Leaves": trip.departs, "Arrives": trip.departs + terms.travel}),
                "Load": f"{len(trip.orders)}" + (f" of {terms.capacity}" if terms.capacity else ""),
                with_unit("Price", case.currency): to_json(terms.cost),
                "Orders": ", ".join(trip.orders),
            }
        )
    return rows


def order_table(case: InterstageCase, plan: Plan, *, clock: bool = False) -> list[Row]:
    """The orders in the plan's sequence. The delivery time is what the delivery promise limits."""
    cells = moment_cells(case, plan.makespan, clock)
    rows: list[Row] = []
    for order in timeline(case, plan):
        times = {
            "Started": order.m1_start,
            "Made": order.m1_end,
            "Leaves": order.departs,
            "Arrives": order.arrives,
            "Finishing starts": order.m2_start,
            "Finished": order.m2_end,
        }
        delivery = {with_unit("Delivery time", case.time_unit): to_json(order.arrives - order.m1_end)}
        rows.append({"Order": order.id, "Trip": order.trip + 1, **cells(times), **delivery})
    return rows


def front_table(
    case: InterstageCase, front: Sequence[Plan], picks: Mechanism2 | None = None, *, clock: bool = False
) -> list[Row]:
    latest = max((plan.makespan for plan in front), default=0)
    dated = clock and clock_time(case.start, case.time_unit, latest)
    cells = moment_cells(case, latest, clock)
    rows: list[Row] = []
    for number, plan in enumerate(front, 1):
        trips = Counter(trip.mode for trip in plan.trips)
        rows.append(
            {
                "Plan": number,
                with_unit(names.FINISH_TIME, case.time_unit): to_json(plan.makespan),
                **(cells({"Finished": plan.makespan}) if dated else {}),
                with_unit(names.TRANSPORT_COST, case.currency): to_json(plan.cost),
                "Regular trips": trips["regular"],
                "Express trips": trips["express"],
                "Note": plan_note(plan, picks),
            }
        )
    return rows


def moment_cells(case: Case, latest: Number, clock: bool) -> Callable[[dict[str, Number]], Row]:
    """From moments by title to cells. It is decided once for a table, so that all of its rows have the same columns."""
    if not (clock and clock_time(case.start, case.time_unit, latest)):
        return lambda times: {with_unit(title, case.time_unit): to_json(time) for title, time in times.items()}
    return lambda times: {
        title: when.isoformat(" ", "seconds" if when.second else "minutes")
        for title, time in times.items()
        if (when := clock_time(case.start, case.time_unit, time))
    }


def plan_note(plan: Plan, picks: Mechanism2 | None) -> str:
    """A plan's part in Mechanism 2, if it has one."""
    if picks is None or plan.makespan > picks.benchmark.makespan or plan.cost > picks.benchmark.cost:
        return ""
    if plan.makespan == picks.manufacturer_first.makespan:
        return names.JOINT_PICK if plan.cost == picks.provider_first.cost else names.MANUFACTURER_PICK
    return names.PROVIDER_PICK if plan.cost == picks.provider_first.cost else "Both gain"
