"""A replay in words and rows."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from scheduling.common.clock import seconds_in
from scheduling.common.numbers import Number, exact
from scheduling.interstage.case import InterstageCase, has_due_dates, open_time
from scheduling.interstage.hours.working_hours import Plant
from scheduling.interstage.replay import DepartureRisk, DueDateRisk, Replay, Rescue
from scheduling.wording import names, tables, units

SAFE_SHARE = 0.95
RESCUES: dict[Rescue, str] = {"soonest": "Whatever arrives first", "timetable": "The next regular vehicle"}
HOW_IT_WORKS = """
In each run, every processing time and every travel time is drawn anew, evenly within the chosen percentage of its
planned value and independently of the others. Regular vehicles that leave together share a travel time. Breakdowns
and days on which everything is slow are not covered. The same seed gives the same runs.

- Both plants keep the planned sequence. Work pauses while a plant is closed, so a small delay can cost a night.
- A **regular** vehicle leaves on time with the orders that are made. It is paid even if it leaves empty.
- An **express** trip leaves once its orders are made and a vehicle is free, so it is never missed.
- An order that **misses its departure** takes a free place at a later one, or an extra express trip. It never takes
  another order's place. Extra vehicles are paid on top. The units of a large order may take several vehicles, and the
  second plant waits for the last.
- With no place and no express vehicle left, the order is stranded and the run **never finishes**.
- An order **misses its due date** if it finishes after it, or never.

