"""How a plan stands to the due dates."""

from scheduling.common.numbers import Number
from scheduling.interstage.case import InterstageCase, has_due_dates, open_time
from scheduling.interstage.plan import Plan
from scheduling.interstage.timeline import OrderTimes, timeline
from scheduling.wording import units
from scheduling.wording.whereabouts import roll_call


def slack(case: InterstageCase, order: OrderTimes) -> Number:
    """The working time from finishing to the due date: negative if it is late, and 0 with no due date."""
    second = open_time(case, "m2")
    return 0 if order.due is None else second.worked(order.due) - second.worked(order.m2_end)


def margin(case: InterstageCase, order: OrderTimes) -> str:
    """Such as "2 working hours to spare". Lateness is in elapsed time, as the customer feels it."""
    if order.due is not None and order.is_late:
        return f"{units.duration(case, order.m2_end - order.due)} late"
    return f"{units.working_duration(case, spare) if (spare := slack(case, order)) else 'no time'} to spare"


def verdict(case: InterstageCase, plan: Plan) -> str:
    """Empty for a case with no due dates."""
    dated = [order for order in timeline(case, plan) if order.due is not None]
    if late := [order for order in dated if order.is_late]:
        return f"It misses the due date of {units.count(len(late), 'order')}: {roll_call(late)}."
    if not dated:
        return ""
    closest = min(dated, key=lambda order: slack(case, order))
    return f"Every due date is kept. The closest is order {closest.id}, with {margin(case, closest)}."


def verdict_as_first_dated(case: InterstageCase, dated: InterstageCase, plan: Plan) -> str:
    """For a `case` whose due dates were relaxed from those of `dated`."""
    late = [order for order in timeline(dated, plan) if order.is_late]
    missed = f"misses the original date of {units.count(len(late), 'order')}: {roll_call(late)}"
    return f"{relaxed(case)} This plan {missed if late else 'keeps the original ones'}."


def relaxed(case: InterstageCase) -> str:
    return f"The due dates were {'extended' if has_due_dates(case) else 'set aside'}."
