"""Plans as tables: one dictionary a row, keyed by column title, with numbers left as numbers.

With `clock`, a case that has a calendar gets its moments as text such as "2026-03-02 06:00", which sorts by time.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from scheduling.common.case import Case
from scheduling.common.clock import clock_time
from scheduling.common.numbers import Number, to_json
from scheduling.interstage.case import InterstageCase, has_due_dates, has_sizes, open_time
from scheduling.interstage.plan import Plan
from scheduling.interstage.results import Mechanism2
from scheduling.interstage.timeline import consignments, terms_of
from scheduling.wording import due_dates, loads, names
from scheduling.wording.units import counts_working_time, goes_by_the_clock, instant, with_unit, working_unit

Row = dict[str, str | int | float | None]


def trip_table(case: InterstageCase, plan: Plan, *, clock: bool = False) -> list[Row]:
    cells = moment_cells(case, plan.makespan, clock)
    rows: list[Row] = []
    for number, (trip, cargo) in enumerate(zip(plan.trips, loads.cargoes(plan), strict=True), 1):
        terms = terms_of(case, trip.mode)
        rows.append(
            {
                "Trip": number,
                "Vehicle": trip.mode.capitalize(),
                **cells({"Leaves": trip.departs, "Arrives": trip.departs + terms.travel}),
                "Load": loads.load(case, trip),
                with_unit("Price", case.currency): to_json(terms.cost),
                "Orders": cargo,
            }
        )
    return rows


def trips_to_read(case: InterstageCase, plan: Plan) -> list[Row]:
    """For a table that nobody sorts. A reader of a week thinks in weekdays."""
    rows = trip_table(case, plan, clock=True)
    if goes_by_the_clock(case, plan.makespan):
        for row, trip in zip(rows, plan.trips, strict=True):
            arrives = trip.departs + terms_of(case, trip.mode).travel
            row |= {"Leaves": instant(case, trip.departs), "Arrives": instant(case, arrives)}
    return rows


def order_table(case: InterstageCase, plan: Plan, *, clock: bool = False) -> list[Row]:
    """The orders in the plan's sequence, with a row for each trip of one that is split.

    The delivery time is what the delivery promise limits. Slack is the working time from finishing to the due date.
    """
    cells = moment_cells(case, max(plan.makespan, *(order.due or 0 for order in case.orders)), clock)
    is_sized, is_dated, slack = has_sizes(case), has_due_dates(case), with_unit("Slack", working_unit(case))
    rows: list[Row] = []
    for order in consignments(case, plan):
        times = {
            "Started": order.m1_start,
            "Made": order.m1_end,
            "Leaves": order.departs,
            "Arrives": order.arrives,
            "Finishing starts": order.m2_start,
            "Finished": order.m2_end,
        }
        delivery = {with_unit("Delivery time", case.time_unit): to_json(order.arrives - order.m1_end)}
        load = {"Load": order.load} if is_sized else {}
        rows.append({"Order": order.id, "Trip": order.trip + 1, **load, **cells(times), **delivery})
        if is_dated:
            due = {**cells({"Due": order.due or 0}), slack: to_json(due_dates.slack(case, order))}
            blank = {title: "" if isinstance(cell, str) else None for title, cell in due.items()}
            rows[-1] |= blank if order.due is None else due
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
                **working_time_cell(case, plan.makespan),
                with_unit(names.TRANSPORT_COST, case.currency): to_json(plan.cost),
                "Regular trips": trips["regular"],
                "Express trips": trips["express"],
                "Note": plan_note(plan, picks),
            }
        )
    return rows


def working_time_cell(case: InterstageCase, makespan: Number) -> Row:
    """No cell where it would repeat the finish time."""
    worked = to_json(open_time(case, "m2").worked(makespan))
    return {with_unit(names.WORKING_TIME, case.time_unit): worked} if counts_working_time(case) else {}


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