The delivery promise is not enforced, and nobody plans afresh on the way. When the 3PL dominates, the planned cost is
that of the trips that the manufacturer uses, which can be less than the whole offer.
"""


def rounded(value: float, planned: Number) -> Number:
    """A drawn figure to about four digits. Next to the planned figure it keeps enough to stay on its own side."""
    if value == float(planned):
        return planned
    size, gap = max(value, float(planned)), abs(value - float(planned))
    digits = max(0, (2 if size < 100 else 3) - math.floor(math.log10(size)), -math.floor(math.log10(gap)))
    return exact(round(Fraction(value), min(digits, 9)))


def chance(share: float) -> str:
    """In whole percent, and never as certain where it was not.

    >>> chance(0.004), chance(0.482), chance(0.999), chance(1)
    ('under 1%', '48%', 'over 99%', '100%')
    """
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def finish(case: InterstageCase, found: Replay, share: float) -> str:
    time = found.makespan_within(share)
    return "never" if math.isinf(time) else units.finish(case, _finish_time(case, found, time))


def within(case: InterstageCase) -> str:
    """The word before a finish time."""
    return "by" if units.goes_by_the_clock(case) else "within"


def lateness(case: InterstageCase, found: Replay, share: float) -> str:
    if math.isinf(time := found.makespan_within(share)):
        return "an order is stranded"
    shown, planned, worked = _finish_time(case, found, time), found.plan.makespan, open_time(case, "m2").worked
    if shown == planned:
        return "as planned"
    change = worked(shown) - worked(planned)
    length = _working_time(case, "m2", max(change, -change)) if change else "slightly"
    return f"{length} {'late' if shown > planned else 'early'}"


def _finish_time(case: InterstageCase, found: Replay, time: float) -> Number:
    """On the clock it is rounded to a minute, away from the planned time."""
    planned = found.plan.makespan
    if time == float(planned) or not units.goes_by_the_clock(case):
        return rounded(time, planned)
    minute = Fraction(60, seconds_in(case.time_unit) or 1)
    return (math.ceil if time > planned else math.floor)(round(Fraction(time) / minute, 6)) * minute


def _working_time(case: InterstageCase, plant: Plant, length: Number) -> str:
    if open_time(case, plant).never_stops:
        return units.time(case, length)
    return units.working_duration(case, length) if plant == "m2" else f"{units.duration(case, length)} of work"


def to_spare(case: InterstageCase, risk: DepartureRisk | DueDateRisk) -> str:
    plant: Plant = "m1" if isinstance(risk, DepartureRisk) else "m2"
    return f"{_working_time(case, plant, risk.slack) if risk.slack else 'no time'} to spare"


def mean_cost(case: InterstageCase, found: Replay) -> str:
    """Runs that never finish are left out, as they have not paid for every order."""
    costs = found.costs[found.makespans < math.inf]
    if not len(costs):
        return "none finishes"
    mean = float(costs.max() if costs.min() == costs.max() else costs.mean())
    return units.money(case, rounded(mean, found.plan.cost))


def replay_finding(case: InterstageCase, found: Replay) -> str:
    return " ".join(filter(None, (_finish_finding(case, found), due_finding(found) if found.variation else "")))


def due_finding(found: Replay) -> str:
    """Empty for a case with no due dates."""
    if not (risky := orders_at_risk(found)):
        return "No run misses a due date." if found.due_dates else ""
    whose = "always" if len(risky) == 1 else "most often"
    order = names.shorten(risky[0].order, 40)
    return f"A due date is missed in {chance(found.due_risk)} of the runs, {whose} that of order {order}."


def _finish_finding(case: InterstageCase, found: Replay) -> str:
    planned = units.finish(case, found.plan.makespan)
    if not found.variation:
        return f"With no variation, every run finishes as planned, {units.moment(case, found.plan.makespan)}."
    opening = f"With times off by up to {units.percent(found.variation)}"
    if math.isinf(found.makespan_within(SAFE_SHARE)):
        return (
            f"{opening}, {chance(found.stranded_risk)} of the runs never finish: an order misses its departure, "
            "and no later vehicle has a place for it."
        )
    if not found.departures:
        misses = "the plan has no regular departure to miss"
    elif found.miss_risk:
        misses = f"{chance(found.miss_risk)} of the runs miss a departure"
    else:
        misses = "no run misses a departure"
    most = f"{SAFE_SHARE:.0%} of the runs finish {within(case)} {finish(case, found, SAFE_SHARE)}"
    stranded = f"; {chance(found.stranded_risk)} never finish" if found.stranded_risk else ""
    return f"{opening}, {most} against the planned {planned}, and {misses}{stranded}."


def spread_note(case: InterstageCase, found: Replay) -> str:
    note = f"Of {len(found.makespans):,} runs, {chance(found.late_risk)} miss the planned finish."
    if found.stranded_risk:
        return (
            f"{note} That includes the {chance(found.stranded_risk)} that never finish, which have no bar and are not "
            "in the average cost. A later departure or an express vehicle would take their stranded orders."
        )
    if (dear := found.cost_within(SAFE_SHARE)) > float(found.plan.cost):
        price = units.money(case, rounded(dear, found.plan.cost))
        return f"{note} With the extra vehicles, {SAFE_SHARE:.0%} cost at most {price}."
    return note


def at_risk(found: Replay) -> list[DepartureRisk]:
    """The departures that any run missed, the likeliest first."""
    return sorted((it for it in found.departures if it.risk), key=lambda it: -it.risk)


def orders_at_risk(found: Replay) -> list[DueDateRisk]:
    """The orders that were overdue in any run, the likeliest first."""
    return sorted((it for it in found.due_dates if it.risk), key=lambda it: -it.risk)


def due_date_rows(case: InterstageCase, orders: Sequence[DueDateRisk]) -> list[tables.Row]:
    return [
        {
            "Order": it.order,
            "Due": units.instant(case, it.due, is_due=True),
            units.with_unit("Time to spare", units.working_unit(case)): float(it.slack),
            "Runs that miss it (%)": round(100 * it.risk, 2),
        }
        for it in orders
    ]


def departure_rows(case: InterstageCase, departures: Sequence[DepartureRisk]) -> list[tables.Row]:
    return [
        {
            "Departure": units.instant(case, it.time),
            "Orders": it.orders,
            units.with_unit("Time to spare", case.time_unit): float(it.slack),
            "Runs that miss it (%)": round(100 * it.risk, 2),
        }
        for it in departures
    ]


def comparison_rows(case: InterstageCase, replays: Mapping[str, Replay]) -> dict[str, list[str]]:
    """For each figure, what each plan has."""
    found = list(replays.values())
    overdue = {"Runs that miss a due date": [chance(it.due_risk) for it in found]} if has_due_dates(case) else {}
    return {
        "Planned finish": [units.finish(case, it.plan.makespan) for it in found],
        f"Half finish {within(case)}": [finish(case, it, 0.5) for it in found],
        f"{SAFE_SHARE:.0%} finish {within(case)}": [finish(case, it, SAFE_SHARE) for it in found],
        "Runs that miss a departure": [chance(it.miss_risk) for it in found],
        **overdue,
        "Price of the planned trips": [units.money(case, it.plan.cost) for it in found],
        "Average cost": [mean_cost(case, it) for it in found],
    }
