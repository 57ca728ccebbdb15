"""The rules that a hand-made plan breaks: what is wrong, why, and what would mend it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, load_unit
from scheduling.interstage.checker import check_plan
from scheduling.interstage.draft import made_at
from scheduling.interstage.plan import Plan, units_on
from scheduling.interstage.timeline import terms_of, timeline
from scheduling.wording import units
from scheduling.wording.names import joined, shorten


@dataclass(frozen=True)
class Breach:
    """`orders` are the ones to move."""

    rule: str
    explanation: str
    orders: tuple[str, ...] = ()


def broken_rules(case: InterstageCase, plan: Plan) -> list[Breach]:
    """Why the plan cannot be run. The checker decides whether it can; this only explains."""
    if not (faults := check_plan(case, plan)):
        return []
    explained = [*_loads(case, plan), *_timetable(case, plan), *_fleet(case, plan), *_due_dates(case, plan)]
    return explained or [Breach("A rule is broken", fault) for fault in faults]


def broken_promises(case: InterstageCase, plan: Plan) -> list[Breach]:
    """Late deliveries, by trip. Such a plan can be run, if the parties agree to waive the promise."""
    if (promise := case.responsiveness) is None:
        return []
    late: defaultdict[int, dict[str, Number]] = defaultdict(dict)
    for row in timeline(case, plan):
        if row.arrives - row.m1_end > promise:
            late[row.trip][row.id] = row.arrives - row.m1_end
    breaches = []
    for index, took in sorted(late.items()):
        too_slow = terms_of(case, plan.trips[index].mode).travel > promise
        remedy = "The drive alone takes longer than that." if too_slow else "Use an earlier trip, or produce later."
        text = (
            f"On trip {index + 1}, {listed(list(took))} {'takes' if len(took) == 1 else 'take up to'} "
            f"{units.duration(case, max(took.values()))} from being made to arriving, and the promise is "
            f"{units.duration(case, promise)}. {remedy}"
        )
        breaches.append(Breach("Later than promised", text, tuple(took)))
    return breaches


def listed(orders: Sequence[str], most: int = 4) -> str:
    """
    >>> listed(["A"]), listed("ABC"), listed("ABCDEF")
    ('order A', 'orders A, B and C', 'orders A, B, C, D and 2 more')
    """
    shown = [shorten(name, 30) for name in orders[:most]] + [f"{len(orders) - most:,} more"] * (len(orders) > most)
    return f"order{'s' * (len(shown) > 1)} {joined(shown)}"


def _loads(case: InterstageCase, plan: Plan) -> Iterator[Breach]:
    made = made_at(case, plan.sequence)
    for number, trip in enumerate(plan.trips, 1):
        capacity = terms_of(case, trip.mode).capacity
        loaded = dict(zip(trip.orders, accumulate(units_on(trip).values()), strict=True))
        if capacity is not None and (load := max(loaded.values(), default=0)) > capacity:
            text = (
                f"Trip {number} carries {load:,} {load_unit(case)}, and its {trip.mode} vehicle holds {capacity:,}. "
                f"Put {load - capacity:,} on another trip."
            )
            yield Breach("Overloaded", text, tuple(name for name, total in loaded.items() if total > capacity))
        if unmade := tuple(name for name in trip.orders if made[name] > trip.departs):
            text = (
                f"Trip {number} leaves at {units.instant(case, trip.departs)}, but {listed(unmade)} will not be made "
                f"until {units.instant(case, max(made[name] for name in unmade))}. Use a later trip, or produce sooner."
            )
            yield Breach("Leaves too early", text, unmade)


def _timetable(case: InterstageCase, plan: Plan) -> Iterator[Breach]:
    timetable = {it.time: it.vehicles for it in case.regular.departures} if case.regular else {}
    leaving: defaultdict[Number, list[int]] = defaultdict(list)
    for index, trip in enumerate(plan.trips):
        if trip.mode == "regular":
            leaving[trip.departs].append(index)
    for time, trips in leaving.items():
        if (available := timetable.get(time, 0)) is None:
            continue
        for index in trips[available:]:
            text = (
                f"Trip {index + 1} needs {'another' if available else 'a'} regular vehicle at "
                f"{units.instant(case, time)}, and the timetable has {f'only {available:,}' if available else 'none'} "
                f"then. Use another departure{', or an express vehicle' if case.express else ''}."
            )
            yield Breach("Not in the timetable", text, plan.trips[index].orders)


def _fleet(case: InterstageCase, plan: Plan) -> Iterator[Breach]:
    if case.express is None or (fleet := case.express.vehicles) is None:
        return
    round_trip = case.express.travel + case.express.return_time
    trips = [(number, trip) for number, trip in enumerate(plan.trips, 1) if trip.mode == "express"]
    for (_, earlier), (number, trip) in zip(trips, trips[fleet:], strict=False):
        if fleet == 0:
            text = f"Trip {number} is express, and the express fleet is empty. Use a regular vehicle."
            yield Breach("No vehicle free", text, trip.orders)
        elif (back := earlier.departs + round_trip) > trip.departs:
            away = "the only express vehicle is" if fleet == 1 else f"all {fleet:,} express vehicles are"
            text = (
                f"Trip {number} leaves at {units.instant(case, trip.departs)}, but {away} away until "
                f"{units.instant(case, back)}. Leave later, or clear the time so that it waits for a vehicle."
            )
            yield Breach("No vehicle free", text, trip.orders)


def _due_dates(case: InterstageCase, plan: Plan) -> Iterator[Breach]:
    dues = {order.id: order.due for order in case.orders}
    for row in timeline(case, plan):
        if (due := dues[row.id]) is not None and row.m2_end > due:
            text = (
                f"{listed([row.id]).replace('order', 'Order', 1)} is finished at {units.instant(case, row.m2_end)}, "
                f"and is due at {units.instant(case, due, is_due=True)}. Produce it sooner, or use an earlier trip."
            )
            yield Breach("Past its due date", text, (row.id,))
