"""Johnson's rule, with transport, working hours and due dates left out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, Order, has_due_dates, has_hours
from scheduling.interstage.encoding import Encoding
from scheduling.interstage.plan import Plan, Trip
from scheduling.teaching.lessons.lesson import Estimate, Lesson, Results, UnfitCaseError, Worked
from scheduling.wording import units

_NO_TRANSPORT = {"capacity": 1, "travel": 0, "return": 0, "cost": 0, "vehicles": None}
_MOST_OPTIONS = 4


def _plan(sequence: Sequence[Order]) -> Plan:
    """Each order reaches the second plant the moment it is made."""
    finish: Number = 0
    trips = []
    for order, made in zip(sequence, accumulate(order.m1 for order in sequence), strict=True):
        finish = max(finish, made) + order.m2
        trips.append(Trip("express", made, (order.id,)))
    return Plan(finish, 0, tuple(order.id for order in sequence), tuple(trips))


def _two_machines(case: InterstageCase) -> InterstageCase:
    """The case for which the rule is proven."""
    orders = [order.replace(size=1, due=None) for order in case.orders]
    always_open = case.replace(working_hours={}, orders=orders, load_unit="")
    return always_open.replace(regular=None, express=_NO_TRANSPORT, responsiveness=None)


def _work(given: InterstageCase, _: Results) -> Worked:
    case = _two_machines(given)
    ruled = [case.orders[index] for index in Encoding(case).instance.johnson]
    best, listed = _plan(ruled), _plan(case.orders)
    longest_first = _plan(sorted(case.orders, key=lambda order: -order.m1))
    rivals = [(listed, "in the order of the table"), (_plan(case.orders[::-1]), "from the end of the table upward")]
    rivals.append((longest_first, "with the longest first steps first"))
    rival, how = next((it for it in rivals if it[0].makespan > best.makespan), (None, ""))
    if rival is None:
        raise UnfitCaseError("Here the obvious sequences all finish as early as Johnson's.")
    # Once the first order is fixed, the rule is still best for the rest.
    opening = {first: _plan([first, *(it for it in ruled if it != first)]).makespan for first in case.orders}
    tempting = [ruled[0], max(ruled, key=opening.__getitem__), min(ruled, key=lambda it: it.m1 + it.m2)]
    tempting += [max(ruled, key=lambda it: it.m2), *reversed(ruled)]
    offered = sorted(list(dict.fromkeys(tempting))[:_MOST_OPTIONS], key=case.orders.index)
    second_work = sum(order.m2 for order in ruled)

    def coloured_by_order(plan: Plan) -> Plan:
        """A chart colours by the place of the trip, so each order keeps its colour from one chart to the other."""
        return replace(plan, trips=tuple(sorted(plan.trips, key=lambda trip: listed.sequence.index(trip.orders[0]))))

    m1, m2 = (f"{step} ({name})" for step, name in (("First step", case.names.m1), ("Second step", case.names.m2)))
    return Worked(
        facts={
            "how": how,
            "simplified": has_hours(given) or has_due_dates(given),
            "rival": units.duration(case, rival.makespan),
            "best": units.duration(case, best.makespan),
            "gain": units.duration(case, rival.makespan - best.makespan),
            "idle_before": units.duration(case, rival.makespan - second_work),
            "idle_after": units.duration(case, best.makespan - second_work),
            "second_work": units.duration(case, second_work),
            "offered": [
                {
                    "id": it.id,
                    "m1": units.time(case, it.m1),
                    "m2": units.time(case, it.m2),
                    "finish": units.duration(case, opening[it]),
                }
                for it in offered
            ],
            "early": ", ".join(order.id for order in ruled if order.m1 <= order.m2),
            "late": ", ".join(order.id for order in ruled if order.m1 > order.m2),
        },
        right=[place for place, order in enumerate(offered) if opening[order] == best.makespan],
        estimate=Estimate("time", best.makespan, rival.makespan),
        proven=True,
        table=[{"Order": it.id, m1: units.time(case, it.m1), m2: units.time(case, it.m2)} for it in case.orders],
        schedules=[
            (coloured_by_order(rival), "Before", f"Worked {how}"),
            (coloured_by_order(best), "After", "By Johnson's rule"),
        ],
        without_transport=case,
    )


LESSON = Lesson("johnson", "Sequence", lambda _: {}, _work)
