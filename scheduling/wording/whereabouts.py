"""Where the orders are, in words."""

from collections.abc import Sequence

from scheduling.interstage.case import InterstageCase
from scheduling.interstage.timeline import OrderTimes
from scheduling.interstage.whereabouts import Stage
from scheduling.wording.names import shorten

MOST_NAMED = 6


def stage_name(case: InterstageCase, stage: Stage) -> str:
    first, second = shorten(case.names.m1, 24) or "M1", shorten(case.names.m2, 24) or "M2"
    names = ("Not started", f"At {first}", "Waiting to leave", "On the road", "Waiting to start", f"At {second}")
    return (*names, "Finished")[stage]


def roll_call(orders: Sequence[OrderTimes]) -> str:
    """The first few names, and how many more there are."""
    named = ", ".join(shorten(order.id, 24) for order in orders[:MOST_NAMED])
    return f"{named} and {len(orders) - MOST_NAMED:,} more" if len(orders) > MOST_NAMED else named
